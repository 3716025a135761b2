//! The energy of the waveguide that ships: 32 strings in both planes, the idle ones, and the body.

use super::{POLYPHONY, Waveguide, used};
use crate::instruments::model::Model;
use crate::params::Param;
use crate::player::{Context, NoteState};
use crate::{Kernels, TICK};

/// A second, and the time by which every finger has left.
const TICKS: usize = 690;
const ATTACK_TICKS: usize = 4;

#[test]
fn without_losses_32_strings_and_any_body_keep_their_energy() {
    for (set, kernels) in Kernels::all() {
        for (body, size) in (0..).zip([50.0, 0.0, 100.0, 30.0, 50.0]) {
            let mut context = Context::bare(&[(Param::Body, body as f32), (Param::BodySize, size)]);
            context.level = kernels.0;
            let mut waveguide = bytemuck::zeroed_box::<Waveguide>();
            waveguide.wake(context, 1);
            waveguide.stringing.decay_per_s = 0.0;
            waveguide.stringing.treble_decay_s = 0.0;
            waveguide.body.modes.make_lossless();
            for index in 0..POLYPHONY {
                waveguide.play(context, NoteState::unkeyed(36.0 + 2.0 * index as f32, 1.0));
            }
            let mut energies = (0..TICKS).map(|_| {
                waveguide.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
                let body_j = waveguide.body.modes.energy_j();
                let Waveguide { groups, in_use, .. } = &mut *waveguide;
                let strings_j: f64 = used(groups, in_use).map(|group| group.energy_j()).sum();
                (body_j + strings_j, body_j)
            });
            let (first_j, _) = energies.nth(ATTACK_TICKS).unwrap();
            let (drift, most_in_body_j) =
                energies.fold((0.0, 0.0), |(drift, most), (total_j, body_j)| {
                    ((total_j / first_j - 1.0).abs().max(drift), body_j.max(most))
                });
            std::println!("{set}, body {body}: the waveguide's energy drifts by {drift:.1e}");
            assert!(most_in_body_j > 0.01 * first_j, "the body takes part");
            assert!(drift < 1e-4, "{set}, body {body}: {drift:e}");
        }
    }
}

#[test]
fn a_note_gets_the_strings_of_a_body_that_is_chosen_in_the_same_instant() {
    let koto = Context::bare(&[(Param::Body, 3.0)]);
    let [early, late] = [koto, Context::bare(&[])].map(|first| {
        let mut waveguide = bytemuck::zeroed_box::<Waveguide>();
        waveguide.wake(first, 1);
        waveguide.play(koto, NoteState::unkeyed(60.0, 1.0));
        waveguide.strings[0].mountings[0].impedance
    });
    assert_eq!(early, late);
}
