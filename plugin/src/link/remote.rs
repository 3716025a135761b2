//! The editor's end of the link.

use super::{Click, Frame, Link};
use dsp_core::Target;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// While it lives and is shown, the audio thread sends frames.
pub struct Remote {
    link: Arc<Link>,
    is_shown: bool,
}

impl Remote {
    pub fn new(link: Arc<Link>) -> Self {
        let mut remote = Self {
            link,
            is_shown: false,
        };
        remote.show();
        remote
    }

    /// Asks for frames, beginning with a fresh one.
    pub fn show(&mut self) {
        if !std::mem::replace(&mut self.is_shown, true) {
            self.link.frames.pop();
            self.link.wants_frame.store(true, Relaxed);
            self.link.windows.fetch_add(1, Relaxed);
        }
    }

    /// Stops the frames, and lets go of every key.
    pub fn hide(&mut self) {
        if std::mem::replace(&mut self.is_shown, false) {
            self.withdraw();
            (0..128).for_each(|key| self.release(key));
            self.link.windows.fetch_sub(1, Relaxed);
        }
    }

    pub fn frame(&self) -> Option<Frame> {
        self.link.frames.pop()
    }

    /// A number that changes with every block.
    pub fn blocks(&self) -> u32 {
        self.link.blocks.load(Relaxed)
    }

    pub fn press(&self, key: u8, velocity: f32) {
        self.link.is_down[usize::from(key)].store(true, Relaxed);
        self.link.clicks.force_push(Click::Key { key, velocity });
    }

    pub fn release(&self, key: u8) {
        self.link.is_down[usize::from(key)].store(false, Relaxed);
    }

    pub fn strike(&self, target: Target, velocity: f32) {
        self.link
            .clicks
            .force_push(Click::Part { target, velocity });
    }

    /// Whether a click still waits for the audio thread.
    pub fn is_waiting(&self) -> bool {
        !self.link.clicks.is_empty()
    }

    /// Takes back the clicks that wait.
    pub fn withdraw(&self) {
        while self.link.clicks.pop().is_some() {}
    }

    pub fn panic(&self) {
        self.withdraw();
        self.link.panic.store(true, Relaxed);
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.hide();
    }
}
