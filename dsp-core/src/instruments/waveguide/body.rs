//! The waveguide's body: the modes of the chosen design, and the sound that they radiate.

use super::choice::Choice;
use crate::designs::Waveguide;
use crate::exciter::Pulses;
use crate::math::{HighPass, Ramp, Resonance, Smoother, curve};
use crate::modal::bank::DEPTH;
use crate::modal::{
    self, BODY_PARTS, BodyScale, DenseBody, DenseTable, ModeTable, Response, Symmetric,
};
use crate::params::{Param, Settings};
use crate::player::curves;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// Factors on a body's measures along Body Size. From a guitar they lead to a ukulele and a guitarrón.
const SIZE: [f32; 3] = [0.45, 1.0, 1.9];
/// Each stage's time constant as that changes. Faster steps of the modes would be heard.
const RESIZING_S: f32 = 0.05;
/// Each end of the bridge drives 288 dense modes.
const RING_GROUPS: usize = 3;
/// A force along the face rocks the bridge, and so presses one end and lifts the other by this share. Voicing.
const ROCKING: f32 = 0.5;

/// The air's own peak is among the modes, so the hole adds none.
const HOLE_Q: f32 = 0.8;

/// The modes of a design at its own size.
#[derive(Clone, Copy, Zeroable)]
struct Tables {
    body: ModeTable<BODY_PARTS>,
    ring: DenseTable<{ RING_GROUPS * DEPTH }>,
}

#[derive(Zeroable)]
pub(super) struct Body {
    pub modes: modal::Body,
    ring: DenseBody<RING_GROUPS>,
    /// The hand's blows on the bridge.
    pub knocks: Pulses,
    /// Those of the chosen design, and those that it has on its way there.
    chosen: Tables,
    now: Tables,
    /// What the modes were tuned for.
    scale: BodyScale,
    growth: Smoother,
    /// As in the design's [`Radiation`](crate::designs::Radiation), with its level.
    near_level: Ramp,
    ring_level: Ramp,
    dipole_hz: f32,
    fine_modes: f32,
    /// For each direction.
    dipoles: [HighPass; 2],
    hole: Resonance,
}

fn size(settings: &Settings) -> f32 {
    curve(settings.share(Param::BodySize), SIZE)
}

/// The forces under both ends of the bridge, for one in each direction.
#[inline(always)]
fn at_ends([normal, along]: [f32; 2]) -> [f32; 2] {
    [normal + ROCKING * along, normal - ROCKING * along]
}

impl Body {
    pub fn choose(&mut self, design: &Waveguide) {
        self.chosen.body = ModeTable::new(&design.body, design.level);
        self.chosen.ring = DenseTable::new(&design.ring);
        self.fine_modes = design.knock.fine_modes;
    }

    /// Comes to rest. It must then follow a choice.
    pub fn wake(&mut self, choice: &Choice, settings: &Settings) {
        self.choose(&choice.design);
        self.now = self.chosen;
        self.scale = BodyScale::zeroed();
        self.growth = Smoother::at(size(settings));
        self.modes.still();
        self.modes.carry(Symmetric::default());
        bytemuck::write_zeroes(&mut self.ring);
        self.knocks = Pulses::zeroed();
        self.near_level = Ramp::at(choice.radiation.near);
        self.ring_level = Ramp::at(choice.radiation.ring);
        self.dipoles = Zeroable::zeroed();
        self.hole = Resonance::zeroed();
    }

