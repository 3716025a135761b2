//! All that a string and what touches it know of each other, in SI units.
//!
//! A string first takes a step as if nothing touched it. It then shows a contact one point, the
//! [`Port`], and takes a force back. The port says how that force will change the step, so a contact
//! solves for it in closed form, whether the string is a grid, a sum of modes or two waves.

use fearless_simd::Simd;

/// A point of a string that has just taken a step with no force on it. Everything is measured
/// along the direction in which the contact pushes.
///
/// Each kind of string knows its place and its velocity at slightly different instants, so each
/// has its own answer to a force.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable, bytemuck::Pod)]
#[repr(C)]
pub(crate) struct Port {
    /// The point's place at the end of the step, from its place at rest.
    pub displacement_m: f32,
    /// What each newton adds to that, in m/N.
    pub compliance: f32,
    /// Its velocity in this step, in m/s.
    pub velocity: f32,
    /// What each newton adds to that, in m/s per N.
    pub mobility: f32,
    /// The length of the step, through which the force acts.
    pub step_s: f32,
}

/// A string that offers a [`Port`]. Where the port lies is set when the string is tuned.
pub(crate) trait StringModel {
    /// Moves on by a sample. In each step of it, `contact` is shown the port and returns a force
    /// in newtons. The instrument then ends the sample at the bridge.
    fn step_with<S: Simd>(&mut self, simd: S, contact: impl FnMut(Port) -> f32);

    /// The same with nothing touching the string.
    #[inline(always)]
    fn step_free<S: Simd>(&mut self, simd: S) {
        self.step_with(simd, |_| 0.0);
    }
}

/// What sets a string in motion: a bow, a plectrum, a finger or a hammer.
pub(crate) trait Exciter {
    /// Whether it is on the string, or on its way there.
    fn is_active(&self) -> bool;

    /// Moves itself and `string` on by a sample. It must be active.
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel);

    /// Moves `string` on by a sample, and excites it if it is active.
    #[inline(always)]
    fn play<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        if self.is_active() {
            self.excite(simd, string);
        } else {
            string.step_free(simd);
        }
    }
}

/// One side of a rigid joint, such as a string's end on a bridge, after a step with no force on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JointSide<T> {
    /// How far it has moved in this step.
    pub moved_m: T,
    /// What each newton adds to that, in m/N.
    pub compliance: T,
}
