//! A value for every parameter.

use super::{Instrument, Param};

/// A valid value for every parameter, in the unit that its [`Spec`](super::Spec) gives.
///
/// Start from the default: a zeroed one only fills memory, and its values are not valid.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub struct Settings {
    values: [f32; Param::ALL.len()],
    #[cfg(feature = "bench")]
    pub(crate) trial: Option<&'static crate::designs::Design>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            values: core::array::from_fn(|index| Param::ALL[index].spec().default),
            #[cfg(feature = "bench")]
            trial: None,
        }
    }
}

impl Settings {
    /// The value of `param`. For a choice, it is the index.
    pub fn get(&self, param: Param) -> f32 {
        self.values[param as usize]
    }

    /// Sets `param` to the valid value nearest to `value`, or to its default if that is not finite.
    pub fn set(&mut self, param: Param, value: f32) {
        self.values[param as usize] = param.spec().mend(value);
    }

    /// Sets `param` to a value that is known to be valid.
    pub(crate) fn put(&mut self, param: Param, value: f32) {
        self.values[param as usize] = value;
    }

    /// The chosen instrument.
    pub fn instrument(&self) -> Instrument {
        self.pick(Param::Instrument, Instrument::ALL)
    }

    /// Whether `param` can change the sound while the other parameters are as they are.
    pub fn acts(&self, param: Param) -> bool {
        let spec = param.spec();
        spec.instruments.contains(&self.instrument()) && (spec.acts)(self)
    }

    /// The entry of `options` that the choice `param` selects.
    pub(crate) fn pick<T: Copy>(&self, param: Param, options: &[T]) -> T {
        options[(self.get(param) as usize).min(options.len() - 1)]
    }

    /// The Reference Pitch, in semitones from 440 Hz.
    pub(crate) fn reference_st(&self) -> f32 {
        12.0 * libm::log2f(self.get(Param::ReferencePitch) / 440.0)
    }

    /// The Root in semitones from C: −3 for A, up to 8 for G♯.
    pub fn root_st(&self) -> i8 {
        (self.get(Param::Root) - Param::Root.spec().default) as i8
    }

    /// The seed of the `count`th thing that varies, in this Take. In the first it is the count itself.
    pub(crate) fn seed(&self, count: u64) -> u64 {
        /// A prime, and more than a phrase has notes.
        const STRIDE: u64 = 100_003;
        count + STRIDE * (self.get(Param::Take) - 1.0) as u64
    }

    /// A value in ms, mm or g, in seconds, metres or kilograms.
    pub(crate) fn thousandths(&self, param: Param) -> f32 {
        0.001 * self.get(param)
    }

    /// Whether a choice is past its first entry, or a knob past 0.
    pub(crate) fn is_on(&self, param: Param) -> bool {
        self.get(param) > 0.0
    }

    /// A percentage as a fraction of 1.
    pub(crate) fn share(&self, param: Param) -> f32 {
        0.01 * self.get(param)
    }
}
