//! One sounding string of the yaybahar, with the bow or the finger that plays it.

use super::arm::Arm;
use super::ear::Ear;
use crate::TICK_S;
use crate::contact::{Bow, Plectrum, Stroke};
use crate::instruments::voice::{self, Voice};
use crate::instruments::{Context, NoteState};
use crate::math::{Noise, Vector, curve, pitch_hz, power, smoothstep};
use crate::modal::{Bridge, CoupledString, Losses, ModalString, SUBSTEPS};
use crate::params::{Param, Settings};
use crate::scene::BowScene;
use bytemuck::Zeroable;
use fearless_simd::Simd;

/// A cello's C2 and D3 strings, from the authors' table: their keys and impedances in kg/s.
pub(crate) const OPEN_KEYS: [f32; 2] = [36.0, 50.0];
const IMPEDANCES: [f32; 2] = [1.91, 0.51];
/// The pitches that a string can sound: from key 0 to 3.1 kHz, where it still has five partials.
const REACH: [f32; 2] = [0.0, 103.0];
/// B of a wound string. It is the same on every key, as if a high one had a string to suit.
const INHARMONICITY: f32 = 3e-5;
/// See [`Losses`]. The air's are for a string of 1 mm and 3 g/m; the friction is mostly the finger's.
const AIR_STEADY: f32 = 0.3;
const AIR: f32 = 0.003;
const FRICTION: f32 = 0.00795;
const VISCOELASTIC: f32 = 0.154;
/// Under the bow, Damping's factor counts to this power. A string that loses more never settles into
/// one slip a period, and sounds sharp.
const BOWED_DAMPING: f32 = 0.3;
/// The finger changes place in this time in a slur.
const SLUR_S: f32 = 0.018;
/// The share by which the grip wavers at full Rosin, and the weight of each new random number:
/// it puts the noise under 3 kHz.
const ROSIN: f32 = 1.2;
const ROSIN_BLEND: f32 = 0.3;

/// A pizzicato: the force at full velocity, the time to draw and to slip along Hardness, and places.
const PLUCK_FORCE: f32 = 5.2;
const PLUCK_DRAW_S: f32 = 0.008;
const PLUCK_SLIP_S: [f32; 3] = [2e-3, 0.4e-3, 0.08e-3];
const PLUCK_PLACE: [f32; 3] = [0.03, 0.17, 0.5];
/// The sum of the squares of a loud note's modes, in m²/s².
const LOUD: f32 = 25.0;

/// The amplitude of a pluck or a blow. Dynamics count squared, as they do in the other instruments' level.
pub(super) fn strength(touch: &NoteState) -> f32 {
    voice::loudness(touch.velocity) * touch.dynamics * touch.dynamics
}

#[derive(Zeroable)]
pub(super) struct YaybaharString {
    pub modes: ModalString,
    /// Which of the two strings it is.
    pub string: usize,
    pub bowed: bool,
    arm: Arm,
    ear: Ear,
    bow: Bow,
    plectrum: Plectrum,
    pluck_place: f32,
    noise: Noise,
    rosin: f32,
    hiss: f32,
    /// A slur's start relative to its goal, and the time that it has left.
    slur_st: f32,
    slur_s: f32,
    /// What it is meant to sound.
    hz: f32,
    tuned: (CoupledString, Losses, f32),
}

impl YaybaharString {
    /// Starts from rest, with the bow or with a pluck.
    pub fn start(
        &mut self,
        voice: &Voice,
        settings: &Settings,
        string: usize,
        bowed: bool,
        noise: Noise,
    ) {
        bytemuck::write_zeroes(self);
        self.string = string;
        self.bowed = bowed;
        self.noise = noise;
        self.hz = pitch_hz(voice.pitch_within(settings, REACH));
        let touch = &voice.hand.touch;
        if bowed {
            self.arm = Arm::attack(settings, touch, self.hz);
        } else {
            let slip_s =
                curve(settings.share(Param::Hardness), PLUCK_SLIP_S) * (3.0 - 2.0 * touch.velocity);
            let force_n = PLUCK_FORCE * strength(touch);
            self.plectrum.start(Stroke {
                force_n,
                draw_s: PLUCK_DRAW_S,
                slip_s: slip_s.min(0.4 / self.hz),
                click: 0.0,
                grip: 0.0,
            });
            self.pluck_place = voice.pluck_place(settings, PLUCK_PLACE);
        }
    }

