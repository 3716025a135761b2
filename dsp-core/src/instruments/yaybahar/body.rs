//! The wood under the yaybahar's bridge. All its modes radiate, and the lowest also move the bridge,
//! so that a partial on one of them is louder and dies sooner.

use super::bridge::BridgeHill;
use crate::STEP_S;
use crate::designs;
use crate::math::Lanes;
use crate::math::vector::flat_mut;
use crate::modal::bank::{DEPTH, GROUP};
use crate::modal::{self, BodyScale, ModeTable, Modes, Radiator, Symmetric, body_modes};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// It has 192 modes.
const GROUPS: usize = 2;
/// The vectors of modes that act back. They reach to about 1.5 kHz.
const YIELDING_PARTS: usize = 3;
/// The power that a peak of the springs and drums passes. On average they pass a tone at its own level.
const DRUM_PEAK: f32 = 2.0;

#[derive(Zeroable)]
pub(super) struct Body {
    yielding: modal::Body<YIELDING_PARTS>,
    pub hill: BridgeHill,
    pub radiator: Radiator<GROUPS>,
}

impl Body {
    /// Comes to rest, built to `design`.
    pub fn wake(&mut self, level: Level, design: &designs::Yaybahar) {
        bytemuck::write_zeroes(self);
        self.hill = BridgeHill::new(design.bridge);
        let mut columns = [[Lanes::zeroed(); YIELDING_PARTS]; 3];
        let [angles, decays, shapes] = columns.each_mut().map(|column| flat_mut(column));
        let modes = body_modes(&design.body, GROUPS * GROUP).take(angles.len());
        // A mode radiates as strongly as it meets the bridge, and one of shape φ peaks at φ²/2σk.
        let mut highest = f32::MIN_POSITIVE;
        for (index, mode) in modes.enumerate() {
            angles[index] = mode.angle;
            decays[index] = mode.decay;
            shapes[index] = (mode.gains[0] + mode.gains[1]).abs();
            highest = highest.max(shapes[index] / (2.0 * mode.decay));
        }
        for shape in shapes {
            *shape = libm::sqrtf(*shape * design.bridge.admittance / highest);
        }
        let table = ModeTable::<{ GROUPS * DEPTH }>::new(&design.body, 1.0);
        self.radiator.smooth_hz = design.body.smooth_hz;
        dispatch!(level, simd => {
            self.radiator.tune(simd, &table, BodyScale::sized(1.0));
            self.yielding.tune(simd, |part| {
                let [angle, decay, shape] = columns.each_ref().map(|column| column[part].load(simd));
                let none = Lanes::zeroed().load(simd);
                Modes { angle, decay, shapes: [shape, none], gains: [none; 2] }
            });
        });
    }

    /// Takes the resistance of all the strings that end on it.
    pub fn carry(&mut self, resistance: f32) {
        self.yielding.carry(Symmetric {
            normal: resistance,
            ..Symmetric::default()
        });
    }

    /// Moves on by a step under the strings' pull. Returns the bridge's velocity, and what it passes on.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, pull_n: f32) -> (f32, f32) {
        let motion = self.yielding.step(simd, [pull_n, 0.0]);
        (motion.velocity[0], self.hill.process(motion.force_n[0]))
    }

    /// The power that is heard of a steady tone at `hz`, with these levels on the direct sound and
    /// on the drums. Their modes lie too close for a player to know, so the player allows for a peak.
    pub fn heard(&self, level: Level, hz: f32, [direct, drums]: [f32; 2]) -> f32 {
        let z = Complex32::cis(TAU * hz * STEP_S);
        let [left, right] = dispatch!(level, simd => self.radiator.response(simd, z));
        let radiated = 0.5 * (left.norm_sqr() + right.norm_sqr());
        self.hill.response(z).norm_sqr() * (direct * direct * radiated + DRUM_PEAK * drums * drums)
    }

    /// The bridge's, in m/s per N.
    pub fn admittance(&self, level: Level, hz: f32) -> Complex32 {
        let z = Complex32::cis(TAU * hz * STEP_S);
        dispatch!(level, simd => self.yielding.response(simd, z))
            .admittance
            .normal
    }
}
