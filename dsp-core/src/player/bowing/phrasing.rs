//! How the player shapes a note with the bow's speed: its rise, its swell, the dip of a slur and its taper.
//! The force follows the speed, so the tone does too. None of it needs to know how long the note will be.
//!
//! All constants are voicing, beside recorded notes of a cello and an erhu, and two violin lines.

use super::stroke::QUICKEST_ATTACK_S;
use crate::TICK_S;
use crate::math::{Noise, Smoother, from_db, power, smoothstep};
use crate::params::{Param, Settings};
use crate::player::note::NoteState;
use bytemuck::Zeroable;
use core::f32::consts::PI;

/// Where velocity decides, the softest note rises for this much longer than the hardest.
const SOFT_RISE_S: f32 = 0.46;
/// In a quick passage a rise takes at most this share of the time since the last note.
const RISE_IN_PASSAGE: f32 = 0.7;
/// A note must speak at once. So within this time the bow reaches a share of its speed, and then
/// gathers the rest evenly. That share falls as the first power of the whole rise where velocity
/// decides, and as the second where Attack does.
const SPEAKING_S: f32 = 0.03;
const SPEAKING_POWERS: [f32; 2] = [0.35, 0.7];

/// A swell is a chain of moves. Each has a goal in dB at full Phrasing, and a length in seconds. The last two alternate.
const SWELL: [(f32, f32); 4] = [(3.5, 0.85), (-4.0, 1.5), (2.5, 1.3), (-2.5, 1.5)];
/// Where it starts, for the softest and the hardest note.
const SWELL_FROM_DB: [f32; 2] = [-3.5, 1.5];
/// The player expects a note to last as the one before did. Under this length its first two moves shrink with it, to this share at most.
const LONG_NOTE_S: f32 = 1.8;
const QUICKEST_SWELL: f32 = 0.3;
/// The share by which each goal and length strays at most.
const SWELL_STRAY: f32 = 0.35;
/// Each stage's time constant as the swell gives way to a controller, and as it comes back.
const YIELDING_S: f32 = 0.03;
const RETURNING_S: f32 = 0.25;

/// A slur's dip at full Phrasing, and its length.
const DIP_DB: f32 = -9.0;
const DIP_S: f32 = 0.1;
/// A taper's depth, its length at full Phrasing, and the most that it takes beside its note's.
const TAPER_DB: f32 = -14.0;
const TAPER_S: f32 = 0.22;
const TAPER_SHARE: f32 = 0.3;

/// At full Phrasing the bow turns after this much hair. Even a slow one does, as if it had this speed in m/s.
const BOW_M: f32 = 0.55;
const SLOWEST_BOW: f32 = 0.12;

fn swell_from_db(note: &NoteState) -> f32 {
    let [softest, hardest] = SWELL_FROM_DB;
    softest + (hardest - softest) * note.velocity * note.velocity
}

#[derive(Zeroable)]
struct Swell {
    /// The present move's place in the chain.
    stage: usize,
    from_db: f32,
    to_db: f32,
    length_s: f32,
    elapsed_s: f32,
    /// The factor on the lengths of the first two moves.
    stretch: f32,
}

impl Swell {
    fn new(note: &NoteState, from_db: f32, noise: &mut Noise) -> Self {
        let stretch = (note.since_last_s / LONG_NOTE_S).clamp(QUICKEST_SWELL, 1.0);
        Self::at_stage(0, from_db, stretch, noise)
    }

    fn at_stage(stage: usize, from_db: f32, stretch: f32, noise: &mut Noise) -> Self {
        let (to_db, length_s) = SWELL[stage % SWELL.len()];
        let stretch = if stage < 2 { stretch } else { 1.0 };
        Self {
            stage,
            from_db,
            to_db: to_db * (1.0 + SWELL_STRAY * noise.next()),
            length_s: stretch * length_s * (1.0 + SWELL_STRAY * noise.next()),
            elapsed_s: 0.0,
            stretch,
        }
    }

    fn tick(&mut self, noise: &mut Noise) {
        self.elapsed_s += TICK_S;
        if self.elapsed_s > self.length_s {
            let is_last = self.stage + 1 == SWELL.len();
            let next = if is_last {
                self.stage - 1
            } else {
                self.stage + 1
            };
            *self = Self::at_stage(next, self.to_db, self.stretch, noise);
        }
    }

    fn now_db(&self) -> f32 {
        self.from_db + (self.to_db - self.from_db) * smoothstep(self.elapsed_s / self.length_s)
    }
}

