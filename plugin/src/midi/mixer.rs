//! One volume and one pan for all channels, whose notes share one body.

use super::channels::{CHANNELS, Channels, Mix};
use dsp_core::Event;

/// A channel still plays this long after its last note, so that its rests do not move the level.
const LINGER_S: f32 = 1.0;

pub(super) struct Mixer {
    linger_frames: usize,
    /// The frames for which each channel still plays.
    left: [usize; CHANNELS as usize],
    /// The channel of the latest note, which plays for good.
    latest: u8,
    /// What the engine was last told.
    sent: Mix,
}

impl Mixer {
    pub fn new(rate_hz: f32) -> Self {
        Self {
            linger_frames: (LINGER_S * rate_hz) as usize,
            left: Default::default(),
            latest: 0,
            sent: Mix::NEUTRAL,
        }
    }

    pub fn reset(&mut self) {
        self.left = Default::default();
        self.latest = 0;
        self.sent = Mix::NEUTRAL;
    }

    pub fn start_note(&mut self, channel: u8) {
        self.latest = channel % CHANNELS;
        self.left[usize::from(self.latest)] = self.linger_frames;
    }

    /// Lets time pass, while bit `n` of `keyed` says that channel `n` has a key down.
    pub fn pass(&mut self, frames: usize, keyed: u16, channels: &Channels) {
        for (channel, left) in (0..).zip(&mut self.left).filter(|(_, left)| **left > 0) {
            let is_held = keyed >> channel & 1 == 1
                || (*left == self.linger_frames && channels.pedals(channel).hold());
            *left = if is_held {
                self.linger_frames
            } else {
                left.saturating_sub(frames)
            };
        }
    }

    /// The event for a change of the mix: the gain of the loudest channel that plays, and their mean pan.
    pub fn update(&mut self, channels: &Channels) -> Option<Event> {
        let playing = (0..CHANNELS)
            .filter(|&channel| channel == self.latest || self.left[usize::from(channel)] > 0);
        let mut gain = 0.0;
        let mut pans = 0.0;
        let mut count = 0.0;
        for mix in playing.map(|channel| channels.mix(channel)) {
            gain = mix.gain.max(gain);
            pans += mix.pan;
            count += 1.0;
        }
        let pan = pans / count;
        let mix = Mix { gain, pan };
        (std::mem::replace(&mut self.sent, mix) != mix).then_some(Event::Mix { gain, pan })
    }

    /// The factor on the velocity of a note of `channel`. A stroke's level goes about as its square.
    pub fn softening(&self, channel: u8, channels: &Channels) -> f32 {
        let own = channels.mix(channel).gain;
        let loudest = self.sent.gain;
        if own < loudest {
            (own / loudest).sqrt()
        } else {
            1.0
        }
    }
}
