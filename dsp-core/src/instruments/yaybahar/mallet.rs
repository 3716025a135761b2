//! A mallet on one of the yaybahar's springs or drums. All constants are voicing.

use super::resonators::{Part, Resonators};
use crate::exciter::Pulse;
use crate::math::{MIDDLE_C, curve, interval_ratio, power};
use crate::params::{Param, Settings};
use crate::player::{NoteState, curves};

/// The hardest blow's impulse on a spring and on a drum: the bridge's signal, in m/s, times seconds.
const SPRING_IMPULSE: f32 = 0.0218;
const DRUM_IMPULSE: f32 = 0.012;
/// The share of a blow that the frame carries to the other side.
const FRAME_SHARE: f32 = 0.35;
/// A spring is struck beside its drum, which has this share of a blow of its own at once, as in the recorded strikes.
const NEAR_DRUM_SHARE: f32 = 0.7;
/// The hardest blow's length along Hardness, at middle C. The softest is twice as long.
const USUAL_LENGTH_S: f32 = 1e-3;
const LENGTH_S: [f32; 3] = [4e-3, USUAL_LENGTH_S, 0.2e-3];
/// Higher keys strike with a smaller and harder head: the length goes as this power of the period,
/// for this many semitones each way from middle C.
const LENGTH_SLOPE: f32 = 0.5;
const LENGTH_REACH_ST: f32 = 36.0;
/// A short blow reaches more modes, so for the same loudness its impulse goes as this power of its length.
const IMPULSE_SLOPE: f32 = 0.7;

/// Where a mallet lands, and how soon.
pub(super) struct Mallet {
    pub part: Part,
    /// Even for the left, and odd for the right.
    pub side: usize,
    pub delay_s: f32,
}

impl Mallet {
    pub fn strike(&self, resonators: &mut Resonators, settings: &Settings, note: &NoteState) {
        let bass_st = (MIDDLE_C - note.key_pitch).clamp(-LENGTH_REACH_ST, LENGTH_REACH_ST);
        let length_s = curve(settings.share(Param::Hardness), LENGTH_S)
            * (2.0 - note.velocity)
            * interval_ratio(LENGTH_SLOPE * bass_st);
        let strength = curves::loudness(note.velocity)
            * note.volume
            * power(length_s / USUAL_LENGTH_S, IMPULSE_SLOPE);
        let mut land = |part: Part, hardest: f32| {
            let blow =
                |share: f32| Pulse::new(share * hardest * strength, length_s).after(self.delay_s);
            resonators.strike(self.side, part, blow(1.0));
            resonators.strike(self.side + 1, part, blow(FRAME_SHARE));
        };
        match self.part {
            Part::Drum => land(Part::Drum, DRUM_IMPULSE),
            Part::Spring => {
                land(Part::Spring, SPRING_IMPULSE);
                land(Part::Drum, NEAR_DRUM_SHARE * DRUM_IMPULSE);
            }
        }
    }
}
