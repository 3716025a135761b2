//! A voice: one string's note and damper, from the stroke until it has died away.

use super::curves::damper_contact;
use super::note::{Context, Note, NoteHandle};
use crate::TICK_S;
use crate::math::{LN_1000, OCTAVE_ST, Smoother};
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

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Voice {
    pub note: NoteHandle,
    pub sounding: bool,
    /// Whether it is being choked to make room for another.
    pub(super) stolen: bool,
    damper_per_s: Smoother,
    /// What the damper has taken off so far.
    pub(super) damped_nepers: f32,
    quiet_s: f32,
}

impl Voice {
    pub(crate) fn new(note: NoteHandle) -> Self {
        Self {
            note,
            sounding: true,
            ..Self::zeroed()
        }
    }

    /// Gives a string that may still ring to another note; its damper lifts gently.
    pub(crate) fn take_note(&mut self, note: NoteHandle) {
        *self = Self {
            damper_per_s: self.damper_per_s,
            ..Self::new(note)
        };
    }

    /// Chokes it to make room for another.
    pub(crate) fn steal(&mut self) {
        self.stolen = true;
        self.note.let_go();
    }

    /// Follows the note and moves the damper.
    pub(crate) fn tick(&mut self, context: Context<'_>) {
        self.tick_with_release(context, context.settings.get(Param::Release));
    }

    /// The same for a damper that takes 60 dB off in `release_s`.
    pub(crate) fn tick_with_release(&mut self, context: Context<'_>, release_s: f32) {
        self.note.follow(context.notes);
        let contact = f32::from(!self.note.state.is_free());
        self.move_damper(contact, release_s);
    }

    /// The same for a piano's damper, which a pedal that is part of the way down lets graze the string.
    pub(crate) fn tick_with_half_pedal(&mut self, context: Context<'_>) {
        self.note.follow(context.notes);
        let note = &self.note.state;
        let is_raised = note.pressed || note.caught || !note.is_keyed();
        let contact = if is_raised {
            0.0
        } else {
            damper_contact(note.pedal)
        };
        self.move_damper(contact, context.settings.get(Param::Release));
    }

    fn move_damper(&mut self, contact: f32, release_s: f32) {
        let wanted_per_s = if self.is_choked() {
            CHOKE_PER_S
        } else {
            contact * LN_1000 / release_s
        };
        self.damped_nepers += self.damper_per_s.follow(wanted_per_s, DAMPER_S) * TICK_S;
    }

    /// Whether it sounds, and `name` is the note that it was last given.
    pub(crate) fn plays(&self, name: Note) -> bool {
        let note = &self.note.state;
        self.sounding && note.is_keyed() && note.name == name
    }

    /// Whether it is being ended at once, so that its tuning no longer matters.
    pub(crate) fn is_choked(&self) -> bool {
        self.stolen || self.note.state.choked
    }

    /// The decay rate that the damper adds.
    pub(crate) fn damper_per_s(&self) -> f32 {
        self.damper_per_s.value()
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
    pub(crate) fn pitch_within(&self, settings: &Settings, [lowest, highest]: [f32; 2]) -> f32 {
        let key = self.note.state.key_pitch;
        let mut pitch = self.note.state.pitch + settings.get(Param::Tension);
        if key < lowest || key > highest {
            let beyond = key - key.max(lowest).min(highest);
            let octaves = libm::ceilf(beyond.abs() / OCTAVE_ST);
            pitch -= (OCTAVE_ST * octaves).copysign(beyond);
        }
        pitch.max(lowest).min(highest)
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
