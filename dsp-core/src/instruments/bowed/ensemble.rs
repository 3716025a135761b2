//! All the bows of an instrument that bows chords.
//!
//! A bow's force is a long chain of small sums, for which its string must wait. So all strings begin
//! a step, then their bows are solved side by side, and then all end it.

use super::{BowedNote, Played};
use crate::math::Lanes;
use crate::player::BowSection;
use crate::seam::Port;
use bytemuck::Zeroable;
use fearless_simd::{Simd, f32x8, prelude::*};

/// The most voices that an instrument with an ensemble may have.
const MOST_VOICES: usize = 72;
/// The kinds of group: own strings, and stand-ins that take 2, 4 or 8 steps at up to three times their pace.
const KINDS: usize = 8;
/// Each kind may leave one group partly empty.
const GROUPS: usize = MOST_VOICES / BowSection::SEATS + KINDS;

/// Bows whose strings are of one kind, and take equally many steps in a sample.
#[derive(Zeroable)]
struct Group {
    section: BowSection,
    played: Played,
    steps: usize,
    seats: Seats,
}

/// The voice in each seat, of which so many are taken.
#[derive(Zeroable)]
struct Seats {
    voices: [usize; BowSection::SEATS],
    count: usize,
}

impl Seats {
    /// Each seat that is taken, with its voice.
    #[inline(always)]
    fn taken(&self) -> impl Iterator<Item = (usize, usize)> {
        let count = self.count.min(BowSection::SEATS);
        self.voices[..count].iter().copied().enumerate()
    }
}

impl Group {
    /// Begins a sample's first step on its stand-ins.
    #[inline(always)]
    fn begin_first_step<S: Simd>(&mut self, simd: S, bows: &mut [BowedNote]) {
        for (seat, voice) in self.seats.taken() {
            let port = bows[voice].stand_in.begin_step(simd);
            self.section.meet(seat, port);
        }
    }

    /// Ends a step on its stand-ins, and begins the next. The velocities are gathered in a register:
    /// stored one by one, they would keep the bows waiting.
    #[inline(always)]
    fn begin_next_step<S: Simd>(&mut self, simd: S, bows: &mut [BowedNote]) {
        let mut velocities = f32x8::splat(simd, 0.0);
        let mut seats_ahead = f32x8::from_slice(simd, &Lanes::INDEX.0[..BowSection::SEATS]);
        for (seat, voice) in self.seats.taken() {
            let string = &mut bows[voice].stand_in;
            string.end_step(self.section.force_n(seat));
            let velocity = f32x8::splat(simd, string.begin_step(simd).velocity);
            velocities = seats_ahead.simd_eq(0.0).select(velocity, velocities);
            seats_ahead -= 1.0;
        }
        self.section.meet_again(velocities.to_array());
    }

    #[inline(always)]
    fn end_last_step(&self, bows: &mut [BowedNote]) {
        for (seat, voice) in self.seats.taken() {
            bows[voice].stand_in.end_step(self.section.force_n(seat));
        }
    }
}

/// It has the bows for a part of a tick, from [`take`](Self::take) to [`give_back`](Self::give_back).
#[derive(Zeroable)]
pub(crate) struct Ensemble {
    groups: [Group; GROUPS],
    group_count: usize,
    most_steps: usize,
}

impl Ensemble {
    #[inline(always)]
    fn groups(&mut self) -> impl Iterator<Item = &mut Group> {
        self.groups[..self.group_count.min(GROUPS)].iter_mut()
    }

    /// Takes those `bows` of the `voices` that are on a string.
    pub fn take<const VOICES: usize>(&mut self, bows: &[BowedNote; VOICES], voices: &[usize]) {
        const { assert!(VOICES <= MOST_VOICES) };
        self.group_count = 0;
        self.most_steps = 0;
        for &voice in voices {
            let bow = &bows[voice];
            if bow.is_on_own_string() {
                self.seat(voice, bow, 1);
            } else if bow.is_on_stand_in() {
                self.seat(voice, bow, bow.player.pace() * bow.stand_in.steps());
            }
        }
    }

    fn seat(&mut self, voice: usize, bow: &BowedNote, steps: usize) {
        let suits = |group: &mut Group| {
            group.played == bow.played
                && group.steps == steps
                && group.seats.count < BowSection::SEATS
        };
        let suiting = self.groups().position(suits);
        let Some(group) = self.groups.get_mut(suiting.unwrap_or(self.group_count)) else {
            return;
        };
        if suiting.is_none() {
            group.played = bow.played;
            group.steps = steps;
            group.seats.count = 0;
            self.group_count += 1;
            self.most_steps = self.most_steps.max(steps);
        }
        group.section.take(group.seats.count, &bow.player);
        group.seats.voices[group.seats.count] = voice;
        group.seats.count += 1;
    }

    /// Gives the `bows` back after so many `samples`.
    pub fn give_back(&mut self, bows: &mut [BowedNote], samples: usize) {
        for group in self.groups() {
            for (seat, voice) in group.seats.taken() {
                group
                    .section
                    .give_back(seat, &mut bows[voice].player, samples);
            }
        }
    }

    /// Shows each bow that is on one of the instrument's own strings the `port` of its voice.
    #[inline(always)]
    pub fn meet_own_strings(&mut self, mut port: impl FnMut(usize) -> Port) {
        for group in self
            .groups()
            .filter(|group| group.played == Played::OwnString)
        {
            for (seat, voice) in group.seats.taken() {
                group.section.meet(seat, port(voice));
            }
        }
    }

    /// Moves every bow on by a sample, and the stand-ins under them.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, bows: &mut [BowedNote]) {
        for group in self.groups() {
            group.section.begin_sample();
            if group.played == Played::StandIn {
                group.begin_first_step(simd, bows);
            }
        }
        for group in self.groups() {
            group.section.step();
        }
        // Only stand-ins take more than one step.
        for step in 1..self.most_steps {
            for group in self.groups() {
                if step < group.steps {
                    group.begin_next_step(simd, bows);
                }
            }
            for group in self.groups() {
                if step < group.steps {
                    group.section.step();
                }
            }
        }
        for group in self.groups() {
            if group.played == Played::StandIn {
                group.end_last_step(bows);
            }
        }
    }

    /// Then hands the force of each bow on one of the instrument's own strings to `push`, with its voice.
    #[inline(always)]
    pub fn push_own_strings(&mut self, mut push: impl FnMut(usize, f32)) {
        for group in self
            .groups()
            .filter(|group| group.played == Played::OwnString)
        {
            for (seat, voice) in group.seats.taken() {
                push(voice, group.section.force_n(seat));
            }
        }
    }
}
