//! What a mechanism or a hand does besides the stroke: each is a force on a string or on the body.

use super::curves;
use super::note::NoteState;
use crate::designs::{Knock, Release, Scale, Touch, at_pitch};
use crate::exciter::{Pulse, Stroke};
use crate::math::{curve, power};
use crate::params::{Param, Settings};

/// With a longer Release than this, a damper lands ever more gently. Voicing.
const FIRM_RELEASE_S: f32 = 0.2;

impl Scale {
    /// The factor on every force that `note` makes.
    pub(crate) fn volume(&self, note: &NoteState) -> f32 {
        note.volume * at_pitch(self.strength, note.key_pitch)
    }
}

impl Touch {
    /// At `share` of its force, on a string of `impedance` kg/s.
    pub(crate) fn stroke(&self, share: f32, impedance: f32) -> Stroke {
        Stroke {
            draw_s: self.rise_s,
            grip_kg_s: 2.0 * impedance * self.grip,
            roughness: self.roughness,
            ..Stroke::finger(share * self.force_n, self.fall_s)
        }
    }
}

impl Knock {
    /// The one that comes with `note`.
    pub(crate) fn pulse(&self, scale: &Scale, settings: &Settings, note: &NoteState) -> Pulse {
        let share = power(curves::loudness(note.velocity), self.growth);
        self.at(share, scale, settings, note).after(self.lag_s)
    }

    fn at(&self, share: f32, scale: &Scale, settings: &Settings, note: &NoteState) -> Pulse {
        Pulse::new(
            share * scale.volume(note) * scale.at(self.impulse, note.key_pitch),
            curve(settings.share(Param::Hardness), self.length_s),
        )
    }
}

/// The parts of a design that end a note.
#[derive(Clone, Copy)]
pub(crate) struct Mechanism<'a> {
    pub scale: &'a Scale,
    pub knock: &'a Knock,
    pub release: &'a Release,
}

/// What it does in one tick.
#[derive(Default)]
pub(crate) struct Noises {
    pub on_string: Option<Stroke>,
    pub on_body: Option<Pulse>,
}

/// Where one note's key and damper stand. Zeroed, they are up and down as at its start.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Action {
    has_risen: bool,
    is_damped: bool,
}

impl Action {
    /// Follows `note`, whose string now swings at `level` of a loud one's.
    pub(crate) fn follow(
        &mut self,
        mechanism: Mechanism<'_>,
        settings: &Settings,
        note: &NoteState,
        level: f32,
    ) -> Noises {
        let before = core::mem::replace(
            self,
            Self {
                has_risen: note.is_keyed() && !note.pressed,
                is_damped: note.damper > 0.0,
            },
        );
        let mut noises = Noises::default();
        if self.is_damped && !before.is_damped {
            noises.on_string = Some(mechanism.damper(settings, note, level));
        }
        if self.has_risen && !before.has_risen {
            noises.on_string = mechanism.jack(note).or(noises.on_string);
            noises.on_body = mechanism.fall(settings, note);
        }
        noises
    }
}

impl Mechanism<'_> {
    /// A faint string is stopped gently, and notes by turns from either side, so that a lifted pedal gives no one great thump.
    fn damper(&self, settings: &Settings, note: &NoteState, level: f32) -> Stroke {
        let firmness = (FIRM_RELEASE_S / settings.get(Param::Release)).min(1.0);
        let side = if note.serial.is_multiple_of(2) {
            1.0
        } else {
            -1.0
        };
        let struck = curves::loudness(note.velocity) * self.scale.volume(note);
        let share = side * firmness * libm::sqrtf(struck * level);
        self.release.damper.stroke(share, 0.0)
    }

    /// It comes from above, and slips off as hard however long the string has rung.
    fn jack(&self, note: &NoteState) -> Option<Stroke> {
        let share = -curves::loudness(note.velocity) * self.scale.volume(note);
        let jack = &self.release.jack;
        (jack.force_n > 0.0).then(|| jack.stroke(share, 0.0))
    }

    fn fall(&self, settings: &Settings, note: &NoteState) -> Option<Pulse> {
        let share = -self.release.fall * curves::loudness(note.velocity);
        let fall = self.knock.at(share, self.scale, settings, note);
        (share != 0.0).then(|| fall.after(self.release.fall_s))
    }
}
