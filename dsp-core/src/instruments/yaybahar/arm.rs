//! The bowing arm: it does what a player does, so that a plain key gives a good note.
//!
//! Force is a share of Schelleng's maximum, 2Z·v/(β·Δμ), and so means the same on every key and at
//! any speed and place. The attack is Guettler's: a firm force and a steady acceleration, matched
//! so that the string slips once in each of its very first periods.

use crate::contact::Bowing;
use crate::instruments::{NoteState, voice};
use crate::math::{Noise, Smoother, curve, power, smoothstep};
use crate::params::{Param, Settings};
use crate::{STEP_S, TICK, TICK_S};
use bytemuck::Zeroable;

/// The share of Schelleng's maximum at the middle of Bow Force, and its factors along the knob.
const CLEAN: f32 = 0.309;
const FORCE: [f32; 5] = [0.15, 0.64, 1.0, 1.6, 7.0];
/// The share of the rest of that knob that full pressure adds.
const PRESSURE: f32 = 0.6;
/// In m/s along Bow Speed, at full velocity.
const SPEED: [f32; 3] = [0.04, 0.3, 0.9];
/// The doublings of that speed for each octave under middle C: low notes radiate less.
const BASS_SPEED: f32 = 0.14;
/// Shares of the string from the bridge along Bow Position.
const PLACE: [f32; 3] = [0.06, 0.11, 0.2];
/// The friction's knee, as a share of the speed at which the string slips.
const KNEE: f32 = 0.0489;
/// The mobility that twisting adds to the string's own, and the rate at which the twist winds up,
/// in each period. These two, the knee and the bite were found together, by a search for the
/// quickest clean start over keys, velocities, forces and places.
const YIELDING: f32 = 0.243;
const WINDING: f32 = 7.78;

/// The time in which the hardest and the softest note reach full speed, and the fewest periods
/// for the hardest; the softest takes half as many again.
const ATTACK_S: [f32; 2] = [0.025, 0.16];
const ATTACK_PERIODS: f32 = 5.34;
/// The attack starts with the force that suits the speed this many periods later,
const BITE_PERIODS: f32 = 0.343;
/// at this share of Schelleng's maximum, and gives way to Bow Force over this many periods.
const BITE_FORCE: f32 = 0.666;
const BITE_ENDS_PERIODS: f32 = 11.2;
/// Each stage's time constant as the bow lifts, and as the speed follows a slur's new velocity.
const LIFT_S: f32 = 0.006;
const SPEED_S: f32 = 0.012;
/// Before its first slip the string is silent. For this many periods the arm and the string hurry,
/// at up to this many times their pace, so that a low note is heard this soon after its key.
const DRAW_PERIODS: f32 = 1.3;
const MOST_PACE: usize = 3;
const DRAW_S: f32 = 0.008;
/// At full Variation: how far the speed wanders as a share, and the pitch in semitones; each stage's
/// time constant; and the factor that brings the smoothed noise back to a deviation of about 1.
const WANDER: [f32; 2] = [0.12, 0.05];
const WANDER_S: f32 = 0.07;
const WANDER_GAIN: f32 = 24.0;
/// The speed falls and rises at most by these shares in a period: the string cannot follow more.
/// In a swell the arm leans in, by this many times that share of Schelleng's maximum.
const MOST_CHANGE: [f32; 2] = [0.05, 0.12];
const LEANING: f32 = 2.7;
/// A rise of less than this share in a period needs none.
const SLOW_SWELL: f32 = 0.01;

#[derive(Zeroable)]
pub(super) struct Arm {
    /// Bow Force and Bow Position for this note, from 0 to 1.
    pub force: f32,
    pub position: f32,
    now: Bowing,
    /// The change of speed, grip and knee in each sample.
    slopes: [f32; 3],
    /// Since the attack began, and the periods that it takes.
    periods: f32,
    attack_periods: f32,
    speed: Smoother,
    reachable_speed: f32,
    /// 1 on the string and 0 off it.
    contact: Smoother,
    wander: [Smoother; 2],
    /// Steps of the string in each sample.
    pub pace: usize,
    /// How far the finger has wandered, in semitones.
    pub wander_st: f32,
}

pub(crate) fn bow_place(position: f32) -> f32 {
    curve(position, PLACE)
}

pub(crate) fn bow_share(force: f32) -> f32 {
    CLEAN * curve(force, FORCE)
}

/// The speed for a note, in m/s.
fn full_speed(settings: &Settings, touch: &NoteState) -> f32 {
    let dynamics = 0.01 + 0.99 * touch.dynamics * touch.dynamics;
    curve(settings.share(Param::BowSpeed), SPEED)
        * (0.06 + 0.94 * voice::loudness(touch.velocity))
        * dynamics
        * libm::exp2f(BASS_SPEED * (60.0 - touch.key_pitch.clamp(24.0, 96.0)) / 12.0)
}

