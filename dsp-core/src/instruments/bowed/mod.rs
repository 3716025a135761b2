//! The bow on the shamisen, the soundboard and the waveguide.
//!
//! A bow's friction changes within microseconds, and a string that takes one step a sample can follow
//! it only up to some pitch. Above that, the bow plays a *stand-in*: the same string as a sum of modes,
//! which takes several steps. It pushes the instrument's bridge, but does not feel it.
//!
//! All constants are voicing.

mod ensemble;
mod levelling;
#[cfg(test)]
mod tests;

pub(super) use ensemble::Ensemble;
pub(super) use levelling::{Levelled, Levelling};

use crate::designs::{self, Habit, at_pitch};
use crate::math::{Lanes, Noise, Ramp, pitch_hz, power};
use crate::modal::{Bridge, CoupledString, Losses, ModalString, Resolution};
use crate::params::Settings;
use crate::player::{BowPlayer, BowedString, Context, Fingering, Voice, curves};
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
/// On the highest keys a stand-in's loss of treble takes no more than this off the fundamental in a period, or a light bow could not hold them.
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
    pub inharmonicity: f32,
    pub habit: Habit,
    /// The least share of Schelleng's maximum that it is played with.
    pub least_share: f32,
}

impl Wanted {
    pub fn new(pitch: f32, impedance: f32, inharmonicity: f32) -> Self {
        Self {
            pitch,
            impedance,
            inharmonicity,
            habit: Habit::default(),
            least_share: 0.0,
        }
    }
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
    pub levelling: Levelling,
    design: designs::Bow,
    /// It has an impedance of 1 kg/s, and its force counts times `impedance`.
    stand_in: ModalString,
    stand_in_rings: bool,
    string: CoupledString,
    impedance: Ramp,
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

    /// Whether it must be levelled anew, for `note`.
    pub fn needs_levelling(&self, note: Levelled) -> bool {
        self.player.is_active() && self.levelling.is_due(note)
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

    /// Makes ready for a stroke at `pitch`, on the string that `design` gives it.
    pub fn take_up(&mut self, design: &designs::Bow, pitch: f32, noise: &mut Noise) {
        let played = if pitch < design.stand_in_from {
            Played::OwnString
        } else {
            Played::StandIn
        };
        if core::mem::replace(&mut self.played, played) != played {
            self.player = BowPlayer::new(Noise::seeded(noise.next().to_bits().into()));
        }
        self.design = *design;
    }

    /// Begins that stroke for the note of `voice`, whose own string `rings` or is at rest.
    pub fn attack(&mut self, context: Context<'_>, voice: &Voice, wanted: Wanted, mut rings: bool) {
        if self.played == Played::StandIn {
            rings = core::mem::replace(&mut self.stand_in_rings, true);
        }
        if self.played == Played::StandIn && !rings {
            self.stand_in.still();
            self.impedance = Ramp::at(self.heard_impedance(voice));
        }
        let string = self.bowed_string(voice, wanted);
        self.player
            .attack(context.settings, &voice.note, string, rings);
        self.tick(context, voice, wanted);
    }

    fn heard_impedance(&self, voice: &Voice) -> f32 {
        self.levelling.factor() * at_pitch(self.design.impedance, voice.note.key_pitch)
    }

    fn bowed_string(&self, voice: &Voice, wanted: Wanted) -> BowedString {
        let hz = pitch_hz(wanted.pitch);
        let mut string = if self.played == Played::StandIn {
            BowedString::modal(hz, 1.0)
        } else {
            let scale = self.heard_impedance(voice) / wanted.impedance;
            BowedString::on_bridge(hz, wanted.impedance, scale)
        };
        string.habit = wanted.habit;
        string.least_share = wanted.least_share;
        string
    }

    /// Plans the next tick.
    pub fn tick(&mut self, context: Context<'_>, voice: &Voice, wanted: Wanted) {
        let Context {
            level, settings, ..
        } = context;
        if self.is_bowed() {
            if self.player.is_active() {
                self.levelling.tick();
            }
            let phase = (self.played == Played::StandIn).then(|| self.stand_in.phase());
            let string = self.bowed_string(voice, wanted);
            self.fingering = self.player.plan(settings, &voice.note, string, phase);
        }
        if self.played == Played::StandIn {
            self.tune_stand_in(level, settings, voice, wanted);
        } else if self.stand_in_rings {
            let losses = losses(1.0, ABANDONED_PER_S);
            self.stand_in
                .tune(level, &self.string, &losses, 0.5, &RESOLUTION);
            self.impedance = Ramp::at(self.impedance.value);
            self.stand_in_rings = self.stand_in_level(level) > FINISHED;
        }
    }

    fn tune_stand_in(&mut self, level: Level, settings: &Settings, voice: &Voice, wanted: Wanted) {
        let fingering = self.fingering;
        let inharmonicity = 1.0 / (1.0 / wanted.inharmonicity + 1.0 / MOST_INHARMONICITY);
        let hz = pitch_hz(wanted.pitch) * (1.0 + fingering.sharpening);
        self.string = CoupledString {
            frequency_hz: hz / libm::sqrtf(1.0 + inharmonicity),
            inharmonicity,
            impedance: 1.0,
            bridge: Bridge::RIGID,
        };
        let damper_per_s = voice.decay_per_s() + fingering.muting_per_s;
        let losses = if self.player.is_active() {
            let decay_s = self.design.treble_decay_s.min(MOST_TREBLE_NEPERS / hz);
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
        self.impedance.aim(self.heard_impedance(voice));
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
        self.impedance.next() * self.stand_in.bridge_force(simd).reduce_sum()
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
        self.player.picture()
    }
}

/// The lowest mode's swing that a display shows as 1, in m/s, which a loud note reaches.
pub(super) const DRAWN_SWING: f32 = 1.2;
