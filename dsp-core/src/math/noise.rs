//! Seeded random numbers, so that a render repeats.

/// A linear congruential generator with Knuth's MMIX constants. Zeroed memory is a valid seed.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Noise(u64);

impl Noise {
    pub(crate) fn seeded(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    /// Of random sign, and with a mean square of 1.
    pub(crate) fn next_unit(&mut self) -> f32 {
        libm::sqrtf(3.0) * self.next()
    }

    /// Uniform between −1 and 1.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> f32 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as i32 as f32 / 2_147_483_648.0
    }
}
