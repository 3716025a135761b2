//! The latest waves of sixteen strings, in a circular buffer.
//!
//! It uses only as many of its rows as the longest string needs. To sweep through all of them
//! would push the other strings, and other instances, out of the processor's caches.

use crate::math::{LANES, Lanes, Vector};
use fearless_simd::{Simd, prelude::*};

/// `ROWS` is a power of two. The newest wave has the age 1.
#[derive(bytemuck::Zeroable)]
pub(super) struct Ring<const ROWS: usize> {
    rows: [Lanes; ROWS],
    /// One less than the rows in use, which are a power of two.
    mask: usize,
    /// The row of the next waves.
    head: usize,
}

impl<const ROWS: usize> Ring<ROWS> {
    /// Gives up all its waves.
    pub fn shrink(&mut self) {
        self.mask = 0;
        self.head = 0;
    }

    /// Grows until it reaches back to `age`, as far as it can. Each wave keeps its age.
    pub fn make_room(&mut self, age: usize) {
        while self.mask + 1 < age.min(ROWS) {
            let used = self.mask + 1;
            self.rows.copy_within(..used, used);
            self.mask += used;
        }
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, waves: Vector<S>) {
        self.rows[self.head % ROWS].store(waves);
        self.head = (self.head + 1) & self.mask;
    }

    #[inline(always)]
    fn row(&self, age: usize) -> usize {
        (self.head.wrapping_sub(age) & self.mask) % ROWS
    }

    #[inline(always)]
    pub fn newest<S: Simd>(&self, simd: S) -> Vector<S> {
        self.rows[self.row(1)].load(simd)
    }

    #[inline(always)]
    pub fn at(&self, lane: usize, age: usize) -> f32 {
        self.rows[self.row(age)].0[lane % LANES]
    }

    #[inline(always)]
    pub fn at_mut(&mut self, lane: usize, age: usize) -> &mut f32 {
        &mut self.rows[self.row(age)].0[lane % LANES]
    }

    /// Each lane's wave of its own age.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, ages: &[i32; LANES]) -> Vector<S> {
        let mut waves = [0.0; LANES];
        for (lane, wave) in waves.iter_mut().enumerate() {
            *wave = self.at(lane, ages[lane] as usize);
        }
        Vector::load_array(simd, waves)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::dispatch;

    #[test]
    fn waves_keep_their_ages_as_it_grows() {
        for pushes in 8..24 {
            let mut ring = bytemuck::zeroed_box::<Ring<64>>();
            ring.make_room(8);
            dispatch!(crate::Kernels::best().0, simd => for time in 0..pushes {
                ring.push(Vector::splat(simd, time as f32));
            });
            ring.make_room(1000);
            for age in 1..=8 {
                assert_eq!(ring.at(3, age), (pushes - age) as f32);
            }
        }
    }
}
