//! The instruments: their parts in SI units, how those connect, and in what style they are played.
//!
//! A constant that is called *voicing* was chosen for its effect on rendered sound, and is no
//! measurement of a real instrument.

mod bowed;
mod model;
mod places;
mod shamisen;
mod soundboard;
mod waveguide;
mod yaybahar;

pub use model::Target;
pub(crate) use model::{Effect, Model, Stereo};
pub(crate) use yaybahar::SentSprings;

use crate::params::{Instrument, Settings};
use crate::scene::Scene;

/// Every instrument.
#[derive(bytemuck::Zeroable)]
pub(crate) struct Models {
    shamisen: shamisen::Shamisen,
    pub yaybahar: yaybahar::Yaybahar,
    soundboard: soundboard::Soundboard,
    waveguide: waveguide::Waveguide,
}

impl Models {
    pub(crate) fn get(&self, instrument: Instrument) -> &dyn Model {
        match instrument {
            Instrument::Shamisen => &self.shamisen,
            Instrument::Yaybahar => &self.yaybahar,
            Instrument::Soundboard => &self.soundboard,
            Instrument::Waveguide => &self.waveguide,
        }
    }

    pub(crate) fn get_mut(&mut self, instrument: Instrument) -> &mut dyn Model {
        match instrument {
            Instrument::Shamisen => &mut self.shamisen,
            Instrument::Yaybahar => &mut self.yaybahar,
            Instrument::Soundboard => &mut self.soundboard,
            Instrument::Waveguide => &mut self.waveguide,
        }
    }
}

/// Adds the strings that the chosen instrument shows at rest.
pub(crate) fn draw_open_strings(settings: &Settings, scene: &mut Scene) {
    let keys: &[f32] = match settings.instrument() {
        Instrument::Shamisen => &shamisen::open_keys(settings),
        Instrument::Yaybahar => &settings.yaybahar().open_keys,
        Instrument::Soundboard | Instrument::Waveguide => &[],
    };
    for key in keys {
        scene.add_string(key + settings.reference_st(), 1.0, |_| 0.0);
    }
}
