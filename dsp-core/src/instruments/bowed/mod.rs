//! The bow on the shamisen, the soundboard and the waveguide.
//!
//! A bow's friction changes within microseconds, and a string that takes one step a sample can follow
//! it only up to some pitch. Above that, the bow plays a *stand-in*: the same string as a sum of modes,
//! which takes several steps. It pushes the instrument's bridge, but does not feel it.
//!
//! All constants are voicing.

mod ensemble;
#[cfg(test)]
mod tests;

pub(super) use ensemble::Ensemble;

use crate::math::{Lanes, Noise, Ramp, interval_ratio, pitch_hz, power};
use crate::modal::{Bridge, CoupledString, Losses, ModalString, Resolution};
use crate::params::Settings;
use crate::player::{BowPlayer, BowedString, Habit, Voice, curves};
use crate::scene::BowScene;
use crate::seam::{Exciter, StringModel};
use bytemuck::Zeroable;
use core::f32::consts::TAU;
use fearless_simd::{Level, Simd, dispatch, prelude::*};

/// A bowed string's, at the natural Damping. The air's are for a string of 1 mm and 3 g/m, and the
/// friction is mostly the finger's.
const LOSSES: Losses = Losses {
    steady: 0.3,
    air: 0.003,
    friction: 0.006,
    viscoelastic: 0.154,
    treble_s: 0.0,
};
/// Times the square of a frequency, the decay rate that the hair and the finger add on these
/// instruments. It rounds the corner, which their bodies would pass on in full.
const TREBLE_DECAY_S: f32 = 2e-5;
/// On the highest keys it takes no more than this off the fundamental in a period, or a light bow could not hold them.
const MOST_TREBLE_NEPERS: f32 = 0.012;
/// With so round a corner, a stand-in needs fewer modes and steps than the yaybahar's strings.
const RESOLUTION: Resolution = Resolution {
    ceiling_hz: 11_000.0,
    doubling_hz: [1_350.0..1_500.0, 2_900.0..3_200.0],
};
/// The share of that friction which a stand-in keeps once the bow has left it.
const FREE_FRICTION: f32 = 0.15;
/// Under the bow, Damping's factor counts to this power: a string that loses more never settles
/// into one slip a period, and sounds sharp.
const BOWED_DAMPING: f32 = 0.2;
/// A stand-in's B nears this as the string's own grows. A stiffer one would not sing.
const MOST_INHARMONICITY: f32 = 1e-4;
/// The sum of the squares of a loud note's modes, in m²/s².
const LOUD: f32 = 25.0;
/// A stand-in that has lost its note dies at this rate, and stops at this share of a loud note.
const ABANDONED_PER_S: f32 = 300.0;
const FINISHED: f32 = 1e-5;

/// Damping's factor on the losses of a string under the bow.
pub(super) fn damping(settings: &Settings) -> f32 {
    let damping = curves::damping(settings);
    if damping > 1.0 {
        power(damping, BOWED_DAMPING)
    } else {
        damping
    }
}

/// The losses of a modal string that is made for the bow, with Damping's factor and a damper's decay rate.
pub(super) fn losses(damping: f32, damper_per_s: f32) -> Losses {
    Losses {
        steady: LOSSES.steady * damping + damper_per_s,
        air: LOSSES.air * damping,
        friction: LOSSES.friction * damping,
        viscoelastic: LOSSES.viscoelastic * damping,
        ..LOSSES
    }
}

/// How far `string` swings, as a share of a loud note.
pub(super) fn loudness(level: Level, string: &ModalString) -> f32 {
    libm::sqrtf(dispatch!(level, simd => string.amplitude_squared(simd)) / LOUD)
}

/// The string that a note asks for.
#[derive(Clone, Copy)]
pub(super) struct Wanted {
    pub pitch: f32,
    /// In kg/s.
    pub impedance: f32,
    /// The bow goes at the speed at which it pushes the bridge as hard as a string of this many kg/s
    /// would at the usual one. So the note is as loud as the instrument's others.
    pub heft: f32,
    pub inharmonicity: f32,
    pub habit: Habit,
}

/// What the player does to the instrument's own string in the next tick.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Fingering {
    /// The share by which the finger raises it.
    pub sharpening: f32,
    pub muting_per_s: f32,
    /// Of the bow, as a share of the string from its end.
    pub place: f32,
}

/// Which string has the bowed note.
#[derive(Clone, Copy, PartialEq, Zeroable)]
#[repr(u8)]
pub(super) enum Played {
    NotBowed = 0,
    OwnString,
    StandIn,
}

/// The bow of one voice. Zeroed, it has no note.
#[derive(Zeroable)]
pub(super) struct BowedNote {
    pub player: BowPlayer,
    pub played: Played,
    pub fingering: Fingering,
    /// What it was meant to sound in the last tick.
    hz: f32,
    /// Where the finger stood for that.
    fingered_hz: f32,
    /// It has an impedance of 1 kg/s, and its force counts times the heft.
    stand_in: ModalString,
    stand_in_rings: bool,
    string: CoupledString,
    heft: Ramp,
    /// Were its size a power of two, all voices would compete for the same few lines of the cache.
    _padding: [Lanes; 9],
}

impl BowedNote {
    /// Drops its note, and all that rings.
    pub fn still(&mut self) {
        self.lift();
        self.stand_in_rings = false;
    }

    /// Drops its note. A stand-in dies away.
    pub fn lift(&mut self) {
        self.player = BowPlayer::zeroed();
        self.played = Played::NotBowed;
        self.fingering = Fingering::zeroed();
    }

    pub fn is_bowed(&self) -> bool {
        self.played != Played::NotBowed
    }

