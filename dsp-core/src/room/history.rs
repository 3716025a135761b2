//! What has been played into the room and what is crossing it, in ring buffers.

use super::Block;
use super::layout::{Geometry, PATHS, Path, REACH};
use crate::TICK;
use crate::math::vector::flat;
use crate::math::{LANES, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};

/// The samples that a tick's read covers.
const SPAN: usize = TICK + 2 * REACH;
/// Enough for the latest first reflection, and for all the paths, of the largest room. The first divides the second.
const INPUT_LENGTH: usize = 200 * TICK;
const PATHS_LENGTH: usize = 3_200 * TICK;
/// The start of a ring stands again after its end, so that no read wraps.
const MIRRORED: usize = 2 * TICK;

#[derive(Zeroable)]
#[repr(C, align(64))]
struct Ring<const N: usize>([f32; N]);

impl<const N: usize> Ring<N> {
    const LENGTH: usize = N - MIRRORED;

    /// `time` counts samples, and is a whole number of ticks.
    #[inline(always)]
    fn write(&mut self, time: usize, block: &[f32]) {
        let place = time % Self::LENGTH;
        self.0[place..][..TICK].copy_from_slice(block);
        if place < MIRRORED {
            self.0[Self::LENGTH + place..][..TICK].copy_from_slice(block);
        }
    }

    /// The samples around the tick that began `delay` before `time`. Only those within `age` before
    /// `time` count; if there are others, `spare` is filled and lent.
    #[inline(always)]
    fn read<'a>(
        &'a self,
        time: usize,
        delay: usize,
        age: usize,
        spare: &'a mut [f32; SPAN],
    ) -> &'a [f32] {
        let back = delay + REACH;
        let samples = &self.0[(time + Self::LENGTH - back) % Self::LENGTH..][..SPAN];
        if back <= age {
            return samples;
        }
        let stale = (back - age).min(SPAN);
        spare[..stale].fill(0.0);
        spare[stale..].copy_from_slice(&samples[stale..]);
        spare
    }
}

#[derive(Zeroable)]
pub(super) struct History {
    inputs: [Ring<{ INPUT_LENGTH + MIRRORED }>; 2],
    /// The paths follow each other round one ring, each this many samples ahead of its start.
    paths: Ring<{ PATHS_LENGTH + MIRRORED }>,
    leads: [usize; PATHS],
    /// The start of the present tick.
    time: usize,
    /// Samples since the room was silent. What lies further back is not read, so nothing is ever cleared.
    age: usize,
}

/// `taps` of a symmetric filter, from the middle outward, on the vector at `start` of a read.
#[inline(always)]
fn filtered<S: Simd>(simd: S, samples: &[f32], start: usize, taps: &[f32]) -> Vector<S> {
    let middle = start + REACH;
    let mut sum = Vector::from_slice(simd, &samples[middle..][..LANES]) * taps[0];
    for (offset, &tap) in taps.iter().enumerate().skip(1) {
        let earlier = Vector::from_slice(simd, &samples[middle - offset..][..LANES]);
        let later = Vector::from_slice(simd, &samples[middle + offset..][..LANES]);
        sum = (earlier + later).mul_add(tap, sum);
    }
    sum
}

impl History {
    pub fn prepare(&mut self, geometry: &Geometry) {
        let mut lead = 0;
        for (own, longest) in self.leads.iter_mut().zip(geometry.longest_delays()) {
            lead += (longest + SPAN).next_multiple_of(TICK);
            *own = lead;
        }
    }

    /// Whether the rings are long enough for `paths`.
    #[cfg(test)]
    pub fn holds(&self, paths: &[Path; PATHS]) -> bool {
        let fits = |path: &Path| path.first_delay + SPAN < INPUT_LENGTH && path.delay >= SPAN;
        self.leads[PATHS - 1] <= PATHS_LENGTH && paths.iter().all(fits)
    }

    pub fn forget(&mut self) {
        self.age = 0;
    }

    #[inline(always)]
    pub fn write_input(&mut self, input: &[[f32; TICK]; 2]) {
        for (ring, block) in self.inputs.iter_mut().zip(input) {
            ring.write(self.time, block);
        }
    }

    /// Writes to `block` the first reflection and the tail that arrive by the path `index`.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, index: usize, path: &Path, block: &mut Block) {
        let [first_spare, tail_spare] = &mut [[0.0; SPAN]; 2];
        let input = &self.inputs[path.side % 2];
        let first = input.read(self.time, path.first_delay, self.age, first_spare);
        let head = self.time + self.leads[index];
        let tail = self.paths.read(head, path.delay, self.age, tail_spare);
        for (part, lanes) in block.iter_mut().enumerate() {
            let reflected = filtered(simd, first, part * LANES, &path.first_taps);
            lanes.store(reflected + filtered(simd, tail, part * LANES, &path.taps));
        }
    }

    /// Starts `blocks` along their paths, and ends the tick.
    #[inline(always)]
    pub fn write_paths(&mut self, blocks: &[Block; PATHS]) {
        for (block, lead) in blocks.iter().zip(self.leads) {
            self.paths.write(self.time + lead, flat(block));
        }
        self.time = (self.time + TICK) % PATHS_LENGTH;
        self.age = (self.age + TICK).min(PATHS_LENGTH);
    }
}
