//! One sounding string of the yaybahar, with the bow or the finger that plays it.

use crate::exciter::Striker;
use crate::instruments::bowed;
use crate::math::{Noise, Vector, pitch_hz};
use crate::modal::{Bridge, CoupledString, Losses, ModalString, Resolution};
use crate::params::{ExciterKind, Settings};
use crate::player::{BowPlayer, BowedString, Fingering, Plucked, Slide, Voice, curves};
use crate::scene::BowScene;
use crate::seam::Exciter;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd};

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
    striker: Striker,
    /// Where it is plucked or bowed, and what a bowing player's finger does.
    fingering: Fingering,
    slur: Slide,
    /// In kg/s.
    impedance: f32,
    /// 1/2Z. Its force on the bridge is heard times this, so that both strings are equally loud.
    mobility: f32,
    /// What it is meant to sound.
    hz: f32,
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
    pub fn bow(&mut self, voice: &Voice, settings: &Settings, rings: bool) {
        let string = BowedString::modal(
            pitch_hz(voice.pitch_within(settings, REACH)),
            self.impedance,
        );
        self.bow.attack(settings, &voice.note, string, rings);
        self.striker = Striker::zeroed();
        self.is_bowed = true;
        self.is_firm = false;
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
        let attack = design.attack(&manner, string, settings, noise);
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
    pub fn tick(&mut self, level: Level, voice: &mut Voice, settings: &Settings, bridge: Bridge) {
        self.slur.tick();
        let pitch = voice.pitch_within(settings, REACH) + self.slur.offset_st();
        self.hz = pitch_hz(pitch.clamp(LOWEST_PITCH, HIGHEST_PITCH));

        if self.is_bowed {
            let string = BowedString::modal(self.hz, self.impedance);
            self.fingering = self
                .bow
                .plan(settings, &voice.note, string, Some(self.model.phase()));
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
        if self.is_firm {
            losses.friction *= FIRM_FRICTION;
        }
        losses
    }

    /// Moves on by a sample. Returns the force on the bridge over 2Z, in m/s, as parts to be summed.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> Vector<S> {
        if self.bow.is_active() {
            self.bow.excite(simd, &mut self.model);
        } else {
            self.striker.play(simd, &mut self.model);
        }
        self.model.bridge_force(simd) * self.mobility
    }

    pub fn picture(&self) -> BowScene {
        self.bow.picture()
    }
}
