//! Controllers, and the messages that end notes or reset.
//!
//! Each track of a song may begin with a reset, just after another track's first note. So those
//! spare what other channels have begun in the same instant.

use super::channels::{CHANNELS, Channels};
use super::{Engine, Translator, cc};
use dsp_core::Event;

impl Translator {
    pub(super) fn control(&mut self, channel: u8, number: u8, value: f32, engine: &mut Engine) {
        // The sostenuto pedal catches the keys that went down before it, even in its own instant.
        if number == cc::SOSTENUTO {
            self.start_notes(engine);
        }
        if number >= cc::ALL_SOUND_OFF {
            return self.take_mode(channel, number, engine);
        }
        let before = self.channels;
        self.change(engine, |channels| channels.control(channel, number, value));
        // As the MPE specification asks, notes end on a channel that enters or leaves a zone.
        for channel in 0..CHANNELS {
            if self.channels.master(channel) != before.master(channel) {
                self.release_channel(channel, engine);
            }
        }
    }

    /// Takes a channel mode message. That of an MPE master is for its whole zone.
    fn take_mode(&mut self, channel: u8, number: u8, engine: &mut Engine) {
        let zone = self.channels.members(channel).chain([channel]);
        let is_own = |other: u8| zone.clone().any(|own| own == other);
        if number == cc::ALL_SOUND_OFF {
            self.presses
                .end(|press| !press.is_waiting() || is_own(press.note.channel));
            return engine.send(Event::Silence);
        }
        let has_own_waiting = self
            .presses
            .iter_mut()
            .any(|press| press.is_waiting() && is_own(press.note.channel));
        if has_own_waiting {
            self.start_notes(engine);
        }
        if number == cc::RESET_CONTROLLERS {
            if self.switched.is_none_or(is_own) {
                engine.send(Event::ResetKeyswitches);
            }
            for press in self.presses.iter_mut() {
                if is_own(press.note.channel) {
                    press.reset_controllers();
                }
            }
            zone.for_each(|channel| self.channels.get_mut(channel).reset_controllers());
            self.tell(engine);
        } else if number >= cc::ALL_NOTES_OFF {
            zone.for_each(|channel| self.release_channel(channel, engine));
        }
    }

    /// Takes a GM, GS or XG reset.
    pub(super) fn reset_system(&mut self, engine: &mut Engine) {
        (0..CHANNELS).for_each(|channel| self.release_channel(channel, engine));
        // What rings out stays as it is: a note that was turned down must not come back.
        self.presses.end(|press| !press.is_waiting());
        if self.switched.is_none() {
            engine.send(Event::ResetKeyswitches);
        }
        self.retuning.clear();
        self.channels = Channels::new(&self.settings);
        self.tell(engine);
    }

    /// Lifts the keys of `channel`, except those whose notes have yet to start.
    fn release_channel(&mut self, channel: u8, engine: &mut Engine) {
        for press in self.presses.iter_mut() {
            if press.note.channel == channel && !press.is_waiting() {
                press.let_go();
            }
        }
        engine.send(Event::ReleaseAll { channel });
    }
}
