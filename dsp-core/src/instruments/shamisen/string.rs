//! One string of the shamisen, with the finger on it.

use super::attack::{Hit, attack};
use super::body::Body;
use super::finger::Finger;
use super::muting::Muting;
use super::sawari::{OnRidge, Sawari};
use super::stringing::{NECK_ST, PLANES, Stop, Stringing};
use super::technique::Technique;
use crate::exciter::Striker;
use crate::fdtd::{FdtdString, REACH, Scheme, StringDesign};
use crate::instruments::bowed::{BowedNote, Played};
use crate::math::{Doublet, Noise, Smoother, heard_sharpness, interval_ratio, pitch_hz};
use crate::params::{Param, Settings};
use crate::player::{Context, NoteState, OPEN_ST, Plucked, Slide, Voice, curves};
use crate::seam::Exciter;
use crate::{STEP_S, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::{FRAC_1_SQRT_2, PI, TAU};
use fearless_simd::{Level, Simd, dispatch};
use num_complex::Complex32;

/// A tap is intoned as a pluck at this share of the string would be.
const TAPPED_PLACE: f32 = 0.86;
/// Each stage's time constant for all that the finger changes. Voicing.
const FINGER_S: f32 = 0.003;
/// A stroke sharpens a string by this share at most: a quarter tone.
const MAX_SHARPENING: f32 = 0.03;
/// The most that the partials may move the finger: nearly a semitone.
const MOST_CORRECTION: f32 = 0.05;
/// Mean square forces, all voicing: on a loud string, on one that is 13 dB down from the
/// hardest stroke, and on one quiet enough for a finger to jump.
const LOUD_N2: f32 = 1.0;
const CARRYING_N2: f32 = 0.012;
const SILENT_N2: f32 = 1e-6;
/// The body's answer is weighed in nanometres, so that its square does not underflow.
const NANOMETRES_PER_M: f32 = 1e9;

/// How the finger gets to its place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// At once, which only a silent string allows.
    Jump,
    Glide,
}

impl Move {
    fn follow(self, smoother: &mut Smoother, target: f32) -> f32 {
        if self == Self::Jump {
            *smoother = Smoother::at(target);
        }
        smoother.follow(target, FINGER_S)
    }
}

#[derive(Zeroable)]
pub(super) struct ShamisenString {
    pub planes: [FdtdString; PLANES],
    pub voice: Voice,
    pub muting: Muting,
    pub sawari: Sawari,
    pub bow: BowedNote,
    pub strikers: [Striker; PLANES],
    /// The last stroke's share in each plane.
    pub shares: [f32; PLANES],
    finger: Finger,
    slide: Slide,
    /// Which string it is, from 0 for the lowest.
    pub index: usize,
    /// The share by which its second plane is longer.
    rolling: f32,
    /// From the open string to the finger; zero with no finger.
    pub stop_st: f32,
    /// The share of the fingertip's loss that the string has.
    pressing: Smoother,
    /// The share by which its own motion raises its pitch.
    sharpening: Smoother,
    /// The share by which it would, with the stretch to which it has given way so far.
    crept: f32,
    /// The share that the length needs besides, for the body's pull and the upper partials.
    correction: Smoother,
    wanted_correction: f32,
    pub needs_intoning: bool,
    /// The decay rate with which the hand stops it, while it is not played, along with those that are.
    pub idle_per_s: f32,
    muting_per_s: Smoother,
    /// The cells by which the ridge shortens its second plane, and which its length makes up for.
    ridge_cells: Smoother,
    /// The mean square force on it.
    level_n2: f32,
    /// The string without its sharpening, and that string's scheme and length.
    pub design: StringDesign,
    scheme: Scheme,
    cells: f32,
}

impl ShamisenString {
    pub fn wake(&mut self, index: usize, stringing: &Stringing, settings: &Settings) {
        bytemuck::write_zeroes(self);
        self.index = index;
        self.rolling = stringing.set.rolling;
        self.sawari = Sawari::new(settings.shamisen().ridge);
        self.finger = Finger::new(settings.shamisen().finger);
        self.move_port(settings.shamisen().pluck.place[1]);
        self.shares = [FRAC_1_SQRT_2; PLANES];
        self.voice = Voice::new(NoteState::unkeyed(stringing.open[index], 0.0));
    }

    /// Where it was last plucked, as a share of it from the bridge.
    fn place(&self) -> f32 {
        self.planes[0].port_place
    }

    pub fn move_port(&mut self, place: f32) {
        self.planes
            .iter_mut()
            .for_each(|plane| plane.port_place = place);
    }

    /// As [`FdtdString::shape`], seen along the last stroke.
    pub fn shape(&self, along: f32) -> f32 {
        self.shares[0] * self.planes[0].shape(along) + self.shares[1] * self.planes[1].shape(along)
    }

    fn is_played(&self) -> bool {
        self.voice.note.velocity != 0.0
    }

    /// The decay rate with which its note is being ended, if it has one.
    pub fn stopping_per_s(&self) -> Option<f32> {
        self.is_played()
            .then(|| self.voice.damper_per_s() + self.muting.keshi_per_s())
    }

