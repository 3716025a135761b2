"""The editor's real window, in a VST3 host and in the standalone program."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from desktop import HEIGHT, PATIENCE_S, WIDTH, desktop, killed_if_stuck, running, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs Xvfb")

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
TENSION_KNOB = (92, 140)
WHEEL_UP = 4


@pytest.fixture
def screen(tmp_path):
    with desktop(str(tmp_path)) as opened:
        yield opened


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


def standalone(*arguments):
    return [Path(os.environ["TAUTLINE_BUNDLES"]).parent / "debug" / "tautline-standalone", *arguments]


def with_sound_card(screen, tmp_path, alsa):
    """An environment whose only audio is what this ALSA configuration defines."""
    (tmp_path / "alsa.conf").write_text(alsa)
    return screen.env | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf"), "JACK_DEFAULT_SERVER": tmp_path.name}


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


def test_a_knob_and_the_size_go_through_the_project_to_another_instance(screen, host):
    host.tell("open 0")
    editor = screen.editor()
    for _ in range(3):
        editor.click(*TENSION_KNOB, WHEEL_UP)
    # The wheel turns what the pointer rests on when the window next paints, so it stays until the arc has grown.
    wait_for("the knob to turn", lambda: editor.row(101)(116)[0] > 200)
    closed = editor.row(80)(1130)
    editor.click(1156, 27)
    wait_for("the menu of sizes", lambda: editor.row(80)(1130) != closed)
    editor.click(1140, 119)
    wait_for("the size of 80 %", lambda: editor.size() == (960, 608) and editor.chosen_tab())
    editor.choose("Yaybahar")
    editor.close()
    assert [float(values["Tension"].split()[0]) for values in host.values()] == [3, 0]

    for command in ["save 0", "load 1"]:
        host.tell(command)
        host.values()
    host.tell("open 1")
    editor = screen.editor()
    assert (editor.chosen_tab(), editor.size()) == ("Yaybahar", (960, 608))
    editor.close()
    host.values()


def test_the_standalone_sends_a_clicked_key_to_the_sound_card(screen, tmp_path):
    card = tmp_path / "card"
    os.mkfifo(card)
    env = with_sound_card(screen, tmp_path, f'pcm.!default {{ type file; file "{card}"; slave.pcm {{ type null }} }}')
    with running(standalone(), env), open(os.open(card, os.O_RDONLY | os.O_NONBLOCK), "rb") as sound:
        editor = screen.editor()
        heard = bytearray()

        def left():
            heard.extend(sound.read(1 << 16) or b"")
            return np.frombuffer(bytes(heard[: len(heard) // 8 * 8]), "<f4")[::2]

        assert not left().any()
        editor.point(636, 745)

        def press():
            """The editor withdraws a click that waits too long, and the card waits whenever nothing reads it."""
            screen.run("xdotool", "mouseup", 1, "mousedown", 1)
            deadline = time.monotonic() + PATIENCE_S / 5
            while time.monotonic() < deadline and not left().any():
                time.sleep(0.05)
            return left().any()

        wait_for("the key to sound", press)
        wait_for("a second of sound", lambda: np.count_nonzero(left()) > 48_000)
        note = np.trim_zeros(left())
    # The key is A4, and the bins are 1 Hz apart.
    spectrum = np.abs(np.fft.rfft(note[:48_000]))
    assert 300 + np.argmax(spectrum[300:600]) == pytest.approx(440, abs=2)


def test_the_standalone_says_that_it_has_no_sound_card_and_ends_on_ctrl_c(screen, tmp_path):
    with running(standalone(), with_sound_card(screen, tmp_path, ""), stderr=subprocess.PIPE) as program:
        screen.editor().choose("Waveguide")
        program.send_signal(signal.SIGINT)
        said = program.communicate(timeout=PATIENCE_S)[1]
    assert "No audio device" in said and "tautline render" in said


@pytest.mark.parametrize(
    ("arguments", "display", "cause"),
    [(["--output-device", "Gramophone"], {}, "Gramophone"), (["--backend", "dummy"], {"DISPLAY": ""}, "no window")],
)
def test_the_standalone_fails_with_the_cause(screen, tmp_path, arguments, display, cause):
    env = with_sound_card(screen, tmp_path, "") | display
    result = subprocess.run(
        standalone(*arguments), env=env, capture_output=True, text=True, timeout=PATIENCE_S, check=False
    )
    assert result.returncode == 1 and cause in result.stderr
