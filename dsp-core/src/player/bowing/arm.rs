//! The bowing arm: speed, force and place, from the knobs and the note.
//!
//! Force is a share of Schelleng's maximum, 2Z·v/(β·Δμ), and so means the same on every string and at
//! any speed and place. The attack is Guettler's: a firm force and a steady acceleration, matched
//! so that the string slips once in each of its very first periods.

use super::voicing::*;
use crate::TICK_S;
use crate::exciter::Bowing;
use crate::math::{MIDDLE_C, Noise, Ramp, Smoother, curve, interval_ratio, power, smoothstep};
use crate::params::{Param, Settings};
use crate::player::curves::{self, loudness};
use crate::player::note::NoteState;
use bytemuck::Zeroable;

/// What a player must know of the string under the bow.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct BowedString {
    /// What it is meant to sound as the attack begins.
    pub hz: f32,
    /// √(TρA), in kg/s.
    pub impedance: f32,
    /// Whether it may take several samples' steps in one. Only a string whose step needs no bridge can.
    pub can_hurry: bool,
}

/// What the arm should be doing at the end of a tick; see [`Bowing`].
struct Aim {
    speed: f32,
    grip_n: f32,
    knee: f32,
}

#[derive(Zeroable)]
pub(super) struct BowArm {
    /// Bow Force and Bow Position for this note, from 0 to 1.
    pub force: f32,
    pub position: f32,
    /// Samples' steps of the string in each sample.
    pub pace: usize,
    /// How far the finger has wandered.
    pub wander_st: f32,
    string: BowedString,
    /// See [`Bowing`] for these four.
    speed: Ramp,
    grip_n: Ramp,
    knee: Ramp,
    yielding: f32,
    /// Periods since the attack began, and the periods that it takes.
    periods: f32,
    attack_periods: f32,
    /// The speed that the note asks for, and as much of it as the string can follow, in m/s.
    wanted_speed: Smoother,
    reachable_speed: f32,
    /// 1 on the string and 0 off it.
    contact: Smoother,
    speed_wander: Smoother,
    pitch_wander: Smoother,
}

/// The bow's share of the string from the bridge, for Bow Position from 0 to 1.
pub(crate) fn bow_place(position: f32) -> f32 {
    curve(position, PLACE)
}

/// The force's share of Schelleng's maximum, for Bow Force from 0 to 1.
pub(crate) fn bow_share(force: f32) -> f32 {
    CLEAN * curve(force, FORCE)
}

/// The speed for a note, in m/s.
fn full_speed(settings: &Settings, note: &NoteState) -> f32 {
    let above = |least: f32, share: f32| least + (1.0 - least) * share;
    let velocity = above(SPEED_AT_NO_VELOCITY, loudness(note.velocity));
    let dynamics = above(SPEED_AT_NO_DYNAMICS, note.dynamics * note.dynamics);
    let bass_st = (MIDDLE_C - note.key_pitch).clamp(-BASS_SPEED_REACH_ST, BASS_SPEED_REACH_ST);
    curve(settings.share(Param::BowSpeed), SPEED)
        * velocity
        * dynamics
        * interval_ratio(BASS_SPEED * bass_st)
}

/// Smoothed `noise` as a deviation of `depth` at full Variation.
fn wandered(settings: &Settings, depth: f32, noise: &Smoother) -> f32 {
    depth * WANDER_GAIN * settings.share(Param::Variation) * noise.value()
}

impl BowArm {
    /// Sets the bow on `string`.
    pub fn attack(settings: &Settings, note: &NoteState, string: BowedString) -> Self {
        let attack_s = SOFT_ATTACK_S * power(HARD_ATTACK_S / SOFT_ATTACK_S, note.velocity);
        let fewest_periods = ATTACK_PERIODS * (1.0 + SOFT_ATTACK_EXTRA * (1.0 - note.velocity));
        let speed = full_speed(settings, note);
        let mut arm = Self {
            string,
            pace: 1,
            yielding: YIELDING / (2.0 * string.impedance),
            attack_periods: (attack_s * string.hz).max(fewest_periods),
            wanted_speed: Smoother::at(speed),
            reachable_speed: speed,
            contact: Smoother::at(1.0),
            ..Self::zeroed()
        };
        let aim = arm.aim(settings, note, string.hz);
        arm.speed = Ramp::at(aim.speed);
        arm.grip_n = Ramp::at(aim.grip_n);
        arm.knee = Ramp::at(aim.knee);
        arm
    }

