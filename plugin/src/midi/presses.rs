//! The latest presses, and which of them a release ends.

use super::address::Address;
use super::press::{Press, Stage};
use super::{Engine, NOTE_CAPACITY};

/// Room for all that the engine remembers, and for keys that it has dropped.
const CAPACITY: usize = 2 * NOTE_CAPACITY;

/// Oldest first. It never grows, so it never allocates.
pub(super) struct Presses(Vec<Press>);

impl Presses {
    pub fn new() -> Self {
        Self(Vec::with_capacity(CAPACITY))
    }

    /// The press that must go to make room, if any must: the oldest released one, or else the oldest.
    fn next_to_go(&self) -> Option<usize> {
        let lifted = || self.0.iter().position(|old| !old.is_down());
        (self.0.len() == CAPACITY).then(|| lifted().unwrap_or(0))
    }

    /// Whether one more press would take the place of one that has yet to start.
    pub fn would_drop_waiting(&self) -> bool {
        self.next_to_go()
            .is_some_and(|index| self.0[index].is_waiting())
    }

    pub fn add(&mut self, press: Press, engine: &mut Engine) {
        // One that has ended stays for this instant, in which its release may yet come.
        self.0
            .retain(|old| old.note != press.note || old.stage != Stage::Up || old.is_waiting());
        for old in &mut self.0 {
            old.is_gone |= old.is_twin(&press);
        }
        if let Some(index) = self.next_to_go() {
            let mut old = self.0.remove(index);
            // Its own release would not find it.
            if old.is_down() {
                old.release(0.0, engine);
            }
        }
        self.0.push(press);
    }

    /// Drops the earlier presses of the keys that are about to start, unless they are still down.
    pub fn drop_replaced(&mut self) {
        for index in (0..self.0.len()).rev() {
            let old = &self.0[index];
            let replaces = |new: &Press| new.is_waiting() && new.note == old.note;
            if !old.is_down() && !old.is_waiting() && self.0.iter().any(replaces) {
                self.0.remove(index);
            }
        }
    }

    /// Notes that the engine has forgotten these presses. One that waits never starts.
    pub fn end(&mut self, is_ended: impl Fn(&Press) -> bool) {
        self.0
            .retain(|press| !(is_ended(press) && press.is_waiting()));
        for press in self.0.iter_mut().filter(|press| is_ended(press)) {
            press.let_go();
            press.is_gone = true;
        }
    }

    /// Ends the oldest press of each note at `address`, among those that wait or those that sound.
    /// Tells whether there was any.
    pub fn release_oldest(
        &mut self,
        address: Address,
        is_waiting: bool,
        velocity: f32,
        engine: &mut Engine,
    ) -> bool {
        let is_meant = |press: &Press| {
            press.is_down()
                && press.is_waiting() == is_waiting
                && address.matches(press.note, press.id)
        };
        let mut has_released = false;
        for index in (0..self.0.len()).rev() {
            let (older, rest) = self.0.split_at_mut(index);
            let press = &mut rest[0];
            if is_meant(press) && !older.iter().any(|old| is_meant(old) && old.is_twin(press)) {
                press.release(velocity, engine);
                has_released = true;
            }
        }
        has_released
    }

    /// Takes a release for a note that has ended without it, and tells whether there was one.
    pub fn settle(&mut self, address: Address) -> bool {
        let ended = self.at(address).find(|press| press.stage == Stage::Ended);
        ended.map(|press| press.stage = Stage::Up).is_some()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Press> {
        self.0.iter_mut()
    }

    pub fn at(&mut self, address: Address) -> impl Iterator<Item = &mut Press> {
        self.iter_mut()
            .filter(move |press| address.matches(press.note, press.id))
    }
}