    /// Follows `choice`, Body Size and Damping, and tells whether the body has changed.
    pub fn follow(&mut self, level: Level, choice: &Choice, settings: &Settings) -> bool {
        self.near_level.aim(choice.radiation.near);
        self.ring_level.aim(choice.radiation.ring);
        self.dipole_hz = choice.radiation.dipole_hz;
        let size = self.growth.follow(size(settings), RESIZING_S);
        // A hand that damps the strings rests on the top too, which would else outlast them.
        let damping = libm::sqrtf(curves::damping(settings).max(1.0));
        let scale = BodyScale { size, damping };
        if scale == self.scale && !choice.is_changing {
            return false;
        }
        self.scale = scale;
        self.hole.tune(choice.radiation.lowest_hz / size, HOLE_Q);
        dispatch!(level, simd => self.tune(simd, choice));
        true
    }

    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, choice: &Choice) {
        if choice.is_changing {
            self.now.body.approach(&self.chosen.body, choice.step);
            self.now.ring.approach(&self.chosen.ring, choice.step);
        }
        let (scale, table) = (self.scale, &self.now.body);
        self.modes.tune(
            simd,
            #[inline(always)]
            |part| table.modes(simd, part, scale),
        );
        self.ring.tune(simd, &self.now.ring, scale);
    }

    /// Takes the steady force of a string that has been drawn aside.
    #[inline(always)]
    pub fn bend<S: Simd>(&mut self, simd: S, force_n: [f32; 2]) {
        self.modes.bend(simd, force_n);
        for (dipole, force_n) in self.dipoles.iter_mut().zip(force_n) {
            dipole.settle(force_n);
        }
    }

    /// Takes this `step` of the tick under the strings' pull. Returns the bridge's velocity, and the
    /// sound so far, which must then be [radiated](Self::radiate).
    #[inline(always)]
    pub fn step<S: Simd>(
        &mut self,
        simd: S,
        step: usize,
        [normal_n, along_n]: [f32; 2],
    ) -> ([f32; 2], [f32; 2]) {
        let knock_n = if self.knocks.is_pending() {
            self.knocks.force()
        } else {
            0.0
        };
        let motion = self.modes.step(simd, [normal_n + knock_n, along_n]);
        let [normal_n, along_n]: [f32; 2] = core::array::from_fn(|axis| {
            self.dipoles[axis].process(motion.force_n[axis], self.dipole_hz)
        });
        let ring_level = self.ring_level.next();
        let ends_n = at_ends([normal_n + self.fine_modes * knock_n, along_n]);
        self.ring
            .press(step, ends_n.map(|end_n| ring_level * end_n));
        let near = self.near_level.next() * normal_n;
        (motion.velocity, motion.sound.map(|sound| sound + near))
    }

    /// Finishes the sound of the steps that it has taken.
    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        self.ring.radiate(simd, left, right);
        self.hole.high_pass(left, right);
    }

    /// What each side hears of a steady newton in each direction, besides the modes that act back.
    fn radiated(&self, level: Level, z: Complex32) -> [[Complex32; 2]; 2] {
        let [first, second] = dispatch!(level, simd => self.ring.response(simd, z));
        let dipole = HighPass::response(z, self.dipole_hz);
        let ring = dipole * self.ring_level.value;
        [0, 1].map(|side| {
            [
                ring * (first[side] + second[side]) + dipole * self.near_level.value,
                ring * (first[side] - second[side]) * ROCKING,
            ]
        })
    }

    /// The mean power at the microphones, for a steady newton in `direction`.
    pub fn power(&self, level: Level, z: Complex32, direction: [f32; 2]) -> f32 {
        let modes = dispatch!(level, simd => self.modes.heard(simd, z, direction));
        let sides = modes.into_iter().zip(self.radiated(level, z));
        let power = |(modes, [normal, along]): (Complex32, [Complex32; 2])| {
            (modes + normal * direction[0] + along * direction[1]).norm_sqr()
        };
        0.5 * sides.map(power).sum::<f32>() * self.hole.high_response(z).norm_sqr()
    }

    /// The answer to a steady tone, where `z` is exp(iωk).
    pub fn response(&self, level: Level, z: Complex32) -> Response {
        let mut response = dispatch!(level, simd => self.modes.response(simd, z));
        let [left, right] = self.radiated(level, z);
        for (axis, heard) in response.heard.iter_mut().enumerate() {
            *heard = (*heard + 0.5 * (left[axis] + right[axis])) * self.hole.high_response(z);
        }
        response
    }
}
