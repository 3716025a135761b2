//! Where the pedals and controllers of one channel stand.

use super::event::Expression;

pub(super) const CHANNELS: usize = 16;

/// A pedal's depth runs from 0, up, to 1.
#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(super) struct Channel {
    pub sustain: f32,
    pub sostenuto: bool,
    pub soft: f32,
    /// See [`Event::ExpressChannel`](crate::Event::ExpressChannel) for these two.
    pub all: Expression,
    pub pressed: Expression,
}

pub(super) fn index(channel: u8) -> usize {
    usize::from(channel) % CHANNELS
}
