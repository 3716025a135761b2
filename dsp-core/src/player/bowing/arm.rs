//! The bowing arm: from the knobs, the note and the stroke to the bow's speed, force and place.
//!
//! All constants are voicing.

use super::drive::Drive;
use super::force::{USUAL_PLACE, bow_place, bow_share};
use super::phrasing::Phrasing;
use super::speed::{Speed, asked_speed, bass_factor};
use super::string::BowedString;
use super::stroke::{Onset, Stroke};
use super::wander::Strays;
use crate::RATE_HZ;
use crate::math::{Ramp, Smoother, power, smoothstep};
use crate::params::{Articulation, Param, Settings};
use crate::player::curves;
use crate::player::note::NoteState;
use bytemuck::Zeroable;
use core::ops::Range;

/// The share of the rest of Bow Force that full pressure adds.
const PRESSURE: f32 = 0.6;
/// Loudness goes as speed over place, so the arm slows as it nears the bridge: by this power of the place.
const PLACE_POWER: f32 = 0.65;
/// The friction's knee in m/s. Under a very slow bow it sinks to this share of the speed at which
/// the string slips, or the faintest notes could not speak.
const KNEE: f32 = 0.2;
const KNEE_SHARE: f32 = 0.15;
/// The mobility that twisting adds, as a share of the string's own 1/2Z.
const YIELDING: f32 = 0.237;
/// The rate at which the twist winds up, in each period.
const WINDING: f32 = 4.3;

/// At this velocity the bow is where Bow Position puts it, whatever the player's habit.
const UNLEANED_VELOCITY: f32 = 0.79;

/// The bite's share of Schelleng's maximum.
const BITE_SHARE: f32 = 0.66;
/// Outside this part of Bow Force the player wants a whistle or a scratch.
const NOTE_FORCES: Range<f32> = 0.27..0.8;
/// Below it the bite fades out, over this much of the knob.
const BITE_FADE: f32 = 0.1;
/// A string that must grow needs more force: this many times its growth in a period, as a share of
/// Schelleng's maximum.
const LEANING: f32 = 1.5;
/// The string follows a change of less than this share in a period by itself.
const SLOW_CHANGE: f32 = 0.008;
/// Each stage's time constant as the bow lifts.
const LIFT_S: f32 = 0.006;

#[derive(Zeroable)]
pub(super) struct BowArm {
    pub string: BowedString,
    pub stroke: Stroke,
    pub phrasing: Phrasing,
    pub strays: Strays,
    /// Bow Force and Bow Position for this note, from 0 to 1.
    pub force: f32,
    pub position: f32,
    /// The force's present share of Schelleng's maximum.
    pub share: f32,
    /// Samples' steps of the string in each sample.
    pub pace: usize,
    pub drive: Drive,
    is_up_bow: bool,
    /// How much softer this stroke is than the last.
    softer_nepers: f32,
    /// At middle C and the usual place, once the attack is over.
    full_speed: Speed,
    /// 1 on the string and 0 off it.
    contact: Smoother,
}

impl BowArm {
    /// Begins `stroke`, in the other direction than the last.
    pub fn begin(&mut self, stroke: Stroke, settings: &Settings, note: &NoteState) {
        let was_down = self.is_down();
        self.stroke = stroke;
        self.is_up_bow = !self.is_up_bow;
        let speed = self.shaped_speed(settings, note);
        self.softer_nepers = libm::logf((self.full_speed.now / speed).max(1.0));
        self.full_speed = Speed::at(speed);
        self.contact = Smoother::at(1.0);
        self.set_pace(1);
        if !was_down {
            self.drive.speed = Ramp::at(0.0);
            self.aim(settings, note);
            self.drive.grip_n.arrive();
            self.drive.knee.arrive();
        }
    }

    /// What a new stroke would find on a string that `rings`.
    pub fn onset(&self, rings: bool) -> Onset {
        if self.is_down() {
            Onset::Bowing
        } else if rings {
            Onset::Ringing
        } else {
            Onset::AtRest
        }
    }

    pub fn is_down(&self) -> bool {
        self.contact.value() > 0.0
    }

    /// From 1 on the string to 0 off it.
    pub fn contact(&self) -> f32 {
        self.contact.value()
    }

    /// The bow's distance from the bridge, as a share of the string.
    pub fn place(&self) -> f32 {
        bow_place(self.position) * self.string.habit.place * (1.0 + self.strays.place)
    }

