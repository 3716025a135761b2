//! All that crosses between the audio thread and the editor: two bounded lock-free queues, and atomics.

use crate::midi::{Message, cc};
use crate::player::Player;
use crossbeam_queue::ArrayQueue;
use dsp_core::{Event, Scene, Settings, Target};
use nice_plug::midi::{Channel, Key, NoteEvent, VoiceID};
use nice_plug_egui::RepaintNotifier;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// Samples in a frame: 85 ms, which resolves the partials of the lowest string.
pub const WINDOW: usize = 4096;
/// Pictures in a second, at most.
const FRAME_RATE_HZ: f32 = 60.0;
/// The models make nothing above 22 kHz, so from a faster host only every n-th sample is kept.
const LOWEST_KEPT_RATE_HZ: f32 = 44_100.0;
/// More clicks than a hand makes in the longest block.
const TOUCHES: usize = 16;

/// One instant of the instrument, and its latest sound.
pub struct Frame {
    pub scene: Scene,
    pub is_sounding: bool,
    /// The mean of both sides, oldest first.
    pub samples: [f32; WINDOW],
    pub rate_hz: f32,
    /// The largest sample on each side since the last frame.
    pub peaks: [f32; 2],
}

enum Touch {
    Press { key: u8, velocity: f32 },
    Strike { target: Target, velocity: f32 },
}

pub struct Link {
    /// How many windows are open.
    windows: AtomicU32,
    /// Counts blocks while a window is open, which tells it that the host is processing.
    pulse: AtomicU32,
    /// Set by a new window, which needs a picture even in silence.
    wants_frame: AtomicBool,
    /// It holds one, so nothing more is drawn until the editor has taken it.
    pub(super) frames: ArrayQueue<Frame>,
    touches: ArrayQueue<Touch>,
    /// The keys under the mouse. A release is a state and not a message, so none can be lost.
    is_down: [AtomicBool; 128],
    panic: AtomicBool,
    pub repaint: RepaintNotifier,
}

/// The editor's end. While it lives, the audio thread sends frames.
pub struct Remote(Arc<Link>);

impl Remote {
    pub fn new(link: Arc<Link>) -> Self {
        // Left over from the last window.
        link.frames.pop();
        link.wants_frame.store(true, Relaxed);
        link.windows.fetch_add(1, Relaxed);
        Self(link)
    }

    pub fn frame(&self) -> Option<Frame> {
        self.0.frames.pop()
    }

    /// A number that changes with every block.
    pub fn pulse(&self) -> u32 {
        self.0.pulse.load(Relaxed)
    }

    pub fn press(&self, key: u8, velocity: f32) {
        self.0.is_down[usize::from(key)].store(true, Relaxed);
        self.0.touches.force_push(Touch::Press { key, velocity });
    }

    pub fn release(&self, key: u8) {
        self.0.is_down[usize::from(key)].store(false, Relaxed);
    }

    pub fn strike(&self, target: Target, velocity: f32) {
        self.0
            .touches
            .force_push(Touch::Strike { target, velocity });
    }

    /// Whether a click still waits for the audio thread.
    pub fn is_waiting(&self) -> bool {
        !self.0.touches.is_empty()
    }

    pub fn withdraw(&self) {
        while self.0.touches.pop().is_some() {}
    }

    pub fn panic(&self) {
        self.withdraw();
        self.0.panic.store(true, Relaxed);
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.withdraw();
        (0..128).for_each(|key| self.release(key));
        self.0.windows.fetch_sub(1, Relaxed);
    }
}

/// The audio thread's end. With no window open, a block costs it two reads of an atomic.
pub struct Feed {
    link: Arc<Link>,
    /// Bit `n` is set while the editor's key `n` sounds.
    held: u128,
    ring: Box<[f32; WINDOW]>,
    /// Samples heard, counting those that are not kept.
    heard: usize,
    peaks: [f32; 2],
    rate_hz: f32,
    /// Samples until the next picture is due.
    wait: usize,
    /// Whether the last picture is out of date.
    is_stale: bool,
    pictured: Settings,
}

impl Default for Feed {
    fn default() -> Self {
        let link = Link {
            windows: AtomicU32::new(0),
            pulse: AtomicU32::new(0),
            wants_frame: AtomicBool::new(false),
            frames: ArrayQueue::new(1),
            touches: ArrayQueue::new(TOUCHES),
            is_down: [const { AtomicBool::new(false) }; 128],
            panic: AtomicBool::new(false),
            repaint: RepaintNotifier::new(),
        };
        Self {
            link: Arc::new(link),
            held: 0,
            ring: Box::new([0.0; WINDOW]),
            heard: 0,
            peaks: [0.0; 2],
            rate_hz: LOWEST_KEPT_RATE_HZ,
            wait: 0,
            is_stale: true,
            pictured: Settings::default(),
        }
    }
}

