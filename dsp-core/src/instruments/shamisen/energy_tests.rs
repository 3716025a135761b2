//! The energy of the shamisen that ships: its own kernels in `f32`, joined by [`Body::connect`].
//!
//! [`Body::connect`]: super::body::Body::connect

use super::Shamisen;
use super::body_design::BodyDesign;
use super::stringing::{STRINGS, Stop};
use crate::instruments::model::{Model, Target};
use crate::math::pitch_hz;
use crate::params::Param;
use crate::player::Context;
use crate::{Kernels, TICK};
use std::boxed::Box;
use std::vec::Vec;

/// A second, and the time by which the bachi has left string and skin.
const TICKS: usize = 690;
const ATTACK_TICKS: usize = 12;

fn energy_j(shamisen: &Shamisen) -> f64 {
    let strings = shamisen.strings.iter();
    let strings_j = strings.map(|string| {
        let [first, second] = &string.planes;
        first.energy_j() + second.energy_j() + string.sawari.energy_j()
    });
    strings_j.sum::<f64>() + shamisen.body.energy_j()
}

fn render_tick(shamisen: &mut Shamisen, context: Context<'_>) {
    shamisen.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
}

/// Strikes all three open strings, and lets `test` go on from there.
fn with_struck(
    kernels: Kernels,
    values: &[(Param, f32)],
    test: impl FnOnce(&mut Shamisen, Context<'_>),
) {
    let mut context = Context::bare(values);
    context.level = kernels.0;
    let mut shamisen: Box<Shamisen> = bytemuck::zeroed_box();
    shamisen.wake(context, 1);
    for string in 0..STRINGS as u8 {
        shamisen.strike(context, Target::String(string), 1.0);
    }
    test(&mut shamisen, context);
}

/// Takes every loss away, until the next tick.
fn make_lossless(shamisen: &mut Shamisen, context: Context<'_>) {
    let mut body = BodyDesign::new(context.settings);
    body.skin.drag = 0.0;
    body.skin.friction = 0.0;
    body.cavity.drag = 0.0;
    body.cavity.radiation = 0.0;
    body.bridge_viscosity_s = 0.0;
    shamisen.body.wake(context.settings.shamisen(), &body);
    shamisen.body.follow(context.level, body);
    for (index, string) in shamisen.strings.iter_mut().enumerate() {
        let hz = pitch_hz(shamisen.stringing.open[index]);
        let mut design = shamisen.stringing.design(index, hz, Stop::default());
        design.decay_per_s = [0.0; 2];
        for plane in &mut string.planes {
            plane.tune(&design.scheme(), 0.0, plane.cells());
        }
    }
    shamisen.join();
}

const BUILDS: [&[(Param, f32)]; 4] = [
    &[(Param::Sawari, 0.0)],
    &[],
    &[
        (Param::Sawari, 100.0),
        (Param::BodySize, 100.0),
        (Param::BridgeMass, 6.0),
        (Param::StringGauge, 60.0),
    ],
    &[
        (Param::BodySize, 0.0),
        (Param::BridgeMass, 0.3),
        (Param::StringMaterial, 3.0),
        (Param::StringGauge, 160.0),
    ],
];

#[test]
fn without_losses_strings_ridge_bridge_skins_and_air_keep_their_energy() {
    for (set, kernels) in Kernels::all() {
        for values in BUILDS {
            with_struck(kernels, values, |shamisen, context| {
                make_lossless(shamisen, context);
                (0..ATTACK_TICKS).for_each(|_| render_tick(shamisen, context));
                let first_j = energy_j(shamisen);
                let mut drift = 0.0_f64;
                let mut most_in_body_j = 0.0_f64;
                for _ in 0..TICKS {
                    render_tick(shamisen, context);
                    drift = drift.max((energy_j(shamisen) / first_j - 1.0).abs());
                    most_in_body_j = most_in_body_j.max(shamisen.body.energy_j());
                }
                std::println!("{set}: the shipped shamisen's energy drifts by {drift:.1e}");
                assert!(most_in_body_j > 0.01 * first_j, "the body takes part");
                assert!(drift < 1e-3, "{set}: {drift:e} with {values:?}");
            });
        }
    }
}

/// Here the ends move, as the strokes' sharpening dies away.
#[test]
fn as_it_is_played_its_energy_falls_in_every_tick() {
    for values in BUILDS {
        with_struck(Kernels::best(), values, |shamisen, context| {
            let mut energies_j = Vec::new();
            let mut lengths = Vec::new();
            for _ in 0..TICKS / 2 {
                render_tick(shamisen, context);
                energies_j.push(energy_j(shamisen));
                lengths.push(shamisen.strings[1].planes[0].cells());
                shamisen.tick(context);
            }
            assert!(
                lengths[TICKS / 2 - 1] > lengths[2 * ATTACK_TICKS],
                "the end moves"
            );
            let rise = energies_j[ATTACK_TICKS..]
                .windows(2)
                .position(|pair| pair[1] > pair[0]);
            assert_eq!(rise, None, "with {values:?}");
        });
    }
}
