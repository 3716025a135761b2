//! The bowing player, who makes a plain key give a good note on any string.

mod arm;
mod attention;
mod drive;
mod force;
mod hair;
mod intonation;
mod phrasing;
mod section;
mod slips;
mod speed;
mod string;
mod stroke;
mod wander;

pub(crate) use force::bow_place;
pub(crate) use section::BowSection;
pub(crate) use string::BowedString;
#[cfg(feature = "bench")]
pub(crate) use {force::bow_share, speed::asked_speed};

use super::note::NoteState;
use crate::TICK_S;
use crate::math::{Noise, curve, interval_ratio, power, smoothstep};
use crate::params::{Articulation, Param, Settings};
use crate::scene::BowScene;
use crate::seam::{Exciter, Law, Port, StringModel};
use arm::BowArm;
use attention::Attention;
use bytemuck::Zeroable;
use fearless_simd::Simd;
use hair::Hair;
use intonation::Intonation;
use phrasing::Phrasing;
use stroke::{Length, Stroke};
use wander::Wander;

// All constants are voicing.
/// The share of the grip by which sliding friction wavers at full Rosin, and the power of the knob.
const ROSIN: f32 = 1.2;
const ROSIN_POWER: f32 = 1.5;
/// That holds at this share of Schelleng's maximum. A lighter bow rides on the grain of the hair,
/// and is rougher by the square root.
const ROSIN_SHARE: f32 = 0.2;
/// The time in which a new note's scratch ends, as on a recorded erhu.
const SCRATCH_S: f32 = 0.3;

/// The share by which the lengths of short strokes differ at full Variation.
const LENGTH_WANDER: f32 = 0.3;
/// Along Tremolo Sync.
const STROKES_PER_BEAT: [f32; 6] = [0.0, 2.0, 3.0, 4.0, 6.0, 8.0];
/// The hardness with which a long note changes bow.
const BOW_CHANGE: f32 = 0.3;

/// A volume that leaps by this factor finds the string all but still, and needs a new stroke.
const UNMUTING: f32 = 10.0;

/// A lifted bow leaves the string to ring this many times as long as Release.
const RINGING: f32 = 5.0;
/// After the fastest release, the hand stops it within this time.
const STOPPING_S: f32 = 0.1;

/// What the player asks of the string in the next tick.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Fingering {
    /// The share by which the finger raises it.
    pub sharpening: f32,
    /// The decay rate that the left hand adds.
    pub muting_per_s: f32,
    /// Of the bow, as a share of the string from the bridge.
    pub place: f32,
}

/// A bow in a player's hand. Zeroed, it is off the string.
#[derive(Zeroable)]
pub(crate) struct BowPlayer {
    arm: BowArm,
    hair: Hair,
    intonation: Intonation,
    attention: Attention,
    wander: Wander,
    noise: Noise,
    /// Its note's in the last tick.
    volume: f32,
}

impl BowPlayer {
    /// A player who has yet to touch the string.
    pub(crate) fn new(noise: Noise) -> Self {
        Self {
            noise,
            ..Self::zeroed()
        }
    }

    /// Begins a stroke for `note`. If the bow is still on the string, it turns.
    pub(crate) fn attack(
        &mut self,
        settings: &Settings,
        note: &NoteState,
        string: BowedString,
        rings: bool,
    ) {
        self.arm.meet(string);
        self.attention = Attention::zeroed();
        self.volume = note.volume;
        self.arm.phrasing = Phrasing::new(settings, note, string.habit.slowness);
        // A note that swells in has little bite.
        let hardness = match settings.articulation() {
            Articulation::Sustained => note.velocity * self.arm.phrasing.speaking_share,
            _ => note.velocity,
        };
        self.begin(settings.articulation(), hardness, rings, settings, note);
    }

    fn begin(
        &mut self,
        articulation: Articulation,
        hardness: f32,
        rings: bool,
        settings: &Settings,
        note: &NoteState,
    ) {
        let stretch = 1.0 + LENGTH_WANDER * settings.share(Param::Variation) * self.noise.next();
        let strokes_per_beat = settings.pick(Param::TremoloSync, &STROKES_PER_BEAT);
        let length = match articulation {
            Articulation::Sustained => Length::Sustained {
                attack_s: self.arm.phrasing.speaking_s(),
            },
            Articulation::Tremolo if strokes_per_beat > 0.0 => {
                let grid_s = note.beat_s / strokes_per_beat;
                Length::Tremolo {
                    length_s: grid_s - self.arm.stroke.late_s().min(TICK_S),
                    grid_s,
                }
            }
            Articulation::Tremolo => Length::Tremolo {
                length_s: stretch / settings.get(Param::TremoloRate),
                grid_s: 0.0,
            },
            Articulation::Spiccato => Length::Spiccato { stretch },
        };
        let stroke = Stroke::new(length, self.arm.onset(rings), hardness, self.arm.string.hz);
        self.arm.begin(stroke, settings, note);
    }

