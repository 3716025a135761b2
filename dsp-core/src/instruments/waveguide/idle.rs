//! The strings that no key plays. They lie on the bridge and answer the others.

use super::choice::Choice;
use super::group::{LoopGroup, Mounting};
use super::plucking::overload_per_s;
use super::string::mountings;
use super::stringing::Stringing;
use crate::designs::Wire;
use crate::math::LANES;
use crate::params::{Param, Settings};
use crate::player::{Attack, IdleHand, Voice, curves};
use bytemuck::Zeroable;

/// A note this near to an idle string is played on that very string, so the idle one is stopped
/// with this decay rate. Two strings in unison would pull each other out of tune. All are stopped
/// while the body changes, as they then slide to their new pitches.
const SAME_STRING_ST: f32 = 0.5;
const TAKEN_PER_S: f32 = 80.0;
/// The pitch of a loop that a body has no string for.
const ABSENT_PITCH: f32 = 72.0;

#[derive(Zeroable)]
pub(super) struct IdleStrings {
    /// Their pitches without Tension.
    open: [f32; LANES],
    hand: IdleHand,
    mountings: [Mounting; LANES],
    wires: [Wire; LANES],
    /// What they were strung for.
    damping: f32,
}

impl IdleStrings {
    /// Starts them at rest in `group`.
    pub fn wake(
        &mut self,
        group: &mut LoopGroup,
        settings: &Settings,
        choice: &Choice,
        stringing: &Stringing,
    ) {
        *self = Self::zeroed();
        self.follow(group, settings, choice, stringing, &[], core::iter::empty());
        for lane in 0..LANES {
            group.start(lane, group.pitches.0[lane], Attack::zeroed());
        }
    }

    /// Moves on by a tick. The open strings that are `stopped` have other notes on them.
    pub fn follow(
        &mut self,
        group: &mut LoopGroup,
        settings: &Settings,
        choice: &Choice,
        stringing: &Stringing,
        voices: &[Voice],
        stopped: impl Iterator<Item = f32>,
    ) {
        let reference_st = settings.reference_st();
        let damping = curves::damping(settings);
        if core::mem::replace(&mut self.damping, damping) != damping || choice.is_changing {
            self.restring(group, choice, stringing);
        }
        let sounding = voices.iter().filter(|voice| voice.sounding);
        self.hand.follow(sounding.clone().map(Voice::damper_per_s));
        let mut taken = [false; LANES];
        let played = sounding.map(|voice| voice.note.key_pitch - reference_st);
        for pitch in played.chain(stopped) {
            for (taken, open) in taken.iter_mut().zip(self.open) {
                *taken |= (open - pitch).abs() < SAME_STRING_ST;
            }
        }
        let hand_per_s = damping.max(1.0) * choice.idle_per_s + self.hand.decay_per_s;
        let raised_st = settings.get(Param::Tension) + reference_st;
        for (lane, peak_n) in group.loops.take_peaks().into_iter().enumerate() {
            group.pitches.0[lane] = self.open[lane] + raised_st;
            let taken_per_s = if taken[lane] || choice.is_changing {
                TAKEN_PER_S
            } else {
                0.0
            };
            group.dampers_per_s.0[lane] = hand_per_s + taken_per_s + overload_per_s(peak_n);
        }
    }

    fn restring(&mut self, group: &mut LoopGroup, choice: &Choice, stringing: &Stringing) {
        let set = &choice.design.strings;
        for (lane, &pitch) in set.idle.iter().enumerate() {
            // A string that takes two loops has one in each plane.
            let is_second = lane > 0 && (pitch - set.idle[lane - 1]).abs() < SAME_STRING_ST;
            let (pitch, goal) = if pitch == 0.0 {
                (ABSENT_PITCH, Mounting::zeroed())
            } else {
                let impedance = stringing.gauge(&choice.design, pitch).impedance;
                (
                    pitch,
                    mountings(set, impedance, pitch)[usize::from(is_second)],
                )
            };
            self.open[lane] = choice.moved(self.open[lane], pitch);
            let now = &mut self.mountings[lane];
            now.impedance = choice.moved(now.impedance, goal.impedance);
            for axis in 0..2 {
                now.direction[axis] = choice.moved(now.direction[axis], goal.direction[axis]);
                now.pickup[axis] = choice.moved(now.pickup[axis], goal.pickup[axis]);
            }
            group.mount(lane, *now);
            let (wire, goal) = (&mut self.wires[lane], choice.design.scale.wire(pitch));
            *wire = Wire {
                stiffness: choice.moved(wire.stiffness, goal.stiffness),
                bass_decay: choice.moved(wire.bass_decay, goal.bass_decay),
                treble_decay: choice.moved(wire.treble_decay, goal.treble_decay),
            };
            group.wind(lane, *wire, 1.0);
        }
    }
}
