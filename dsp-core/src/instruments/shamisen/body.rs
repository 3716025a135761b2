//! The shamisen's body: the skin over its hollow box, and the bridge that stands on it on two feet and carries the strings.

use super::attack::Hit;
use super::body_design::{
    BodyDesign, FOOT_REACH, HIT_ACROSS, JOINTS, LEFT_FOOT, RIGHT_FOOT, hit_place, joint_weights,
};
use super::cavity::Cavity;
use super::frame::Frame;
use super::stay::Stay;
use super::stringing::{PLANES, STRINGS};
use crate::RATE_HZ;
use crate::contact::Joints;
use crate::designs::{Shamisen, Skin};
use crate::exciter::Pulses;
use crate::fdtd::{BAR_NODES, Bar, FadingSurface, FdtdString, FootModes, Patch};
use crate::math::HighPass;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// What each newton of a steady tone from one string does.
pub(super) struct Response {
    /// The metres that the string's end moves in the same plane, for each, and in the other.
    pub own: [Complex32; PLANES],
    pub mutual: Complex32,
    /// What the microphones hear of each plane, to a constant factor.
    pub heard: [Complex32; PLANES],
}

#[derive(Zeroable)]
pub(super) struct Body {
    pub skin: FadingSurface,
    pub frame: Frame,
    design: BodyDesign,
    hide: Skin,
    /// From a second difference of the skin's displacement to full scale.
    level: f32,
    cavity: Cavity,
    bridge: Bar,
    /// Of its nodes at each joint.
    weights: [[f32; BAR_NODES]; JOINTS],
    feet: [Patch; 2],
    foot_modes: FootModes,
    joints: Joints<f32, JOINTS, BAR_NODES>,
    /// The bachi on the skin.
    blows: Pulses,
    stay: Stay,
    blow_patch: Patch,
    /// Its force in this step.
    blow_n: f32,
    /// The share of that which drives each half of the frame.
    blow_on_frame: f32,
    /// What the microphones heard a step ago.
    heard: [f32; 2],
    dipoles: [HighPass; 2],
}

impl Body {
    /// Comes to rest. It must then follow a design.
    pub fn wake(&mut self, shamisen: &Shamisen, design: &BodyDesign) {
        self.hide = shamisen.skin;
        let mass_kg = self.hide.density * self.hide.size_m[0] * self.hide.size_m[1];
        self.level = shamisen.level * mass_kg * RATE_HZ * RATE_HZ;
        self.skin.lay(design.grid, &design.microphones());
        self.cavity.still();
        self.bridge.still();
        self.frame.wake(shamisen);
        self.blow_on_frame = 0.5 * shamisen.hit.fine_modes;
        self.weights = joint_weights(shamisen);
        self.design = BodyDesign {
            listen_place: design.listen_place,
            ..BodyDesign::zeroed()
        };
        self.blows = Pulses::zeroed();
        self.stay = Stay::zeroed();
        self.heard = [0.0; 2];
        self.dipoles = Zeroable::zeroed();
    }

