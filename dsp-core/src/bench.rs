//! What the manual's figures and the fitting program need to see from inside. It is no part of the interface.

use crate::math::MIDDLE_C;
use crate::player::{NoteState, asked_speed, bow_place, bow_share};
use crate::{Instrument, Param, Settings};

pub use crate::designs::Design;

/// Builds the instrument to `design`, whatever the menus say. An engine takes it at its next reset.
pub fn try_design(settings: &mut Settings, design: &'static Design) {
    settings.trial = Some(design);
}

/// What the chosen instrument is built to.
pub fn design(settings: &Settings) -> Design {
    match settings.instrument() {
        Instrument::Shamisen => Design::Shamisen(settings.shamisen()),
        Instrument::Yaybahar => Design::Yaybahar(settings.yaybahar()),
        Instrument::Soundboard => Design::Soundboard(settings.soundboard()),
        Instrument::Waveguide => Design::Waveguide(settings.waveguide()),
    }
}

/// What the bow's knobs stand for.
pub struct BowSetting {
    /// The bow's share of the string from the bridge.
    pub place: f32,
    /// Its force's share of Schelleng's maximum.
    pub share: f32,
}

/// How a held note of this `velocity`, from 0 to 1, is bowed.
pub fn bow_setting(settings: &Settings, velocity: f32) -> BowSetting {
    let note = NoteState::unkeyed(MIDDLE_C, velocity);
    let place = bow_place(settings.share(Param::BowPosition));
    let share = bow_share(
        settings.share(Param::BowForce),
        1.0,
        asked_speed(settings, &note),
        place,
    );
    BowSetting { place, share }
}
