//! The way between the window and the host's main thread. The audio thread has no part in it.
//!
//! On X11 the window has a thread of its own, from which the host must not be called. So a request
//! waits here, and the host is asked for a callback. Elsewhere the window runs on the main thread.

use super::system::HAS_OWN_THREAD;
use crate::editor::CallMainThread;
use egui::Vec2;
use keyboard_types::{Key, KeyState, KeyboardEvent};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Tells the host that the project has changed. Only the main thread may call it.
pub type MarkChanged = Arc<dyn Fn() + Send + Sync>;

/// Which keystrokes are the editor's. The others are the host's shortcuts.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum WantedKeys {
    #[default]
    None,
    /// The browser needs the keyboard, but the transport must start and stop while presets are tried.
    AllButSpace,
    All,
}

pub struct Mailbox {
    /// There is none where the window runs on the main thread, or has no host.
    caller: Option<Mutex<CallMainThread>>,
    post: Mutex<Post>,
    has_changed: AtomicBool,
    mark_changed: MarkChanged,
}

#[derive(Default)]
struct Post {
    /// In points.
    wanted_size: Option<Vec2>,
    wanted_keys: WantedKeys,
    /// Keys that have come through the host.
    keys: Vec<KeyboardEvent>,
}

impl Mailbox {
    pub fn new(caller: Option<CallMainThread>, mark_changed: MarkChanged) -> Self {
        Self {
            caller: caller.filter(|_| HAS_OWN_THREAD).map(Mutex::new),
            post: Mutex::default(),
            has_changed: AtomicBool::new(false),
            mark_changed,
        }
    }

    /// Whether the main thread takes the wanted size. If not, the window does, and resizes itself.
    ///
    /// baseview resizes its window and then tells the host. On X11, JUCE hosts put an embedded
    /// window back as soon as it changes, and the two then fight. So there the host is asked first.
    pub fn asks_host_first(&self) -> bool {
        self.caller.is_some()
    }

    pub fn post_size(&self, points: Vec2) {
        self.post().wanted_size = Some(points);
        self.call_main_thread();
    }

    pub fn take_size(&self) -> Option<Vec2> {
        self.post().wanted_size.take()
    }

    /// Has the host told that the project has changed.
    pub fn post_change(&self) {
        self.has_changed.store(true, Relaxed);
        if !self.call_main_thread() {
            self.deliver_change();
        }
    }

    /// For the main thread.
    pub fn deliver_change(&self) {
        if self.has_changed.swap(false, Relaxed) {
            (self.mark_changed)();
        }
    }

    pub fn want_keys(&self, wanted: WantedKeys) {
        self.post().wanted_keys = wanted;
    }

    /// Takes a key from the host, and returns whether it is the editor's.
    ///
    /// Not every host passes releases on, so each press counts as a whole stroke.
    pub fn post_key(&self, event: KeyboardEvent) -> bool {
        let mut post = self.post();
        let is_wanted = match post.wanted_keys {
            WantedKeys::None => false,
            WantedKeys::AllButSpace => event.key != Key::Character(" ".into()),
            WantedKeys::All => true,
        };
        if is_wanted && event.state == KeyState::Down {
            let release = KeyboardEvent {
                state: KeyState::Up,
                ..event.clone()
            };
            post.keys.extend([event, release]);
        }
        is_wanted
    }

    pub fn take_keys(&self) -> Vec<KeyboardEvent> {
        std::mem::take(&mut self.post().keys)
    }

    /// Returns whether a callback will come.
    pub fn call_main_thread(&self) -> bool {
        let Some(caller) = &self.caller else {
            return false;
        };
        if let Ok(mut caller) = caller.lock() {
            caller();
        }
        true
    }

    fn post(&self) -> MutexGuard<'_, Post> {
        self.post.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
