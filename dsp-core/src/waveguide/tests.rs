use super::*;
use crate::math::Lanes;
use crate::{Kernels, TICK};
use bytemuck::Zeroable;
use fearless_simd::dispatch;
use measure::{RATE_HZ, Signal};
use std::vec::Vec;

/// The report's string, 50 samples each way with a reflection of −0.99: the force on its bridge,
/// and its velocity at the pickup.
fn report(kernels: Kernels, pluck_place: f32, pickup_place: f32) -> [Signal; 2] {
    let mut design = Design::zeroed();
    design.period = Lanes([100.0; 16]);
    design.plucked_period = Lanes([100.0; 16]);
    design.decay = Lanes([-0.99_f32.ln() / 100.0; 16]);
    design.pluck_place = Lanes([pluck_place; 16]);
    let mut strings = bytemuck::zeroed_box::<WaveguideStrings>();
    let mut outputs = [Vec::new(), Vec::new()];
    dispatch!(kernels.0, simd => {
        strings.design(simd, &design, Lanes([pickup_place; 16]).load(simd));
        // It is drawn aside, and no force holds it from then on.
        strings.start(5, pluck_place, 1.0, 1.0);
        for _ in 0..400 * TICK {
            let waves = strings.arrive(simd);
            strings.leave(waves);
            outputs[0].push(f64::from(waves[5]));
            outputs[1].push(f64::from(strings.at_pickup(simd)[5]));
        }
    });
    outputs.map(|samples| Signal {
        samples,
        rate_hz: RATE_HZ,
    })
}

#[test]
fn the_reports_string_sounds_441_hz_for_1_56_s() {
    let [bridge, _] = report(Kernels::best(), 0.4, 0.1);
    assert!((bridge.spectrum(1.0).peak(441.0, 30.0).0 - 441.0).abs() < 0.01);
    assert!((bridge.t60_s(441.0) - 1.56).abs() < 0.005);
}

#[test]
fn a_pluck_at_one_nth_silences_every_nth_partial() {
    for n in [2, 4, 5, 10] {
        let [bridge, _] = report(Kernels::best(), 1.0 / n as f32, 0.1);
        let level = |partial: i32| bridge.partial_db(441.0 * f64::from(partial));
        for partial in [n, 2 * n, 3 * n] {
            assert!(
                level(partial) < level(partial + 1) - 50.0,
                "partial {partial} of a pluck at 1/{n}"
            );
        }
    }
}

#[test]
fn every_kernel_matches_two_plain_delay_lines() {
    // Each line carries half of the plucked triangle; entry i lies i + ½ samples from the bridge.
    let triangle =
        |cell: usize| 0.5 * ((cell as f64 + 0.5) / 20.0).min((49.5 - cell as f64) / 30.0);
    let mut outward: Vec<f64> = (0..50).map(triangle).collect();
    let mut inward = outward.clone();
    let samples = (0..400 * TICK).map(|_| {
        let at_bridge = inward.remove(0);
        let at_nut = outward.pop().unwrap();
        outward.insert(0, -0.99 * at_bridge);
        inward.push(-at_nut);
        outward[5] + inward[5]
    });
    let twin = Signal {
        samples: samples.collect(),
        rate_hz: RATE_HZ,
    };
    for (name, kernels) in Kernels::all() {
        let [_, pickup] = report(kernels, 0.4, 0.11);
        // Ours is a velocity and the twin's a displacement.
        let ratio =
            |n: f64| pickup.partial_db(441.0 * n) - twin.partial_db(441.0 * n) - 20.0 * n.log10();
        for n in [2.0, 3.0, 4.0, 6.0, 7.0] {
            assert!(
                (ratio(n) - ratio(1.0)).abs() < 0.3,
                "{name}: partial {n} is {:.2} dB off",
                ratio(n) - ratio(1.0)
            );
        }
    }
}
