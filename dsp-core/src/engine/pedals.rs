//! Where the three pedals of each channel stand.

const CHANNELS: usize = 16;

/// One channel's. A depth runs from 0, up, to 1.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct Pedals {
    pub sustain: f32,
    pub sostenuto: bool,
    pub soft: f32,
}

#[derive(bytemuck::Zeroable)]
pub(super) struct Pedalboard([Pedals; CHANNELS]);

impl Pedalboard {
    pub fn of(&self, channel: u8) -> Pedals {
        self.0[usize::from(channel) % CHANNELS]
    }

    pub fn of_mut(&mut self, channel: u8) -> &mut Pedals {
        &mut self.0[usize::from(channel) % CHANNELS]
    }

    /// The depth of the deepest sustain pedal.
    pub fn deepest(&self) -> f32 {
        self.0
            .iter()
            .map(|pedals| pedals.sustain)
            .fold(0.0, f32::max)
    }
}

/// Whether two channels have the same pedals.
pub(super) fn is_same_channel(a: u8, b: u8) -> bool {
    usize::from(a) % CHANNELS == usize::from(b) % CHANNELS
}
