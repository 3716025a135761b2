//! All that crosses between the audio thread and the editor: two wait-free queues, and
//! atomics. The audio thread holds the [`Feed`], and each window a [`Remote`].

mod feed;
mod remote;

pub use feed::Feed;
pub use remote::Remote;

use dsp_core::{Scene, Target};
use rtrb::{Consumer, Producer};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Samples in a frame: 85 ms, which resolves the partials of the lowest string.
pub const WINDOW: usize = 4096;
/// More clicks than a hand makes in the longest block.
const CLICKS: usize = 64;

/// One instant of the instrument, and its latest sound.
pub struct Frame {
    pub scene: Scene,
    pub is_sounding: bool,
    /// The mean of both sides, oldest first.
    pub samples: [f32; WINDOW],
    pub rate_hz: f32,
    /// The largest sample on each side since the last frame.
    pub peaks: [f32; 2],
    /// The most that the limiter has taken off meanwhile.
    pub reduction_db: f32,
}

/// Something that was played with the mouse.
enum Click {
    Key { key: u8, velocity: f32 },
    Part { target: Target, velocity: f32 },
}

/// The editor's ends of the queues.
struct EditorEnds {
    /// It holds one, so nothing more is drawn until the editor has taken it.
    frames: Consumer<Frame>,
    clicks: Producer<Click>,
    /// How many clicks have gone in.
    sent: u64,
}

pub struct Link {
    /// How many windows are on the screen.
    windows: AtomicU32,
    /// Counts blocks while a window is shown, which tells it that the host is processing.
    blocks: AtomicU32,
    /// Set by a window that appears, which needs a picture even in silence.
    wants_frame: AtomicBool,
    /// The audio thread never takes this lock.
    ends: Mutex<EditorEnds>,
    /// So many of the first clicks are void, if they still wait.
    withdrawn: AtomicU64,
    /// The keys under the mouse. A release is a state and not a message, so none can be lost.
    is_down: [AtomicBool; 128],
    panic: AtomicBool,
    /// A flag that the window looks at 64 times a second.
    repaint: AtomicBool,
}

impl Link {
    fn new(frames: Consumer<Frame>, clicks: Producer<Click>) -> Self {
        Self {
            windows: AtomicU32::new(0),
            blocks: AtomicU32::new(0),
            wants_frame: AtomicBool::new(false),
            ends: Mutex::new(EditorEnds {
                frames,
                clicks,
                sent: 0,
            }),
            withdrawn: AtomicU64::new(0),
            is_down: [const { AtomicBool::new(false) }; 128],
            panic: AtomicBool::new(false),
            repaint: AtomicBool::new(false),
        }
    }

    fn ends(&self) -> MutexGuard<'_, EditorEnds> {
        self.ends.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_watched(&self) -> bool {
        self.windows.load(Relaxed) > 0
    }

    /// Has the window painted again, if it is on the screen. It is fit for the audio thread.
    pub fn request_repaint(&self) {
        self.repaint.fetch_or(self.is_watched(), Relaxed);
    }

    /// Has the window painted again, though it may think itself hidden.
    pub fn force_repaint(&self) {
        self.repaint.store(true, Relaxed);
    }

    /// For the window.
    pub fn take_repaint_request(&self) -> bool {
        self.repaint.swap(false, Relaxed)
    }

    #[cfg(test)]
    pub fn has_frame(&self) -> bool {
        !self.ends().frames.is_empty()
    }
}
