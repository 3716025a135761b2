//! Where the pedals and controllers of one channel stand.

use super::event::Expression;

pub(super) const CHANNELS: usize = 16;
/// A pedal that is lifted leaves the dampers down for this long at least, as a real one's travel
/// does. Notation programs write a change of pedal within milliseconds.
pub(super) const PEDAL_CHANGE_S: f32 = 0.12;

/// A pedal's depth runs from 0, up, to 1.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Channel {
    pub sustain: f32,
    /// The time for which the last lift of that pedal is still under way.
    pub lift_s: f32,
    pub sostenuto: bool,
    pub soft: f32,
    /// See [`Event::ExpressChannel`](crate::Event::ExpressChannel) for these two.
    pub all: Expression,
    pub pressed: Expression,
}

pub(super) fn index(channel: u8) -> usize {
    usize::from(channel) % CHANNELS
}
