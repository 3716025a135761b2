//! What the project's benchmark and figures need to see from inside. It is no part of the interface.

use crate::math::{MIDDLE_C, Vector};
use crate::modal::bank::{self, DEPTH, GROUP, Group};
use crate::player::{NoteHandle, asked_speed, bow_place, bow_share};
use crate::{Kernels, Param, Settings, TICK};
use bytemuck::Zeroable;
use fearless_simd::{dispatch, prelude::*};

/// Rings a bank for `blocks` ticks. Returns the modes times the samples, and the last sample.
pub fn ring_modes(kernels: Kernels, blocks: usize) -> (usize, f32) {
    const GROUPS: usize = 32;
    let mut groups = [Group::zeroed(); GROUPS];
    let mut output = [0.0; TICK];
    dispatch!(kernels.0, simd => {
        for (group, part) in (0..GROUPS).flat_map(|group| (0..DEPTH).map(move |part| (group, part))) {
            groups[group].tune(part, Vector::splat(simd, 0.3), Vector::splat(simd, 1e-4), Vector::splat(simd, 1.0));
        }
        for _ in 0..blocks {
            bank::ring(simd, &mut groups, core::hint::black_box(&[1.0; TICK]), &mut output);
        }
    });
    (GROUPS * GROUP * blocks * TICK, output[0])
}

/// What the bow's knobs stand for.
pub struct BowSetting {
    /// The bow's share of the string from the bridge.
    pub place: f32,
    /// Its force's share of Schelleng's maximum.
    pub share: f32,
}

/// How a held note of this `velocity`, from 0 to 1, is bowed.
pub fn bow_setting(settings: &Settings, velocity: f32) -> BowSetting {
    let note = NoteHandle::unkeyed(MIDDLE_C, velocity).state;
    let place = bow_place(settings.share(Param::BowPosition));
    let share = bow_share(
        settings.share(Param::BowForce),
        0.0,
        asked_speed(settings, &note),
        place,
    );
    BowSetting { place, share }
}
