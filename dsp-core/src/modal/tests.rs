use super::bank::{self, DEPTH, GROUP, Group};
use super::cascade::{LATENCY, Modes};
use super::membrane::{POINTS, RADIUS_M};
use super::string::SUBSTEP_S;
use super::*;
use crate::contact::{Bow, Bowing};
use crate::math::{Lanes, Noise, Vector};
use crate::{Kernels, TICK};
use bytemuck::{Zeroable, zeroed_box};
use core::f64::consts::TAU;
use fearless_simd::{Simd, dispatch, prelude::*};
use measure::{RATE_HZ, Signal};
use num_complex::Complex64;
use std::boxed::Box;
use std::vec::Vec;

/// The sum of decaying cosines, each given as Hz, 1/s and amplitude, `lead` samples early.
/// One that leads is a bank's output: the slope of a decaying sine.
fn plain(modes: impl Iterator<Item = [f64; 3]>, lead: f64, samples: usize) -> Signal {
    let slope = f64::from(lead > 0.0);
    let mut sum = std::vec![0.0; samples];
    for [hz, decay, gain] in modes {
        let turn = (Complex64::new(-decay, TAU * hz) / RATE_HZ).exp();
        let mut phasor = gain
            * Complex64::new(1.0, slope * decay / (TAU * hz))
            * Complex64::cis(lead * TAU * hz / RATE_HZ);
        for sample in &mut sum {
            *sample += phasor.re;
            phasor *= turn;
        }
    }
    Signal {
        samples: sum,
        rate_hz: RATE_HZ,
    }
}

fn error_db(kernel: &[f64], twin: &Signal) -> f64 {
    Signal {
        samples: kernel
            .iter()
            .zip(&twin.samples)
            .map(|(a, b)| a - b)
            .collect(),
        rate_hz: RATE_HZ,
    }
    .level_db()
        - twin.level_db()
}

fn impulse_response<const GROUPS: usize>(
    kernels: Kernels,
    cascade: &mut Cascade<GROUPS>,
    modes: &impl Modes,
    seconds: f64,
) -> Signal {
    cascade.still();
    dispatch!(kernels.0, simd => cascade.tune(simd, modes, 14_000.0));
    let blocks = (0..(seconds * RATE_HZ) as usize / TICK).flat_map(|block| {
        let input = core::array::from_fn(|time| f32::from(block + time == 0));
        dispatch!(kernels.0, simd => cascade.process(simd, &input))
    });
    Signal {
        samples: blocks.map(f64::from).collect(),
        rate_hz: RATE_HZ,
    }
}

fn spring() -> (Box<SpringTable>, Box<Cascade<SPRING_GROUPS>>) {
    let mut table = zeroed_box::<SpringTable>();
    let mut cascade = zeroed_box::<Cascade<SPRING_GROUPS>>();
    table.prepare();
    cascade.prepare(|group| table.hz()[(group + 1) * GROUP - 1]);
    (table, cascade)
}

#[test]
fn every_bank_kernel_gives_each_mode_its_exact_frequency_and_decay() {
    let mode = |index: usize| {
        [
            3.0 * 1.096_f64.powi(index as i32),
            1.0 + 0.01 * index as f64,
            1.0,
        ]
    };
    let twin = plain((0..GROUP).map(mode), 0.5, 4096);
    for (name, kernels) in Kernels::all() {
        let mut groups = [Group::zeroed()];
        let mut output = [0.0; 4096];
        dispatch!(kernels.0, simd => {
            for part in 0..DEPTH {
                let lanes = |figure: usize, scale: f64| Vector::from_fn(simd, |lane| (mode(16 * part + lane)[figure] * scale) as f32);
                groups[0].tune(part, lanes(0, TAU / RATE_HZ), lanes(1, 1.0 / RATE_HZ), lanes(2, 1.0));
            }
            for (block, output) in output.chunks_mut(TICK).enumerate() {
                bank::ring(simd, &mut groups, &core::array::from_fn::<_, TICK, _>(|time| f32::from(block + time == 0)), output);
            }
        });
        let error = error_db(&output.map(f64::from), &twin);
        assert!(error < -40.0, "{name}: {error:.1} dB");
    }
}

#[test]
fn a_mode_sounds_the_same_in_every_band() {
    struct One(f32);
    impl Modes for One {
        fn sixteen<S: Simd>(&self, simd: S, index: usize) -> [Vector<S>; 3] {
            [self.0, 2.0, if index == 0 { 1.0 / 16.0 } else { 0.0 }]
                .map(|value| Vector::splat(simd, value))
        }
    }
    for (name, kernels) in Kernels::all() {
        for (highest_hz, hz, stride) in [
            (20_000.0, 2100.0, 1.0),
            (8000.0, 8000.0, 2.0),
            (4000.0, 2100.0, 4.0),
            (2100.0, 2100.0, 8.0),
        ] {
            let mut cascade = zeroed_box::<Cascade<1>>();
            cascade.prepare(|_| highest_hz);
            let sound = impulse_response(kernels, &mut cascade, &One(hz as f32), 0.1);
            let twin = plain([[hz, 2.0, 1.0]].into_iter(), 0.5 * stride, 3000);
            let error = error_db(&sound.samples[LATENCY + 441..], &twin.part(0.01, 1.0));
            assert!(
                error < -45.0,
                "{name}, every {stride} samples: {error:.1} dB"
            );
        }
    }
}

