"""What a musician does first, in the window of a real DAW. `cargo xtask test --long` runs it."""

import os
import subprocess
import time
from pathlib import Path

import ardour
import pytest
from desktop import desktop, running, wait_for

pytestmark = pytest.mark.skipif("TAUTLINE_ARDOUR" not in os.environ, reason="it is one of the long tests")

TENSION_KNOB = (92, 140)
NEXT_PRESET = (859, 27)


def test_a_move_is_recorded_on_a_small_screen_and_ardour_quits_cleanly(tmp_path):
    with desktop(str(tmp_path), "1366x768") as screen:
        screen.env |= {"ARDOUR_TRY_AUTOSTART_ENGINE": "1", "XDG_CACHE_HOME": str(tmp_path)}
        project = ardour.Project.create(screen, Path(os.environ["TAUTLINE_BUNDLES"]) / "Tautline.vst3")
        command = ["ardour", "--no-announcements", "--no-splash", project.file]
        with running(command, screen.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            ardour.window(screen, "- Ardour")
            frame = ardour.window(screen, "VST3")
            # Ardour goes on loading after its windows have opened.
            time.sleep(5)
            screen.run("xdotool", "windowactivate", "--sync", frame)
            editor = screen.editor()
            assert int(editor.fact(editor.window, "Absolute upper-left Y")) + editor.size()[1] <= 768

            # A lane in Touch mode records only while the transport rolls, so Space must get through.
            editor.click(*TENSION_KNOB)
            screen.run("xdotool", "sleep", 1, "key", "space", "sleep", 1, "mousedown", 1)
            for _ in range(10):
                screen.run("xdotool", "sleep", 0.2, "mousemove_relative", "--", 0, -5)
            screen.run("xdotool", "sleep", 0.5, "mouseup", 1, "sleep", 1)
            editor.click(*NEXT_PRESET)
            screen.run("xdotool", "sleep", 1, "key", "space")

            editor.click(1156, 27)
            time.sleep(1)
            editor.click(1140, 65)
            wait_for("the frame to shrink", lambda: int(editor.fact(frame, "Height")) < 500)
            screen.run("wmctrl", "-i", "-c", frame)
            assert ardour.save_and_quit(screen, process, project) == 0
    lane = project.lane(ardour.TENSION)
    assert max(lane) > 4 and len(set(lane)) > 4
