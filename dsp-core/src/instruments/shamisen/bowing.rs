//! A bow on the shamisen, which makes it a kokyū. All constants are voicing, beside recordings of an erhu.

use super::body::Body;
use super::string::ShamisenString;
use super::stringing::PLANES;
use crate::STEP_S;
use crate::fdtd::REACH;
use crate::instruments::bowed::{Played, Wanted};
use crate::math::{Smoother, pitch_hz, power};
use crate::params::Settings;
use crate::player::Context;
use crate::seam::Exciter;
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::Level;
use num_complex::Complex32;

/// The skin's peaks would make some keys much the louder, and a player bows those more slowly: by this
/// power of what is heard of so many partials, beside its usual value, and by this factor at most.
const LEVELLING: f32 = 0.7;
const LEVELLED_PARTIALS: usize = 6;
const USUAL_HEARD: f32 = 7.2e-8;
const MOST_LEVELLING: f32 = 2.5;
/// Each stage's time constant as that changes in a slur.
const LEVELLING_S: f32 = 0.015;
/// The bow plays the plane that meets the ridge, and its hair rubs on the other. That takes so many
/// nepers off it in each period; and so many are taken off both while a stand-in has their note.
const RUBBING_NEPERS: f32 = 0.3;
/// The ridge upsets a light bow, so a string that lies on it gets this share at least.
const RIDGE_SHARE: f32 = 0.15;

impl ShamisenString {
    fn wanted(&self, settings: &Settings) -> Wanted {
        Wanted {
            pitch: self.sounding_pitch(settings),
            impedance: self.design.impedance,
            inharmonicity: self.design.inharmonicity,
            speed: self.levelled.value(),
            least_share: RIDGE_SHARE * self.sawari.contact(),
        }
    }

    /// Finds the speed at which its note is about as loud as its neighbours, whatever the body makes of it.
    pub fn even_out(&mut self, level: Level, settings: &Settings, body: &Body) {
        let hz = pitch_hz(self.voice.pitch_within(settings, REACH));
        let heard = |number: usize| {
            let angle = TAU * number as f32 * hz * STEP_S;
            let response = body.response(level, self.index, Complex32::cis(angle.min(PI)));
            (response.heard[1] / (USUAL_HEARD * number as f32)).norm_sqr()
        };
        let heard: f32 = (1..=LEVELLED_PARTIALS).map(heard).sum();
        self.levelling = power(heard, -0.5 * LEVELLING).clamp(1.0 / MOST_LEVELLING, MOST_LEVELLING);
    }

    /// Begins a stroke for its note, with the bow that it has taken up, whether it still `rings` or not.
    pub fn start_bow(&mut self, context: Context<'_>, rings: bool) {
        self.strikers = Zeroable::zeroed();
        self.shares = [0.0, 1.0];
        self.levelled = Smoother::at(self.levelling);
        self.bow
            .attack(context, &self.voice, self.wanted(context.settings), rings);
        self.move_port(self.bow.fingering.place);
    }

    /// Plans the bow's next tick, if it has one.
    pub fn follow_bow(&mut self, context: Context<'_>) {
        if !self.bow.is_bowed() && !self.bow.stand_in_rings() {
            return;
        }
        self.levelled.follow(self.levelling, LEVELLING_S);
        self.bow
            .tick(context, &self.voice, self.wanted(context.settings));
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
