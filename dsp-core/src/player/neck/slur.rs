//! One melody under a left hand, as on a shamisen or a guitar. The constants are voicing.

use super::choice::{Slurs, Style};
use crate::params::{Param, Settings};
use crate::player::note::NoteState;
use crate::player::slide::Slide;

/// A key this near to an open string is played open: just under a quarter tone.
pub(crate) const OPEN_ST: f32 = 0.45;
/// A step this wide or a velocity this low is a slide.
const SLIDE_ST: f32 = 3.5;
const SLIDE_VELOCITY: f32 = 0.35;
/// A slide takes this long, and this much more for each semitone.
const SLIDE_S: f32 = 0.05;
const SLIDE_S_PER_ST: f32 = 0.008;

/// How the left hand gets from one key to another that overlaps it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Slur {
    HammerOn,
    PullOff,
    Slide,
}

impl Slur {
    pub(crate) fn between(from: &NoteState, to: &NoteState) -> Self {
        let step_st = to.key_pitch - from.key_pitch;
        if step_st.abs() > SLIDE_ST || to.velocity < SLIDE_VELOCITY {
            Self::Slide
        } else if step_st < 0.0 {
            Self::PullOff
        } else {
            Self::HammerOn
        }
    }
}

impl Slide {
    /// A finger's, from a note `from_st` semitones away.
    pub(crate) fn along_neck(from_st: f32) -> Self {
        Self::new(from_st, SLIDE_S + SLIDE_S_PER_ST * from_st.abs())
    }
}

impl Style {
    /// It slides by an octave at most.
    pub(crate) const LEGATO: Self = Self {
        slurs: Slurs::FromNewest,
        widest_slur_st: 12.5,
        tolerance_st: OPEN_ST,
        repeats_on_same_string: false,
    };
    pub(crate) const DETACHED: Self = Self {
        widest_slur_st: 0.0,
        ..Self::LEGATO
    };

    /// One of those two, by the Legato parameter.
    pub(crate) fn by_legato(settings: &Settings) -> Self {
        if settings.is_on(Param::Legato) {
            Self::LEGATO
        } else {
            Self::DETACHED
        }
    }
}
