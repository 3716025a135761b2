//! One note's volume: what its excitation took at the onset, and the level that is left to give.

use crate::math::Smoother;
use bytemuck::Zeroable;

/// Each stage's time constant for a note's gain, whose steps are easily heard.
const GAIN_S: f32 = 0.008;
/// The same as a new note raises the common gain: quick enough to leave it an attack.
const RISE_S: f32 = 0.003;
/// A gain under this, −60 dB, counts as silence.
pub(super) const SILENT: f32 = 1e-3;

/// What is asked of a note.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Asked {
    pub gain: f32,
    /// The same at full dynamics: its volume alone.
    pub full_gain: f32,
}

/// How a note comes in.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The factor on its excitation.
    pub excitation: f32,
    /// The share of its level at which it starts.
    pub first_share: f32,
}

#[derive(Clone, Copy, Zeroable)]
pub(super) struct NoteVolume {
    pub asked: Asked,
    gain: Smoother,
    /// The share that is left of that gain a tick ago. It is 0 for a note that stays muted.
    pub gain_kept: f32,
    pub excitation: f32,
    /// From the entry's first share to 1.
    rise: Smoother,
    /// How much it counts toward the common gain: 1, and then ever less once it is spent.
    presence: f32,
    /// Whether it is neither held nor rings, so that only its tail is left.
    pub is_spent: bool,
    /// Whether it has been muted all along.
    pub is_unheard: bool,
}

impl NoteVolume {
    pub fn new(asked: Asked, entry: Entry) -> Self {
        Self {
            asked,
            gain: Smoother::at(asked.gain),
            gain_kept: 0.0,
            excitation: entry.excitation,
            rise: Smoother::at(entry.first_share),
            presence: 1.0,
            is_spent: false,
            is_unheard: asked.gain < SILENT,
        }
    }

    pub fn may_be_heard(&self) -> bool {
        self.presence > SILENT
    }

    /// Whether it may be heard, and is more than a tail.
    pub fn is_live(&self) -> bool {
        self.may_be_heard() && !self.is_spent
    }

    /// Notes that nothing is left of it.
    pub fn end(&mut self) {
        self.presence = 0.0;
    }

    /// Lets a spent note count less, by the factor `kept`.
    pub fn fade_tails(&mut self, kept: f32) {
        if self.is_spent {
            self.presence *= kept;
        }
    }

    /// The factor that its sound needs after its excitation.
    pub fn level(&self) -> f32 {
        self.level_at(self.gain.value() * self.rise.value())
    }

    /// Where that is heading.
    pub fn asked_level(&self) -> f32 {
        self.level_at(self.asked.gain)
    }

    /// Where its dynamics could take that.
    pub fn full_level(&self) -> f32 {
        self.level_at(self.asked.full_gain)
    }

    fn level_at(&self, gain: f32) -> f32 {
        if self.may_be_heard() {
            self.presence * gain / self.excitation
        } else {
            0.0
        }
    }

    pub fn tick(&mut self) {
        let before = self.gain.value().max(f32::MIN_POSITIVE);
        self.gain_kept = self.gain.follow(self.asked.gain, GAIN_S) / before;
        self.rise.follow(1.0, RISE_S);
        self.is_unheard &= before < SILENT;
    }
}