impl Feed {
    pub fn link(&self) -> Arc<Link> {
        self.link.clone()
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.rate_hz = rate_hz;
    }

    /// Notes a change that may make no sound, such as a keyswitch.
    pub fn touch(&mut self) {
        self.is_stale = true;
    }

    /// Before a block: plays what was played in the editor.
    pub fn play(&mut self, player: &mut Player, tuning: impl Fn(u8) -> Option<f32>) {
        if self.link.windows.load(Relaxed) == 0 && self.held == 0 {
            return;
        }
        if self.link.panic.swap(false, Relaxed) {
            // A pedal, wheel or expression that is stuck would spoil the notes to come as well.
            let resets = (0..16).map(|channel| (channel, cc::RESET_CONTROLLERS));
            for (channel, cc) in resets.chain([(0, cc::ALL_SOUND_OFF)]) {
                player.take(
                    NoteEvent::MidiCC {
                        timing: 0,
                        channel,
                        cc,
                        value: 0.0,
                    },
                    |_| None,
                );
            }
            (self.held, self.is_stale) = (0, true);
        }
        // Releases come first, so that even the shortest click sounds for a block.
        for key in 0..(u128::BITS - self.held.leading_zeros()) as u8 {
            if !self.link.is_down[usize::from(key)].load(Relaxed) {
                self.release(player, key);
            }
        }
        for _ in 0..TOUCHES {
            match self.link.touches.pop() {
                Some(Touch::Press { key, velocity }) => {
                    self.release(player, key);
                    player.take(note(key, velocity), &tuning);
                    self.held |= 1 << key;
                }
                Some(Touch::Strike { target, velocity }) => {
                    player.engine().send(Event::Strike { target, velocity })
                }
                None => break,
            }
            self.is_stale = true;
        }
    }

    fn release(&mut self, player: &mut Player, key: u8) {
        if self.held & (1 << key) != 0 {
            player.take(note(key, 0.0), |_| None);
            (self.held, self.is_stale) = (self.held & !(1 << key), true);
        }
    }

    /// After a block: keeps its sound, and sends a picture if one is due and anything has changed.
    pub fn show(&mut self, player: &mut Player, settings: &Settings, left: &[f32], right: &[f32]) {
        if self.link.windows.load(Relaxed) == 0 {
            return;
        }
        self.link.pulse.fetch_add(1, Relaxed);
        let is_sounding = !player.is_silent();
        let stride = ((self.rate_hz / LOWEST_KEPT_RATE_HZ) as usize).max(1);
        if is_sounding {
            for (left, right) in left.iter().zip(right) {
                self.ring[self.heard / stride % WINDOW] = 0.5 * (left + right);
                self.heard = (self.heard + 1) % (stride * WINDOW);
                self.peaks = [
                    self.peaks[0].max(left.abs()),
                    self.peaks[1].max(right.abs()),
                ];
            }
        }
        self.is_stale |=
            is_sounding || *settings != self.pictured || self.link.wants_frame.swap(false, Relaxed);
        let overdue = left.len().saturating_sub(self.wait);
        self.wait = self.wait.saturating_sub(left.len());
        if !self.is_stale || self.wait > 0 || self.link.frames.is_full() {
            return;
        }
        let (rate_hz, peaks) = (
            self.rate_hz / stride as f32,
            std::mem::take(&mut self.peaks),
        );
        let mut frame = Frame {
            scene: Scene::default(),
            is_sounding,
            samples: *self.ring,
            rate_hz,
            peaks,
        };
        frame
            .samples
            .rotate_left(self.heard.div_ceil(stride) % WINDOW);
        player.engine().draw(&mut frame.scene);
        if self.link.frames.push(frame).is_ok() {
            self.link.repaint.request_repaint();
            // One more picture follows the last sound, to show the instrument at rest.
            (self.is_stale, self.pictured) = (is_sounding, *settings);
            self.wait = ((self.rate_hz / FRAME_RATE_HZ) as usize).saturating_sub(overdue);
        }
    }
}

/// A key on channel 1, which comes up at a velocity of zero.
fn note(key: u8, velocity: f32) -> Message {
    NoteEvent::NoteOn {
        timing: 0,
        voice_id: VoiceID::Wildcard,
        channel: Channel::Number(0),
        key: Key::Number(key),
        velocity,
    }
}
