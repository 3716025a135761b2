//! A player's own vibrato on one note. It grows after the start, and no two of its swings are alike.
//!
//! All constants are voicing, beside two recorded violin lines.

use crate::TICK_S;
use crate::math::{Noise, Smoother, smoothstep};
use crate::params::{Param, Settings};
use bytemuck::Zeroable;

/// The shares by which a swing's depth and rate stray at most, and each stage's time constant as they do.
const DEPTH_STRAY: f32 = 0.55;
const RATE_STRAY: f32 = 0.14;
const STRAYING_S: f32 = 0.06;
/// The share of its growth that it keeps in a slur.
const KEPT_IN_SLUR: f32 = 0.4;
/// Each stage's time constant as the hand comes to rest after the note.
const RESTING_S: f32 = 0.06;

#[derive(Clone, Copy, Zeroable)]
pub(super) struct Vibrato {
    noise: Noise,
    /// The turns by which it leads the keyboard's even swing.
    pub lead: f32,
    /// From 0 to 1.
    grown: f32,
    resting: Smoother,
    /// The turns until the next strays are drawn.
    turns_left: f32,
    depth: Stray,
    rate: Stray,
}

#[derive(Clone, Copy, Zeroable)]
struct Stray {
    goal: f32,
    now: Smoother,
}

impl Stray {
    fn next(&mut self) -> f32 {
        self.now.follow(self.goal, STRAYING_S)
    }
}

impl Vibrato {
    /// For the note with this `serial` number, which may be `slurred` from one with another vibrato.
    pub fn new(serial: u64, slurred: Option<&Self>, settings: &Settings) -> Self {
        let mut noise = Noise::seeded(settings.seed(serial));
        let apart = noise.next().abs() * f32::from(settings.is_on(Param::Vibrato));
        Self {
            noise,
            lead: slurred.map_or(apart, |last| last.lead),
            grown: slurred.map_or(0.0, |last| KEPT_IN_SLUR * last.grown),
            ..Self::zeroed()
        }
    }

    /// Moves on by a tick. Returns its depth, as a share of the full vibrato.
    pub fn tick(&mut self, is_held: bool, settings: &Settings) -> f32 {
        let delay_s = settings.thousandths(Param::VibratoDelay).max(TICK_S);
        self.grown = (self.grown + TICK_S / delay_s).min(1.0);
        if !settings.is_on(Param::Vibrato) {
            return 0.0;
        }
        let turns = settings.get(Param::VibratoRate) * TICK_S;
        self.turns_left -= turns;
        if self.turns_left < 0.0 {
            self.turns_left += 1.0;
            self.depth.goal = DEPTH_STRAY * self.noise.next();
            self.rate.goal = RATE_STRAY * self.noise.next();
        }
        self.lead = (self.lead + turns * self.rate.next()) % 1.0;
        let moving = 1.0 - self.resting.follow(f32::from(!is_held), RESTING_S);
        settings.share(Param::Vibrato) * smoothstep(self.grown) * moving * (1.0 + self.depth.next())
    }
}
