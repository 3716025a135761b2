//! A bow on the shamisen, which makes it a kokyū. All constants are voicing, beside recordings of an erhu.

use super::string::ShamisenString;
use super::stringing::PLANES;
use crate::instruments::bowed::{Onset, Played, Wanted};
use crate::math::{Noise, curve};
use crate::params::Settings;
use crate::player::Habit;
use crate::seam::Exciter;
use bytemuck::Zeroable;
use fearless_simd::Simd;

/// From this pitch up, the grid is too coarse for the bow, and a stand-in takes the note.
const STAND_IN_FROM: f32 = 72.5;
/// In kg/s, at even steps between these keys: a bowed note is then as loud as a struck one.
const HEFT: [f32; 4] = [0.255, 0.235, 0.225, 0.2];
const HEFT_KEYS: [f32; 2] = [48.0, 84.0];
/// The bow plays the plane that meets the ridge, and its hair rubs on the other. That takes so many
/// nepers off it in each period; and so many are taken off both while a stand-in has their note.
const RUBBING_NEPERS: f32 = 0.3;

/// The skin hides much of the treble, so for a change of tone the player also moves the bow: by this
/// share of Bow Position from the softest note to the hardest.
const LEANING_IN: f32 = 0.6;
/// The ridge upsets a light bow, so a string that lies on it gets this share at least.
const RIDGE_SHARE: f32 = 0.15;

impl ShamisenString {
    fn wanted(&self, settings: &Settings) -> Wanted {
        let [lowest, highest] = HEFT_KEYS;
        Wanted {
            pitch: self.sounding_pitch(settings),
            impedance: self.design.impedance,
            heft: curve((self.pitch() - lowest) / (highest - lowest), HEFT),
            inharmonicity: self.design.inharmonicity,
            habit: Habit {
                least_share: RIDGE_SHARE * self.sawari.contact(),
                leaning_in: LEANING_IN,
            },
        }
    }

    /// Which string a bow would play its note on.
    pub fn bowed_on(&self, settings: &Settings) -> Played {
        if self.sounding_pitch(settings) < STAND_IN_FROM {
            Played::OwnString
        } else {
            Played::StandIn
        }
    }

    /// Begins a stroke for its note, whether it still `rings` or not. It must then be aimed, and follow the bow.
    pub fn start_bow(&mut self, settings: &Settings, rings: bool, noise: &mut Noise) {
        self.strikers = Zeroable::zeroed();
        self.shares = [0.0, 1.0];
        let played = self.bowed_on(settings);
        let wanted = self.wanted(settings);
        let onset = Onset {
            settings,
            voice: &self.voice,
            own_string_rings: rings,
            noise,
        };
        self.bow.attack(played, onset, wanted);
    }

    /// Plans the bow's next tick, if it has one.
    #[inline(always)]
    pub fn follow_bow<S: Simd>(&mut self, simd: S, settings: &Settings) {
        if !self.bow.is_bowed() && !self.bow.stand_in_rings() {
            return;
        }
        let wanted = self.wanted(settings);
        self.bow.tick(simd, settings, &self.voice, wanted);
        if self.bow.is_bowed() {
            self.move_port(self.bow.fingering.place);
        }
    }

    /// The decay rate that the bow and its player add in each plane.
    pub fn bowing_per_s(&self) -> [f32; PLANES] {
        let rubbing_per_s = RUBBING_NEPERS * self.design.frequency_hz;
        match self.bow.played {
            Played::NotBowed => [0.0; PLANES],
            Played::StandIn => [rubbing_per_s; PLANES],
            Played::OwnString => {
                let hair_per_s = rubbing_per_s * f32::from(self.bow.player.is_active());
                [hair_per_s, 0.0].map(|per_s| per_s + self.bow.fingering.muting_per_s)
            }
        }
    }
}
