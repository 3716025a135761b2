//! What every string has in common as a voice: a note, a damper, and a place in the queue.

use super::{Context, Note, NoteHandle};
use crate::TICK_S;
use crate::math::{LN_1000, Smoother, curve, power};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// The decay rate of a string that must end at once: 60 dB in 17 ms.
const CHOKE_PER_S: f32 = 400.0;
/// Past this many times the loudest stroke's energy, each further one adds this decay rate, up
/// to one that takes 60 dB in a tick.
const OVERLOAD: f32 = 3.0;
const OVERLOAD_PER_S: f32 = 20.0;
const MOST_OVERLOAD_PER_S: f32 = LN_1000 / TICK_S;
/// Each stage's time constant as a damper lands.
const DAMPER_S: f32 = 0.004;
/// A string has finished when it has been under this share of a loud note for [`FINISHED_S`].
const FINISHED: f32 = 1e-5;
/// Or when its damper has taken this much off, in nepers: 96 dB.
const DAMPED: f32 = 11.0;
/// Longer than the longest period, so that a quiet part of one is not taken for the end.
const FINISHED_S: f32 = 0.1;

#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Voice {
    pub hand: NoteHandle,
    pub sounding: bool,
    /// Whether it is being choked to make room for another.
    stolen: bool,
    damper: Smoother,
    /// What the damper has taken off so far, in nepers.
    damped: f32,
    quiet_s: f32,
}

impl Voice {
    pub(crate) fn new(hand: NoteHandle) -> Self {
        Self {
            hand,
            sounding: true,
            ..Self::zeroed()
        }
    }

    /// Gives a string that may still ring to another note; its damper lifts gently.
    pub(crate) fn hand_over(&mut self, hand: NoteHandle) {
        *self = Self {
            damper: self.damper,
            ..Self::new(hand)
        };
    }

    /// Chokes it to make room for another.
    pub(crate) fn steal(&mut self) {
        self.stolen = true;
        self.hand.let_go();
    }

    /// Follows the note and moves the damper.
    pub(crate) fn tick(&mut self, context: Context<'_>) {
        self.hand.follow(context.touches);
        let touch = &self.hand.touch;
        let rate = if self.is_choked() {
            CHOKE_PER_S
        } else if touch.held || !self.hand.is_keyed() {
            0.0
        } else {
            LN_1000 / context.settings.get(Param::Release)
        };
        self.damped += self.damper.follow(rate, DAMPER_S) * TICK_S;
    }

    /// Whether it sounds, and `note` is the one that it was last given.
    pub(crate) fn plays(&self, note: Note) -> bool {
        self.sounding && self.hand.is_keyed() && self.hand.touch.note == note
    }

    /// Whether it is being ended at once, so that its tuning no longer matters.
    pub(crate) fn is_choked(&self) -> bool {
        self.stolen || self.hand.touch.choked
    }

    /// The decay rate that the damper adds, in 1/s.
    pub(crate) fn damper(&self) -> f32 {
        self.damper.value()
    }

    /// Takes the string's level in this tick, as a share of a loud note's, and ends a finished one.
    pub(crate) fn hear(&mut self, level: f32) {
        self.quiet_s = if level < FINISHED {
            self.quiet_s + TICK_S
        } else {
            0.0
        };
        self.sounding &= self.quiet_s < FINISHED_S && !self.is_damped();
    }

    /// Whether the damper has ended the note, even if other strings still shake this one.
    pub(crate) fn is_damped(&self) -> bool {
        self.damped > DAMPED
    }

    /// The pitch to sound, with Tension, within `reach`, the lowest and the highest that the string can sound. A key beyond
    /// them sounds octaves nearer, and a bend stops there.
    pub(crate) fn pitch_within(&self, settings: &Settings, [lowest, highest]: [f32; 2]) -> f32 {
        let key = self.hand.touch.key_pitch;
        let mut pitch = self.hand.touch.pitch + settings.get(Param::Tension);
        if key < lowest || key > highest {
            let beyond = key - key.max(lowest).min(highest);
            pitch -= (12.0 * libm::ceilf(beyond.abs() / 12.0)).copysign(beyond);
        }
        pitch.max(lowest).min(highest)
    }

    /// Pluck Position for this note, given its values along the knob.
    pub(crate) fn pluck_place(&self, settings: &Settings, places: [f32; 3]) -> f32 {
        curve(
            settings.share(Param::PluckPosition) - 0.5 * self.hand.touch.timbre,
            places,
        )
    }
}

/// The factor on a stroke at `place` rather than at `usual`. Near the bridge the fundamental is weak;
/// this power, found by rendering, keeps the note from being much quieter.
pub(crate) fn place_compensation(place: f32, usual: f32) -> f32 {
    power(usual / place, 0.3)
}

/// The factor by which Damping multiplies a string's natural losses.
pub(crate) fn damping(settings: &Settings) -> f32 {
    curve(settings.share(Param::Damping), [0.15, 1.0, 8.0])
}

/// The decay rate in 1/s that holds a string which is being pumped, by Tension swung fast or by
/// strokes piled up, as air drag would. `energy` is relative to the loudest stroke's.
pub(crate) fn overload(energy: f32) -> f32 {
    (OVERLOAD_PER_S * (energy - OVERLOAD)).clamp(0.0, MOST_OVERLOAD_PER_S)
}

/// Finds a voice for a new note. Past `limit` sounding voices, the one with the weakest claim is
/// choked, and dies away on one of the spare voices that `voices` has besides.
pub(crate) fn make_room(voices: &mut [Voice], context: Context<'_>, limit: usize) -> usize {
    let mut live = 0;
    let mut weakest = (u64::MAX, 0);
    for (index, voice) in voices
        .iter_mut()
        .enumerate()
        .filter(|(_, voice)| voice.sounding && !voice.stolen)
    {
        // Keys may have come up since the last tick.
        voice.hand.follow(context.touches);
        live += 1;
        if voice.hand.claim() < weakest.0 {
            weakest = (voice.hand.claim(), index);
        }
    }
    if live >= limit {
        voices[weakest.1].steal();
    }
    let free = voices.iter().position(|voice| !voice.sounding);
    // With none free, the stolen voice that has died furthest is cut off.
    let faded = |voice: &Voice| {
        if voice.stolen {
            1.0 + voice.damped
        } else {
            0.0
        }
    };
    free.or_else(|| {
        (0..voices.len()).max_by(|&a, &b| faded(&voices[a]).total_cmp(&faded(&voices[b])))
    })
    .unwrap_or(0)
}

/// The amplitude of a stroke at `velocity`, from 0 to 1: 30 dB from velocity 16 to 127.
pub(crate) fn loudness(velocity: f32) -> f32 {
    velocity * (0.15 + 0.85 * velocity)
}
