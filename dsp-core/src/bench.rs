//! What the project's benchmark and figures need to see from inside. It is no part of the interface.

use crate::math::Vector;
use crate::modal::bank::{self, DEPTH, GROUP, Group};
use crate::{Kernels, TICK};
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

/// What Bow Position and Bow Force, each from 0 to 1, stand for: the bow's share of the string from
/// the bridge, and its force's share of Schelleng's maximum.
pub fn bow_setting(position: f32, force: f32) -> (f32, f32) {
    (
        crate::player::bow_place(position),
        crate::player::bow_share(force),
    )
}
