//! One stroke of the bow in time: the turn that ends the last one, the attack, and the bite.
//!
//! The attack is Guettler's (2002): a firm force and a steady acceleration, matched so that the
//! string slips once in each of its very first periods. That needs a string nearly at rest. So on a
//! ringing one the left hand lightens for an instant, and takes off most of what is left.
//!
//! All constants are voicing. Those counted in periods were found together, by a search for the
//! quickest clean start over keys, velocities, forces and places.

use crate::TICK_S;
use crate::math::smoothstep;
use crate::params::Articulation;

/// The time in which the hardest note and any short stroke reach full speed.
pub(super) const QUICKEST_ATTACK_S: f32 = 0.025;
/// The fewest periods for the hardest, and the share of those that the softest takes besides.
const ATTACK_PERIODS: f32 = 6.0;
const SOFT_ATTACK_EXTRA: f32 = 0.5;
/// The force suits the speed of this many periods later.
const FORCE_LEAD_PERIODS: f32 = 0.75;

/// The bite holds for this many periods on the softest and the hardest note, and on the hardest
/// for this time at least. Then it fades over this many periods.
const SOFT_BITE_PERIODS: f32 = 4.0;
const HARD_BITE_PERIODS: f32 = 9.0;
const HARD_BITE_S: f32 = 0.05;
const BITE_FADE_PERIODS: f32 = 9.0;
/// The share by which the hardest note's bow is faster while it bites.
const ACCENT: f32 = 0.4;

/// The bow comes to rest in this many periods before it turns, and takes this time at least.
const TURN_PERIODS: f32 = 0.5;
const TURN_S: f32 = 0.006;
/// The left hand takes this many nepers off a ringing string in each period, for this many periods.
const MUTING_NEPERS: f32 = 1.9;
const MUTING_PERIODS: f32 = 1.7;

/// Before its first slip the string is silent. For this many periods the arm and the string hurry,
/// at up to this many times their pace, so that a low note is heard this soon after its key.
const DRAW_PERIODS: f32 = 2.3;
const MOST_PACE: usize = 3;
const DRAW_S: f32 = 0.012;

/// A bouncing bow stays on the string this long.
const BOUNCE_S: f32 = 0.045;
/// On a low string any short stroke takes longer: its attack, and this many periods.
const FULL_SPEED_PERIODS: f32 = 2.0;

/// The kind of a stroke, and how it is timed.
#[derive(Clone, Copy)]
pub(super) enum Length {
    Sustained {
        attack_s: f32,
    },
    /// With its turn. One that keeps time, and that a low string cannot follow, takes whole steps of `grid_s` more.
    Tremolo {
        length_s: f32,
        grid_s: f32,
    },
    /// A factor on the usual bounce.
    Spiccato {
        stretch: f32,
    },
}

/// What a stroke finds as it begins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Onset {
    AtRest,
    Ringing,
    /// The bow is still on the string, and must turn.
    Bowing,
}

#[derive(bytemuck::Zeroable)]
pub(super) struct Stroke {
    pub articulation: Articulation,
    /// The ticks of the turn that are left.
    turn_ticks: u32,
    /// Periods since the turn.
    periods: f32,
    attack_periods: f32,
    bite_periods: f32,
    accent: f32,
    /// What is left of a short stroke.
    left_s: f32,
    grid_s: f32,
    /// The periods for which the left hand still mutes.
    muting_periods: f32,
}