#[test]
fn the_spring_has_the_papers_modes() {
    let (table, mut cascade) = spring();
    let near =
        |got: f64, wanted: f64| assert!((got / wanted - 1.0).abs() < 1e-3, "{got} for {wanted}");
    near(spring::branches(1)[0].0, 3.074);
    near(spring::branches(1)[1].0, 3.505);
    for (branch, turn_over_hz) in [1491.0, 1681.0].into_iter().enumerate() {
        near(
            (1..1300)
                .map(|order| spring::branches(order)[branch].0)
                .fold(0.0, f64::max),
            turn_over_hz,
        );
    }
    for (below_hz, count) in [(2500.0, 3636.0), (14_000.0, 5791.0), (20_000.0, 6596.0)] {
        near(
            table.hz().iter().filter(|&&hz| hz < below_hz).count() as f64,
            count,
        );
    }
    // The largest spring of the instrument still has every mode up to 14 kHz.
    assert!(table.hz()[SPRING_GROUPS * GROUP - 1] / 2.08 > 14_000.0);
    impulse_response(
        Kernels::best(),
        &mut cascade,
        &Spring {
            table: &table,
            size: 1.0,
            decay_per_s: 1.0,
        },
        0.01,
    );
    assert!(cascade.running() >= 5791);
}

#[test]
fn the_springs_low_sound_echoes_every_326_ms() {
    let (table, mut cascade) = spring();
    let sound = impulse_response(
        Kernels::best(),
        &mut cascade,
        &Spring {
            table: &table,
            size: 1.0,
            decay_per_s: 1.0,
        },
        2.5,
    );
    // The power under 150 Hz, where the waves hardly disperse, in each millisecond.
    let envelope: Vec<f64> = (0..2400)
        .map(|ms| {
            sound
                .part(f64::from(ms) * 1e-3, f64::from(ms + 40) * 1e-3)
                .spectrum(1.0)
                .power(0.0, 150.0)
        })
        .collect();
    let likeness = |lag: &usize| {
        envelope
            .iter()
            .zip(&envelope[*lag..])
            .map(|(a, b)| a * b)
            .sum::<f64>()
    };
    let period_ms = (200..450)
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .unwrap();
    std::println!("echo period {period_ms} ms");
    assert!(
        (period_ms as f64 / 326.0 - 1.0).abs() < 0.02,
        "{period_ms} ms"
    );
}

fn skins() -> Box<[MembraneTable; 2]> {
    let mut tables = zeroed_box::<[MembraneTable; 2]>();
    tables[0].prepare(Shape::Round);
    tables[1].prepare(Shape::Square);
    tables
}

#[test]
fn the_skins_have_their_analytic_modes() {
    let tables = skins();
    assert!((f64::from(tables[1].wavenumbers()[0] * SKIN_SPEED) / TAU - 69.0).abs() < 0.05);
    // Abramowitz and Stegun, Table 9.5.
    let zeros = [
        2.404_826, 3.831_706, 5.135_622, 5.520_078, 6.380_162, 7.015_587, 7.588_342, 8.417_244,
        8.653_728, 8.771_484,
    ];
    for (&wavenumber, zero) in tables[0].wavenumbers().iter().zip(zeros) {
        assert!(
            (f64::from(wavenumber) * RADIUS_M / zero - 1.0).abs() < 1e-5,
            "{zero}"
        );
    }
}

#[test]
fn the_reduced_drum_is_within_3_db_of_the_complete_one() {
    let tables = skins();
    let speed = f64::from(SKIN_SPEED);
    for (squareness, shape) in [(0.0, Shape::Round), (1.0, Shape::Square)] {
        let mut cascade = zeroed_box::<Cascade<DRUM_GROUPS>>();
        cascade.prepare(|group| {
            tables[squareness as usize].wavenumbers()[(group + 1) * GROUP - 1] * SKIN_SPEED
                / TAU as f32
        });
        // The authors' losses.
        let membrane = Membrane {
            tables: &tables,
            squareness,
            speed: SKIN_SPEED,
            losses: [5.0, 2.5e-5],
        };
        let reduced = impulse_response(Kernels::best(), &mut cascade, &membrane, 0.6);
        assert!(cascade.running() >= 1000);
        let mut modes = Vec::new();
        shape.modes(TAU * 11_500.0 / speed, |mode| {
            modes.push([
                mode.wavenumber * speed / TAU,
                5.0 + 2.5e-5 * mode.wavenumber.powi(2),
                shape.transfer(mode, POINTS[0], POINTS[1]),
            ]);
        });
        let complete = plain(modes.into_iter(), 0.0, reduced.samples.len());
        let ours = reduced.third_octaves_db();
        let theirs = complete.third_octaves_db();
        let worst = ours
            .iter()
            .zip(&theirs)
            .map(|(a, b)| (a - b).abs())
            .fold(0.0, f64::max);
        std::println!(
            "{shape:?} drum: {:.2} dB, worst band {worst:.2} dB",
            reduced.distance_db(&complete)
        );
        assert!(worst < 3.0, "{shape:?}: {ours:.1?} for {theirs:.1?}");
    }
}

