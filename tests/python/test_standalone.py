"""The standalone program, in its real window."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from desktop import PATIENCE_S, running, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs Xvfb")

NULL_CARD = "pcm.!default { type null }"


def standalone(*arguments):
    return [Path(os.environ["TAUTLINE_BUNDLES"]).parent / "debug" / "tautline-standalone", *arguments]


def with_sound_card(screen, tmp_path, alsa):
    """An environment whose only audio is what this ALSA configuration defines."""
    (tmp_path / "alsa.conf").write_text(alsa)
    return screen.env | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf"), "JACK_DEFAULT_SERVER": tmp_path.name}


# Both play A4: the key under the mouse, and H once X has moved the computer's keys up an octave.
@pytest.mark.parametrize(
    ("first", "stroke"), [([], ["mouseup", 1, "mousedown", 1]), (["key", "x"], ["keyup", "h", "keydown", "h"])]
)
def test_the_standalone_sends_a_key_to_the_sound_card(screen, tmp_path, first, stroke):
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
        # A new screen sometimes loses its first keystroke.
        screen.run("xdotool", "key", "shift", *first)
        time.sleep(1)

        def press():
            """The editor withdraws a click that waits too long, and the card waits whenever nothing reads it."""
            screen.run("xdotool", *stroke)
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


def kept_state(home):
    path = home / "standalone.json"
    return json.loads(path.read_text()) if path.exists() else None


def test_the_standalone_opens_a_dropped_preset_and_keeps_it_and_its_options(screen, tmp_path):
    env = with_sound_card(screen, tmp_path, NULL_CARD)
    preset = tmp_path / "a gift #1.toml"
    preset.write_text('[values]\ninstrument = "Soundboard"\ntension = 3')
    with running(standalone("--block", "1024"), env) as program:
        editor = screen.editor()
        editor.drop(preset)
        wait_for("the preset", lambda: editor.chosen_tab() == "Soundboard")
        wait_for("the state", lambda: kept_state(tmp_path))
        screen.run("wmctrl", "-i", "-c", editor.window)
        assert program.wait(PATIENCE_S) == 0
    assert kept_state(tmp_path)["params"]["tension"] == {"f32": 3}

    with running(standalone(), env, stderr=subprocess.PIPE) as program:
        assert screen.editor().chosen_tab() == "Soundboard"
        program.send_signal(signal.SIGINT)
        assert "--block 1024" in program.communicate(timeout=PATIENCE_S)[1]


def test_the_standalone_sets_a_damaged_state_aside(screen, tmp_path):
    (tmp_path / "standalone.json").write_text('{"params": ')
    with running(standalone("--backend", "dummy"), screen.env):
        screen.editor().choose("Yaybahar")
        wait_for("a new state", lambda: kept_state(tmp_path))
    assert (tmp_path / "standalone unread.json").read_text() == '{"params": '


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
