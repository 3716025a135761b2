//! Banks, springs and drums.

use super::*;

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
                groups[0].tune(part, lanes(0, TAU / RATE_HZ), lanes(1, 1.0 / RATE_HZ), [lanes(2, 1.0)]);
            }
            for (block, output) in output.chunks_mut(TICK).enumerate() {
                bank::ring(simd, &mut groups, &core::array::from_fn::<_, TICK, _>(|time| f32::from(block + time == 0)), [output]);
            }
        });
        let error = error_db(&output.map(f64::from), &twin);
        assert!(error < -40.0, "{name}: {error:.1} dB");
    }
}

#[test]
fn a_mode_sounds_the_same_in_every_band() {
    struct One(f32);
    impl ModeSource for One {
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
            let twin = plain([[hz, 2.0, 1.0]].into_iter(), 0.0, 3000);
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
    near(branches(1)[0].0, 3.074);
    near(branches(1)[1].0, 3.505);
    for (branch, turn_over_hz) in [1491.0, 1681.0].into_iter().enumerate() {
        near(
            (1..1300)
                .map(|order| branches(order)[branch].0)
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
            drag_per_s: 5.0,
            friction: 2.5e-5,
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
