//! The port of a unison, at which all its members share one contact.

use super::{Unison, numbers};
use crate::math::{Lanes, Vector, vector};
use crate::seam::{Contact, Port, StringModel};
use crate::{RATE_HZ, STEP_S};
use bytemuck::Zeroable;
use core::f32::consts::PI;
use fearless_simd::{Simd, prelude::*};

impl<const MEMBERS: usize, const PARTS: usize> Unison<MEMBERS, PARTS> {
    /// Puts the port at `place` of the way from the bridge. The strings must have been tuned.
    #[inline(always)]
    pub(crate) fn open_port<S: Simd>(&mut self, simd: S, place: f32) {
        for (index, (shape, part)) in self.shapes.iter_mut().zip(&self.parts).enumerate() {
            if index >= self.part_count {
                *shape = Lanes::zeroed();
                continue;
            }
            let number = numbers(simd, index);
            // It is g over its square without the fade, so that a fading mode is touched less too.
            let inverse_g =
                part.g.load(simd) / (number * number).mul_add(self.design.inharmonicity, 1.0);
            shape.store(vector::sin(number * (PI * place)) * inverse_g * (2.0 / PI) / number);
        }
    }
}

/// A contact acts before the step, and sees the step that a still bridge would give. The
/// instrument then takes the [`pull`](Unison::pull), and the [`step`](Unison::step).
impl<const MEMBERS: usize, const PARTS: usize> StringModel for Unison<MEMBERS, PARTS> {
    #[inline(always)]
    fn step_with<S: Simd>(&mut self, simd: S, mut contact: impl Contact) {
        let members = &self.members[..self.member_count.min(MEMBERS)];
        let mut now = Vector::splat(simd, 0.0);
        let mut next = now;
        let mut yielding = now;
        for (part, shape) in self.parts.iter().zip(&self.shapes).take(self.part_count) {
            let shape = shape.load(simd);
            for (index, member) in members.iter().enumerate() {
                let touch = shape * member.touch;
                let w = part.w[index].load(simd);
                now = touch.mul_add(part.v(simd, index), now);
                next = touch.mul_add(part.free[index].load(simd), next);
                yielding = (touch * w).mul_add(touch, yielding);
            }
        }
        let metres_per_newton = STEP_S / self.spring;
        let compliance = yielding.reduce_sum() * metres_per_newton;
        let newtons = contact.force(Port {
            displacement_m: next.reduce_sum() * metres_per_newton,
            compliance,
            velocity: (next - now).reduce_sum() / self.spring,
            mobility: compliance * RATE_HZ,
            step_s: STEP_S,
        });
        for (part, shape) in self
            .parts
            .iter_mut()
            .zip(&self.shapes)
            .take(self.part_count)
        {
            for (index, member) in members.iter().enumerate() {
                let kick = shape.load(simd) * (newtons * member.touch);
                let w = part.w[index].load(simd);
                part.u[index].store(part.u[index].load(simd) - kick);
                part.free[index].store(w.mul_add(kick, part.free[index].load(simd)));
            }
        }
    }

    #[inline(always)]
    fn step_free<S: Simd>(&mut self, _: S) {}
}
