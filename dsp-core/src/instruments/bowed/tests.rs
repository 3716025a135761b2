use super::*;
use crate::player::NoteState;
use crate::{Kernels, TICK};
use bytemuck::zeroed_box;
use std::boxed::Box;
use std::vec::Vec;

/// More than a section has seats, from one that hurries to one that takes eight steps.
const PITCHES: [f32; 14] = [
    28., 40., 48., 55., 60., 62., 64., 67., 70., 72., 76., 80., 92., 105.,
];
type Bows = [BowedNote; PITCHES.len()];

/// The bridge forces of a bowed chord, where `tick` moves all its bows on through a tick.
fn chord(mut tick: impl FnMut(&mut Bows, &mut Vec<f32>)) -> Vec<f32> {
    let context = Context::bare(&[]);
    let mut bows: Box<Bows> = zeroed_box();
    let mut noise = Noise::seeded(1);
    let mut forces_n = Vec::new();
    for count in 0..150 {
        for (bow, pitch) in bows.iter_mut().zip(PITCHES) {
            let mut voice = Voice::new(NoteState::unkeyed(pitch, 0.8));
            voice.note.held = true;
            let wanted = Wanted::new(pitch, 1.0, 1e-5);
            if count == 0 {
                bow.take_up(&designs::SOUNDBOARD.bow, pitch, &mut noise);
                bow.attack(context, &voice, wanted, false);
            }
            bow.tick(context, &voice, wanted);
        }
        tick(&mut bows, &mut forces_n);
    }
    forces_n
}

#[test]
fn an_ensemble_plays_just_what_its_bows_would_alone() {
    let level = Kernels::best().0;
    let alone = chord(|bows, forces_n| {
        dispatch!(level, simd => for _ in 0..TICK {
            forces_n.extend(bows.iter_mut().map(|bow| bow.step_stand_in(simd)));
        });
    });
    let mut ensemble = zeroed_box::<Ensemble>();
    let voices: Vec<_> = (0..PITCHES.len()).collect();
    let together = chord(|bows, forces_n| {
        ensemble.take(bows, &voices);
        dispatch!(level, simd => for _ in 0..TICK {
            ensemble.step(simd, bows);
            forces_n.extend(bows.iter_mut().map(|bow| bow.end_stand_in_sample(simd)));
        });
        ensemble.give_back(bows, TICK);
    });
    let last_sample = &alone[alone.len() - PITCHES.len()..];
    assert!(last_sample.iter().all(|force_n| force_n.abs() > 1e-4));
    assert!(alone == together);
}

#[test]
fn voices_spread_over_the_cache() {
    let lines = size_of::<BowedNote>() / size_of::<Lanes>();
    assert_eq!(lines % 2, 1, "change the padding");
}
