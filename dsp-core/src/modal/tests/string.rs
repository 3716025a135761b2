//! The string on its bridge, and the bow on it.

use super::*;
use crate::seam::StringModel;

/// The strings here are low enough to take few steps.
const SUBSTEP_S: f32 = crate::STEP_S / FEW_STEPS as f32;

const FIGURE_5_BAR: BridgeBar = BridgeBar {
    length_m: 0.07,
    density: 0.0251,
    kappa: 3.0619,
    place: 3.0 / 7.0,
    decay_per_s: 0.0,
};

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
        bridge: Bridge::new(FIGURE_5_BAR),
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
        impedance: 0.5,
        ..figure_5()
    };
    let string = CoupledString {
        bridge: Bridge::new(BridgeBar {
            density: 1.0,
            kappa: 1e3,
            ..FIGURE_5_BAR
        }),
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
            let fade = f64::from(crate::math::smoothstep(
                (1.0 - hz as f32 / Resolution::FINE.ceiling_hz) / 0.4,
            ));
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
            modes.tune(simd.level(), &string, &losses, 0.13, &Resolution::FINE);
            for step in 0..2000 * FEW_STEPS {
                modes.substep(simd, |port| {
                    let kick = if step == 0 { 2.0 * port.mobility } else { 0.0 };
                    velocities.push(f64::from(port.velocity + kick));
                    f32::from(step == 0)
                });
            }
        });
        let error = error_db(
            &velocities
                .into_iter()
                .step_by(FEW_STEPS)
                .collect::<Vec<_>>(),
            &twin,
        );
        assert!(error < -60.0, "{name}: {error:.1} dB");
    }
}

/// The energy of a lossless string and of the bow's twist, after each step under a still bow.
fn energies_under_a_still_bow(bowing: Bowing) -> Vec<f32> {
    let mut string = zeroed_box::<ModalString>();
    let mut bow = Bow::zeroed();
    let mut noise = Noise::seeded(1);
    let mut energies_j = Vec::new();
    dispatch!(Kernels::best().0, simd => {
        string.tune(simd.level(), &figure_5(), &Losses::zeroed(), 0.11, &Resolution::FINE);
        (0..2000).for_each(|_| string.substep(simd, |_| noise.next()));
        energies_j.push(string.energy_j(simd));
        for _ in 0..40_000 {
            let grip_n = bowing.grip_n * (1.0 + noise.next());
            let roughness = 2.0 * noise.next();
            string.substep(simd, |port| bow.force(port, Bowing { grip_n, roughness, ..bowing }));
            energies_j.push(string.energy_j(simd) + bow.energy_j(bowing, SUBSTEP_S));
        }
    });
    energies_j
}

#[test]
fn a_still_bow_never_adds_energy() {
    // A rigid contact; the player's own yielding and winding on this string; and far more of both.
    for (yielding, winding_per_s) in [(0.0, 1.0), (0.126, 1716.0), (2.0, 1e5)] {
        for grip_n in [1e-3, 0.1, 3.0, 1e4] {
            let bowing = Bowing {
                softening_s: 13e-6,
                speed: 0.0,
                grip_n,
                knee: 0.1,
                roughness: 0.0,
                yielding,
                winding_per_s,
            };
            let energies_j = energies_under_a_still_bow(bowing);
            // The margin is the rounding of `f32`.
            let never_rises = energies_j
                .windows(2)
                .all(|pair| pair[1] <= pair[0] * (1.0 + 1e-5));
            assert!(never_rises, "a grip of {grip_n} N, yielding {yielding}");
            assert!(energies_j[energies_j.len() - 1] < energies_j[0]);
        }
    }
}

#[test]
fn a_string_and_a_yielding_body_only_pass_energy_between_them() {
    let mut string = zeroed_box::<ModalString>();
    let mut body = zeroed_box::<Body<1>>();
    let mut noise = Noise::seeded(1);
    let (mut totals_j, mut most_in_body_j) = (Vec::new(), 0.0_f64);
    dispatch!(Kernels::best().0, simd => {
        string.tune(simd.level(), &figure_5(), &Losses::zeroed(), 0.11, &Resolution::FINE);
        (0..2000).for_each(|_| string.substep(simd, |_| noise.next()));
        let none = Vector::splat(simd, 0.0);
        body.tune(simd, |_| Modes {
            angle: Vector::from_fn(simd, |lane| 0.0158 * (lane + 1) as f32),
            decay: none,
            shapes: [none + 0.03, none],
            gains: [none; 2],
        });
        body.make_lossless();
        body.carry(Symmetric { normal: string.resistance, ..Symmetric::default() });
        for _ in 0..40_000 {
            string.step_free(simd);
            let motion = body.step(simd, [string.bridge_force(simd).reduce_sum(), 0.0]);
            string.yield_to(simd, motion.velocity[0]);
            totals_j.push(f64::from(string.energy_j(simd)) + body.energy_j());
            most_in_body_j = most_in_body_j.max(body.energy_j());
        }
    });
    assert!(most_in_body_j > 0.05 * totals_j[0]);
    let drift = |total_j: &f64| (total_j / totals_j[0] - 1.0).abs();
    let worst = totals_j.iter().map(drift).fold(0.0, f64::max);
    assert!(worst < 1e-3, "{worst}");
}
