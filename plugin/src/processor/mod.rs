//! One instance's audio thread, whatever the plugin's format: a [`Player`] that follows the
//! shared parameters and tuning, obeys learned controllers, and feeds the editor.

mod output;
#[cfg(test)]
mod tests;

pub use output::Output;

use crate::link::{Feed, Link};
use crate::midi::{self, Message, Player};
use crate::shared::Shared;
use dsp_core::{Event, Note, NoteId, Param, Settings};
use std::ops::Range;
use std::sync::Arc;

/// The rate until the host tells its own.
const USUAL_RATE_HZ: f32 = 44_100.0;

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
        }
    }
}

impl Processor {
    pub fn set_rate(&mut self, rate_hz: f32) {
        self.player.set_rate(rate_hz);
        self.feed.set_rate(rate_hz);
    }

    /// Stops all sound, and forgets notes and controllers, but no set-up or tuning.
    pub fn reset(&mut self) {
        self.follow_params();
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
        self.player.set(&self.settings);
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
            self.player.set(&self.settings);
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
        let tuning = |key| self.shared.pitch_on_root(key, self.settings.root_st());
        self.feed.play(&mut self.player, tuning);
    }

    /// Takes a message at the next frame. A note that it starts is `detune_st` off its key.
    ///
    /// A learned controller loses its usual meaning and moves its parameters. Its number is returned.
    pub fn take(&mut self, message: Message, detune_st: f32) -> Option<u8> {
        self.pass_on_moves();
        self.feed.mark_stale();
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
            return Some(cc);
        }
        let tuning = |key| self.shared.pitch_on_root(key, self.settings.root_st());
        self.player.take(message, tuning, detune_st);
        if let Message::Controller { .. } | Message::SysEx(_) = message {
            self.shared.report_set_up(&self.player.set_up());
        }
        None
    }

    /// Writes these frames of `output`.
    pub fn render(&mut self, output: &mut Output, frames: Range<usize>) {
        if frames.is_empty() {
            return;
        }
        self.pass_on_moves();
        output.fill(frames, |left, right| {
            self.player.process(left, right);
            self.feed
                .show(&mut self.player, &self.settings, left, right);
        });
    }

    /// A whole block, with each message at its own frame.
    pub fn block(&mut self, output: &mut Output, messages: impl Iterator<Item = (usize, Message)>) {
        self.begin_block();
        let mut done = 0;
        for (frame, message) in messages {
            let frame = frame.clamp(done, output.frames());
            self.render(output, done..frame);
            self.take(message, 0.0);
            done = frame;
        }
        self.render(output, done..output.frames());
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
