//! The shamisen's body: the skin, and the bridge that stands on it on two feet and carries the strings.

use super::body_design::{
    BodyDesign, FEET, FOOT_REACH, HIT_ACROSS, JOINTS, LEFT_FOOT, RIGHT_FOOT, SKIN_DENSITY,
    SKIN_LENGTH_M, SKIN_WIDTH_M, hit_place, joint_weights,
};
use super::stringing::STRINGS;
use crate::RATE_HZ;
use crate::contact::Joints;
use crate::exciter::{Pulse, Pulses};
use crate::fdtd::{BAR_NODES, Bar, FadingSurface, FdtdString, FootModes, Patch};
use crate::math::HighPass;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use num_complex::Complex32;

/// The body has no baffle, and the air in it drives a back skin. Below this frequency that skin's
/// sound cancels the front's more and more, as in any dipole. Voicing.
const DIPOLE_HZ: f32 = 246.0;
/// The skin's mass over k²: from a second difference of its displacement to a force.
const NEWTONS_PER_METRE: f32 = SKIN_DENSITY * SKIN_WIDTH_M * SKIN_LENGTH_M * RATE_HZ * RATE_HZ;

/// What each newton of a steady tone from one string does.
pub(super) struct Response {
    /// The metres that the string's end moves.
    pub receptance: Complex32,
    /// What the microphones hear, to a constant factor.
    pub heard: Complex32,
}

#[derive(Zeroable)]
pub(super) struct Body {
    pub skin: FadingSurface,
    design: BodyDesign,
    bridge: Bar,
    feet: [Patch; 2],
    foot_modes: FootModes,
    joints: Joints<f32, JOINTS, BAR_NODES>,
    /// The bachi on the skin.
    blows: Pulses,
    blow_patch: Patch,
    /// What the microphones heard a step ago.
    heard: [f32; 2],
    dipoles: [HighPass; 2],
}

impl Body {
    /// Comes to rest. It must then follow a design.
    pub fn wake(&mut self, design: &BodyDesign) {
        self.skin.lay(design.grid, &design.microphones());
        self.bridge.still();
        self.design = BodyDesign {
            listen_place: design.listen_place,
            ..BodyDesign::zeroed()
        };
        self.blows = Pulses::zeroed();
        self.heard = [0.0; 2];
        self.dipoles = Zeroable::zeroed();
    }

    /// Follows `design`, and tells whether the body has changed.
    #[inline(always)]
    pub fn follow<S: Simd>(&mut self, simd: S, mut design: BodyDesign) -> bool {
        if self.skin.seek(design.grid, || design.microphones()) {
            self.blows = Pulses::zeroed();
        }
        let skin = &mut self.skin.surface;
        design.grid = skin.grid();
        if design == self.design {
            return false;
        }
        if design.listen_place != self.design.listen_place {
            skin.listen(&design.microphones());
        }
        skin.tune(&design.skin);
        self.bridge.tune(
            design.bridge_m,
            design.bridge_kg,
            design.bridge_kappa,
            design.bridge_viscosity_s,
        );
        self.feet = FEET.map(|centre| Patch::new(design.grid, centre, FOOT_REACH));
        self.foot_modes.measure(simd, skin, &self.feet[0]);
        self.design = design;
        true
    }

    /// Solves the joints anew, after the body or any of `strings` has been tuned.
    pub fn join(&mut self, strings: [&FdtdString; STRINGS]) {
        let [low, middle, high] = strings.map(|string| string.bridge_end().compliance);
        let [left, right] = self
            .feet
            .each_ref()
            .map(|foot| self.skin.surface.patch_compliance(foot));
        let compliances = [low, middle, high, left, right];
        self.joints = Joints::new(joint_weights(), compliances, self.bridge.compliances());
    }

    /// Lets the bachi land, from maebachi at a `place` of 0 to ushirobachi at 1.
    pub fn hit(&mut self, blow: Pulse, place: f32) {
        if self.blows.add(blow) {
            let centre = [HIT_ACROSS, hit_place(place)];
            self.blow_patch = Patch::new(self.skin.surface.grid(), centre, FOOT_REACH);
        }
    }

    /// Moves the skin on by a step. Returns the sound at each microphone: far from a baffled skin,
    /// the pressure follows the acceleration of the air that it displaces (Rayleigh's integral).
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let heard = self.skin.step(simd);
        if self.blows.is_pending() {
            let force_n = self.blows.force();
            self.skin
                .surface
                .push_patch(simd, &self.blow_patch, force_n);
        }
        let before = core::mem::replace(&mut self.heard, heard);
        core::array::from_fn(|side| {
            let force_n = (heard[side] - before[side]) * NEWTONS_PER_METRE;
            self.dipoles[side].process(force_n, DIPOLE_HZ)
        })
    }

    /// Ends the step: moves the bridge, and makes the strings and the skin move with it.
    #[inline(always)]
    pub fn connect<S: Simd>(&mut self, simd: S, strings: [&mut FdtdString; STRINGS]) {
        let skin = &mut self.skin.surface;
        let [left_foot, right_foot] = &self.feet;
        let mut moved_m = [0.0; JOINTS];
        for (moved_m, string) in moved_m.iter_mut().zip(&strings) {
            *moved_m = string.bridge_end().moved_m;
        }
        moved_m[LEFT_FOOT] = skin.patch_moved(simd, left_foot);
        moved_m[RIGHT_FOOT] = skin.patch_moved(simd, right_foot);

        let (forces_n, pushed_m) = self.joints.solve(moved_m, self.bridge.step());
        self.bridge.push(pushed_m);
        skin.push_patch(simd, left_foot, forces_n[LEFT_FOOT]);
        skin.push_patch(simd, right_foot, forces_n[RIGHT_FOOT]);
        for (string, force_n) in strings.into_iter().zip(forces_n) {
            string.push_bridge_end(force_n);
        }
    }

    /// The answer to a steady tone from `string`, where `z` is exp(iωk).
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, string: usize, z: Complex32) -> Response {
        let skin = self.foot_modes.response(simd, &self.skin.surface, z);
        let weights = joint_weights();
        let bridge = |a: usize, b: usize| self.bridge.receptance(z, [&weights[a], &weights[b]]);
        let to_left = bridge(string, LEFT_FOOT);
        let to_right = bridge(string, RIGHT_FOOT);
        let own = bridge(LEFT_FOOT, LEFT_FOOT);
        let across = bridge(LEFT_FOOT, RIGHT_FOOT);
        let radiated = (z - 1.0) * (z - 1.0) * HighPass::response(z, DIPOLE_HZ);
        // The feet's forces, as their common and their opposed part.
        let together = 0.5 * (to_left + to_right) / (skin.together + own + across);
        let opposed = 0.5 * (to_left - to_right) / (skin.opposed + own - across);
        Response {
            receptance: bridge(string, string)
                - together * (to_left + to_right)
                - opposed * (to_left - to_right),
            heard: together * skin.heard * radiated,
        }
    }

    #[cfg(test)]
    pub fn energy_j(&self) -> f64 {
        self.skin.surface.energy_j() + self.bridge.energy_j()
    }
}