    /// Whether the knobs ask for a note, and not for a whistle or a scratch.
    pub fn wants_a_note(&self) -> bool {
        NOTE_FORCES.contains(&self.force)
    }

    /// The decay rate that the left hand adds: as a stroke begins, and to let the string follow a
    /// bow that slows faster than it would die by itself.
    pub fn muting_per_s(&self) -> f32 {
        let fall = (-self.full_speed.growth - SLOW_CHANGE).max(0.0);
        self.string.hz * self.contact.value() * (self.stroke.muting(self.softer_nepers) + fall)
    }

    /// Plans the next tick.
    pub fn plan(&mut self, settings: &Settings, note: &NoteState) {
        let hz = self.string.hz;
        if let Some(kept) = self.stroke.turn(hz) {
            self.drive.speed.aim(kept * self.drive.speed.value);
            self.drive.grip_n.aim(kept * self.drive.grip_n.value);
            self.drive.knee.aim(self.drive.knee.value);
            return;
        }
        let pace = self.stroke.advance(hz, self.string.can_hurry);
        self.set_pace(pace);
        self.phrasing.tick(settings, note, self.full_speed.now);
        self.full_speed.follow(
            self.shaped_speed(settings, note) * (1.0 + self.strays.speed),
            hz,
        );
        let lifts = match self.stroke.articulation {
            Articulation::Spiccato => !note.held || self.stroke.has_ended(),
            _ => self.phrasing.has_ended(),
        };
        self.contact.follow(f32::from(!lifts), LIFT_S);
        self.aim(settings, note);
    }

    /// A bounce is too short to be shaped.
    fn shaped_speed(&self, settings: &Settings, note: &NoteState) -> f32 {
        match self.stroke.articulation {
            Articulation::Spiccato => asked_speed(settings, note),
            _ => asked_speed(settings, note) * self.phrasing.speed(settings),
        }
    }

    fn set_pace(&mut self, pace: usize) {
        self.pace = pace;
        self.drive.samples_per_s = RATE_HZ / pace as f32;
    }

    /// Takes the string that it plays from now on.
    pub fn meet(&mut self, string: BowedString) {
        self.string = string;
        self.drive.of_string.softening_s = string.softening_s;
        self.drive.of_string.yielding = YIELDING / (2.0 * string.impedance);
        self.drive.of_string.winding_per_s = WINDING * string.hz;
    }

    fn aim(&mut self, settings: &Settings, note: &NoteState) {
        let knob = settings.share(Param::BowForce);
        self.force = knob + PRESSURE * note.pressure * (1.0 - knob);
        let nearer = self.string.habit.leaning_in * (note.velocity - UNLEANED_VELOCITY);
        self.position =
            (curves::position(settings, Param::BowPosition, note) - nearer).clamp(0.0, 1.0);
        let place = self.place();
        self.share = self.share_at(place);

        let speed =
            self.full_speed.now * bass_factor(note.pitch) * power(place / USUAL_PLACE, PLACE_POWER);
        let slip_speed = speed / place * self.stroke.speed_ahead();
        let scale = self.string.scale * note.volume;
        let schelleng_maximum_n = 2.0 * self.string.impedance * scale * slip_speed;
        let direction = if self.is_up_bow { 1.0 } else { -1.0 };
        self.drive
            .speed
            .aim(direction * scale * speed * self.stroke.speed());
        self.drive
            .grip_n
            .aim(self.share * schelleng_maximum_n * self.contact.value());
        self.drive
            .knee
            .aim(scale / (1.0 / KNEE + 1.0 / (KNEE_SHARE * slip_speed)));
    }

    fn share_at(&self, place: f32) -> f32 {
        let firmness = self.string.habit.firmness * (1.0 + self.strays.force);
        let steady = bow_share(self.force, firmness, self.full_speed.now, place);
        let care = 1.0 - smoothstep((NOTE_FORCES.start - self.force) / BITE_FADE);
        let steady = steady.max(care * self.string.least_share);
        let swell = (self.full_speed.growth - SLOW_CHANGE).max(0.0);
        let leaning = steady + care * LEANING * (swell + self.stroke.growth());
        let most = BITE_SHARE.max(steady);
        let leaning = leaning.min(most);
        leaning * power(most / leaning, care * self.stroke.bite())
    }
}
