//! The note expressions that the instrument follows. VST3 gives each as a value from 0 to 1.

use crate::midi::NoteExpression;
use crate::names;
use std::ops::RangeInclusive;
use vst3::Steinberg::Vst::{NoteExpressionTypeID, NoteExpressionTypeIDs_};

/// The gain at the top of Volume's range, and the span of Tuning's, from the specification.
const MOST_GAIN: f32 = 4.0;
const TUNING_SPAN_ST: f32 = 240.0;
/// How far a host is asked to bend each way: as far as an MPE controller does.
const OFFERED_BEND_ST: f32 = 48.0;

impl NoteExpression {
    pub const ALL: [Self; 6] = [
        Self::Volume,
        Self::Tuning,
        Self::Vibrato,
        Self::Dynamics,
        Self::Brightness,
        Self::Pressure,
    ];

    pub fn with_id(id: NoteExpressionTypeID) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|expression| expression.id() == id)
    }

    pub fn id(self) -> NoteExpressionTypeID {
        match self {
            Self::Volume => NoteExpressionTypeIDs_::kVolumeTypeID,
            Self::Tuning => NoteExpressionTypeIDs_::kTuningTypeID,
            Self::Vibrato => NoteExpressionTypeIDs_::kVibratoTypeID,
            Self::Dynamics => NoteExpressionTypeIDs_::kExpressionTypeID,
            Self::Brightness => NoteExpressionTypeIDs_::kBrightnessTypeID,
            // VST3 has no id for it, so it takes the first of a plugin's own.
            Self::Pressure => NoteExpressionTypeIDs_::kCustomStart,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Volume => "Volume",
            Self::Tuning => "Tuning",
            Self::Vibrato => "Vibrato",
            Self::Dynamics => "Expression",
            Self::Brightness => "Brightness",
            Self::Pressure => "Pressure",
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Volume => "dB",
            Self::Tuning => "st",
            _ => "%",
        }
    }

    /// The value at which it has no effect.
    pub fn neutral(self) -> f32 {
        match self {
            Self::Volume => 1.0 / MOST_GAIN,
            Self::Tuning | Self::Brightness => 0.5,
            Self::Vibrato | Self::Pressure => 0.0,
            Self::Dynamics => 1.0,
        }
    }

    /// The values that a host offers. Others are followed too.
    pub fn range(self) -> RangeInclusive<f32> {
        let reach = OFFERED_BEND_ST / TUNING_SPAN_ST;
        match self {
            Self::Tuning => 0.5 - reach..=0.5 + reach,
            _ => 0.0..=1.0,
        }
    }

    /// `value` in the unit, as text.
    pub fn show(self, value: f32) -> String {
        match self {
            Self::Volume => format!("{:.1}", 20.0 * self.plain(value).log10()),
            Self::Tuning => format!("{:.2}", self.plain(value)),
            _ => format!("{:.1}", 100.0 * value),
        }
    }

    /// The value for a number in the unit.
    pub fn parse(self, typed: &str) -> Option<f32> {
        let typed = typed.trim().trim_end_matches(self.unit()).trim_end();
        if self == Self::Volume && typed == "-inf" {
            return Some(0.0);
        }
        let number = names::decimal(typed)? as f32;
        let value = match self {
            Self::Volume => 10f32.powf(number / 20.0) / MOST_GAIN,
            Self::Tuning => 0.5 + number / TUNING_SPAN_ST,
            _ => number / 100.0,
        };
        Some(value.clamp(0.0, 1.0))
    }

    /// `value` as a message carries it.
    pub fn plain(self, value: f32) -> f32 {
        match self {
            Self::Volume => MOST_GAIN * value,
            Self::Tuning => TUNING_SPAN_ST * (value - 0.5),
            _ => value,
        }
    }
}
