//! The three pedals of a channel.

use dsp_core::Event;

/// From this depth the engine lets a sustain pedal hold notes.
const PEDAL_DOWN: f32 = 0.5;

/// A depth runs from 0, up, to 1.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pedals {
    pub sustain: f32,
    pub sostenuto: bool,
    pub soft: f32,
}

impl Pedals {
    pub const UP: Self = Self {
        sustain: 0.0,
        sostenuto: false,
        soft: 0.0,
    };

    /// Whether they may hold a note whose key is up.
    pub fn may_hold(self) -> bool {
        self.sustain >= PEDAL_DOWN || self.sostenuto
    }

    /// Each pedal where the deeper of the two has it.
    pub fn deeper(self, other: Self) -> Self {
        Self {
            sustain: self.sustain.max(other.sustain),
            sostenuto: self.sostenuto || other.sostenuto,
            soft: self.soft.max(other.soft),
        }
    }

    /// The events that bring the pedals of `channel` here from `before`.
    pub fn moves_from(self, before: Self, channel: u8) -> impl Iterator<Item = Event> {
        let Self {
            sustain,
            sostenuto,
            soft,
        } = self;
        let moves = [
            (sustain != before.sustain).then_some(Event::HalfPedal {
                channel,
                depth: sustain,
            }),
            (sostenuto != before.sostenuto).then_some(Event::Sostenuto {
                channel,
                down: sostenuto,
            }),
            (soft != before.soft).then_some(Event::SoftPedal {
                channel,
                depth: soft,
            }),
        ];
        moves.into_iter().flatten()
    }
}
