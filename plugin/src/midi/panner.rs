//! One pan for all channels, whose notes share one body.

use super::Engine;
use super::channels::{CHANNELS, Channels};
use dsp_core::Event;

/// A channel still plays this long after its last note, so that its rests do not move the sound.
const LINGER_S: f32 = 1.0;

pub(super) struct Panner {
    linger_frames: usize,
    /// The frames for which each channel still plays.
    frames_left: [usize; CHANNELS as usize],
    /// The channel of the latest note, which plays for good.
    latest: u8,
    /// What the engine was last told.
    sent: f32,
}

impl Panner {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            linger_frames: (LINGER_S * rate_hz) as usize,
            frames_left: Default::default(),
            latest: 0,
            sent: 0.0,
        }
    }

    pub fn reset(&mut self) {
        self.frames_left = Default::default();
        self.latest = 0;
        self.sent = 0.0;
    }

    pub fn start_note(&mut self, channel: u8) {
        self.latest = channel % CHANNELS;
        self.frames_left[usize::from(self.latest)] = self.linger_frames;
    }

    /// Lets time pass, while the `holding` channels have a note held.
    pub fn pass(&mut self, frames: usize, holding: impl Iterator<Item = u8>) {
        self.frames_left = self.frames_left.map(|left| left.saturating_sub(frames));
        for channel in holding {
            self.frames_left[usize::from(channel % CHANNELS)] = self.linger_frames;
        }
    }

    /// Tells the engine if the mean pan of the channels that play has changed.
    pub fn update(&mut self, channels: &Channels, engine: &mut Engine) {
        let playing = (0..CHANNELS).filter(|&channel| {
            channel == self.latest || self.frames_left[usize::from(channel)] > 0
        });
        let pans = playing.map(|channel| channels.pan(channel));
        let pan = pans.clone().sum::<f32>() / pans.count() as f32;
        if std::mem::replace(&mut self.sent, pan) != pan {
            engine.send(Event::Mix { gain: 1.0, pan });
        }
    }
}
