//! One sounding string of the yaybahar, with the bow or the finger that plays it.

use super::body::Body;
use super::levels;
use crate::exciter::Striker;
use crate::instruments::bowed::{self, Levelled, Levelling};
use crate::math::{Noise, PARTIALS, Smoother, Vector, pitch_hz};
use crate::modal::{Bridge, CoupledString, Losses, ModalString, Resolution};
use crate::params::{ExciterKind, Settings};
use crate::player::{
    BowPlayer, BowedString, Context, Fingering, Plucked, Slide, Stray, Voice, curves,
};
use crate::scene::BowScene;
use crate::seam::Exciter;
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::Simd;

pub(super) const STRINGS: usize = 2;
/// The pitches that a string can sound: from key 0 to 3.1 kHz, where it still has five partials.
const LOWEST_PITCH: f32 = 0.0;
const HIGHEST_PITCH: f32 = 103.0;
const REACH: [f32; 2] = [LOWEST_PITCH, HIGHEST_PITCH];
/// The finger changes place in this time in a slur. Voicing.
const SLUR_S: f32 = 0.018;
/// And in this time between two strokes. Voicing.
const SHIFT_S: f32 = 0.006;
/// Under another exciter than its own a string is stopped firmly, and keeps this share of the finger's friction. Voicing.
const FIRM_FRICTION: f32 = 0.4;
/// From the bridge to the nut.
const LENGTH_M: f32 = 0.69;
/// Each stage's time constant as the finger allows for the body's pull.
const CORRECTION_S: f32 = 0.01;

/// All that the modes are worked out from.
#[derive(Clone, Copy, PartialEq, Zeroable)]
struct Tuning {
    string: CoupledString,
    losses: Losses,
    port_place: f32,
}

#[derive(Zeroable)]
pub(super) struct YaybaharString {
    pub model: ModalString,
    is_bowed: bool,
    is_firm: bool,
    bow: BowPlayer,
    levelling: Levelling,
    striker: Striker,
    /// Where it is plucked or bowed, and what a bowing player's finger does.
    fingering: Fingering,
    slur: Slide,
    /// In kg/s.
    impedance: f32,
    /// 1/2Z. It meets the body through a lever of this ratio, so that both strings are equally loud.
    mobility: f32,
    /// What it is meant to sound.
    hz: f32,
    /// The share by which the body pulls a plucked note sharp, at which frequency, and as the finger follows that.
    pull: f32,
    pulled_hz: f32,
    correction: Smoother,
    tuning: Tuning,
}

impl YaybaharString {
    /// Becomes `string` of the two, at rest.
    pub fn start(&mut self, string: usize, voice: &Voice, settings: &Settings, noise: Noise) {
        bytemuck::write_zeroes(self);
        self.bow = BowPlayer::new(noise);
        self.impedance = settings.yaybahar().impedances[string % STRINGS];
        self.mobility = 0.5 / self.impedance;
        self.hz = pitch_hz(voice.pitch_within(settings, REACH));
    }

    /// Begins a stroke for the note of `voice`, on a string that already `rings` or is at rest.
    pub fn bow(&mut self, context: Context<'_>, voice: &Voice, body: &Body, rings: bool) {
        let settings = context.settings;
        self.even_out(context, voice, body, true);
        let string = self.bowed_string(pitch_hz(voice.pitch_within(settings, REACH)), settings);
        self.bow.attack(settings, &voice.note, string, rings);
        self.striker = Striker::zeroed();
        self.is_bowed = true;
        self.is_firm = false;
    }

    fn bowed_string(&self, hz: f32, settings: &Settings) -> BowedString {
        let mut string = BowedString::modal(hz, self.impedance);
        string.habit = settings.yaybahar().habit;
        string.scale = self.levelling.factor();
        string
    }

    /// Levels its bowed note, if that `is_new` or has moved.
    fn even_out(&mut self, context: Context<'_>, voice: &Voice, body: &Body, is_new: bool) {
        let settings = context.settings;
        let note = Levelled::new(voice.pitch_within(settings, REACH), &voice.note, settings);
        if is_new || self.levelling.is_due(note) {
            let levels = levels(settings);
            self.levelling
                .weigh(note, is_new, |hz| body.heard(context.level, hz, levels));
        }
    }

    /// Finds how far the body pulls a plucked note's partials, each counting as it is heard.
    /// A round trip takes 2ZY of a wave, and turns it by the imaginary part of that.
    fn intone(&mut self, context: Context<'_>, body: &Body) {
        let is_new = core::mem::replace(&mut self.pulled_hz, self.hz) == 0.0;
        let levels = levels(context.settings);
        let (mut weights, mut moments) = (f32::MIN_POSITIVE, 0.0);
        for number in (1..=PARTIALS).map(|number| number as f32) {
            let hz = number * self.hz;
            let loss = 0.5 * self.mobility * body.admittance(context.level, hz);
            let amplitude = libm::sinf(PI * number * self.fingering.place) / number;
            let weight = amplitude * amplitude * body.heard(context.level, hz, levels);
            weights += weight;
            moments -= weight * loss.im / (PI * number);
        }
        self.pull = moments / weights;
        if is_new {
            self.correction = Smoother::at(self.pull);
        }
    }