    /// Follows `design`, and tells whether the body has changed.
    pub fn follow(&mut self, level: Level, mut design: BodyDesign) -> bool {
        if self.skin.seek(design.grid, || design.microphones()) {
            self.blows = Pulses::zeroed();
            self.stay = Stay::zeroed();
            self.cavity.still();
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
        self.cavity.tune(&design.cavity);
        self.frame.follow(level, design.frame);
        self.bridge.tune(
            design.bridge_m,
            design.bridge_kg,
            design.bridge_kappa,
            design.bridge_viscosity_s,
        );
        self.feet = design
            .feet
            .map(|centre| Patch::new(design.grid, centre, FOOT_REACH));
        dispatch!(level, simd => self.foot_modes.measure(simd, skin, &self.feet[0]));
        self.design = design;
        true
    }

    /// Solves the joints anew, after the body or any of `strings` has been tuned.
    pub fn join(&mut self, strings: [&[FdtdString; PLANES]; STRINGS]) {
        let compliances = core::array::from_fn(|joint| match joint.checked_sub(LEFT_FOOT) {
            Some(foot) => self.skin.surface.patch_compliance(&self.feet[foot]),
            None => {
                strings[joint / PLANES][joint % PLANES]
                    .bridge_end()
                    .compliance
            }
        });
        self.joints = Joints::new(self.weights, compliances, self.bridge.compliances());
    }

    /// Lets the bachi land.
    pub fn hit(&mut self, hit: Hit) {
        if self.blows.add(hit.blow) {
            self.stay = hit.stay;
            let centre = [HIT_ACROSS, hit_place(hit.place)];
            self.blow_patch = Patch::new(self.skin.surface.grid(), centre, FOOT_REACH);
        }
    }

    /// Moves the skin on by a step. Returns the sound at each microphone: far from a baffled skin,
    /// the pressure follows the acceleration of the air that it displaces (Rayleigh's integral).
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> [f32; 2] {
        let behind_m = self.hide.back_heard * self.cavity.back_moved_m(simd);
        let cavity = &mut self.cavity;
        let heard = self.skin.step_in_air(
            simd,
            #[inline(always)]
            |mean_m| cavity.step(simd, mean_m),
            behind_m,
        );
        let skin = &mut self.skin.surface;
        let patch = &self.blow_patch;
        self.blow_n = 0.0;
        if self.blows.is_pending() {
            self.blow_n = self.blows.force();
            skin.push_patch(simd, patch, self.blow_n);
        }
        if self.stay.is_pending() {
            let moved_m = skin.patch_moved(simd, patch);
            let force_n = self.stay.force(moved_m, skin.patch_compliance(patch));
            skin.push_patch(simd, patch, force_n);
        }
        let before = core::mem::replace(&mut self.heard, heard);
        core::array::from_fn(|side| {
            let sound = (heard[side] - before[side]) * self.level;
            self.dipoles[side].process(sound, self.hide.dipole_hz)
        })
    }

    /// Ends this `step` of the tick: moves the bridge, and makes the strings and the skin move with it.
    #[inline(always)]
    pub fn connect<S: Simd>(
        &mut self,
        simd: S,
        step: usize,
        strings: [&mut [FdtdString; PLANES]; STRINGS],
    ) {
        let skin = &mut self.skin.surface;
        let [left_foot, right_foot] = &self.feet;
        let mut moved_m = [0.0; JOINTS];
        for (joint, moved_m) in moved_m[..LEFT_FOOT].iter_mut().enumerate() {
            *moved_m = strings[joint / PLANES][joint % PLANES].bridge_end().moved_m;
        }
        moved_m[LEFT_FOOT] = skin.patch_moved(simd, left_foot);
        moved_m[RIGHT_FOOT] = skin.patch_moved(simd, right_foot);

        let (forces_n, pushed_m) = self.joints.solve(moved_m, self.bridge.step());
        self.bridge.push(pushed_m);
        skin.push_patch(simd, left_foot, forces_n[LEFT_FOOT]);
        skin.push_patch(simd, right_foot, forces_n[RIGHT_FOOT]);
        let feet_n =
            [LEFT_FOOT, RIGHT_FOOT].map(|foot| forces_n[foot] + self.blow_on_frame * self.blow_n);
        self.frame.press(step, feet_n);
        for (joint, &force_n) in forces_n[..LEFT_FOOT].iter().enumerate() {
            strings[joint / PLANES][joint % PLANES].push_bridge_end(force_n);
        }
    }

    /// The answer to a steady tone from `string`, where `z` is exp(iωk).
    pub fn response(&self, level: Level, string: usize, z: Complex32) -> Response {
        let air = dispatch!(level, simd => self.cavity.response(simd, z));
        let surface = &self.skin.surface;
        let skin =
            dispatch!(level, simd => self.foot_modes.response(simd, surface, z, air.pressure));
        let heard = (skin.heard + self.hide.back_heard * air.back_m * skin.mean_m)
            * ((z - 1.0) * (z - 1.0) * HighPass::response(z, self.hide.dipole_hz));

        let weights = &self.weights;
        let bridge = |a: usize, b: usize| self.bridge.receptance(z, [&weights[a], &weights[b]]);
        let own = bridge(LEFT_FOOT, LEFT_FOOT);
        let across = bridge(LEFT_FOOT, RIGHT_FOOT);
        // The feet's forces are solved for as their common and their opposed part.
        let common = 0.5 / (skin.together + own + across);
        let opposed = 0.5 / (skin.opposed + own - across);
        let joints = [PLANES * string, PLANES * string + 1];
        let to_feet = joints.map(|joint| [bridge(joint, LEFT_FOOT), bridge(joint, RIGHT_FOOT)]);
        let sums = to_feet.map(|[left, right]| left + right);
        let differences = to_feet.map(|[left, right]| left - right);
        let receptance = |a: usize, b: usize| {
            bridge(joints[a], joints[b])
                - common * sums[a] * sums[b]
                - opposed * differences[a] * differences[b]
        };
        // In the skin's units, and a step ahead as its sound is.
        let [left, right] = self
            .frame
            .response(level, z)
            .map(|foot| foot * z / self.level);
        let heard = |plane: usize| {
            common * sums[plane] * (heard + left + right)
                + opposed * differences[plane] * (left - right)
        };
        Response {
            own: [receptance(0, 0), receptance(1, 1)],
            mutual: receptance(0, 1),
            heard: [heard(0), heard(1)],
        }
    }

    #[cfg(test)]
    pub fn energy_j(&self) -> f64 {
        let skin = &self.skin.surface;
        let design = &self.design.skin;
        let mass_kg = design.density * design.size_m[0] * design.size_m[1];
        let air_j = self.cavity.energy_m2(skin.mean_m()) * f64::from(mass_kg * RATE_HZ * RATE_HZ);
        skin.energy_j() + self.bridge.energy_j() + air_j
    }
}
