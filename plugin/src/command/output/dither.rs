//! From float samples to whole numbers, with noise in place of distortion.

/// Triangular dither of one step each way. It is seeded, so a render is the same every time.
pub(super) struct Dither {
    full_scale: f64,
    random: fastrand::Rng,
}

impl Dither {
    pub fn new(bits: u8) -> Self {
        Self {
            full_scale: f64::from(1u32 << (bits - 1)),
            random: fastrand::Rng::with_seed(1),
        }
    }

    /// Digital silence stays silent.
    pub fn round(&mut self, frame: [f32; 2]) -> [i32; 2] {
        if frame == [0.0; 2] {
            return [0; 2];
        }
        frame.map(|sample| {
            let noise = self.random.f64() - self.random.f64();
            let steps = (f64::from(sample) * self.full_scale + noise).round();
            steps.clamp(-self.full_scale, self.full_scale - 1.0) as i32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Dither;

    #[test]
    fn the_error_has_no_mean_and_one_power_at_any_level() {
        let mut dither = Dither::new(16);
        for steps in [0.01, 0.25, 0.5, -1000.3] {
            let sample = (steps / 32_768.0) as f32;
            let rounded = (0..50_000).flat_map(|_| dither.round([sample; 2]));
            let errors: Vec<_> = rounded.map(|whole| f64::from(whole) - steps).collect();
            let mean = errors.iter().sum::<f64>() / 1e5;
            let power = errors.iter().map(|error| error * error).sum::<f64>() / 1e5;
            assert!(mean.abs() < 0.01 && (power - 0.25).abs() < 0.01, "{steps}");
        }
    }

    #[test]
    fn full_scale_does_not_wrap_and_silence_stays() {
        let mut dither = Dither::new(24);
        for _ in 0..100 {
            let [high, low] = dither.round([1.0, -1.0]);
            assert!(high == (1 << 23) - 1 && (-1 << 23..2 - (1 << 23)).contains(&low));
            assert_eq!(dither.round([0.0; 2]), [0; 2]);
        }
    }
}
