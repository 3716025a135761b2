//! Note expressions and polyphonic pressure.

use super::address::Address;
use super::{Engine, Message, Translator, unit};
use dsp_core::Expression;
use nice_plug::midi::NoteEvent;

type Apply = fn(&mut Expression, f32);

/// The value that `message` carries, and where it goes.
fn read(message: &Message) -> Option<(f32, Apply)> {
    Some(match *message {
        NoteEvent::PolyTuning { tuning, .. } => (tuning, |own, value| own.bend = value),
        NoteEvent::PolyPressure { pressure, .. } => {
            (pressure, |own, value| own.pressure = unit(value))
        }
        NoteEvent::PolyBrightness { brightness, .. } => (brightness, |own, value| {
            own.timbre = 2.0 * unit(value) - 1.0
        }),
        NoteEvent::PolyVibrato { vibrato, .. } => (vibrato, |own, value| own.vibrato = unit(value)),
        NoteEvent::PolyExpression { expression, .. } => {
            (expression, |own, value| own.dynamics = unit(value))
        }
        NoteEvent::PolyVolume { gain, .. } => (gain, |own, gain| {
            own.volume_db = 20.0 * gain.max(0.0).log10()
        }),
        _ => return None,
    })
}

impl Translator {
    /// Any message that is no expression is ignored.
    pub(super) fn express(&mut self, message: &Message, engine: &mut Engine) {
        let Some((value, apply)) = read(message).filter(|(value, _)| value.is_finite()) else {
            return;
        };
        for press in self.presses.at(Address::of(message)) {
            apply(&mut press.own, value);
            press.update(&self.channels, engine);
        }
    }
}