impl Stroke {
    /// A stroke on a string that sounds `hz`. `hardness` is a velocity.
    pub fn new(length: Length, onset: Onset, hardness: f32, hz: f32) -> Self {
        // A short stroke has no time for a gentle start.
        let (attack_s, haste) = match length {
            Length::Sustained { attack_s } => (attack_s, hardness),
            _ => (QUICKEST_ATTACK_S, 1.0),
        };
        let fewest_periods = ATTACK_PERIODS * (1.0 + SOFT_ATTACK_EXTRA * (1.0 - haste));
        let attack_periods = (attack_s * hz).max(fewest_periods);
        let bite_periods = SOFT_BITE_PERIODS + (HARD_BITE_PERIODS - SOFT_BITE_PERIODS) * hardness;
        let vigour = hardness * hardness * hardness;
        let turn_s = if onset == Onset::Bowing {
            TURN_S.max(TURN_PERIODS / hz)
        } else {
            0.0
        };
        let (articulation, left_s, grid_s) = match length {
            Length::Sustained { .. } => (Articulation::Sustained, f32::INFINITY, 0.0),
            Length::Tremolo { length_s, grid_s } => (Articulation::Tremolo, length_s, grid_s),
            Length::Spiccato { stretch } => {
                (Articulation::Spiccato, (turn_s + BOUNCE_S) * stretch, 0.0)
            }
        };
        Self {
            articulation,
            turn_ticks: libm::roundf(turn_s / TICK_S) as u32,
            periods: 0.0,
            attack_periods,
            bite_periods: bite_periods.max(HARD_BITE_S * hz * vigour),
            accent: ACCENT * vigour,
            left_s,
            grid_s,
            muting_periods: if onset == Onset::AtRest {
                0.0
            } else {
                MUTING_PERIODS
            },
        }
    }

    /// While the bow turns: counts a tick, and gives the share of its speed and force that it keeps.
    pub fn turn(&mut self, hz: f32) -> Option<f32> {
        let left = self.turn_ticks.checked_sub(1)?;
        self.turn_ticks = left;
        self.left_s -= TICK_S;
        self.muting_periods -= hz * TICK_S;
        Some(left as f32 / (left + 1) as f32)
    }

    /// After the turn: counts a tick, and gives the samples' steps that the string takes in each sample.
    pub fn advance(&mut self, hz: f32, can_hurry: bool) -> usize {
        let pace = if can_hurry && self.periods < DRAW_PERIODS {
            (1 + (DRAW_PERIODS / (hz * DRAW_S)) as usize).min(MOST_PACE)
        } else {
            1
        };
        let periods = hz * TICK_S * pace as f32;
        self.periods += periods;
        self.left_s -= TICK_S;
        if self.left_s < 0.0 && !self.has_ended() {
            self.left_s += self.grid_s;
        }
        self.muting_periods -= periods;
        pace
    }

    /// The share of its full speed that the bow has reached.
    pub fn speed(&self) -> f32 {
        self.speed_at(self.periods)
    }

    /// The share of the full speed that its force suits.
    pub fn speed_ahead(&self) -> f32 {
        self.speed_at(self.periods + FORCE_LEAD_PERIODS)
    }

    fn speed_at(&self, periods: f32) -> f32 {
        (periods / self.attack_periods).min(1.0) * (1.0 + self.accent * self.bite())
    }

    /// The share by which the attack raises the speed in a period.
    pub fn growth(&self) -> f32 {
        let is_over = smoothstep(self.periods / self.attack_periods - 1.0);
        (1.0 - is_over) / self.periods.max(ATTACK_PERIODS)
    }

    /// How much of the bite there is, from 1 down to 0.
    pub fn bite(&self) -> f32 {
        1.0 - smoothstep((self.periods - self.bite_periods) / BITE_FADE_PERIODS)
    }

    /// The nepers that the left hand takes off in a period. It takes off `extra_nepers` more in all.
    pub fn muting(&self, extra_nepers: f32) -> f32 {
        if self.muting_periods > 0.0 {
            MUTING_NEPERS + extra_nepers / MUTING_PERIODS
        } else {
            0.0
        }
    }

    /// Whether the string has had the time for its first slips.
    pub fn has_slipped(&self) -> bool {
        self.periods > DRAW_PERIODS + 1.0
    }

    /// Whether the string has had the time to find its note.
    pub fn has_begun(&self) -> bool {
        self.periods > ATTACK_PERIODS
    }

    /// The time by which a stroke that keeps time has overrun its end.
    pub fn late_s(&self) -> f32 {
        if self.grid_s > 0.0 {
            (-self.left_s).max(0.0)
        } else {
            0.0
        }
    }

    /// Whether a short stroke is over.
    pub fn has_ended(&self) -> bool {
        self.left_s < 0.0 && self.periods > self.attack_periods + FULL_SPEED_PERIODS
    }
}