    /// Plucks it, or strikes it if the exciter is a hammer.
    pub fn pluck(&mut self, voice: &Voice, settings: &Settings, noise: &mut Noise) {
        let design = &settings.yaybahar().pluck;
        let mut manner = design.manner(settings);
        manner.force *= self.impedance;
        let string = Plucked {
            note: &voice.note,
            pitch: voice.pitch_within(settings, REACH),
            impedance: self.impedance,
            shortening: 1.0,
            length_m: LENGTH_M,
        };
        let attack = design.attack(&manner, string, settings, Stray::drawn(noise));
        self.fingering.place = attack.place;
        self.is_firm = settings.exciter() != ExciterKind::Own;
        self.striker.start(attack.blow);
    }

    /// Lets the finger come from a note `from_st` semitones away.
    pub fn slur(&mut self, from_st: f32) {
        self.slur = Slide::new(from_st + self.slur.offset_st(), SLUR_S);
    }

    /// The same between two strokes.
    pub fn shift(&mut self, from_st: f32) {
        self.slur = Slide::new(from_st + self.slur.offset_st(), SHIFT_S);
    }

    /// Whether the bow can carry on to another note.
    pub fn can_slur(&self) -> bool {
        self.is_bowed && !self.bow.is_bouncing()
    }

    pub fn is_driven(&self) -> bool {
        self.bow.is_active()
    }

    /// Plans the next tick.
    pub fn tick(&mut self, context: Context<'_>, voice: &mut Voice, bridge: Bridge, body: &Body) {
        let Context {
            level, settings, ..
        } = context;
        self.slur.tick();
        let pitch = voice.pitch_within(settings, REACH) + self.slur.offset_st();
        self.hz = pitch_hz(pitch.clamp(LOWEST_PITCH, HIGHEST_PITCH));

        if self.is_driven() {
            self.even_out(context, voice, body, false);
            self.levelling.tick();
        }
        if self.is_bowed {
            let string = self.bowed_string(self.hz, settings);
            self.fingering = self
                .bow
                .plan(settings, &voice.note, string, Some(self.model.phase()));
        } else {
            if self.hz != self.pulled_hz {
                self.intone(context, body);
            }
            self.fingering.sharpening = -self.correction.follow(self.pull, CORRECTION_S);
        }
        if !self.is_driven() {
            voice.report_level(bowed::loudness(level, &self.model));
        }

        let mut string = CoupledString {
            frequency_hz: 0.0,
            inharmonicity: settings.yaybahar().inharmonicity,
            impedance: self.impedance,
            bridge,
        };
        string.frequency_hz = string.fingered(self.hz * (1.0 + self.fingering.sharpening));
        let port_place = self.fingering.place;
        let losses = self.losses(voice, settings);
        let tuning = Tuning {
            string,
            losses,
            port_place,
        };
        if tuning != self.tuning {
            self.model
                .tune(level, &string, &losses, port_place, &Resolution::FINE);
            self.tuning = tuning;
        }
    }

    fn losses(&self, voice: &Voice, settings: &Settings) -> Losses {
        let damping = if self.is_driven() {
            bowed::damping(settings)
        } else {
            curves::damping(settings)
        };
        let mut losses = bowed::losses(damping, voice.decay_per_s() + self.fingering.muting_per_s);
        let design = settings.yaybahar();
        losses.friction = damping * design.friction;
        losses.treble_s = damping * design.treble_decay_s / (TAU * TAU);
        if self.is_firm {
            losses.friction *= FIRM_FRICTION;
        } else if !self.is_driven() {
            losses.friction *= design.free_friction;
        }
        losses
    }

    /// Moves on by a sample. Returns the force on the body, as parts to be summed.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> Vector<S> {
        if self.bow.is_active() {
            self.bow.excite(simd, &mut self.model);
        } else {
            self.striker.play(simd, &mut self.model);
        }
        self.model.bridge_force(simd) * self.mobility
    }

    /// Ends the sample on a body that moves at `velocity`.
    #[inline(always)]
    pub fn yield_to<S: Simd>(&mut self, simd: S, velocity: f32) {
        self.model.yield_to(simd, self.mobility * velocity);
    }

    /// As the body feels it.
    pub fn resistance(&self) -> f32 {
        self.mobility * self.mobility * self.model.resistance
    }

    pub fn picture(&self) -> BowScene {
        self.bow.picture()
    }
}
