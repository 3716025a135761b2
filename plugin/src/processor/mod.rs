//! One instance's audio thread, whatever the plugin's format: a [`Player`] that follows the
//! shared parameters and tuning, obeys learned controllers, and feeds the editor.

mod output;
#[cfg(test)]
mod tests;
mod tuner;

pub use output::Output;

use crate::link::{Feed, Link};
use crate::midi::{self, Bank, Message, Player};
use crate::shared::Shared;
use crate::tuning::Client;
use dsp_core::{Event, Note, NoteId, Param, Settings};
use std::ops::Range;
use std::sync::Arc;
use tuner::Tuner;

/// The rate until the host tells its own.
const USUAL_RATE_HZ: f32 = 44_100.0;
/// The first values of a new sound have come through the host within this time.
const NEW_SOUND_S: f32 = 0.5;

/// What a message has done to the parameters, of which the host may need to hear.
#[derive(Clone, Copy, PartialEq)]
pub enum Moved {
    /// Those of this learned controller.
    Learned(u8),
    /// Those of a program.
    All,
}

/// All but `default` and [`set_rate`](Self::set_rate) are fit for the audio thread.
pub struct Processor {
    pub shared: Arc<Shared>,
    pub link: Arc<Link>,
    player: Player,
    feed: Feed,
    settings: Settings,
    /// Each parameter as it was stored when `settings` took it, so that only those that move are converted.
    seen: [Option<f32>; Param::ALL.len()],
    /// Whether the player has yet to hear of `settings`.
    has_moved: bool,
    tuner: Tuner,
    rate_hz: f32,
    /// The count of [`Shared::sound_changes`], and the frames for which a move still means a new sound.
    sound_changes: u32,
    new_sound_frames: usize,
}

impl Default for Processor {
    fn default() -> Self {
        let feed = Feed::new();
        Self {
            shared: Arc::default(),
            link: feed.link(),
            feed,
            player: Player::new(USUAL_RATE_HZ),
            settings: Settings::default(),
            seen: [None; Param::ALL.len()],
            has_moved: false,
            tuner: Tuner::new(Client::connect()),
            rate_hz: USUAL_RATE_HZ,
            sound_changes: 0,
            new_sound_frames: 0,
        }
    }
}

impl Processor {
    pub fn set_rate(&mut self, rate_hz: f32) {
        self.player.set_rate(rate_hz);
        self.feed.set_rate(rate_hz);
        self.rate_hz = rate_hz;
    }

    /// Stops all sound, and forgets notes and controllers, but no set-up or tuning.
    pub fn reset(&mut self) {
        self.follow_params();
        self.new_sound_frames = 0;
        self.player.reset();
        self.feed.mark_stale();
    }

    /// Takes the parameters as they stand now.
    fn follow_params(&mut self) {
        let params = &self.shared.params;
        for (&param, seen) in Param::ALL.iter().zip(&mut self.seen) {
            let stored = params.sounding(param);
            if seen.replace(stored) != Some(stored) {
                self.settings.set(param, params.setting(param));
            }
        }
        self.pass_on();
    }

    /// Gives the player the settings: as another sound, if one was announced and they are the first of it.
    fn pass_on(&mut self) {
        let changes = self.shared.sound_changes();
        if std::mem::replace(&mut self.sound_changes, changes) != changes {
            self.new_sound_frames = (NEW_SOUND_S * self.rate_hz) as usize;
        }
        if self.new_sound_frames == 0 {
            self.player.set(&self.settings);
        } else if self.player.change_sound(&self.settings) {
            self.new_sound_frames = 0;
        }
    }

    /// Moves `param` to a fraction of its range. All that move before the next message or frame
    /// reach the player together.
    pub fn move_param(&mut self, param: Param, fraction: f32) {
        self.shared.params.set_fraction(param, fraction);
        self.settings.set(param, self.shared.params.setting(param));
        self.seen[param as usize] = None;
        self.has_moved = true;
        self.link.request_repaint();
    }

