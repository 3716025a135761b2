//! What a player does, apart from the physics: which string takes a key, when a note is slurred or
//! stolen, how a damper lands, and how an arm draws a bow. It serves any number and kind of strings.

mod bowing;
pub(crate) mod curves;
mod idle;
mod mechanism;
mod neck;
mod note;
mod plucking;
mod slide;
mod stealing;
mod voice;

pub use note::Note;

pub(crate) use bowing::{BowPlayer, BowSection, BowedString, Fingering, bow_place};
#[cfg(feature = "bench")]
pub(crate) use bowing::{asked_speed, bow_share};
pub(crate) use idle::IdleHand;
pub(crate) use mechanism::{Action, Mechanism};
pub(crate) use neck::{Choice, Neck, OPEN_ST, Slur, Slurs, StringState, Style};
pub(crate) use note::{
    CHORD_S, Context, MAX_NOTES, MUTED, NoteState, NoteTable, PEDAL_DOWN, damper_contact,
};
pub(crate) use plucking::{Attack, Plucked, Stray};
pub(crate) use slide::Slide;
pub(crate) use stealing::{make_room, weakest};
pub(crate) use voice::{Voice, VoiceList, next_turn};
