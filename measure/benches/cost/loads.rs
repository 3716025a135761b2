//! What the instruments are given to play.

use crate::instance::{Instance, Stream, USUAL, press, release};
use crate::timing::Blocks;
use dsp_core::{ExciterKind, Instrument, Param, Settings};
use std::f32::consts::TAU;
use test_host::Cue;

/// Blocks of 64 frames, for so long.
pub const SHORT: Stream = Stream { block: 64, ..USUAL };
pub const STORM_S: f64 = 20.0;

/// The instrument's plain sound without a room, and with these `changes`.
pub fn plain(instrument: Instrument, changes: &[(Param, f32)]) -> Settings {
    let mut settings = Settings::default();
    settings.set(Param::Instrument, f32::from(instrument as u8));
    settings.set(Param::Room, 0.0);
    changes
        .iter()
        .for_each(|&(param, value)| settings.set(param, value));
    settings
}

/// The keys of an instrument's stated load. Sixteen are bowed at most.
fn keys(settings: &Settings) -> Vec<u8> {
    match settings.instrument() {
        Instrument::Shamisen => vec![48, 53, 60],
        Instrument::Yaybahar => vec![36, 55],
        Instrument::Waveguide if settings.exciter() != ExciterKind::Bow => {
            (36..100).step_by(2).collect()
        }
        _ => (36..=96).step_by(4).collect(),
    }
}

fn chord(settings: &Settings) -> Vec<(f64, Cue)> {
    let cues = keys(settings).into_iter().map(|key| (0.0, press(key, 100)));
    cues.collect()
}

/// A second of the stated load.
pub fn loud(settings: &Settings, stream: Stream) -> Blocks {
    Instance::new(settings, stream).play(&chord(settings), 1.0)
}

/// A second of 48 keys from A0 to C8, with the pedal down.
pub fn pedalled(settings: &Settings) -> Blocks {
    let keys = (0..48).map(|index| press(21 + (index * 87 / 47_usize) as u8, 80));
    let cues = std::iter::once(Cue::Midi([0xb0, 64, 127])).chain(keys);
    let cues: Vec<_> = cues.map(|cue| (0.0, cue)).collect();
    Instance::new(settings, USUAL).play(&cues, 1.0)
}

/// The second second of a slow release.
pub fn dying(instrument: Instrument) -> Blocks {
    let settings = plain(instrument, &[(Param::Release, 1.5)]);
    let mut instance = Instance::new(&settings, USUAL);
    let mut cues = chord(&settings);
    cues.extend(keys(&settings).into_iter().map(|key| (0.5, release(key))));
    instance.play(&cues, 1.5);
    instance.play(&[], 1.0)
}

/// A second of the stated load on ten instances, which take each block by turns.
pub fn ten(settings: &Settings) -> Blocks {
    let mut instances: Vec<_> = (0..10).map(|_| Instance::new(settings, USUAL)).collect();
    let block_s = USUAL.block as f64 / USUAL.rate_hz;
    let mut times = Vec::new();
    let mut cues = chord(settings);
    for _ in 0..(1.0 / block_s).round() as usize {
        for instance in &mut instances {
            times.extend(instance.play(&cues, block_s));
        }
        cues.clear();
    }
    times
}

/// The stated load, while four of its keys land again four times a second. If the knobs `sweep`,
/// every continuous one swings over its whole range besides.
pub fn storm(settings: &Settings, sweep: bool) -> Blocks {
    let mut instance = Instance::new(settings, SHORT);
    let keys = keys(settings);
    instance.play(&chord(settings), 0.1);

    let mut cues = Vec::new();
    for beat in 0..(4.0 * STORM_S) as usize {
        for &key in keys
            .iter()
            .cycle()
            .skip(beat)
            .step_by(5)
            .take(keys.len().min(4))
        {
            cues.extend([release(key), press(key, 110)].map(|cue| (0.25 * beat as f64, cue)));
        }
    }
    let block_s = SHORT.block as f64 / SHORT.rate_hz;
    let knobs = Param::ALL
        .iter()
        .filter(|param| sweep && param.spec().choice(0).is_none());
    for (index, &param) in knobs.enumerate() {
        for block in 0..(STORM_S / block_s) as usize {
            let turns = block as f32 / (700.0 + 37.0 * index as f32);
            let value = param.spec().at_fraction(0.5 + 0.5 * (TAU * turns).sin());
            cues.push((block as f64 * block_s, instance.set(param, value)));
        }
    }
    instance.play(&cues, STORM_S)
}
