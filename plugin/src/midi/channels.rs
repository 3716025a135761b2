//! The sixteen channels together: MPE zones, and what each channel means for its notes.

use super::channel::{Channel, Registered};
use super::set_up::SetUp;
use super::sysex::Program;
use dsp_core::{Event, Expression, Param, Settings};
use std::ops::Range;

pub const CHANNELS: u8 = 16;
/// The master channels of MPE's lower and upper zone.
const LOWER: u8 = 0;
const UPPER: u8 = CHANNELS - 1;
/// The bend of a new zone's master, from the MPE specification.
const MASTER_BEND_ST: f32 = 2.0;
/// The most that RPN 0 can say: 127 semitones and 127 cents.
const WIDEST_BEND_ST: f32 = 128.27;

/// The most members that a zone can have if the other has so many.
fn room_beside(members: u8) -> u8 {
    match members {
        0 => UPPER,
        _ => (CHANNELS - 2).saturating_sub(members),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Channels {
    all: [Channel; CHANNELS as usize],
    /// How many member channels each zone has.
    lower: u8,
    upper: u8,
    /// The parameters, as last seen. MIDI overrides each until it next moves.
    bend_range_st: f32,
    member_range_st: f32,
    mpe: bool,
}

impl Channels {
    pub fn new(settings: &Settings) -> Self {
        let mpe = settings.get(Param::Mpe) > 0.0;
        let all = [Channel::new(); CHANNELS as usize];
        let lower = if mpe { UPPER } else { 0 };
        Self {
            all,
            lower,
            upper: 0,
            bend_range_st: settings.get(Param::BendRange),
            member_range_st: settings.get(Param::MpeBendRange),
            mpe,
        }
    }

    pub fn set(&mut self, settings: &Settings) {
        let fresh = Self::new(settings);
        if fresh.mpe != self.mpe {
            self.mpe = fresh.mpe;
            self.divide(fresh.lower, fresh.upper);
            self.all
                .iter_mut()
                .for_each(|channel| channel.bend_range_st = None);
        }
        for channel in 0..CHANNELS {
            let is_member = self.master(channel).is_some();
            if fresh.usual_range_st(is_member) != self.usual_range_st(is_member) {
                self.get_mut(channel).bend_range_st = None;
            }
        }
        self.bend_range_st = fresh.bend_range_st;
        self.member_range_st = fresh.member_range_st;
    }

    fn usual_range_st(&self, is_member: bool) -> f32 {
        if is_member {
            self.member_range_st
        } else {
            self.bend_range_st
        }
    }

    /// Some MPE controllers rest CC74 in the middle, and some at 0. Where a note begins tells which.
    pub fn begin_note(&mut self, channel: u8) {
        let is_member = self.master(channel).is_some();
        let state = self.get_mut(channel);
        state.timbre_rests_low = is_member && state.expression.timbre == -1.0;
    }

    /// Puts all controllers to rest. The zones, the bend ranges and the tuning stay.
    pub fn rest(&mut self) {
        self.all = self.all.each_ref().map(Channel::at_rest);
    }

    pub fn set_up(&self) -> SetUp {
        SetUp {
            lower_members: self.lower,
            upper_members: self.upper,
            bend_ranges_st: self.all.each_ref().map(|channel| channel.bend_range_st),
            mpe: self.mpe,
            bend_range_st: self.bend_range_st,
        }
    }

    /// Takes a stored set-up. A parameter that has moved since then overrides it, as ever.
    pub fn restore(&mut self, set_up: &SetUp, settings: &Settings) {
        let lower = set_up.lower_members.min(UPPER);
        self.divide(lower, set_up.upper_members.min(room_beside(lower)));
        for (channel, range_st) in self.all.iter_mut().zip(set_up.bend_ranges_st) {
            channel.bend_range_st = range_st.map(|range_st| range_st.clamp(0.0, WIDEST_BEND_ST));
        }
        self.mpe = set_up.mpe;
        self.bend_range_st = set_up.bend_range_st;
        self.set(settings);
    }

    pub fn get_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.all[usize::from(channel % CHANNELS)]
    }

    fn get(&self, channel: u8) -> &Channel {
        &self.all[usize::from(channel % CHANNELS)]
    }

    /// The master of `channel`, if that is a member of an MPE zone.
    pub fn master(&self, channel: u8) -> Option<u8> {
        [LOWER, UPPER]
            .into_iter()
            .find(|&master| self.members(master).contains(&channel))
    }

    /// The channels that `channel` leads; none unless it is a master.
    pub fn members(&self, channel: u8) -> Range<u8> {
        match channel {
            LOWER => 1..1 + self.lower,
            UPPER => UPPER - self.upper..UPPER,
            _ => 0..0,
        }
    }

    pub fn control(&mut self, channel: u8, number: u8, value: f32) {
        match self.get_mut(channel).control(number, value) {
            // The members of a zone share one range.
            Some(Registered::BendRange(range_st)) => {
                for channel in self
                    .master(channel)
                    .map_or(channel..channel + 1, |master| self.members(master))
                {
                    self.get_mut(channel).bend_range_st = Some(range_st);
                }
            }
            Some(Registered::Zone(members)) if channel == LOWER || channel == UPPER => {
                self.set_zone(channel, members)
            }
            _ => {}
        }
    }

    /// A new zone takes its channels from the other one, and all of them start afresh.
    fn set_zone(&mut self, master: u8, members: u8) {
        let own = members.min(UPPER);
        let room = room_beside(own);
        let had_members = !self.members(master).is_empty();
        if master == LOWER {
            self.divide(own, self.upper.min(room));
        } else {
            self.divide(self.lower.min(room), own);
        }
        if had_members || own > 0 {
            for channel in self.members(master).chain([master]) {
                self.get_mut(channel).reset();
            }
        }
        if own > 0 {
            self.get_mut(master).bend_range_st = Some(MASTER_BEND_ST);
        }
    }

    /// Gives the zones so many members. A channel that enters or leaves one is reset, as its
    /// controllers would mean something else there.
    fn divide(&mut self, lower: u8, upper: u8) {
        let before = *self;
        self.lower = lower;
        self.upper = upper;
        for channel in 0..CHANNELS {
            if self.master(channel) != before.master(channel) {
                self.get_mut(channel).reset();
            }
        }
    }

    /// What `channel` itself does to its notes.
    fn own(&self, channel: u8) -> Expression {
        let state = self.get(channel);
        let usual_range_st = self.usual_range_st(self.master(channel).is_some());
        let mut own = state.expression;
        if state.timbre_rests_low {
            own.timbre = 0.5 * (own.timbre + 1.0);
        }
        own.bend = state.wheel * state.bend_range_st.unwrap_or(usual_range_st) + state.fine_st;
        own
    }

    /// What reaches every note of `channel`, even a released one.
    pub fn for_all(&self, channel: u8) -> Expression {
        self.own(self.master(channel).unwrap_or(channel))
    }

    /// The event that gives the engine the expression of `channel`. That of an MPE member is for its
    /// present note only.
    pub fn expression(&self, channel: u8) -> Event {
        let pressed = self.master(channel).map(|_| self.own(channel));
        Event::ExpressChannel {
            channel,
            all: self.for_all(channel),
            pressed: pressed.unwrap_or_default(),
        }
    }

    /// The same with its pedals, each where the deeper of its own and its master's is.
    pub fn events(&self, channel: u8) -> [Event; 4] {
        let deepest =
            |depth: fn(&Channel) -> f32| self.chain(channel).map(depth).fold(0.0, f32::max);
        [
            self.expression(channel),
            Event::HalfPedal {
                channel,
                depth: deepest(|state| state.sustain),
            },
            Event::SoftPedal {
                channel,
                depth: deepest(|state| state.soft),
            },
            Event::Sostenuto {
                channel,
                down: self.chain(channel).any(|state| state.sostenuto),
            },
        ]
    }

    /// Added to the pitch of new notes, so that they get a string to suit.
    pub fn transposition_st(&self, channel: u8) -> f32 {
        self.chain(channel).map(|state| state.coarse_st).sum()
    }

    pub fn glide_s(&self, channel: u8) -> f32 {
        self.chain(channel)
            .map(Channel::glide_s)
            .fold(0.0, f32::max)
    }

    pub fn pan(&self, channel: u8) -> f32 {
        self.chain(channel).map(|state| state.pan).sum()
    }

    pub fn tuning_program(&self, channel: u8) -> Option<Program> {
        self.chain(channel).find_map(|state| state.tuning_program)
    }

    /// `channel`, and its master if it has one.
    fn chain(&self, channel: u8) -> impl Iterator<Item = &Channel> {
        [Some(channel), self.master(channel)]
            .into_iter()
            .flatten()
            .map(|channel| self.get(channel))
    }
}
