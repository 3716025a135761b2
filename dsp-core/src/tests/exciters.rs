//! Each exciter, set up from nothing but a string's pitch and impedance.

use super::strings::TestString;
use crate::TICK_S;
use crate::exciter::{Hammer, Pluck, Stroke, Throw};
use crate::math::{MIDDLE_C, Noise};
use crate::params::{Param, Settings};
use crate::player::{BowPlayer, BowedString, NoteState};
use crate::seam::Exciter;
use bytemuck::Zeroable;
use core::f32::consts::PI;

/// In m/s: the middle of Bow Speed, for the hardest middle C.
pub const BOW_SPEED: f32 = 0.3;

/// An exciter with what its player does.
pub trait Played {
    fn start(string: TestString) -> Self;

    fn tick(&mut self, _: TestString) {}

    fn exciter(&mut self) -> &mut impl Exciter;
}

fn started(stroke: Stroke) -> Pluck {
    let mut pluck = Pluck::zeroed();
    pluck.start(stroke);
    pluck
}

pub struct Picked(Pluck);

impl Played for Picked {
    fn start(string: TestString) -> Self {
        Self(started(Stroke {
            snap: 0.0,
            force_n: 2.0,
            draw_s: 0.03,
            slip_s: 1e-4,
            click: 0.26,
            grip_kg_s: 2.0 * string.impedance,
            roughness: 0.0,
            grain: 0,
        }))
    }

    fn exciter(&mut self) -> &mut impl Exciter {
        &mut self.0
    }
}

pub struct Fingered(Pluck);

impl Played for Fingered {
    fn start(_: TestString) -> Self {
        Self(started(Stroke::finger(2.0, 5e-4)))
    }

    fn exciter(&mut self) -> &mut impl Exciter {
        &mut self.0
    }
}

pub struct Hammered(Hammer);

impl Played for Hammered {
    fn start(string: TestString) -> Self {
        // It stays long enough to meet the wave that comes back from the bridge.
        let contact_s = 0.2 / string.hz();
        let mass_kg = contact_s * string.impedance;
        let stiffness = mass_kg * (PI / contact_s).powi(4) / 4.0;
        Self(Hammer::thrown(Throw {
            mass_kg,
            speed: 2.0,
            stiffness,
        }))
    }

    fn exciter(&mut self) -> &mut impl Exciter {
        &mut self.0
    }
}

fn bowed(string: TestString) -> BowedString {
    BowedString::on_bridge(string.hz(), string.impedance, 1.0)
}

pub struct Bowed {
    player: BowPlayer,
    settings: Settings,
    note: NoteState,
    ticks: usize,
    /// The last tick at which the string was not slipping once a period.
    last_unsettled: usize,
}

impl Bowed {
    /// The time from which the string has sung without a break.
    pub fn settled_s(&self) -> f32 {
        self.last_unsettled as f32 * TICK_S
    }
}

impl Played for Bowed {
    fn start(string: TestString) -> Self {
        let mut settings = Settings::default();
        settings.set(Param::Variation, 0.0);
        settings.set(Param::Phrasing, 0.0);
        // A firm bow flattens the note, and there is no finger here to raise it again.
        settings.set(Param::BowForce, 32.0);
        let note = NoteState {
            held: true,
            ..NoteState::unkeyed(MIDDLE_C, 1.0)
        };
        let mut player = BowPlayer::new(Noise::seeded(1));
        player.attack(&settings, &note, bowed(string), false);
        Self {
            player,
            settings,
            note,
            ticks: 0,
            last_unsettled: 0,
        }
    }

    fn tick(&mut self, string: TestString) {
        self.ticks += 1;
        if !self.player.picture().sings() {
            self.last_unsettled = self.ticks;
        }
        self.player
            .plan(&self.settings, &self.note, bowed(string), None);
    }

    fn exciter(&mut self) -> &mut impl Exciter {
        &mut self.player
    }
}
