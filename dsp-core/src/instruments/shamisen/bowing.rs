//! A bow on the shamisen, which makes it a kokyū. All constants are voicing, beside recordings of an erhu.

use super::body::Body;
use super::string::ShamisenString;
use super::stringing::PLANES;
use crate::STEP_S;
use crate::fdtd::REACH;
use crate::instruments::bowed::{self, Levelled, Played, Wanted};
use crate::params::Settings;
use crate::player::Context;
use crate::seam::Exciter;
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Level;
use num_complex::Complex32;

/// The skin's broad peaks are levelled too: by this share of the way to the usual amplitude that is heard.
const EVENING: f32 = 0.8;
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
            habit: settings.shamisen().habit,
            least_share: RIDGE_SHARE * self.sawari.contact(),
        }
    }

    /// Damping's factor under the bow. The ridge scatters ripples, and on a string with less than its
    /// natural loss they grow until it slips twice in a period.
    pub fn bowed_damping(&self, settings: &Settings) -> f32 {
        let on_ridge = self.sawari.contact() * f32::from(self.bow.player.is_active());
        bowed::damping(settings).max(on_ridge)
    }

    pub fn levelled(&self, settings: &Settings) -> Levelled {
        let mut levelled = Levelled::new(
            self.voice.pitch_within(settings, REACH),
            &self.voice.note,
            settings,
        );
        levelled.evening = EVENING;
        levelled
    }

    /// Levels its note on `body`: at once if it `is_new`.
    pub fn even_out(&mut self, level: Level, settings: &Settings, body: &Body, is_new: bool) {
        let (note, index) = (self.levelled(settings), self.index);
        let heard = |hz: f32| {
            let response = body.response(level, index, Complex32::cis(TAU * hz * STEP_S));
            (response.heard[1] / settings.shamisen().usual_heard_m).norm_sqr()
        };
        self.bow.levelling.weigh(note, is_new, heard);
    }

    /// Begins a stroke for its note, with the bow that it has taken up, whether it still `rings` or not.
    pub fn start_bow(&mut self, context: Context<'_>, rings: bool) {
        self.strikers = Zeroable::zeroed();
        self.shares = [0.0, 1.0];
        self.bow
            .attack(context, &self.voice, self.wanted(context.settings), rings);
        self.move_port(self.bow.fingering.place);
    }

    /// Plans the bow's next tick, if it has one.
    pub fn follow_bow(&mut self, context: Context<'_>) {
        if !self.bow.is_bowed() && !self.bow.stand_in_rings() {
            return;
        }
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