impl Arm {
    /// Sets the bow on a string that sounds `hz`.
    pub fn attack(settings: &Settings, touch: &NoteState, hz: f32) -> Self {
        let attack_s = ATTACK_S[1] * power(ATTACK_S[0] / ATTACK_S[1], touch.velocity);
        let speed = full_speed(settings, touch);
        let mut arm = Self {
            attack_periods: (attack_s * hz).max(ATTACK_PERIODS * (1.5 - 0.5 * touch.velocity)),
            speed: Smoother::at(speed),
            reachable_speed: speed,
            contact: Smoother::at(1.0),
            ..Self::zeroed()
        };
        arm.now = arm.bowing(settings, touch, hz);
        arm
    }

    pub fn is_down(&self) -> bool {
        self.contact.value() > 0.0
    }

    /// The bow's distance from the bridge, as a share of the string.
    pub fn place(&self) -> f32 {
        bow_place(self.position)
    }

    fn wandered(&self, settings: &Settings, which: usize) -> f32 {
        WANDER[which] * WANDER_GAIN * settings.share(Param::Variation) * self.wander[which].value()
    }

    fn bowing(&mut self, settings: &Settings, touch: &NoteState, hz: f32) -> Bowing {
        let force = settings.share(Param::BowForce);
        self.force = force + PRESSURE * touch.pressure * (1.0 - force);
        self.position = (settings.share(Param::BowPosition) - 0.5 * touch.timbre).clamp(0.0, 1.0);
        let [fall, rise] = MOST_CHANGE.map(|share| 1.0 + share * hz * TICK_S);
        let before = self.reachable_speed;
        let wanted_speed = full_speed(settings, touch) * (1.0 + self.wandered(settings, 0));
        self.reachable_speed = self
            .speed
            .follow(wanted_speed, SPEED_S)
            .max(before / fall)
            .min(before * rise);
        let swell = ((self.reachable_speed / before - 1.0) / (hz * TICK_S) - SLOW_SWELL).max(0.0);

        // Loudness goes as speed over place, so the arm slows as it nears the bridge.
        let speed = self.reachable_speed * libm::sqrtf(self.place() / PLACE[1]);
        let reached = |periods: f32| (periods / self.attack_periods).min(1.0);
        let slip_speed = speed / self.place() * reached(self.periods + BITE_PERIODS);
        // Far from the middle of Bow Force the player wants a whistle or a scratch, not a bite.
        let from_middle = 2.0 * self.force - 1.0;
        let bite = (1.0 - smoothstep(self.periods / BITE_ENDS_PERIODS - 0.5))
            * (1.0 - smoothstep(4.0 * from_middle.abs() - 2.0));
        let wanted = bow_share(self.force) + LEANING * swell;
        let share = wanted + bite * (BITE_FORCE - wanted);
        let contact = self
            .contact
            .follow(if touch.held { 1.0 } else { 0.0 }, LIFT_S);
        Bowing {
            speed: speed * reached(self.periods),
            grip: share * slip_speed * contact,
            knee: KNEE * slip_speed,
            yielding: YIELDING,
            winding: (WINDING * hz * STEP_S).min(0.5),
        }
    }

    /// Plans the next tick for a string that sounds `hz`.
    pub fn plan(&mut self, settings: &Settings, touch: &NoteState, hz: f32, noise: &mut Noise) {
        self.pace = if self.periods < DRAW_PERIODS {
            (1 + (DRAW_PERIODS / (hz * DRAW_S)) as usize).min(MOST_PACE)
        } else {
            1
        };
        self.periods += hz * TICK_S * self.pace as f32;
        self.wander
            .iter_mut()
            .for_each(|wander| _ = wander.follow(noise.next(), WANDER_S));
        self.wander_st = self.wandered(settings, 1);
        let now = self.now;
        let next = self.bowing(settings, touch, hz);
        self.slopes = [
            next.speed - now.speed,
            next.grip - now.grip,
            next.knee - now.knee,
        ]
        .map(|change| change / TICK as f32);
    }

    /// Moves on by a sample. `roughness` scales the grip.
    #[inline(always)]
    pub fn next(&mut self, roughness: f32) -> Bowing {
        let now = &mut self.now;
        now.speed += self.slopes[0];
        now.grip += self.slopes[1];
        now.knee += self.slopes[2];
        Bowing {
            grip: (now.grip * roughness).max(0.0),
            ..*now
        }
    }
}
