//! What can be read straight from the notes, with no search.

use crate::design::{Draft, number, rounded};
use crate::notes::Recorded;
use crate::plan::{Measured, Plan};
use crate::trial::Trial;
use anyhow::{Context, Result};
use dsp_core::Param;
use measure::{DB_PER_NEPER, Partials, PluckedTone, Rig, Signal, db, hz, median};
use std::f64::consts::PI;
use toml::Value;

/// B is read from the partials under this frequency, and is taken to be this at least.
const CLEAR_HZ: f64 = 5_000.0;
const LEAST_INHARMONICITY: f64 = 1e-6;
/// A factor on B is read from the notes within this share of the compass, and is within this of 1.
const STIFFNESS_REACH: f64 = 0.4;
const MOST_STIFFNESS: f64 = 3.0;
/// A string's loss is read under the first frequency and over the second, and is given for the third.
const BASS_HZ: f64 = 1_000.0;
const TREBLE_HZ: f64 = 2_000.0;
const TREBLE_GIVEN_HZ: f64 = 4_000.0;
/// So many modes are sought, in steps of this share of an octave from this frequency, and so many steps apart at least.
const MODES: usize = 6;
const STEPS_PER_OCTAVE: f64 = 96.0;
const LOWEST_MODE_HZ: f64 = 70.0;
const STEPS: usize = 380;
const APART: usize = 16;
/// The body is heard in two windows of this length, this far apart, and this far from any partial.
const WINDOW_S: f64 = 0.15;
const LATER_S: f64 = 0.08;
const MARGIN_HZ: f64 = 25.0;
/// The Q of wood and skin lies between these. What rings for longer is an idle string.
const Q: std::ops::Range<f64> = 5.0..100.0;

/// B of a note. Partial n lies at n·f·√(1 + Bn²), so (f_n/n)² is a line in n², whose median slope is taken.
fn inharmonicity(signal: &Signal, key: u8) -> f64 {
    let found_hz = Partials::of(&signal.after_onset(), hz(key)).found_hz;
    let clear = found_hz
        .iter()
        .take_while(|&&partial_hz| partial_hz < CLEAR_HZ);
    let point = |(number, partial_hz): (u32, &f64)| {
        let squared = f64::from(number * number);
        (squared, (partial_hz / hz(key)).powi(2) / squared)
    };
    let points: Vec<(f64, f64)> = (1..).zip(clear).map(point).collect();
    let halves = points.iter().zip(&points[points.len() / 2..]);
    median(halves.map(|(low, high)| (high.1 - low.1) / (high.0 - low.0)))
}

/// B of an open string. It rises as the square of the shortening, and each note is taken on the highest string that has it.
pub fn open_inharmonicity(notes: &[&Recorded], open_keys: &[f64]) -> f64 {
    let open = |note: &&Recorded| {
        let stops = open_keys.iter().map(|open| f64::from(note.key) - open);
        let stop_st = stops.filter(|&stop_st| stop_st >= 0.0).reduce(f64::min);
        inharmonicity(&note.signal, note.key) / (stop_st.unwrap_or(0.0) / 6.0).exp2()
    };
    median(notes.iter().map(open)).max(LEAST_INHARMONICITY)
}

/// The factors along the compass by which the `notes` are stiffer than ours are without any.
fn stiffness(plan: &Plan, draft: &Draft, notes: &[&Recorded], path: &str) -> Result<[f64; 3]> {
    let mut draft = draft.clone();
    draft.put(path, Value::Array([1.0; 3].map(rounded).into()))?;
    let [lowest, highest] = [draft.get("scale.compass.0")?, draft.get("scale.compass.1")?];
    let trial = Trial::new(plan, &draft)?;
    let compared = |note: &&Recorded| {
        // A note's high partials show B best, and a hard stroke has most of them.
        let ours = trial.dry(|rig| {
            rig.set(Param::Hardness, 100.0)
                .play(note.key, 127, 0.6)
                .left()
        });
        let [real, ours] = [&note.signal, &ours].map(|signal| inharmonicity(signal, note.key));
        let along = (f64::from(note.key) - lowest) / (highest - lowest);
        (real > LEAST_INHARMONICITY && ours > LEAST_INHARMONICITY)
            .then(|| (along, (real / ours).ln()))
    };
    let ratios: Vec<(f64, f64)> = notes.iter().filter_map(compared).collect();
    let at = |place: f64| {
        let near = ratios
            .iter()
            .filter(|(along, _)| (along - place).abs() < STIFFNESS_REACH);
        let ratio = median(near.map(|&(_, ratio)| ratio)).exp();
        if ratio.is_nan() {
            1.0
        } else {
            ratio.clamp(1.0 / MOST_STIFFNESS, MOST_STIFFNESS)
        }
    };
    Ok([0.0, 0.5, 1.0].map(at))
}

