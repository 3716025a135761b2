//! The audio thread's end of the link.

use super::{CLICKS, Click, Frame, Link, WINDOW};
use crate::midi::{Address, CHANNELS, Message, Player, cc};
use dsp_core::{Event, Note, NoteId, Scene, Settings};
use rtrb::{Consumer, Producer, RingBuffer};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// Pictures in a second, at most.
const FRAME_RATE_HZ: f32 = 60.0;
/// The models make nothing above 22 kHz, so from a faster host only every n-th sample is kept.
const LOWEST_KEPT_RATE_HZ: f32 = 44_100.0;

/// With no window on the screen, a block costs it two reads of an atomic.
pub struct Feed {
    link: Arc<Link>,
    frames: Producer<Frame>,
    clicks: Consumer<Click>,
    /// How many clicks have come out.
    taken: u64,
    /// Bit `n` is set while the editor's key `n` sounds.
    held: u128,
    ring: Box<[f32; WINDOW]>,
    /// Samples heard, counting those that are not kept.
    heard: usize,
    peaks: [f32; 2],
    reduction_db: f32,
    rate_hz: f32,
    /// Samples until the next picture is due.
    wait: usize,
    /// Whether the last picture is out of date.
    is_stale: bool,
    pictured: Settings,
}

impl Feed {
    pub fn new() -> Self {
        let (frames, shown_frames) = RingBuffer::new(1);
        let (made_clicks, clicks) = RingBuffer::new(CLICKS);
        Self {
            link: Arc::new(Link::new(shown_frames, made_clicks)),
            frames,
            clicks,
            taken: 0,
            held: 0,
            ring: Box::new([0.0; WINDOW]),
            heard: 0,
            peaks: [0.0; 2],
            reduction_db: 0.0,
            rate_hz: LOWEST_KEPT_RATE_HZ,
            wait: 0,
            is_stale: true,
            pictured: Settings::default(),
        }
    }

    pub fn link(&self) -> Arc<Link> {
        self.link.clone()
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.rate_hz = rate_hz;
    }

    /// Notes a change that may make no sound, such as a keyswitch.
    pub fn mark_stale(&mut self) {
        self.is_stale = true;
    }

    /// Before a block: plays what was played in the editor. `take` tunes and plays a key.
    pub fn play(&mut self, player: &mut Player, mut take: impl FnMut(&mut Player, Message)) {
        if !self.link.is_watched() && self.held == 0 {
            return;
        }
        if self.link.panic.swap(false, Relaxed) {
            self.silence(player);
        }
        // Releases come first, so that even the shortest click sounds for a block.
        for key in 0..(u128::BITS - self.held.leading_zeros()) as u8 {
            if !self.link.is_down[usize::from(key)].load(Relaxed) {
                self.release(player, key);
            }
        }
        for _ in 0..CLICKS {
            let Ok(click) = self.clicks.pop() else { break };
            self.taken += 1;
            match click {
                _ if self.taken <= self.link.withdrawn.load(Relaxed) => {}
                Click::Key { key, velocity } => {
                    self.release(player, key);
                    take(player, note(key, velocity));
                    self.held |= 1 << key;
                }
                Click::Part { target, velocity } => {
                    player.engine.send(Event::Strike { target, velocity });
                }
            }
            self.is_stale = true;
        }
    }

    fn silence(&mut self, player: &mut Player) {
        // A pedal, wheel or expression that is stuck would spoil the notes to come as well.
        for channel in 0..CHANNELS {
            player.take(controller(channel, cc::RESET_CONTROLLERS), |_| None, 0.0);
        }
        player.take(controller(0, cc::ALL_SOUND_OFF), |_| None, 0.0);
        self.held = 0;
        self.is_stale = true;
    }

    fn release(&mut self, player: &mut Player, key: u8) {
        if self.held & (1 << key) != 0 {
            player.take(note(key, 0.0), |_| None, 0.0);
            self.held &= !(1 << key);
            self.is_stale = true;
        }
    }

    /// After a block: keeps its sound, and sends a picture if one is due and anything has changed.
    pub fn show(&mut self, player: &mut Player, settings: &Settings, left: &[f32], right: &[f32]) {
        if !self.link.is_watched() {
            return;
        }
        self.link.blocks.fetch_add(1, Relaxed);
        let is_sounding = !player.engine.is_silent();
        if is_sounding {
            self.keep(left, right);
            let reduction_db = player.engine.limiter_reduction_db();
            self.reduction_db = self.reduction_db.max(reduction_db);
        }
        self.is_stale |=
            is_sounding || *settings != self.pictured || self.link.wants_frame.swap(false, Relaxed);
        let overdue = left.len().saturating_sub(self.wait);
        self.wait = self.wait.saturating_sub(left.len());
        if !self.is_stale || self.wait > 0 || self.frames.is_full() {
            return;
        }
        let frame = self.picture(player);
        if self.frames.push(frame).is_ok() {
            self.link.request_repaint();
            // One more picture follows the last sound, to show the instrument at rest.
            self.is_stale = is_sounding;
            self.pictured = *settings;
            self.wait = ((self.rate_hz / FRAME_RATE_HZ) as usize).saturating_sub(overdue);
        }
    }

    /// How many of the host's samples make one that is kept.
    fn stride(&self) -> usize {
        ((self.rate_hz / LOWEST_KEPT_RATE_HZ) as usize).max(1)
    }

    fn keep(&mut self, left: &[f32], right: &[f32]) {
        let stride = self.stride();
        for (left, right) in left.iter().zip(right) {
            self.ring[self.heard / stride % WINDOW] = 0.5 * (left + right);
            self.heard = (self.heard + 1) % (stride * WINDOW);
            self.peaks[0] = self.peaks[0].max(left.abs());
            self.peaks[1] = self.peaks[1].max(right.abs());
        }
    }

    fn picture(&mut self, player: &mut Player) -> Frame {
        let stride = self.stride();
        let mut frame = Frame {
            scene: Scene::default(),
            is_sounding: !player.engine.is_silent(),
            samples: *self.ring,
            rate_hz: self.rate_hz / stride as f32,
            peaks: std::mem::take(&mut self.peaks),
            reduction_db: std::mem::take(&mut self.reduction_db),
        };
        frame
            .samples
            .rotate_left(self.heard.div_ceil(stride) % WINDOW);
        player.engine.draw(&mut frame.scene);
        frame
    }
}

/// A key on channel 1, which comes up at a velocity of zero.
fn note(key: u8, velocity: f32) -> Message {
    Message::NoteOn(
        Address::of(Note { channel: 0, key }, NoteId::default()),
        velocity,
    )
}

fn controller(channel: u8, number: u8) -> Message {
    Message::Controller {
        channel,
        number,
        value: 0.0,
    }
}
