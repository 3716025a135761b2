//! The editor's end of the link.

use super::{CLICKS, Click, Frame, Link};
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
            self.frame();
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
        self.link.ends().frames.pop().ok()
    }

    /// A number that changes with every block.
    pub fn blocks(&self) -> u32 {
        self.link.blocks.load(Relaxed)
    }

    pub fn press(&self, key: u8, velocity: f32) {
        self.link.is_down[usize::from(key)].store(true, Relaxed);
        self.send(Click::Key { key, velocity });
    }

    pub fn release(&self, key: u8) {
        self.link.is_down[usize::from(key)].store(false, Relaxed);
    }

    pub fn strike(&self, target: Target, velocity: f32) {
        self.send(Click::Part { target, velocity });
    }

    /// The click is lost if the host has long stopped processing.
    fn send(&self, click: Click) {
        let mut ends = self.link.ends();
        ends.sent += u64::from(ends.clicks.push(click).is_ok());
    }

    /// Whether a click still waits for the audio thread.
    pub fn is_waiting(&self) -> bool {
        let ends = self.link.ends();
        ends.clicks.slots() < CLICKS && ends.sent > self.link.withdrawn.load(Relaxed)
    }

    /// Takes back the clicks that wait.
    pub fn withdraw(&self) {
        self.link.withdrawn.store(self.link.ends().sent, Relaxed);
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
