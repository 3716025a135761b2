//! A voice: one string's note, damper and volume, from the stroke until it has died away.

use super::bowing::BowPlayer;
use super::note::{Context, Note, NoteState};
use crate::TICK_S;
use crate::math::{LN_1000, OCTAVE_ST, Smoother, pitch_hz};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// The decay rate of a string that must end at once: 60 dB in 17 ms.
const CHOKE_PER_S: f32 = 400.0;
/// Each stage's time constant as a damper lands.
const DAMPER_S: f32 = 0.004;
/// A string has finished when it has been under this share of a loud note for [`FINISHED_S`].
const FINISHED: f32 = 1e-5;
/// Or when its damper has taken this much off: 96 dB.
const DAMPED_NEPERS: f32 = 11.0;
/// A string that is then above this share of a loud note is being shaken by others.
const SHAKEN: f32 = 1e-3;
/// Longer than the longest period, so that a quiet part of one is not taken for the end.
const FINISHED_S: f32 = 0.1;
/// The most by which a string is turned up or down in a period, in nepers. More would change its tone.
const MOST_FADE: f32 = 0.7;
/// Under this volume a string may hold more of other notes' sound than of its own, and is not turned up again.
const FAINT: f32 = 0.04;

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Voice {
    pub note: NoteState,
    pub sounding: bool,
    /// Whether it is being choked to make room for another.
    pub(super) stolen: bool,
    damper_per_s: Smoother,
    /// What the damper has taken off so far.
    pub(super) damped_nepers: f32,
    quiet_s: f32,
    /// The volume that its string has, and the decay rate that takes it to its note's. That may be negative.
    volume: f32,
    fade_per_s: f32,
}

impl Voice {
    pub(crate) fn new(note: NoteState) -> Self {
        Self {
            note,
            sounding: true,
            volume: note.volume,
            ..Self::zeroed()
        }
    }

    /// Gives a string that may still ring to another note; its damper lifts gently.
    pub(crate) fn take_note(&mut self, note: NoteState) {
        *self = Self {
            damper_per_s: self.damper_per_s,
            ..Self::new(note)
        };
    }

    /// Chokes it to make room for another.
    pub(crate) fn steal(&mut self) {
        self.stolen = true;
        self.note.serial = 0;
        self.note.held = false;
        self.note.pressed = false;
    }

    /// Follows the note, and moves the damper.
    pub(crate) fn tick(&mut self, context: Context<'_>) {
        self.note.follow(context.notes);
        self.fade();
        let wanted_per_s = if self.is_choked() {
            CHOKE_PER_S
        } else if self.note.bowed {
            self.note.damper * LN_1000 / BowPlayer::release_s(context.settings, &self.note)
        } else {
            self.note.damper * LN_1000 / context.settings.get(Param::Release)
        };
        self.damped_nepers += self.damper_per_s.follow(wanted_per_s, DAMPER_S) * TICK_S;
    }

    /// Scales the string's motion toward its note's volume. Its exciter takes the same volume.
    fn fade(&mut self) {
        self.fade_per_s = 0.0;
        let wanted = self.note.volume;
        if wanted > self.volume && self.volume < FAINT {
            // A bow can build its note anew.
            if self.note.bowed {
                self.volume = wanted.min(FAINT);
            }
        } else if wanted != self.volume {
            let most = 1.0 + MOST_FADE * pitch_hz(self.note.pitch) * TICK_S;
            let next = wanted.max(self.volume / most).min(self.volume * most);
            self.fade_per_s = libm::logf(self.volume / next) / TICK_S;
            self.volume = next;
        }
        self.note.volume = self.volume;
    }

    /// Whether it sounds, and `name` is the note that it was last given.
    pub(crate) fn plays(&self, name: Note) -> bool {
        let note = &self.note;
        self.sounding && note.is_keyed() && note.name == name
    }

    /// Whether it is being ended at once, so that its tuning no longer matters.
    pub(crate) fn is_choked(&self) -> bool {
        self.stolen || self.note.choked
    }

    /// The decay rate that the damper adds.
    pub(crate) fn damper_per_s(&self) -> f32 {
        self.damper_per_s.value()
    }

    /// All that it adds to its string's decay rate.
    pub(crate) fn decay_per_s(&self) -> f32 {
        self.damper_per_s() + self.fade_per_s
    }

    /// Takes the string's level in this tick, as a share of a loud note's, and ends a finished one.
    pub(crate) fn report_level(&mut self, level: f32) {
        if level < FINISHED {
            self.quiet_s += TICK_S;
        } else {
            self.quiet_s = 0.0;
        }
        // One that other strings still shake is choked first, or its end would click.
        let is_shaken = level > SHAKEN && self.damped_nepers < 2.0 * DAMPED_NEPERS;
        self.stolen |= self.is_damped() && is_shaken;
        self.sounding &= self.quiet_s < FINISHED_S && (!self.is_damped() || is_shaken);
    }

    /// Whether the damper has ended the note, even if other strings still shake this one.
    pub(crate) fn is_damped(&self) -> bool {
        self.damped_nepers > DAMPED_NEPERS
    }

    /// The pitch to sound, with Tension, between the lowest and the highest that the string can.
    /// A key beyond them sounds octaves nearer, and a bend stops there.
    pub(crate) fn pitch_within(&self, settings: &Settings, reach: [f32; 2]) -> f32 {
        self.pitch_folded(settings, reach)
            .max(reach[0])
            .min(reach[1])
    }

    /// The same for a string that Tension and bends can take beyond the lowest and the highest key.
    pub(crate) fn pitch_folded(&self, settings: &Settings, [lowest, highest]: [f32; 2]) -> f32 {
        let key = self.note.key_pitch;
        let mut pitch = self.note.pitch + settings.get(Param::Tension);
        if key < lowest || key > highest {
            let beyond = key - key.max(lowest).min(highest);
            let octaves = libm::ceilf(beyond.abs() / OCTAVE_ST);
            pitch -= (OCTAVE_ST * octaves).copysign(beyond);
        }
        pitch
    }
}

/// The numbers of some of `N` voices, so that a kernel need not look at the others in each sample.
pub(crate) struct VoiceList<const N: usize> {
    numbers: [usize; N],
    count: usize,
}

impl<const N: usize> VoiceList<N> {
    pub(crate) fn of(is_listed: impl Fn(usize) -> bool) -> Self {
        let mut list = Self {
            numbers: [0; N],
            count: 0,
        };
        for index in (0..N).filter(|&index| is_listed(index)) {
            list.numbers[list.count] = index;
            list.count += 1;
        }
        list
    }
}

impl<const N: usize> core::ops::Deref for VoiceList<N> {
    type Target = [usize];

    #[inline(always)]
    fn deref(&self) -> &[usize] {
        &self.numbers[..self.count.min(N)]
    }
}

/// The next of `N` strings after `turn` that `is_due` to be intoned. One is in a tick, which keeps the cost of a bend even.
pub(crate) fn next_turn<const N: usize>(
    turn: usize,
    is_due: impl Fn(usize) -> bool,
) -> Option<usize> {
    (1..=N)
        .map(|step| (turn + step) % N)
        .find(|&index| is_due(index))
}