    pub fn is_silent(&self) -> bool {
        let is_excited =
            self.strikers[0].is_active() || self.bow.player.is_active() || self.finger.is_moving();
        self.level_n2 < SILENT_N2 && !is_excited && !self.bow.stand_in_rings()
    }

    /// How the finger can get to a new note.
    pub fn next_move(&self) -> Move {
        if self.is_silent() {
            Move::Jump
        } else {
            Move::Glide
        }
    }

    /// Whether it rings strongly enough to stand for a new note of `velocity`, with no new stroke.
    pub fn carries(&self, velocity: f32) -> bool {
        let loudness = curves::loudness(velocity);
        self.level_n2 > CARRYING_N2 * loudness * loudness
    }

    pub fn take_note(&mut self, note: NoteState, slide: Slide) {
        self.voice.take_note(note);
        self.slide = slide;
        self.muting = Muting::default();
    }

    /// The pitch at which the finger stands.
    pub fn pitch(&self) -> f32 {
        self.voice.note.pitch + self.slide.offset_st()
    }

    /// The same with Tension, as far as the string can.
    pub fn sounding_pitch(&self, settings: &Settings) -> f32 {
        let [_, highest] = REACH;
        (self.voice.pitch_within(settings, REACH) + self.slide.offset_st()).min(highest)
    }

    /// Starts a stroke for its note, which lies `from_st` semitones under the last. Returns what that does to the skin.
    pub fn pluck(
        &mut self,
        technique: Technique,
        from_st: f32,
        settings: &Settings,
        noise: &mut Noise,
    ) -> Option<Hit> {
        if technique == Technique::Uchi {
            self.strikers = Zeroable::zeroed();
            self.finger
                .tap(&self.voice.note, self.design.impedance, settings, noise);
            let (sine, cosine) = libm::sincosf(settings.shamisen().pluck.angle);
            self.shares = [cosine, sine];
            self.move_port(TAPPED_PLACE);
            return None;
        }
        let shortening = interval_ratio(self.stop_st.min(NECK_ST));
        let string = Plucked {
            note: &self.voice.note,
            pitch: self.sounding_pitch(settings),
            impedance: self.design.impedance,
            shortening,
            length_m: settings.shamisen().strings.length_m / shortening,
        };
        let (attack, hit) = attack(technique, string, from_st, settings, noise);
        for (striker, share) in self.strikers.iter_mut().zip(attack.shares) {
            striker.start(attack.blow.share(share));
        }
        self.shares = attack.shares;
        self.move_port(attack.place);
        hit
    }

    /// A quick stroke would be lost on a string whose finger is still on its way.
    pub fn wait_for_finger(&mut self) {
        let travel_s = self.planes[0].travel_s();
        self.finger.wait_for(travel_s);
        for striker in self
            .strikers
            .iter_mut()
            .filter(|striker| striker.is_active())
        {
            striker.wait_for(travel_s);
        }
    }

    /// Moves its note on by a tick.
    pub fn tick(&mut self, context: Context<'_>, stringing: &Stringing) {
        let open = stringing.open[self.index];
        self.voice.tick(context);
        self.slide_finger(stringing);
        self.muting.tick();
        if self.voice.is_damped() {
            self.take_note(NoteState::unkeyed(open, 0.0), Slide::default());
            self.muting = Muting::lifting();
            self.bow.lift();
        }
        let note = &self.voice.note;
        if !note.is_keyed() {
            // A string that was struck without a key rings out before the hand rests on it again.
            let velocity = if self.is_silent() { 0.0 } else { note.velocity };
            self.voice.note = NoteState::unkeyed(open, velocity);
        }
        let [first, second] = &self.planes;
        self.level_n2 = dispatch!(context.level, simd => first.force_squares(simd).mean() + second.force_squares(simd).mean());
    }

    fn slide_finger(&mut self, stringing: &Stringing) {
        let before_st = self.slide.offset_st();
        self.slide.tick();
        let moved = (interval_ratio(self.slide.offset_st() - before_st) - 1.0).abs();
        let length_m = stringing.set.length_m * interval_ratio(-self.stop_st);
        // A bow would drown its rubbing.
        let rubs = self.stop_st > 0.0 && !self.bow.is_bowed();
        self.finger.slide(
            f32::from(rubs) * moved * length_m / TICK_S,
            self.voice.note.volume,
        );
    }

    /// The share by which its own motion raises its pitch in the next tick.
    fn stretch(&mut self, stringing: &Stringing) -> f32 {
        let set = &stringing.set;
        let lasting = self.level_n2 * stringing.sharpening(self.index);
        self.crept += TICK_S / set.creep_s * (lasting - self.crept);
        // Only the start of a keshi is heard, so the player allows for its sharpness.
        let is_sudden = lasting > self.crept && !self.bow.is_bowed() && !self.muting.is_keshi;
        let sudden = f32::from(is_sudden) * set.sudden_stretch * (lasting - self.crept);
        (lasting + sudden).min(MAX_SHARPENING)
    }

