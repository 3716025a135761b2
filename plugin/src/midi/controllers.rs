//! Controllers, and the messages that end notes or reset.
//!
//! Each track of a song may begin with a reset, just after another track's first note. So those
//! spare what other channels have begun in the same instant.

use super::channels::{CHANNELS, Channels};
use super::{Player, cc};
use dsp_core::Event;

impl Player {
    pub(super) fn control(&mut self, channel: u8, number: u8, value: f32) {
        // The sostenuto pedal catches the keys that went down before it, even in its own instant.
        if number == cc::SOSTENUTO {
            self.start_notes();
        }
        self.bank.control(number, (127.0 * value).round() as u8);
        if number >= cc::ALL_SOUND_OFF {
            return self.take_mode(channel, number);
        }
        let before = self.channels;
        self.change(|channels| channels.control(channel, number, value));
        // As the MPE specification asks, notes end on a channel that enters or leaves a zone.
        for channel in 0..CHANNELS {
            if self.channels.master(channel) != before.master(channel) {
                self.engine.send(Event::ReleaseAll { channel });
            }
        }
    }

    /// Takes a channel mode message. That of an MPE master is for its whole zone.
    fn take_mode(&mut self, channel: u8, number: u8) {
        let zone = self.channels.members(channel).chain([channel]);
        let is_own = |other: u8| zone.clone().any(|own| own == other);
        if number == cc::ALL_SOUND_OFF {
            self.keys.waiting.retain(|own| !is_own(own.note.channel));
            return self.engine.send(Event::Silence);
        }
        if self.keys.waiting.iter().any(|own| is_own(own.note.channel)) {
            self.start_notes();
        }
        if number >= cc::ALL_NOTES_OFF {
            zone.for_each(|channel| self.engine.send(Event::ReleaseAll { channel }));
        } else if number == cc::RESET_CONTROLLERS {
            if self.switched.is_none_or(is_own) {
                self.engine.send(Event::ResetKeyswitches);
            }
            let before = self.channels;
            self.change(|all| {
                zone.clone()
                    .for_each(|channel| all.get_mut(channel).reset_controllers());
            });
            for played in self
                .engine
                .notes()
                .filter(|played| is_own(played.note.channel))
            {
                let mut own = played.expression;
                own.pressure = 0.0;
                // What rings out must not come back if it was faded.
                let [old, new] =
                    [&before, &self.channels].map(|all| all.for_all(played.note.channel));
                if !played.is_pressed && old.dynamics * old.breath < new.dynamics * new.breath {
                    own.dynamics *= old.dynamics;
                    own.breath *= old.breath;
                }
                self.engine
                    .send_with_id(Event::Express(played.note, own), played.id);
            }
        }
    }

    /// Takes a GM, GS or XG reset.
    pub(super) fn reset_system(&mut self) {
        (0..CHANNELS).for_each(|channel| self.engine.send(Event::ReleaseAll { channel }));
        // What rings out stays as it is: a note that was turned down must not come back.
        for played in self.engine.notes() {
            let kept = played
                .expression
                .and(self.channels.for_all(played.note.channel));
            self.engine
                .send_with_id(Event::Express(played.note, kept), played.id);
        }
        if self.switched.is_none() {
            self.engine.send(Event::ResetKeyswitches);
        }
        self.retuning.clear();
        self.bank = Default::default();
        let fresh = Channels::new(&self.settings);
        self.change(|all| *all = fresh);
    }
}