/// A signature mode at `hz` with this `q`, in place of an `old` one. If that moves the bridge, this does so as far, and has its signs.
fn signature_mode(old: &Value, (hz, q): (f64, f64)) -> Value {
    let field = |name: &str| old.get(name).and_then(number);
    let mut fields = vec![("hz", hz), ("q", q), ("peak", 1.0)];
    if let (Some(mass_kg), Some(old_hz), Some(old_q)) = (field("mass_kg"), field("hz"), field("q"))
    {
        if hz == 0.0 {
            return old.clone();
        }
        fields.extend([
            ("peak", field("peak").unwrap_or(1.0).signum()),
            // Its admittance peaks at Q/mω.
            ("mass_kg", mass_kg * (q / hz) / (old_q / old_hz)),
            ("rocking", field("rocking").unwrap_or(0.0)),
        ]);
    }
    let fields = fields
        .into_iter()
        .map(|(name, value)| (name.into(), rounded(value)));
    Value::Table(fields.collect())
}

fn lower_quartile(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 4).copied()
}

/// A string's own decay rate, and what it has besides at 4 kHz. The bridge only adds to those, so the slow partials show them.
pub fn decay_rates(notes: &[&Recorded]) -> Option<[f64; 2]> {
    let rates = notes
        .iter()
        .flat_map(|note| PluckedTone::decay_rates(&note.signal, note.key));
    let rates: Vec<(f64, f64)> = rates.collect();
    let bass = lower_quartile(
        rates
            .iter()
            .filter(|rate| rate.0 < BASS_HZ)
            .map(|rate| rate.1),
    )?;
    let besides = |(hz, per_s): &(f64, f64)| (per_s - bass) * (TREBLE_GIVEN_HZ / hz).powi(2);
    let treble = lower_quartile(rates.iter().filter(|rate| rate.0 > TREBLE_HZ).map(besides))?;
    Some([bass, treble])
}

fn step_hz(step: usize) -> f64 {
    LOWEST_MODE_HZ * (step as f64 / STEPS_PER_OCTAVE).exp2()
}

/// For each step, the mean level from `start_s` on, in those notes that have no partial there.
fn between_partials_db(notes: &[&Recorded], start_s: f64) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); STEPS];
    for note in notes {
        let signal = note.signal.after_onset();
        let spectrum = signal.part(start_s, start_s + WINDOW_S).blackman_spectrum();
        let whole_db = signal.part(0.0, WINDOW_S).level_db();
        let partials_hz = Partials::of(&signal, hz(note.key)).found_hz;
        for (step, (sum_db, count)) in sums.iter_mut().enumerate() {
            if partials_hz
                .iter()
                .all(|partial_hz| (partial_hz - step_hz(step)).abs() > MARGIN_HZ)
            {
                *sum_db += db(spectrum.peak(step_hz(step), spectrum.bin_hz).1) - whole_db;
                *count += 1.0;
            }
        }
    }
    sums.iter().map(|(sum_db, count)| sum_db / count).collect()
}

/// The frequency and the Q of the strongest modes that ring between the partials, lowest first.
pub fn body_modes(notes: &[&Recorded]) -> Vec<(f64, f64)> {
    let [early_db, later_db] = [0.0, LATER_S].map(|start_s| between_partials_db(notes, start_s));
    let q = |step: usize| {
        let per_s = (early_db[step] - later_db[step]) / DB_PER_NEPER / LATER_S;
        PI * step_hz(step) / per_s
    };
    let is_peak =
        |&step: &usize| early_db[step] > early_db[step - 1] && early_db[step] >= early_db[step + 1];
    let mut peaks: Vec<usize> = (1..STEPS - 1).filter(is_peak).collect();
    peaks.retain(|&step| Q.contains(&q(step)));
    peaks.sort_by(|&a, &b| early_db[b].total_cmp(&early_db[a]));
    let mut chosen: Vec<usize> = Vec::new();
    for peak in peaks {
        if chosen.len() < MODES && chosen.iter().all(|other| other.abs_diff(peak) >= APART) {
            chosen.push(peak);
        }
    }
    chosen.sort_unstable();
    chosen
        .into_iter()
        .map(|step| (step_hz(step), q(step)))
        .collect()
}

/// Gives `draft` all that `plan` has measured from `notes`.
pub fn measure(plan: &Plan, draft: &mut Draft, notes: &[&Recorded]) -> Result<()> {
    let plucked: Vec<&Recorded> = plan.plucked.iter().collect();
    let notes = if plucked.is_empty() { notes } else { &plucked };
    for (path, measured) in &plan.measure {
        let value = match measured {
            Measured::Inharmonicity => {
                let scene = Rig::of(plan.settings).scene();
                let open_keys: Vec<f64> = scene
                    .strings()
                    .iter()
                    .map(|string| string.pitch.into())
                    .collect();
                rounded(open_inharmonicity(notes, &open_keys))
            }
            Measured::Stiffness => {
                Value::Array(stiffness(plan, draft, notes, path)?.map(rounded).into())
            }
            Measured::DecayRates => {
                let rates = decay_rates(notes)
                    .context("too few partials ring for their decay to be measured")?;
                Value::Array(rates.map(rounded).into())
            }
            Measured::BodyModes => {
                let mut modes = body_modes(notes);
                modes.resize(MODES, (0.0, 1.0));
                let old = draft.list(path)?;
                Value::Array(
                    old.iter()
                        .zip(modes)
                        .map(|(old, mode)| signature_mode(old, mode))
                        .collect(),
                )
            }
        };
        draft.put(path, value)?;
    }
    Ok(())
}
