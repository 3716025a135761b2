//! A note, as the keyboard's table has it and a string follows it.

use crate::math::smoothstep;
use crate::params::Settings;
use bytemuck::Zeroable;
use fearless_simd::Level;

/// How many notes the engine follows at once: more than any instrument has strings.
pub(crate) const MAX_NOTES: usize = 64;
/// Keys that come within this time of each other are a chord. A pianist's melody leads by up to 40 ms.
pub(crate) const CHORD_S: f32 = 0.045;
/// In legato, a key comes up within this time after the next has gone down.
pub(super) const OVERLAP_S: f32 = 0.15;
/// From this depth a sustain pedal holds notes.
pub(crate) const PEDAL_DOWN: f32 = 0.5;
/// The depth of the sustain pedal at which the dampers are clear of the strings.
const DAMPERS_CLEAR: f32 = 0.9;
/// A volume under this, −60 dB, counts as silence.
pub(crate) const MUTED: f32 = 1e-3;

/// A release is hasty from the first of these velocities, and wholly so from the second.
const GENTLE_RELEASE: f32 = 0.65;
const FAST_RELEASE: f32 = 0.95;

/// The share of its full damping that a damper keeps under a sustain pedal at `depth`.
pub(crate) fn damper_contact(depth: f32) -> f32 {
    let pressure = (1.0 - depth / DAMPERS_CLEAR).max(0.0);
    // Felt that only grazes a string takes far less than its pressure suggests. Voicing.
    (pressure * pressure) * (pressure * pressure)
}

/// Names a note, from its start to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Zeroable)]
pub struct Note {
    /// From 0 to 15. Each channel has its own pedal.
    pub channel: u8,
    /// The MIDI key, from 0 to 127. It picks keyswitches; the pitch is given separately.
    pub key: u8,
}

/// The present state of one note. Its continuous values are smoothed.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(crate) struct NoteState {
    /// Its name in events.
    pub name: Note,
    /// Its place in the table.
    pub slot: usize,
    /// Counts notes from 1 as they start; 0 is no note.
    pub serial: u64,
    /// Whether a key or a pedal keeps it sounding.
    pub held: bool,
    /// Whether its key is down.
    pub pressed: bool,
    /// Whether it must end at once.
    pub choked: bool,
    /// Whether it began under a bow.
    pub bowed: bool,
    /// Whether it is one of a strummed chord.
    pub is_strummed: bool,
    /// Whether its channel is one string, as on a MIDI guitar.
    pub keeps_to_channel: bool,
    /// How firmly its damper lies on the string, from 0 to 1.
    pub damper: f32,
    /// The depth of the soft pedal as it began, from 0 to 1.
    pub soft: f32,
    /// Time since it started.
    pub age_s: f32,
    /// How much of that time its key has been down.
    pub pressed_s: f32,
    /// The key's own pitch, in semitones with 69 at 440 Hz.
    pub key_pitch: f32,
    /// The same with bend, vibrato and glide, but without Tension.
    pub pitch: f32,
    /// The part of that which is vibrato.
    pub vibrato_st: f32,
    /// From the start of the note or chord before it to its own.
    pub since_last_s: f32,
    /// The length of a beat at the host's tempo.
    pub beat_s: f32,
    /// Whether the user is shaping it with dynamics or pressure.
    pub is_led: bool,
    /// From 0 to 1.
    pub velocity: f32,
    /// How fast its key came up, from 0 to 1. It is 0 if that is not known, or if a pedal held the note.
    pub release_velocity: f32,
    /// See [`Expression`](crate::Expression) for these three.
    pub pressure: f32,
    pub timbre: f32,
    pub dynamics: f32,
    /// The factor, up to 1, on its string's motion.
    pub volume: f32,
}

impl NoteState {
    /// A note that no key plays, and that no release will damp.
    pub(crate) fn unkeyed(pitch: f32, velocity: f32) -> Self {
        Self {
            key_pitch: pitch,
            pitch,
            velocity,
            dynamics: 1.0,
            volume: 1.0,
            ..Self::zeroed()
        }
    }

    /// Whether it came from a key, so that its release damps its string.
    pub(crate) fn is_keyed(&self) -> bool {
        self.serial != 0
    }

    /// Whether its key or a pedal lifts its damper. A pedal that comes late frees what still rings.
    pub(super) fn is_sustained(&self) -> bool {
        self.is_keyed() && self.damper <= damper_contact(PEDAL_DOWN)
    }

    /// How hastily its key came up, from 0 to 1.
    pub(super) fn haste(&self) -> f32 {
        smoothstep((self.release_velocity - GENTLE_RELEASE) / (FAST_RELEASE - GENTLE_RELEASE))
    }

    pub(super) fn is_muted(&self) -> bool {
        self.volume < MUTED
    }

    /// Whether it may carry on from the `earlier` note without a stroke of its own.
    pub(crate) fn may_slur_from(&self, earlier: &Self) -> bool {
        let is_elsewhere = self.keeps_to_channel && self.name.channel != earlier.name.channel;
        !self.is_strummed && !is_elsewhere
    }

    /// Whether it is the key of the `earlier` note, pressed again, and so has taken that one's place.
    pub(crate) fn repeats(&self, earlier: &Self) -> bool {
        self.slot == earlier.slot && self.name == earlier.name
    }

    /// Brings a string's copy up to date. A note that has left the table counts as released.
    pub(crate) fn follow(&mut self, notes: &NoteTable) {
        let now = &notes[self.slot % MAX_NOTES];
        if self.is_keyed() && now.serial == self.serial {
            *self = *now;
        } else {
            self.held = false;
            self.pressed = false;
            self.damper = f32::from(self.is_keyed());
        }
    }
}

/// Every note's present state. The keyboard writes it, and the instruments read it.
pub(crate) type NoteTable = [NoteState; MAX_NOTES];

/// What an instrument reads when it is played or updated.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The vector kernels to use.
    pub level: Level,
    /// The smoothed parameters.
    pub settings: &'a Settings,
    pub notes: &'a NoteTable,
    /// How firmly a piano's dampers lie on the strings that no key plays, from 0 to 1.
    pub dampers: f32,
}

#[cfg(test)]
impl Context<'static> {
    /// With these values, the best kernels, no note and no pedal.
    pub(crate) fn bare(values: &[(crate::Param, f32)]) -> Self {
        use std::boxed::Box;
        let settings = Box::leak(Box::<Settings>::default());
        values
            .iter()
            .for_each(|&(param, value)| settings.set(param, value));
        Self {
            level: crate::Kernels::best().0,
            settings,
            notes: Box::leak(Box::new(NoteTable::zeroed())),
            dampers: 1.0,
        }
    }
}
