//! All that a string and what touches it know of each other, in SI units.
//!
//! A string first takes a step as if nothing touched it. It then shows a contact one point, the
//! [`Port`], and takes a force back. The port says how that force will change the step, so a contact
//! solves for it in closed form, whether the string is a grid, a sum of modes or two waves.
//! Contacts that feel each other within a step are solved [`together`].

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

/// The law of something that touches a string.
pub(crate) trait Contact {
    /// Moves on by a step, and returns the force in newtons.
    fn force(&mut self, port: Port) -> f32;

    /// The force that this would return, without moving on.
    fn trial(&self, port: Port) -> f32;
}

/// A law with no memory.
impl<F: Fn(Port) -> f32> Contact for F {
    #[inline(always)]
    fn force(&mut self, port: Port) -> f32 {
        self(port)
    }

    fn trial(&self, port: Port) -> f32 {
        self(port)
    }
}

/// A state, and the law that moves it on.
pub(crate) struct Law<'a, T, F: Fn(&mut T, Port) -> f32>(pub &'a mut T, pub F);

impl<T: Copy, F: Fn(&mut T, Port) -> f32> Contact for Law<'_, T, F> {
    #[inline(always)]
    fn force(&mut self, port: Port) -> f32 {
        (self.1)(self.0, port)
    }

    fn trial(&self, port: Port) -> f32 {
        (self.1)(&mut { *self.0 }, port)
    }
}

/// Rounds of Gauss–Seidel. Each contact resists, so they converge.
const ROUNDS: usize = 12;

/// The forces of `contacts` at their `ports`, where a newton at port `j` moves port `i` by `mutual[i][j]` metres.
pub(crate) fn together<const N: usize>(
    contacts: [&mut dyn Contact; N],
    ports: [Port; N],
    mutual: [[f32; N]; N],
) -> [f32; N] {
    let port = |own: usize, forces_n: &[f32; N]| {
        let others = (0..N).filter(|&other| other != own);
        let pushed_m: f32 = others
            .map(|other| mutual[own][other] * forces_n[other])
            .sum();
        let free = ports[own];
        Port {
            displacement_m: free.displacement_m + pushed_m,
            velocity: free.velocity + pushed_m * free.mobility / free.compliance,
            ..free
        }
    };
    let mut forces_n = [0.0; N];
    for own in (0..N).cycle().take(ROUNDS * N) {
        forces_n[own] = contacts[own].trial(port(own, &forces_n));
    }
    for (own, contact) in contacts.into_iter().enumerate() {
        forces_n[own] = contact.force(port(own, &forces_n));
    }
    forces_n
}

/// A string that offers a [`Port`]. Where the port lies is set when the string is tuned.
pub(crate) trait StringModel {
    /// Moves on by a sample. In each step of it, `contact` is shown the port and returns a force
    /// in newtons. The instrument then ends the sample at the bridge.
    fn step_with<S: Simd>(&mut self, simd: S, contact: impl Contact);

    /// The same with nothing touching the string.
    #[inline(always)]
    fn step_free<S: Simd>(&mut self, simd: S) {
        self.step_with(simd, |_: Port| 0.0);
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
