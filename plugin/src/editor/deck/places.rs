//! Where in the window each parameter stands.

use dsp_core::{Instrument, Param};

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// The header, or a large knob beside the instrument.
    Stage,
    // These three are always in sight.
    Stroke,
    Tone,
    Mix,
    Page(Page),
}

/// What the lower row of the deck shows, one at a time.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub enum Page {
    #[default]
    Playing,
    Player,
    Build,
    Space,
    Midi,
}

impl Page {
    pub const ALL: [Self; 5] = [
        Self::Playing,
        Self::Player,
        Self::Build,
        Self::Space,
        Self::Midi,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Playing => "Playing",
            Self::Player => "Expression",
            Self::Build => "Strings and body",
            Self::Space => "Springs and room",
            Self::Midi => "MIDI",
        }
    }

    /// Whether `instrument` can ever have a control on it.
    pub fn serves(self, instrument: Instrument) -> bool {
        Param::ALL.iter().any(|&param| {
            let is_here = Place::of(param, instrument) == Place::Page(self);
            is_here && param.spec().instruments.contains(&instrument)
        })
    }
}

impl Place {
    /// What comes and goes with the turn of a knob stands on a page, away from that knob.
    pub fn of(param: Param, instrument: Instrument) -> Self {
        use Param::*;
        match (param, param.spec().group) {
            (Instrument | Tension | Damping | BowForce, _) => Self::Stage,
            (Sawari | Stiffness | Detune | Release | Design | Body | PickupMix, _) => Self::Tone,
            (SpringMix | SpringSend | Room | Width | Output, _) => Self::Mix,
            (Stringing, _) | (_, "Bow" | "Stroke") => Self::Stroke,
            (Quality | Bypass | BendRange | Take, _) | (_, "Playing") => Self::Page(Page::Playing),
            (_, "MIDI") => Self::Page(Page::Midi),
            (_, "Player") => Self::Page(Page::Player),
            // The shamisen's own skin has these too.
            (SkinTension | SkinDamping, _) if instrument == dsp_core::Instrument::Shamisen => {
                Self::Page(Page::Build)
            }
            (RoomSize, _) | (_, "Springs" | "Skin") => Self::Page(Page::Space),
            _ => Self::Page(Page::Build),
        }
    }
}