    pub fn is_down(&self) -> bool {
        self.contact.value() > 0.0
    }

    /// The bow's distance from the bridge, as a share of the string.
    pub fn place(&self) -> f32 {
        bow_place(self.position)
    }

    /// Plans the next tick for a string that sounds `hz`.
    pub fn plan(&mut self, settings: &Settings, note: &NoteState, hz: f32, noise: &mut Noise) {
        self.pace = if self.string.can_hurry && self.periods < DRAW_PERIODS {
            (1 + (DRAW_PERIODS / (hz * DRAW_S)) as usize).min(MOST_PACE)
        } else {
            1
        };
        self.periods += hz * TICK_S * self.pace as f32;
        self.speed_wander.follow(noise.next(), WANDER_S);
        self.pitch_wander.follow(noise.next(), WANDER_S);
        self.wander_st = wandered(settings, PITCH_WANDER_ST, &self.pitch_wander);

        let aim = self.aim(settings, note, hz);
        self.speed.aim(aim.speed);
        self.grip_n.aim(aim.grip_n);
        self.knee.aim(aim.knee);
    }

    /// Moves on by a sample. `roughness` scales the grip.
    #[inline(always)]
    pub fn next(&mut self, roughness: f32) -> Bowing {
        Bowing {
            speed: self.speed.next(),
            grip_n: (self.grip_n.next() * roughness).max(0.0),
            knee: self.knee.next(),
            yielding: self.yielding,
            winding_per_s: WINDING * self.string.hz,
        }
    }

    fn aim(&mut self, settings: &Settings, note: &NoteState, hz: f32) -> Aim {
        let force = settings.share(Param::BowForce);
        self.force = force + PRESSURE * note.pressure * (1.0 - force);
        self.position = curves::position(settings, Param::BowPosition, note);
        let swell = self.follow_speed(settings, note, hz);

        // Loudness goes as speed over place, so the arm slows as it nears the bridge.
        let place = self.place();
        let speed = self.reachable_speed * libm::sqrtf(place / USUAL_PLACE);
        let reached = |periods: f32| (periods / self.attack_periods).min(1.0);
        let slip_speed = speed / place * reached(self.periods + BITE_LEAD_PERIODS);
        let schelleng_maximum_n = 2.0 * self.string.impedance * slip_speed;

        let wanted = bow_share(self.force) + LEANING * swell;
        let share = wanted + self.bite() * (BITE_FORCE - wanted);
        let contact = self.contact.follow(f32::from(note.held), LIFT_S);
        Aim {
            speed: speed * reached(self.periods),
            grip_n: share * schelleng_maximum_n * contact,
            knee: KNEE * slip_speed,
        }
    }

    /// Moves the speed on by a tick. Returns the share by which it rises in a period, past a slow swell.
    fn follow_speed(&mut self, settings: &Settings, note: &NoteState, hz: f32) -> f32 {
        let wander = wandered(settings, SPEED_WANDER, &self.speed_wander);
        let target = full_speed(settings, note) * (1.0 + wander);
        let wanted = self.wanted_speed.follow(target, SPEED_S);

        let periods = hz * TICK_S;
        let before = self.reachable_speed;
        let slowest = before / (1.0 + MOST_FALL * periods);
        let fastest = before * (1.0 + MOST_RISE * periods);
        self.reachable_speed = wanted.max(slowest).min(fastest);
        ((self.reachable_speed / before - 1.0) / periods - SLOW_SWELL).max(0.0)
    }

    /// How far the attack's bite takes the place of Bow Force, from 0 to 1.
    fn bite(&self) -> f32 {
        let faded = smoothstep(self.periods / BITE_FADE_PERIODS - 0.5);
        let from_middle = (self.force - 0.5).abs();
        let unwanted = smoothstep((from_middle - BITE_REACH) / BITE_REACH_FADE);
        (1.0 - faded) * (1.0 - unwanted)
    }
}