    /// Works out where the finger should be.
    pub fn aim(&mut self, settings: &Settings, stringing: &Stringing, how: Move) {
        let slide_st = self.slide.offset_st();
        let stop_st = self.voice.note.key_pitch + slide_st - stringing.open[self.index];
        let is_stopped = stop_st > OPEN_ST;
        self.stop_st = if is_stopped { stop_st } else { 0.0 };
        let stop = Stop {
            semitones: self.stop_st,
            pressing: how.follow(&mut self.pressing, f32::from(is_stopped)),
            bowed_damping: self.bow.is_bowed().then(|| self.bowed_damping(settings)),
        };
        let design = stringing.design(self.index, pitch_hz(self.sounding_pitch(settings)), stop);
        if design != self.design {
            self.design = design;
            self.scheme = design.scheme();
            self.cells = self.scheme.cells(1.0, design.frequency_hz);
            self.needs_intoning = true;
        }
    }

    /// Finds the length at which the partials are in tune on average, each counting as it is heard.
    pub fn intone(&mut self, level: Level, body: &Body) {
        let place = self.place();
        let sharpness = heard_sharpness(self.design.frequency_hz, |number| {
            let hz = number * self.design.frequency_hz;
            let response = body.response(level, self.index, Complex32::cis(TAU * hz * STEP_S));
            let own = Complex32::new(-self.scheme.decay_per_s(hz), PI * hz * self.rolling);
            // A bridge that yields lengthens the string, and where it lags it takes energy.
            let drain = Complex32::new(
                0.0,
                -TAU * hz * self.scheme.newtons_per_metre() / self.cells,
            );
            let amplitude = libm::sinf(PI * number * place) / number;
            Doublet {
                own: [
                    own + drain * response.own[0],
                    own.conj() + drain * response.own[1],
                ],
                shared: drain * response.mutual,
                start: self.shares.map(|share| share * amplitude),
                heard: response.heard.map(|heard| heard * NANOMETRES_PER_M),
                apart: self.scheme.cells(number, hz) / self.cells - 1.0,
            }
        });
        self.wanted_correction = sharpness.clamp(-MOST_CORRECTION, MOST_CORRECTION);
        self.needs_intoning = false;
    }

    /// Moves the finger where it was aimed, and tunes the model for the next tick.
    pub fn tune(&mut self, settings: &Settings, stringing: &Stringing, how: Move) {
        let is_played = self.is_played();
        // Only the lowest string meets the ridge.
        let sawari = if self.index == 0 {
            settings.share(Param::Sawari)
        } else {
            0.0
        };

        let idle_per_s = if is_played { 0.0 } else { self.idle_per_s };
        let muting_per_s = self
            .muting
            .decay_per_s(is_played, sawari, stringing.set.resting_per_s)
            + idle_per_s;
        let damper_per_s = self.voice.decay_per_s()
            + how.follow(&mut self.muting_per_s, muting_per_s)
            + curves::overload(self.level_n2 / LOUD_N2);

        let sharpening = self.stretch(stringing);
        let sharpening = how.follow(&mut self.sharpening, sharpening);
        let correction = how.follow(&mut self.correction, self.wanted_correction);
        let struck_at = (is_played && !self.bow.is_bowed()).then_some(self.place());
        let ridge_cells = how.follow(&mut self.ridge_cells, self.sawari.shortening(struck_at));
        let fingered = if self.bow.played == Played::OwnString {
            self.bow.fingering.sharpening
        } else {
            0.0
        };
        let cells = self.cells * (1.0 + correction) / (1.0 + sharpening + fingered);
        let lengths = [
            cells * (1.0 - 0.5 * self.rolling),
            cells * (1.0 + 0.5 * self.rolling) + ridge_cells,
        ];
        let bowing_per_s = self.bowing_per_s();
        for (index, (plane, cells)) in self.planes.iter_mut().zip(lengths).enumerate() {
            if how == Move::Jump {
                plane.jump(cells);
            }
            plane.tune(&self.scheme, damper_per_s + bowing_per_s[index], cells);
        }

        // A finger lifts the string off the ridge.
        let amount = if self.stop_st == 0.0 { sawari } else { 0.0 };
        let slackness = pitch_hz(stringing.open[self.index]) / self.design.frequency_hz;
        self.sawari.follow(
            amount,
            &self.planes[1],
            &self.scheme,
            slackness,
            how == Move::Jump,
        );
    }

    /// Moves on by a step, with all but the bridge's force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) {
        let [first, second] = &mut self.planes;
        self.strikers[0].play(simd, first);
        let mut on_ridge = OnRidge {
            string: second,
            ridge: &mut self.sawari,
        };
        if self.bow.is_on_own_string() {
            self.bow.player.excite(simd, &mut on_ridge);
        } else {
            self.strikers[1].play(simd, &mut on_ridge);
        }
        if self.finger.is_moving() {
            let change = self.finger.step();
            first.jolt_end(simd, self.shares[0] * change);
            second.jolt_end(simd, self.shares[1] * change);
        }
        if self.bow.stand_in_rings() {
            second.push_bridge_end(self.bow.step_stand_in(simd));
        }
    }
}
