//! One string of the shamisen, with the finger on it.

use super::body::Body;
use super::sawari::Sawari;
use super::stringing::Stringing;
use crate::contact::{Plectrum, Stroke};
use crate::fdtd::{FdtdString, REACH, Scheme, StringDesign};
use crate::instruments::voice::{self, Voice};
use crate::instruments::{Context, NoteHandle};
use crate::math::{Smoother, curve, pitch_hz, smoothstep};
use crate::params::Param;
use crate::{STEP_S, TICK_S};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::Simd;
use num_complex::Complex32;

/// A key this near to an open string, in semitones, is played open.
pub(super) const OPEN_ST: f32 = 0.45;
/// A damped string is opened again, and held at this decay rate for this long while the finger leaves.
const LIFTING_PER_S: f32 = 200.0;
const LIFTING_S: f32 = 0.04;
/// The hand rests lightly on a string that is not played, or its partials would outlast a high
/// note and pull its pitch. As Sawari rises to this share, it leaves the lowest nearly free.
const RESTING_PER_S: [f32; 2] = [25.0, 1.5];
const FREE_FROM: f32 = 0.4;
/// Keshi: the hand comes down at this decay rate, in 1/s.
const KESHI_PER_S: f32 = 90.0;
/// Each stage's time constant for the finger's loss, the sharpening and the intonation.
const FINGER_S: f32 = 0.003;
/// A stroke sharpens a string by a quarter tone at most.
const MAX_SHARPENING: f32 = 0.03;
/// The mean square force on a loud string, in N²; and on one quiet enough for a finger to jump.
const LOUD: f32 = 1.0;
const SILENT: f32 = 1e-6;
/// And on one that is 15 dB down from the hardest stroke.
const CARRYING: f32 = 0.007;

#[derive(Zeroable)]
pub(super) struct ShamisenString {
    pub wire: FdtdString,
    pub voice: Voice,
    plectrum: Plectrum,
    /// Where the plectrum acts, as a share of the string.
    pluck_place: f32,
    sawari: Sawari,
    /// Which string it is, from 0 for the lowest.
    index: usize,
    /// Semitones from the open string to the finger; zero with no finger.
    pub stop_st: f32,
    /// A slide's start relative to its goal, its length, and the time since it or the note began.
    slide_st: f32,
    slide_s: f32,
    age_s: f32,
    /// The age at which the hand stops the note; zero for never.
    pub keshi_s: f32,
    lifting_s: f32,
    /// The finger's share of its loss, the sharpening, the correction, the hand's decay rate, and
    /// the ridge's shortening.
    smoothed: [Smoother; 5],
    /// The mean square force on it, in N².
    level: f32,
    /// The string without its sharpening, and that string's scheme and length.
    design: StringDesign,
    scheme: Scheme,
    cells: f32,
    /// The share that the length needs besides, for the body's pull and the upper partials.
    correction: f32,
    pub needs_intoning: bool,
}

impl ShamisenString {
    pub fn wake(&mut self, index: usize, stringing: &Stringing) {
        bytemuck::write_zeroes(self);
        self.index = index;
        self.pluck_place = super::technique::PLUCK_PLACE;
        self.voice = Voice::new(NoteHandle::open(stringing.open[index], 0.0));
    }

    pub fn is_silent(&self) -> bool {
        self.level < SILENT && !self.plectrum.is_touching()
    }

    /// Whether it rings strongly enough to stand for a new note of `velocity`, with no new stroke.
    pub fn carries(&self, velocity: f32) -> bool {
        self.level > CARRYING * voice::loudness(velocity) * voice::loudness(velocity)
    }

    /// Takes a note. With a `slide`, the finger comes from so many semitones away in so many seconds.
    pub fn take(&mut self, hand: NoteHandle, slide: (f32, f32)) {
        self.voice.hand_over(hand);
        (self.slide_st, self.slide_s) = slide;
        self.age_s = 0.0;
        self.keshi_s = 0.0;
        self.lifting_s = 0.0;
    }

    /// The pitch at which the finger stands.
    pub fn pitch(&self) -> f32 {
        self.voice.hand.touch.pitch + self.slide()
    }

    fn slide(&self) -> f32 {
        if self.age_s < self.slide_s {
            self.slide_st * (1.0 - smoothstep(self.age_s / self.slide_s))
        } else {
            0.0
        }
    }

    pub fn pluck(&mut self, stroke: Stroke, place: f32) {
        // The grip matches the string on both sides of it, which stills it soonest.
        self.plectrum.start(Stroke {
            grip: stroke.grip * 2.0 * self.design.impedance,
            ..stroke
        });
        self.pluck_place = place;
    }

    /// A quick stroke would be lost on a string whose finger is still on its way.
    pub fn wait_for_finger(&mut self) {
        self.plectrum.wait_for(self.wire.travel_s());
    }

