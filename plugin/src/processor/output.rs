//! Where a block's sound goes.

use std::ops::Range;

/// Frames of stereo that are made at a time for an output that cannot hold them.
const SCRATCH_FRAMES: usize = 256;

pub enum Output<'a> {
    /// Both are of one length.
    Stereo {
        left: &'a mut [f32],
        right: &'a mut [f32],
    },
    /// It gets the mean of both sides.
    Mono(&'a mut [f32]),
    /// The host takes no sound, but time passes all the same.
    Nowhere { frames: usize },
}

impl Output<'_> {
    pub fn frames(&self) -> usize {
        match self {
            Self::Stereo { left, .. } => left.len(),
            Self::Mono(samples) => samples.len(),
            Self::Nowhere { frames } => *frames,
        }
    }

    pub fn is_silent(&self) -> bool {
        let is_zero = |samples: &[f32]| samples.iter().all(|&sample| sample == 0.0);
        match self {
            Self::Stereo { left, right } => is_zero(left) && is_zero(right),
            Self::Mono(samples) => is_zero(samples),
            Self::Nowhere { .. } => true,
        }
    }

    pub fn clear(&mut self) {
        self.fill(0..self.frames(), |left, right| {
            left.fill(0.0);
            right.fill(0.0);
        });
    }

    /// Has `source` write these frames, as a left and a right side, in one or more parts.
    pub(super) fn fill(
        &mut self,
        frames: Range<usize>,
        mut source: impl FnMut(&mut [f32], &mut [f32]),
    ) {
        if let Self::Stereo { left, right } = self {
            return source(&mut left[frames.clone()], &mut right[frames]);
        }
        let mut left = [0.0; SCRATCH_FRAMES];
        let mut right = [0.0; SCRATCH_FRAMES];
        for start in frames.clone().step_by(SCRATCH_FRAMES) {
            let count = SCRATCH_FRAMES.min(frames.end - start);
            source(&mut left[..count], &mut right[..count]);
            if let Self::Mono(samples) = self {
                for (index, sample) in samples[start..start + count].iter_mut().enumerate() {
                    *sample = mean(left[index], right[index]);
                }
            }
        }
    }
}

/// The engine gives no denormal numbers, which would slow the host down. The mean of its two sides could be one.
fn mean(left: f32, right: f32) -> f32 {
    let mean = 0.5 * (left + right);
    if mean.is_subnormal() { 0.0 } else { mean }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dying_sound_gives_no_denormal_numbers_in_mono() {
        let mut samples = [1.0; 2];
        Output::Mono(&mut samples).fill(0..2, |left, right| {
            left.copy_from_slice(&[f32::MIN_POSITIVE, 0.5]);
            right.fill(0.0);
        });
        assert_eq!(samples, [0.0, 0.25]);
    }
}