    /// Whether the bow is on the instrument's own string.
    #[inline(always)]
    pub fn is_on_own_string(&self) -> bool {
        self.played == Played::OwnString && self.player.is_active()
    }

    #[inline(always)]
    pub fn stand_in_rings(&self) -> bool {
        self.stand_in_rings
    }

    /// Begins a stroke for the note of `voice`, on the string that is to be `played`. It must then tick.
    pub fn attack(&mut self, played: Played, start: BowStart<'_>, wanted: Wanted) {
        let BowStart {
            settings,
            voice,
            own_string_rings,
            noise,
        } = start;
        if played != self.played {
            self.player = BowPlayer::new(Noise::seeded(noise.next().to_bits().into()));
        }
        let rings = if played == Played::StandIn {
            core::mem::replace(&mut self.stand_in_rings, true)
        } else {
            own_string_rings
        };
        if played == Played::StandIn && !rings {
            self.stand_in.still();
            self.heft = Ramp::at(wanted.heft);
        }
        self.played = played;
        self.hz = pitch_hz(wanted.pitch);
        let string = self.bowed_string(wanted);
        self.player.attack(settings, &voice.note, string, rings);
    }

    fn bowed_string(&self, wanted: Wanted) -> BowedString {
        let mut string = if self.played == Played::StandIn {
            BowedString::modal(self.hz, 1.0)
        } else {
            BowedString::on_bridge(self.hz, wanted.impedance, wanted.heft / wanted.impedance)
        };
        string.habit = wanted.habit;
        string
    }

    /// Plans the next tick.
    pub fn tick(&mut self, level: Level, settings: &Settings, voice: &Voice, wanted: Wanted) {
        if self.is_bowed() {
            self.plan(settings, voice, wanted);
        }
        if self.played == Played::StandIn {
            self.tune_stand_in(level, settings, voice, wanted);
        } else if self.stand_in_rings {
            let losses = losses(1.0, ABANDONED_PER_S);
            self.stand_in
                .tune(level, &self.string, &losses, 0.5, &RESOLUTION);
            self.heft = Ramp::at(self.heft.value);
            self.stand_in_rings = self.stand_in_level(level) > FINISHED;
        }
    }

    fn plan(&mut self, settings: &Settings, voice: &Voice, wanted: Wanted) {
        let phase = match self.played {
            Played::StandIn => self.stand_in.phase(),
            _ => self.player.slip_phase(self.hz),
        };
        let raised = self.player.listen(phase, self.hz);
        let wander = interval_ratio(self.player.wander_st());
        self.hz = pitch_hz(wanted.pitch) * wander;
        self.fingered_hz = raised * self.hz;
        self.player
            .plan(settings, &voice.note, self.bowed_string(wanted));
        self.fingering = Fingering {
            sharpening: raised * wander - 1.0,
            muting_per_s: self.player.muting_per_s(),
            place: self.player.place(),
        };
    }

    fn tune_stand_in(&mut self, level: Level, settings: &Settings, voice: &Voice, wanted: Wanted) {
        let fingering = self.fingering;
        let inharmonicity = 1.0 / (1.0 / wanted.inharmonicity + 1.0 / MOST_INHARMONICITY);
        let hz = self.fingered_hz;
        self.string = CoupledString {
            frequency_hz: hz / libm::sqrtf(1.0 + inharmonicity),
            inharmonicity,
            impedance: 1.0,
            bridge: Bridge::RIGID,
        };
        let damper_per_s = voice.decay_per_s() + fingering.muting_per_s;
        let losses = if self.player.is_active() {
            let decay_s = TREBLE_DECAY_S.min(MOST_TREBLE_NEPERS / hz);
            Losses {
                treble_s: decay_s / (TAU * TAU),
                ..losses(damping(settings), damper_per_s)
            }
        } else {
            let mut free = losses(curves::damping(settings), damper_per_s);
            free.friction *= FREE_FRICTION;
            free
        };
        self.stand_in
            .tune(level, &self.string, &losses, fingering.place, &RESOLUTION);
        self.heft.aim(wanted.heft);
    }

    #[inline(always)]
    fn is_on_stand_in(&self) -> bool {
        self.played == Played::StandIn && self.player.is_active()
    }

    /// Moves the stand-in on by a sample, and returns its force on the bridge in newtons.
    #[inline(always)]
    pub fn step_stand_in<S: Simd>(&mut self, simd: S) -> f32 {
        if self.is_on_stand_in() {
            self.player.excite(simd, &mut self.stand_in);
        }
        self.end_stand_in_sample(simd)
    }

    /// The same for one whose bow, if it is down, an [`Ensemble`] has already moved.
    #[inline(always)]
    pub fn end_stand_in_sample<S: Simd>(&mut self, simd: S) -> f32 {
        if !self.is_on_stand_in() {
            self.stand_in.step_free(simd);
        }
        self.heft.next() * self.stand_in.bridge_force(simd).reduce_sum()
    }

    /// As a share of a loud note's.
    pub fn stand_in_level(&self, level: Level) -> f32 {
        loudness(level, &self.stand_in)
    }

    /// The stand-in's displacement at `along` of the way from the bridge, as a display shows it.
    pub fn stand_in_shape(&self, along: f32) -> f32 {
        self.stand_in.shape(along) / DRAWN_SWING
    }

    pub fn picture(&self) -> BowScene {
        self.player.picture(self.hz)
    }
}

/// The lowest mode's swing that a display shows as 1, in m/s, which a loud note reaches.
pub(super) const DRAWN_SWING: f32 = 1.2;

/// What a stroke begins with.
pub(super) struct BowStart<'a> {
    pub settings: &'a Settings,
    pub voice: &'a Voice,
    pub own_string_rings: bool,
    pub noise: &'a mut Noise,
}