    /// Lets the finger come from `from_st` semitones away.
    pub fn slur(&mut self, from_st: f32) {
        self.slur_st = from_st + self.slur_offset();
        self.slur_s = SLUR_S;
    }

    fn slur_offset(&self) -> f32 {
        self.slur_st * smoothstep(self.slur_s / SLUR_S)
    }

    pub fn is_driven(&self) -> bool {
        self.arm.is_down()
    }

    /// Plans the next tick.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        context: Context<'_>,
        bridge: Bridge,
    ) {
        let settings = context.settings;
        let correction = self.ear.listen(
            self.modes.phase(),
            self.hz,
            self.bowed && voice.hand.touch.held,
        );
        self.slur_s = (self.slur_s - TICK_S).max(0.0);
        self.hz = pitch_hz(
            (voice.pitch_within(settings, REACH) + self.slur_offset() + self.arm.wander_st)
                .clamp(REACH[0], REACH[1]),
        );
        if self.bowed {
            self.arm
                .plan(settings, &voice.hand.touch, self.hz, &mut self.noise);
        }
        self.rosin = ROSIN * settings.share(Param::Rosin) * settings.share(Param::Rosin);
        if !self.is_driven() {
            voice.hear(libm::sqrtf(self.modes.energy(simd) / LOUD));
        }

        let mut string = CoupledString {
            frequency_hz: 0.0,
            inharmonicity: INHARMONICITY,
            impedance: IMPEDANCES[self.string % 2],
            bridge,
        };
        string.frequency_hz = string.fingered(self.hz * correction);
        let mut damping = voice::damping(settings);
        if self.is_driven() && damping > 1.0 {
            damping = power(damping, BOWED_DAMPING);
        }
        let losses = Losses {
            steady: AIR_STEADY * damping + voice.damper(),
            air: AIR * damping,
            friction: FRICTION * damping,
            viscoelastic: VISCOELASTIC * damping,
        };
        let tuned = (
            string,
            losses,
            if self.bowed {
                self.arm.place()
            } else {
                self.pluck_place
            },
        );
        if tuned != self.tuned {
            self.modes.tune(simd, &string, &losses, tuned.2);
            self.tuned = tuned;
        }
    }

    /// Moves on by a sample, and returns the force on the bridge in parts.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S) -> Vector<S> {
        if self.arm.is_down() {
            self.hiss += ROSIN_BLEND * (self.noise.next() - self.hiss);
            let bowing = self.arm.next(1.0 + self.rosin * self.hiss);
            for _ in 0..SUBSTEPS * self.arm.pace {
                self.modes.step(simd, |point| self.bow.force(point, bowing));
            }
            self.ear.watch(self.bow.slip, bowing.speed);
        } else {
            let mut force = None;
            for _ in 0..SUBSTEPS {
                self.modes.step(simd, |point| {
                    *force.get_or_insert_with(|| {
                        if self.plectrum.is_touching() {
                            self.plectrum.force(point)
                        } else {
                            0.0
                        }
                    })
                });
            }
        }
        self.modes.bridge_force(simd)
    }

    pub fn picture(&self) -> BowScene {
        let (slips, roughness) = self.ear.verdict(self.hz);
        BowScene {
            down: self.arm.is_down(),
            force: self.arm.force,
            position: self.arm.position,
            slips,
            roughness,
        }
    }
}