    /// Moves the hand on by a tick.
    #[inline(always)]
    pub fn tick<S: Simd>(&mut self, simd: S, context: Context<'_>, stringing: &Stringing) {
        self.voice.tick(context);
        self.age_s += TICK_S;
        self.lifting_s = (self.lifting_s - TICK_S).max(0.0);
        if self.voice.is_damped() {
            self.take(
                NoteHandle::open(stringing.open[self.index], 0.0),
                (0.0, 0.0),
            );
            self.lifting_s = LIFTING_S;
        }
        if !self.voice.hand.is_keyed() {
            // A string that was struck without a key rings out before the hand rests on it again.
            let velocity = if self.is_silent() {
                0.0
            } else {
                self.voice.hand.touch.velocity
            };
            self.voice.hand = NoteHandle::open(stringing.open[self.index], velocity);
        }
        let [motion, slope] = self.wire.force_squares(simd);
        self.level = 0.5 * (motion + slope);
    }

    /// Works out where the finger should be.
    pub fn aim(&mut self, context: Context<'_>, stringing: &Stringing, jump: bool) {
        let stop_st = self.voice.hand.touch.key_pitch + self.slide() - stringing.open[self.index];
        self.stop_st = if stop_st > OPEN_ST { stop_st } else { 0.0 };
        let finger = self.smooth(0, if self.stop_st > 0.0 { 1.0 } else { 0.0 }, jump);
        let hz = pitch_hz(
            (self.voice.pitch_within(context.settings, REACH) + self.slide()).min(REACH[1]),
        );
        let design = stringing.design(self.index, hz, self.stop_st, finger);
        if design != self.design {
            self.design = design;
            self.scheme = design.scheme();
            self.cells = self.scheme.cells(1.0, design.frequency_hz);
            self.needs_intoning = true;
        }
    }

    /// Finds the length at which the partials are in tune on average, each counting as it is heard.
    #[inline(always)]
    pub fn intone<S: Simd>(&mut self, simd: S, body: &Body) {
        self.correction = self.scheme.correction(
            self.design.frequency_hz,
            self.pluck_place,
            #[inline(always)]
            |number, hz| {
                let [end, heard] =
                    body.response(simd, self.index, Complex32::cis(TAU * hz * STEP_S));
                // In micrometres, so that its square does not underflow.
                (libm::sqrtf((heard * 1e6).norm_sqr()) / number, end)
            },
        );
        self.needs_intoning = false;
    }

    /// Moves the finger where it was aimed. With `jump`, it is there at once.
    pub fn finger(&mut self, context: Context<'_>, stringing: &Stringing, jump: bool) {
        let sharpening = self.smooth(
            1,
            (self.level * stringing.sharpening(self.index)).min(MAX_SHARPENING),
            jump,
        );
        let correction = self.smooth(2, self.correction, jump);
        let free = if self.index == 0 {
            context.settings.share(Param::Sawari) / FREE_FROM
        } else {
            0.0
        };
        let resting = if self.voice.hand.touch.velocity == 0.0 {
            curve(free, RESTING_PER_S)
        } else {
            0.0
        };
        let keshi = if self.keshi_s > 0.0 && self.age_s > self.keshi_s {
            KESHI_PER_S
        } else {
            0.0
        };
        let hand = self.smooth(
            3,
            if self.lifting_s > 0.0 {
                LIFTING_PER_S
            } else {
                keshi + resting
            },
            jump,
        );
        let damper = self.voice.damper() + hand + voice::overload(self.level / LOUD);
        let struck_at = (self.voice.hand.touch.velocity > 0.0).then_some(self.pluck_place);
        let shortening = self.smooth(4, self.sawari.shortening(struck_at), jump);
        let cells = self.cells * (1.0 + correction) / (1.0 + sharpening);
        if jump {
            self.wire.jump(cells + shortening);
        }
        self.wire.tune(&self.scheme, damper, cells + shortening);
        let grazes = self.index == 0 && self.stop_st == 0.0;
        self.sawari.follow(
            if grazes {
                context.settings.share(Param::Sawari)
            } else {
                0.0
            },
            &self.wire,
            &self.scheme,
            pitch_hz(stringing.open[self.index]) / self.design.frequency_hz,
            jump,
        );
    }

    fn smooth(&mut self, which: usize, target: f32, jump: bool) -> f32 {
        if jump {
            self.smoothed[which] = Smoother::at(target);
        }
        self.smoothed[which].follow(target, FINGER_S)
    }

    /// Moves on by a step, with all but the bridge's force.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) {
        self.wire.step(simd);
        if self.plectrum.is_touching() {
            self.wire
                .touch(self.pluck_place * self.wire.cells(), |point| {
                    self.plectrum.force(point)
                });
        }
        self.sawari.touch(&mut self.wire);
    }
}
