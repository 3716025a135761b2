//! The choice of vector instructions.

use fearless_simd::{Level, Simd};

/// A set of vector kernels that this processor can run.
#[derive(Clone, Copy, Debug)]
pub struct Kernels(pub(crate) Level);

impl Kernels {
    /// The fastest set. Without the `detect` feature, it is the one that the build targets.
    pub fn best() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }

    /// Every set that this processor can run, with its name, fastest first.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let best = Self::best().0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            ("AVX-512", best.as_avx512().map(Simd::level)),
            ("AVX2", best.as_avx2().map(Simd::level)),
            ("SSE4.2", best.as_sse4_2().map(Simd::level)),
            ("SSE2", best.as_sse2().map(Simd::level)),
        ];
        #[cfg(target_arch = "aarch64")]
        let levels = [("NEON", best.as_neon().map(Simd::level))];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let levels = [(
            "portable",
            Some(fearless_simd::dispatch!(best, simd => Simd::level(simd))),
        )];
        levels
            .into_iter()
            .filter_map(|(name, level)| Some((name, Self(level?))))
    }
}