    /// Plans the next tick on `string`. If that tells no `phase` of its fundamental, the slips do.
    pub(crate) fn plan(
        &mut self,
        settings: &Settings,
        note: &NoteState,
        mut string: BowedString,
        phase: Option<f32>,
    ) -> Fingering {
        let raised = self.listen(phase);
        let wander = interval_ratio(self.arm.strays.pitch_st);
        string.hz *= wander;
        self.arm.meet(string);
        if note.held {
            self.renew_stroke(settings, note);
        }
        self.arm.strays = self
            .wander
            .next(&mut self.noise, settings.share(Param::Variation));
        self.arm.plan(settings, note);

        let lightness = libm::sqrtf(ROSIN_SHARE / self.arm.share);
        let scratch = string.habit.scratch * smoothstep(1.0 - note.age_s / SCRATCH_S);
        let habit = string.habit.rosin * (1.0 + scratch);
        self.hair.rosin =
            ROSIN * power(settings.share(Param::Rosin), ROSIN_POWER) * lightness * habit;
        Fingering {
            sharpening: raised * wander - 1.0,
            muting_per_s: self.arm.muting_per_s(),
            place: self.arm.place(),
        }
    }

    /// Turns the bow in a tremolo or at its end, or bites again if the note is lost.
    fn renew_stroke(&mut self, settings: &Settings, note: &NoteState) {
        let runs_out = self.arm.phrasing.runs_out();
        let stroke = &self.arm.stroke;
        let hz = self.arm.string.hz;
        // A note that is held may go from a long bow to a tremolo, and back.
        let chosen = settings.articulation();
        let was_muted = note.volume > UNMUTING * core::mem::replace(&mut self.volume, note.volume);
        match stroke.articulation {
            Articulation::Sustained if was_muted => {
                self.begin(chosen, note.velocity, true, settings, note)
            }
            Articulation::Tremolo if stroke.has_ended() => {
                let next = if chosen == Articulation::Sustained {
                    chosen
                } else {
                    Articulation::Tremolo
                };
                self.begin(next, note.velocity, true, settings, note);
            }
            Articulation::Sustained if chosen == Articulation::Tremolo && stroke.has_begun() => {
                self.begin(chosen, note.velocity, true, settings, note);
            }
            Articulation::Sustained if runs_out => {
                self.attention = Attention::zeroed();
                self.begin(Articulation::Sustained, BOW_CHANGE, true, settings, note);
            }
            Articulation::Sustained if !self.arm.wants_a_note() => {
                self.attention = Attention::zeroed()
            }
            Articulation::Sustained if stroke.has_begun() => {
                let is_lost = self.attention.listen(self.hair.slips.is_steady(hz), hz);
                if is_lost {
                    self.begin(Articulation::Sustained, 1.0, true, settings, note);
                }
            }
            _ => {}
        }
    }

    /// Whether its stroke is a single bounce, which cannot carry on to another note.
    pub(crate) fn is_bouncing(&self) -> bool {
        self.arm.stroke.articulation == Articulation::Spiccato
    }

    /// Whether it is on the string in a stroke that can carry on to another note.
    pub(crate) fn can_slur(&self) -> bool {
        self.is_active() && !self.is_bouncing()
    }

    /// Whether a new key asks for such a stroke.
    pub(crate) fn would_bounce(settings: &Settings) -> bool {
        settings.articulation() == Articulation::Spiccato
    }

    /// How many samples of its string's own time pass in each sample of this tick.
    pub(crate) fn pace(&self) -> usize {
        self.arm.pace
    }

    /// The time in which the string of a released `note` falls by 60 dB.
    pub(super) fn release_s(settings: &Settings, note: &NoteState) -> f32 {
        let release_s = settings.get(Param::Release);
        curve(
            note.haste(),
            [RINGING * release_s, STOPPING_S.min(release_s)],
        )
    }

    /// Hears the last tick, and returns the factor by which the finger must raise the string.
    fn listen(&mut self, phase: Option<f32>) -> f32 {
        let string = self.arm.string;
        let hz = string.hz;
        let contact = self.arm.contact();
        // A long stroke's attack would teach the ear a false pitch. A tremolo is all attacks, in which
        // the slips, and with them the upper partials, fall behind the fundamental.
        let stroke = &self.arm.stroke;
        let power = (stroke.speed() * stroke.speed()).min(1.0);
        let (weight, phase) = match stroke.articulation {
            Articulation::Tremolo => (f32::from(stroke.has_slipped()) * power, None),
            _ => (f32::from(stroke.has_begun()), phase),
        };
        let phase = phase.unwrap_or_else(|| self.hair.slips.phase(hz));
        let is_a_note = contact == 1.0 && self.hair.slips.is_steady(hz);
        self.intonation
            .listen(phase, hz, f32::from(is_a_note) * weight);
        self.intonation
            .finger(self.arm.share, self.arm.stroke.growth(), contact, string)
    }

    pub(crate) fn picture(&self) -> BowScene {
        let hz = self.arm.string.hz;
        BowScene {
            down: self.is_active(),
            force: self.arm.force,
            position: self.arm.position,
            slips: self.hair.slips.per_period(hz),
            roughness: self.hair.slips.roughness(hz),
        }
    }
}

impl Exciter for BowPlayer {
    #[inline(always)]
    fn is_active(&self) -> bool {
        self.arm.is_down()
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S, string: &mut impl StringModel) {
        let roughness = self.hair.next_roughness(self.noise.next());
        let bowing = self.arm.drive.next(roughness);
        let samples_per_s = self.arm.drive.samples_per_s;
        for _ in 0..self.arm.pace {
            let law = Law(
                &mut self.hair,
                #[inline(always)]
                |hair: &mut Hair, port: Port| hair.force(port, bowing, samples_per_s),
            );
            string.step_with(simd, law);
        }
        self.intonation.count_samples(1);
    }
}