    fn pass_on_moves(&mut self) {
        if std::mem::take(&mut self.has_moved) {
            self.pass_on();
        }
    }

    /// Takes the host's tempo, in beats a minute.
    pub fn set_tempo(&mut self, bpm: f64) {
        self.player.engine.send(Event::Tempo(bpm as f32));
    }

    /// Once before each block: takes the parameters, a loaded set-up, and what was played in the editor.
    pub fn begin_block(&mut self) {
        self.follow_params();
        self.shared.clone().set_up.take_loaded(|set_up| {
            // The parameters of its state may have come only now.
            self.follow_params();
            self.player.restore(set_up);
            self.player.set_up()
        });
        self.shared.report_set_up(&self.player.set_up());
        let Self {
            tuner,
            shared,
            settings,
            ..
        } = self;
        tuner.follow(&mut self.player.engine, shared, settings);
        self.feed.play(&mut self.player, |player, message| {
            tuner.play(player, message, 0.0, shared, settings)
        });
    }

    /// Takes a message at the next frame. A note that it starts is `detune_st` off its key.
    ///
    /// A learned controller loses its usual meaning and moves its parameters.
    pub fn take(&mut self, message: Message, detune_st: f32) -> Option<Moved> {
        self.pass_on_moves();
        self.feed.mark_stale();
        if let Message::Program(number) = message {
            return self.change_program(|bank| bank.program(number));
        }
        if let Message::Controller {
            channel,
            number: cc,
            value,
        } = message
            && midi::is_real(value)
            && !self.player.is_per_note(channel)
            && self.shared.learn.hear(cc)
        {
            for &param in Param::ALL {
                let binding = self.shared.learn.binding(param);
                if let Some(binding) = binding.filter(|binding| binding.controller == cc) {
                    self.move_param(param, binding.fraction_at(value));
                }
            }
            self.pass_on_moves();
            self.player.withdraw(cc);
            return Some(Moved::Learned(cc));
        }
        self.tuner.play(
            &mut self.player,
            message,
            detune_st,
            &self.shared,
            &self.settings,
        );
        if let Message::Controller { .. } | Message::SysEx(_) = message {
            self.shared.report_set_up(&self.player.set_up());
        }
        None
    }

    /// Loads the program that `number` finds from the present bank, if Program Change is on.
    pub fn change_program(&mut self, number: impl FnOnce(Bank) -> usize) -> Option<Moved> {
        self.pass_on_moves();
        if !self.shared.choose_program(number(self.player.bank()?)) {
            return None;
        }
        self.follow_params();
        // All its values have come, so what moves next is a knob.
        self.new_sound_frames = 0;
        self.link.request_repaint();
        Some(Moved::All)
    }

    /// Writes these frames of `output`.
    pub fn render(&mut self, output: &mut Output, frames: Range<usize>) {
        if frames.is_empty() {
            return;
        }
        self.pass_on_moves();
        self.new_sound_frames = self.new_sound_frames.saturating_sub(frames.len());
        output.fill(frames, |left, right| {
            self.player.process(left, right);
            self.feed
                .show(&mut self.player, &self.settings, left, right);
        });
    }

    /// A whole block, with each message at its own frame. Returns whether a program was chosen.
    pub fn block(
        &mut self,
        output: &mut Output,
        messages: impl Iterator<Item = (usize, Message)>,
    ) -> bool {
        let mut has_program = false;
        self.begin_block();
        let mut done = 0;
        for (frame, message) in messages {
            let frame = frame.clamp(done, output.frames());
            self.render(output, done..frame);
            has_program |= self.take(message, 0.0) == Some(Moved::All);
            done = frame;
        }
        self.render(output, done..output.frames());
        has_program
    }

    /// Whether `note` is held, or still rings.
    pub fn is_sounding(&mut self, note: Note, id: NoteId) -> bool {
        self.player.engine.is_sounding_with_id(note, id)
    }

    #[cfg(test)]
    pub fn parts(&mut self) -> (&mut Player, &mut Feed) {
        (&mut self.player, &mut self.feed)
    }
}