/// The shape of one note, or of several in a slur.
#[derive(Zeroable)]
pub(super) struct Phrasing {
    noise: Noise,
    /// Of the note that it shapes.
    serial: u64,
    /// The time in which the bow reaches its speed, and the share of that which has passed.
    rise_s: f32,
    risen: f32,
    /// The share of its speed that the bow has once the note speaks.
    pub speaking_share: f32,
    swell: Swell,
    /// From 0 to 1: how far it has given way to a controller.
    yielded: Smoother,
    /// What is left of a slur's dip, and what has passed of the taper, from 0 to 1.
    dip: f32,
    tapered: f32,
    used_m: f32,
}

impl Phrasing {
    /// For a `note` that gets a stroke of its own. `slowness` is the player's factor on a rise that velocity decides.
    pub fn new(settings: &Settings, note: &NoteState, slowness: f32) -> Self {
        let squared = note.velocity * note.velocity;
        let rise_s = if settings.is_on(Param::Attack) {
            settings.thousandths(Param::Attack)
        } else {
            let soft_s = slowness * SOFT_RISE_S * (1.0 - squared * squared);
            QUICKEST_ATTACK_S + soft_s.min(RISE_IN_PASSAGE * note.since_last_s)
        };
        let speaking_power = SPEAKING_POWERS[usize::from(settings.is_on(Param::Attack))];
        // Apart from the vibrato, whose seed is the number itself.
        let mut noise = Noise::seeded(!settings.seed(note.serial));
        let swell = Swell::new(note, swell_from_db(note), &mut noise);
        Self {
            noise,
            serial: note.serial,
            rise_s,
            speaking_share: power((SPEAKING_S / rise_s).min(1.0), speaking_power),
            swell,
            yielded: Smoother::at(f32::from(note.is_led)),
            ..Self::zeroed()
        }
    }

    /// The time in which the note speaks.
    pub fn speaking_s(&self) -> f32 {
        self.rise_s.min(SPEAKING_S)
    }

    /// Moves on by a tick, in which the bow has this `speed`.
    pub fn tick(&mut self, settings: &Settings, note: &NoteState, speed: f32) {
        let amount = settings.share(Param::Phrasing);
        if note.held && core::mem::replace(&mut self.serial, note.serial) != note.serial {
            self.dip = 1.0;
            // The dip hides the fall to a new swell's start.
            self.swell = Swell::new(
                note,
                0.5 * (self.swell.now_db() + swell_from_db(note)),
                &mut self.noise,
            );
        }
        self.risen = (self.risen + TICK_S / self.rise_s).min(1.0);
        self.swell.tick(&mut self.noise);
        let time_s = if note.is_led { YIELDING_S } else { RETURNING_S };
        self.yielded.follow(f32::from(note.is_led), time_s);
        self.dip = (self.dip - TICK_S / DIP_S).max(0.0);
        self.used_m += amount * speed.max(SLOWEST_BOW) * TICK_S;

        let taper_s = (amount * TAPER_S).min(TAPER_SHARE * note.age_s) * (1.0 - note.haste());
        self.tapered = if note.held {
            0.0
        } else if note.choked || !note.is_keyed() || taper_s < TICK_S {
            1.0
        } else {
            (self.tapered + TICK_S / taper_s).min(1.0)
        };
    }

    /// The factor on the bow's speed.
    pub fn speed(&self, settings: &Settings) -> f32 {
        let amount = settings.share(Param::Phrasing);
        let own = 1.0 - self.yielded.value();
        let mut lacking = 0.0;
        if self.risen < 1.0 {
            lacking = (1.0 - self.speaking_share) * (1.0 - self.risen);
        }
        if !settings.is_on(Param::Attack) {
            lacking *= own;
        }
        if amount == 0.0 {
            return 1.0 - lacking;
        }
        let dip_db = DIP_DB * libm::sinf(PI * self.dip * self.dip);
        let taper_db = TAPER_DB * self.tapered * self.tapered;
        (1.0 - lacking) * from_db(amount * (own * self.swell.now_db() + dip_db + taper_db))
    }

    pub fn has_ended(&self) -> bool {
        self.tapered == 1.0
    }

    /// Whether the bow has come to its end. If so, it counts as turned.
    pub fn runs_out(&mut self) -> bool {
        let has_run_out = self.used_m > BOW_M;
        if has_run_out {
            self.used_m = 0.0;
        }
        has_run_out
    }
}
