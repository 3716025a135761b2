//! A one-sided spring that cannot add energy.
//!
//! Its potential is Φ(η) = K·η²/2 for a penetration η > 0. The force is the discrete gradient
//! F = (Φ(ηⁿ⁺¹) − Φ(ηⁿ⁻¹))/(ηⁿ⁺¹ − ηⁿ⁻¹) (Bilbao, Torin and Chatziioannou 2015), whose work is
//! exactly the change of Φ. With this Φ it is the root of a quadratic, so nothing iterates.

use num_traits::Float;

#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub(crate) struct Collision<T> {
    /// The penetration one and two steps ago.
    past: [T; 2],
}

impl<T: Float> Collision<T> {
    /// Starts with the two sides `gap` apart.
    pub(crate) fn apart(gap: T) -> Self {
        Self { past: [-gap; 2] }
    }

    /// The force that parts the sides. `free` is the penetration that they would reach without it,
    /// `compliance` how far a newton parts them, and `stiffness` is K in N/m.
    #[inline(always)]
    pub(crate) fn force(&mut self, free: T, compliance: T, stiffness: T) -> T {
        let zero = T::zero();
        let one = T::one();
        let two = one + one;
        let before = self.past[1];
        let ratio = compliance * stiffness / two;
        let parted = if before <= zero {
            if free <= zero {
                zero
            } else {
                // Landing: (free − η)·(η − before) = ratio·η², solved for the parting free − η.
                let b = free - before + two * ratio * free;
                let c = ratio * free * free;
                two * c / (b + (b * b - two * two * (one + ratio) * c).max(zero).sqrt())
            }
        } else if free > ratio * before {
            ratio * (free + before) / (one + ratio)
        } else {
            // Leaving: parted·(before − free + parted) = ratio·before².
            let b = before - free;
            let c = ratio * before * before;
            let root = (b * b + two * two * c).sqrt();
            if b > zero {
                two * c / (b + root)
            } else {
                (root - b) / two
            }
        };
        self.past = [free - parted, self.past[0]];
        parted / compliance
    }

    /// The energy that it holds between the last two steps.
    #[cfg(test)]
    pub(crate) fn energy(&self, stiffness: T) -> T {
        let square = |depth: T| depth.max(T::zero()).powi(2);
        stiffness * (square(self.past[0]) + square(self.past[1])) / T::from(4).unwrap()
    }
}
