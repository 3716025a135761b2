"""The editor's real window in a VST3 host."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from desktop import HEIGHT, PATIENCE_S, WIDTH, killed_if_stuck, running, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs Xvfb")

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
TENSION_KNOB = (92, 140)
WHEEL_UP = 4


class Host:
    def __init__(self, process):
        self.process = process

    def tell(self, command):
        print(command, file=self.process.stdin, flush=True)

    def values(self):
        with killed_if_stuck(self.process):
            answer = next(line for line in self.process.stdout if line.startswith("values"))
        return json.loads(answer.removeprefix("values"))


@pytest.fixture
def host(screen, tmp_path):
    bundle = Path(os.environ["TAUTLINE_BUNDLES"]) / "Tautline.vst3"
    command = [sys.executable, Path(__file__).with_name("editor_host.py"), bundle, tmp_path / "state"]
    with running(command, screen.env, **PIPES) as process:
        yield Host(process)
        process.stdin.close()
        assert process.wait(PATIENCE_S) == 0


def test_clicks_reach_the_host_through_twenty_reopenings_and_instances_stay_apart(screen, host):
    chosen = ["Shamisen", "Shamisen"]
    names = ["Yaybahar", "Soundboard", "Waveguide"]
    for turn, instance in enumerate([0] + [0, 0, 0, 0, 1] * 5):
        host.tell(f"open {instance}")
        editor = screen.editor()
        assert (editor.chosen_tab(), editor.size()) == (chosen[instance], (WIDTH, HEIGHT))
        chosen[instance] = names[turn % 3]
        editor.choose(chosen[instance])
        editor.close()
        assert [values["Instrument"] for values in host.values()] == chosen


def test_two_open_editors_stay_apart(screen, host):
    host.tell("both 0")
    first = screen.editor()
    first.move(0)
    first.choose("Yaybahar")
    host.process.send_signal(signal.SIGUSR1)
    (second,) = wait_for("a second window", lambda: [editor for editor in screen.editors() if editor != first])
    second.move(1300)
    # Until it paints, it shows what lay beneath it.
    wait_for("the second editor's own instrument", lambda: second.chosen_tab() == "Shamisen")
    second.choose("Soundboard")
    assert first.chosen_tab() == "Yaybahar"
    second.close()
    first.move(0)
    first.choose("Waveguide")
    first.close()
    assert [values["Instrument"] for values in host.values()] == ["Waveguide", "Soundboard"]


def test_a_knob_and_the_size_go_through_the_project_to_another_instance(screen, host, tmp_path):
    host.tell("open 0")
    editor = screen.editor()
    editor.choose("Yaybahar")
    for _ in range(3):
        editor.click(*TENSION_KNOB, WHEEL_UP)
    # The wheel turns what the pointer rests on when the window next paints, so it stays until the arc has grown.
    wait_for("the knob to turn", lambda: editor.row(101)(116)[0] > 200)
    closed = editor.row(80)(1130)
    editor.click(1156, 27)
    wait_for("the menu of sizes", lambda: editor.row(80)(1130) != closed)
    editor.click(1140, 119)
    wait_for("the size of 80 %", lambda: editor.size() == (960, 608) and editor.chosen_tab())
    # A tab gives its instrument as it was left.
    editor.choose("Waveguide")
    editor.choose("Yaybahar")
    editor.close()
    assert [float(values["Tension"].split()[0]) for values in host.values()] == [3, 0]

    # The size is remembered there too, but must come from the project.
    (tmp_path / "settings.toml").unlink()
    for command in ["save 0", "load 1"]:
        host.tell(command)
        host.values()
    host.tell("open 1")
    editor = screen.editor()
    assert (editor.chosen_tab(), editor.size()) == ("Yaybahar", (960, 608))
    editor.close()
    host.values()