/// The string and bridge of the paper's Figure 5.
fn figure_5() -> CoupledString {
    let length = 0.69_f32;
    let tension = 147.7_f32;
    let density = 0.0063_f32;
    let kappa = 0.4835_f32;
    CoupledString {
        frequency_hz: (tension / density).sqrt() / (2.0 * length),
        inharmonicity: (core::f32::consts::PI * kappa / length).powi(2) * density / tension,
        impedance: (tension * density).sqrt(),
        bridge: Bridge::new(0.07, 0.0251, 3.0619, 3.0 / 7.0, 0.0),
    }
}

fn omegas(kernels: Kernels, string: &CoupledString) -> [f32; 16] {
    dispatch!(kernels.0, simd => {
        let numbers = Lanes::INDEX.load(simd) + 1.0;
        string.roots(numbers, numbers * core::f32::consts::PI).omega.to_array()
    })
}

#[test]
fn string_and_bridge_have_the_papers_frequencies() {
    let wanted = [
        110.27, 220.55, 330.84, 441.10, 551.20, 660.74, 768.61, 871.04, 959.00, 1040.92, 1139.07,
        1247.41,
    ];
    for (name, kernels) in Kernels::all() {
        for (omega, hz) in omegas(kernels, &figure_5()).into_iter().zip(wanted) {
            std::println!(
                "string and bridge {:.4} %",
                100.0 * (f64::from(omega) / TAU / hz - 1.0)
            );
            assert!(
                (f64::from(omega) / TAU / hz - 1.0).abs() < 0.003,
                "{name}: {} for {hz}",
                f64::from(omega) / TAU
            );
        }
    }
}

#[test]
fn every_modal_string_kernel_matches_the_analytic_answer_to_a_kick() {
    let string = CoupledString {
        frequency_hz: 200.0,
        inharmonicity: 1e-4,
        impedance: 0.0,
        ..figure_5()
    };
    let string = CoupledString {
        bridge: Bridge::new(0.07, 1.0, 1e3, 0.4, 0.0),
        ..string
    };
    let losses = Losses {
        steady: 3.0,
        friction: 0.004,
        ..Losses::zeroed()
    };
    // Mode n has the shape sin(nπx), and is faded as `ModalString` declares.
    let twin = plain(
        (1..=90).map(|n| {
            let hz = 200.0 * f64::from(n) * (1.0 + 1e-4 * f64::from(n * n)).sqrt();
            let fade = f64::from(crate::math::smoothstep((1.0 - hz as f32 / 18_000.0) / 0.4));
            [
                hz,
                3.0 + 0.002 * TAU * hz,
                8.0 * 200.0
                    * f64::from(SUBSTEP_S)
                    * (fade * (f64::from(n) * TAU * 0.065).sin()).powi(2),
            ]
        }),
        0.0,
        2000,
    );
    for (name, kernels) in Kernels::all() {
        let mut modes = zeroed_box::<ModalString>();
        let mut velocities = Vec::new();
        dispatch!(kernels.0, simd => {
            modes.tune(simd, &string, &losses, 0.13);
            for step in 0..2000 * SUBSTEPS {
                modes.step(simd, |point| {
                    velocities.push(f64::from(point.moved + if step == 0 { 2.0 * point.compliance } else { 0.0 }) * RATE_HZ);
                    f32::from(step == 0)
                });
            }
        });
        let error = error_db(
            &velocities.into_iter().step_by(SUBSTEPS).collect::<Vec<_>>(),
            &twin,
        );
        assert!(error < -60.0, "{name}: {error:.1} dB");
    }
}

#[test]
fn a_still_bow_never_adds_energy() {
    for grip in [1e-3, 0.1, 3.0, 1e4] {
        let mut modes = zeroed_box::<ModalString>();
        let mut bow = Bow::zeroed();
        let mut noise = Noise::seeded(1);
        dispatch!(Kernels::best().0, simd => {
            modes.tune(simd, &figure_5(), &Losses::zeroed(), 0.11);
            (0..2000).for_each(|_| modes.step(simd, |_| noise.next()));
            let first = modes.energy(simd);
            let mut lowest = f32::MAX;
            for _ in 0..40_000 {
                let bowing = Bowing { speed: 0.0, grip: grip * (1.0 + noise.next()), knee: 0.1, yielding: 0.0, winding: 0.0 };
                modes.step(simd, |point| bow.force(point, bowing));
                // The margin is the rounding of `f32`.
                assert!(modes.energy(simd) <= lowest * (1.0 + 1e-5), "with a grip of {grip}");
                lowest = modes.energy(simd);
            }
            assert!(lowest < first);
        });
    }
}
