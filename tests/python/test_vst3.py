"""The built VST3, played by two hosts that share no code with the plugin's framework."""

import os
import re
import subprocess
import sys
from pathlib import Path

import dawdreamer
import mido
import numpy as np
import pedalboard
import pytest
from pedalboard.io import AudioFile

RATE_HZ = 48_000
BUNDLES = Path(os.environ.get("TAUTLINE_BUNDLES", Path(__file__).parents[2] / "target" / "bundled"))
VST3 = str(BUNDLES / "Tautline.vst3")
INSTRUMENTS = ["Shamisen", "Yaybahar", "Soundboard", "Waveguide"]

# VST3 carries each controller of each channel as a parameter, and pedalboard would probe all 2,080.
pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))


def load(instrument):
    plugin = pedalboard.load_plugin(VST3)
    plugin.instrument = instrument
    return plugin


def play(plugin, messages, seconds, block=256):
    timed = [(bytes(message), time_s) for time_s, *message in messages]
    return plugin(timed, duration=seconds, sample_rate=RATE_HZ, buffer_size=block)


def cents_off(sound, start_s, end_s, key):
    """How far the power-weighted mean of the first five partials is from `key`."""
    part = sound[:, int(start_s * RATE_HZ) : int(end_s * RATE_HZ)]
    power = (np.abs(np.fft.rfft(part * np.hanning(part.shape[1]), 1 << 18)) ** 2).sum(axis=0)
    ratios = np.fft.rfftfreq(1 << 18, 1 / RATE_HZ) / (440 * 2 ** ((key - 69) / 12))
    peaks = [np.argmax(power * (np.abs(ratios / partial - 1) < 0.06)) for partial in range(1, 6)]
    assert power[peaks].sum() > 0.1 * power.max(), "there is no such note"
    return abs(1200 * np.log2(np.average(ratios[peaks] / np.arange(1, 6), weights=power[peaks])))


def steady(instrument):
    return (0.5, 1.5) if instrument == "Yaybahar" else (0.06, 0.46)


@pytest.fixture(scope="module", params=INSTRUMENTS)
def chosen(request):
    return request.param, load(request.param)


def test_it_is_an_instrument_under_its_pinned_id():
    plugin = load("Shamisen")
    assert (plugin.name, plugin.is_instrument, plugin.reported_latency_samples) == ("Tautline", True, 0)
    assert plugin.preset_data[8:40].decode() == b"TautlineStrings1".hex().upper()


def test_notes_and_bends_are_in_tune(chosen):
    instrument, plugin = chosen
    assert cents_off(play(plugin, [(0, 0x90, 57, 100)], 1.5), *steady(instrument), 57) < 5
    bent = play(plugin, [(0, 0xE0, 127, 127), (0, 0x90, 67, 100)], 1.5)
    assert cents_off(bent, *steady(instrument), 69) < 5


def test_a_note_starts_at_its_own_frame_at_any_block_size(chosen):
    _, plugin = chosen
    at_once = play(plugin, [(0, 0x90, 60, 100)], 0.25)
    assert np.abs(at_once).max() > 0.01
    for block in [32, 500, 4096]:
        later = play(plugin, [(0.125, 0x90, 60, 100)], 0.375, block)
        assert not later[:, :6000].any()
        assert np.array_equal(later[:, 6000:], at_once)


def test_it_gives_the_commands_samples(chosen, tmp_path):
    instrument, plugin = chosen
    score = [(0, 0x90, 60, 100), (0.125, 0xB0, 64, 127), (0.25, 0x80, 60, 0), (0.25, 0x90, 67, 70), (0.5, 0x80, 67, 0)]
    ticks = np.diff([0] + [round(960 * time_s) for time_s, *_ in score])
    track = [mido.Message.from_bytes(row[1:], time=int(delta)) for row, delta in zip(score, ticks, strict=True)]
    mido.MidiFile(tracks=[mido.MidiTrack(track)]).save(tmp_path / "in.mid")
    command = [BUNDLES.parent / "release" / "tautline", "render", "in.mid", "-o", "out.wav", "--instrument", instrument]
    subprocess.run(command, cwd=tmp_path, check=True)
    with AudioFile(str(tmp_path / "out.wav")) as wav:
        # The pedal falls on the start of a block, as this host gives a controller no frame of its own.
        assert np.array_equal(wav.read(RATE_HZ // 2), play(plugin, score, 0.5, 500))


def test_a_restored_state_renders_the_same_samples():
    first, score = load("Waveguide"), [(0, 0x90, 60, 100)]
    first.tension_st = 3
    sound = play(first, score, 0.5)
    assert cents_off(sound, 0.06, 0.46, 63) < 5
    second = pedalboard.load_plugin(VST3)
    second.raw_state = first.raw_state
    assert np.array_equal(play(second, score, 0.5), sound)


def test_automation_retunes_a_ringing_string():
    engine = dawdreamer.RenderEngine(RATE_HZ, 128)
    plugin = engine.make_plugin_processor("tautline", VST3)
    index = {plugin.get_parameter_name(place): place for place in range(8)}
    plugin.set_parameter(index["Instrument"], 1.0)
    plugin.set_automation(index["Tension"], np.repeat([0.5, 0.25], RATE_HZ // 2).astype(np.float32))
    plugin.add_midi_note(60, 100, 0.0, 1.2)
    engine.load_graph([(plugin, [])])
    engine.render(1.2)
    assert cents_off(engine.get_audio(), 0.06, 0.46, 60) < 5
    assert cents_off(engine.get_audio(), 0.7, 1.1, 54) < 10


def test_a_tremolo_follows_the_hosts_tempo():
    def tremolo(bpm, sync):
        engine = dawdreamer.RenderEngine(RATE_HZ, 128)
        engine.set_bpm(bpm)
        plugin = engine.make_plugin_processor("tautline", VST3)
        index = {plugin.get_parameter_name(place): place for place in range(80)}
        for name, value in [("Instrument", 1 / 3), ("Bow Stroke", 0.5), ("Tremolo Sync", sync)]:
            plugin.set_parameter(index[name], value)
        plugin.add_midi_note(60, 100, 0.25, 1.0)
        engine.load_graph([(plugin, [])])
        engine.render(1.2)
        return engine.get_audio()

    eighths, sixteenths = 0.2, 0.6
    assert np.array_equal(tremolo(160, eighths), tremolo(80, sixteenths))
    assert not np.array_equal(tremolo(160, eighths), tremolo(80, eighths))


def test_automated_instances_come_and_go_in_a_batch_job():
    job = [sys.executable, Path(__file__).with_name("batch_host.py"), VST3]
    result = subprocess.run(job, capture_output=True, text=True, timeout=300, check=False)
    assert (result.returncode, result.stdout.count("sounded")) == (0, 30), result.stderr
