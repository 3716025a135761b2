//! A room: the first reflections of a box, and a tail from a feedback delay network.
//!
//! Sound arrives from 32 directions. Each carries one of the first reflections, and one delay line:
//! a path across the room. At the walls, an orthogonal matrix scatters every direction into every
//! path. That loses nothing, so the decay is the paths' alone, and each is given the loss that suits
//! its length (Jot and Chaigne 1991). Nothing is modulated, so a string's partials stay pure.

mod history;
mod layout;
#[cfg(test)]
mod tests;

use crate::instruments::{Effect, Stereo};
use crate::math::vector::{flat, flat_mut};
use crate::math::{LANES, Lanes, Vector, smoothstep};
use crate::params::{Param, Settings};
use crate::{TICK, TICK_S};
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use history::History;
use layout::{Geometry, Layout, PATHS};

const VECTORS: usize = TICK / LANES;
/// A tick of one signal.
type Block = [Lanes; VECTORS];

/// The time in which one size fades into the next. A path that glided instead would bend the tail's pitch.
const RESIZE_S: f32 = 0.06;
/// The amplitudes of the direct sound and of the room are the cosine and the sine of an angle, so
/// the loudness stays. This is the angle at full Room, where the room is 3 dB the louder. Voicing.
const FARTHEST: f32 = 0.96;

#[derive(Zeroable)]
pub(crate) struct Room {
    geometry: Geometry,
    history: History,
    layout: Layout,
    /// The layout that is fading out, and how much of its time is left, from 1 to 0.
    former: Layout,
    resizing: f32,
    /// The factor on the output at the end of the last tick.
    gain: f32,
}

impl Room {
    pub(crate) fn prepare(&mut self) {
        self.geometry = Geometry::new();
        self.history.prepare(&self.geometry);
    }
}

impl Effect for Room {
    fn direct(settings: &Settings) -> f32 {
        libm::cosf(FARTHEST * settings.share(Param::Room))
    }

    /// The factor on the room's input, and again on its output. So a room that is turned up starts
    /// gently, and one that is turned down ends at once.
    fn send(settings: &Settings) -> f32 {
        libm::sqrtf(libm::sinf(FARTHEST * settings.share(Param::Room)))
    }

    /// Falls silent, and takes its size at once.
    fn wake(&mut self, _: Level, settings: &Settings) {
        self.history.forget();
        self.layout = self.geometry.layout(settings.get(Param::RoomSize));
        self.resizing = 0.0;
        self.gain = Self::send(settings);
    }

    fn process(&mut self, level: Level, settings: &Settings, input: &Stereo, output: &mut Stereo) {
        dispatch!(level, simd => self.reverberate(simd, settings, input, output));
    }
}

impl Room {
    #[inline(always)]
    fn reverberate<S: Simd>(
        &mut self,
        simd: S,
        settings: &Settings,
        input: &Stereo,
        output: &mut Stereo,
    ) {
        let decay_s = settings.get(Param::RoomSize);
        if self.resizing == 0.0 && decay_s != self.layout.decay_s {
            self.former = core::mem::replace(&mut self.layout, self.geometry.layout(decay_s));
            self.resizing = 1.0;
        }
        self.history.write_input(input);
        let mut arrivals = self.arrivals(simd, &self.layout);
        if self.resizing > 0.0 {
            self.fade_from_former(simd, &mut arrivals);
        }
        self.listen(simd, &arrivals, Self::send(settings), output);
        scatter(simd, &mut arrivals);
        self.history.write_paths(&arrivals);
    }

    /// What reaches the listener from each direction.
    #[inline(always)]
    fn arrivals<S: Simd>(&self, simd: S, layout: &Layout) -> [Block; PATHS] {
        let mut arrivals = [Block::zeroed(); PATHS];
        for (index, (block, path)) in arrivals.iter_mut().zip(&layout.paths).enumerate() {
            self.history.read(simd, index, path, block);
        }
        arrivals
    }

    #[inline(always)]
    fn fade_from_former<S: Simd>(&mut self, simd: S, arrivals: &mut [Block; PATHS]) {
        let before = smoothstep(self.resizing);
        self.resizing = (self.resizing - TICK_S / RESIZE_S).max(0.0);
        let shares = ramp(before, smoothstep(self.resizing));
        let former = self.arrivals(simd, &self.former);
        for (block, former) in arrivals.iter_mut().zip(&former) {
            for ((lanes, former), share) in block.iter_mut().zip(former).zip(&shares) {
                let new = lanes.load(simd);
                lanes.store((former.load(simd) - new).mul_add(share.load(simd), new));
            }
        }
    }

    /// Writes what a coincident pair of microphones makes of the `arrivals`.
    #[inline(always)]
    fn listen<S: Simd>(
        &mut self,
        simd: S,
        arrivals: &[Block; PATHS],
        gain: f32,
        output: &mut Stereo,
    ) {
        let gains = ramp(core::mem::replace(&mut self.gain, gain), gain);
        for (side, output) in output.iter_mut().enumerate() {
            let mut heard = Block::zeroed();
            for (part, lanes) in heard.iter_mut().enumerate() {
                let mut sum = Vector::splat(simd, 0.0);
                for (block, pickup) in arrivals.iter().zip(&self.geometry.pickups) {
                    sum = block[part].load(simd).mul_add(pickup[side], sum);
                }
                lanes.store(sum * gains[part].load(simd));
            }
            output.copy_from_slice(flat(&heard));
        }
    }
}

/// A straight line over a tick.
#[inline(always)]
fn ramp(from: f32, to: f32) -> Block {
    let mut block = Block::zeroed();
    let slope = (to - from) / TICK as f32;
    for (time, value) in (1..).zip(flat_mut(&mut block)) {
        *value = from + slope * time as f32;
    }
    block
}

/// Multiplies by a Hadamard matrix, whose factor of 1/√32 is left to the paths.
#[inline(always)]
fn scatter<S: Simd>(simd: S, blocks: &mut [Block; PATHS]) {
    for stage in 0..PATHS.ilog2() {
        for pair in blocks.chunks_exact_mut(2 << stage) {
            let (lower, upper) = pair.split_at_mut(1 << stage);
            let lanes = lower.as_flattened_mut().iter_mut();
            for (lower, upper) in lanes.zip(upper.as_flattened_mut()) {
                let (first, second) = (lower.load(simd), upper.load(simd));
                lower.store(first + second);
                upper.store(first - second);
            }
        }
    }
}
