//! The energy of the soundboard that ships: played strings, answering ones, bridge and plate.

use super::Soundboard;
use super::plate_design::PlateDesign;
use crate::instruments::model::Model;
use crate::params::Param;
use crate::player::{Context, NoteState};
use crate::{Kernels, TICK};
use fearless_simd::dispatch;
use std::boxed::Box;

/// The time by which every hammer has left, and every answering string is on the bridge.
const ATTACK_TICKS: usize = 30;

fn strings_j(soundboard: &Soundboard) -> f64 {
    let played = soundboard
        .strings
        .iter()
        .map(|strings| strings.model.energy_j());
    let answering = soundboard
        .answering
        .strings
        .iter()
        .map(|string| string.model.energy_j());
    played.chain(answering).sum()
}

fn plate_j(soundboard: &Soundboard) -> f64 {
    f64::from(soundboard.plate.yielding()) * soundboard.plate.model.surface.energy_j()
}

/// Strikes 48 keys under the pedal, and lets `test` go on from there.
fn with_chord(
    kernels: Kernels,
    values: &[(Param, f32)],
    test: impl FnOnce(&mut Soundboard, Context<'_>),
) {
    let mut context = Context::bare(values);
    context.level = kernels.0;
    context.dampers = 0.0;
    let mut soundboard: Box<Soundboard> = bytemuck::zeroed_box();
    soundboard.wake(context, 1);
    for index in 0..48 {
        soundboard.play(
            context,
            NoteState::unkeyed(21.0 + (index * 7 / 4) as f32, 0.6),
        );
    }
    for _ in 0..ATTACK_TICKS {
        soundboard.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
        soundboard.tick(context);
    }
    test(&mut soundboard, context);
}

const BUILDS: [&[(Param, f32)]; 3] = [
    &[],
    &[
        (Param::PlateMaterial, 1.0),
        (Param::PlateEdges, 1.0),
        (Param::Unison, 0.0),
    ],
    &[
        (Param::PlateSize, 1.5),
        (Param::PlateThickness, 2.0),
        (Param::Stiffness, 100.0),
    ],
];

#[test]
fn without_losses_strings_bridge_and_plate_keep_their_energy() {
    for (set, kernels) in Kernels::all() {
        for values in BUILDS {
            with_chord(kernels, values, |soundboard, context| {
                let mut plate = PlateDesign::new(context.settings).surface;
                plate.drag = 0.0;
                plate.friction = 0.0;
                soundboard.plate.model.surface.tune(&plate);
                dispatch!(context.level, simd => {
                    soundboard.strings.iter_mut().for_each(|strings| strings.model.make_lossless(simd));
                    soundboard.answering.strings.iter_mut().for_each(|string| string.model.make_lossless(simd));
                });
                let mut energies = (0..350).map(|_| {
                    soundboard.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
                    (
                        strings_j(soundboard) + plate_j(soundboard),
                        plate_j(soundboard),
                    )
                });
                let (first_j, _) = energies.nth(1).unwrap();
                let (drift, most_in_plate_j) =
                    energies.fold((0.0, 0.0), |(drift, most), (total_j, plate_j)| {
                        (
                            (total_j / first_j - 1.0).abs().max(drift),
                            plate_j.max(most),
                        )
                    });
                std::println!("{set}: the soundboard's energy drifts by {drift:.1e}");
                assert!(most_in_plate_j > 1e-3 * first_j, "the plate takes part");
                assert!(drift < 1e-4, "{set}: {drift:e} with {values:?}");
            });
        }
    }
}

#[test]
fn as_it_is_played_its_energy_falls_in_every_tick() {
    for values in BUILDS {
        with_chord(Kernels::best(), values, |soundboard, context| {
            let mut before_j = f64::MAX;
            for tick in 0..350 {
                soundboard.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
                let energy_j = strings_j(soundboard) + plate_j(soundboard);
                assert!(energy_j < before_j, "in tick {tick} with {values:?}");
                before_j = energy_j;
                soundboard.tick(context);
            }
        });
    }
}
