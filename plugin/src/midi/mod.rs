//! Turns MIDI and hosts' note events into the engine's events. `docs/midi.md` has the chart.

mod address;
pub mod cc;
mod channel;
mod channels;
mod controllers;
mod expression;
mod keys;
mod panner;
mod pedals;
mod press;
mod presses;
mod retuning;
pub mod rpn;
mod set_up;
mod sysex;
#[cfg(test)]
mod tests;

pub use address::note_id;
pub use channels::CHANNELS;
pub use set_up::SetUp;
pub use sysex::SysEx;

use address::Address;
use channels::Channels;
use dsp_core::{Memory, Note, Settings};
use keys::EarlyReleases;
use nice_plug::midi::NoteEvent;
use panner::Panner;
use pedals::Pedals;
use presses::Presses;
use retuning::Retuning;

pub type Message = NoteEvent<SysEx>;
pub type Engine = dsp_core::Engine<Box<Memory>>;

/// As many notes as the engine remembers.
pub const NOTE_CAPACITY: usize = 64;

/// Whether a controller's value comes from a player. Ardour opens a project by sending exactly one
/// half for every controller, which no MIDI value is, and which would press the pedal.
pub fn is_real(value: f32) -> bool {
    value.is_finite() && value != 0.5
}

/// Holds `value` to the unit interval.
fn unit(value: f32) -> f32 {
    value.clamp(0.0, 1.0)
}

/// All messages between two frames are one *instant*.
pub struct Translator {
    settings: Settings,
    channels: Channels,
    presses: Presses,
    early_releases: EarlyReleases,
    retuning: Retuning,
    panner: Panner,
    /// What the engine was last told.
    pedals: [Pedals; CHANNELS as usize],
    /// The channel of this instant's keyswitch.
    switched: Option<u8>,
}

impl Translator {
    pub fn new(rate_hz: f32) -> Self {
        let settings = Settings::default();
        Self {
            settings,
            channels: Channels::new(&settings),
            presses: Presses::new(),
            early_releases: EarlyReleases::new(),
            retuning: Retuning::new(),
            panner: Panner::new(rate_hz),
            pedals: [Pedals::UP; CHANNELS as usize],
            switched: None,
        }
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.panner = Panner::new(rate_hz);
        self.reset();
    }

    /// Forgets notes and controllers, as an engine does that is reset. Zones, bend ranges and
    /// tuning stay: hosts reset often, and a controller sends those only once.
    pub fn reset(&mut self) {
        self.presses.end(|_| true);
        self.early_releases.clear();
        self.channels.rest();
        self.panner.reset();
        self.pedals = [Pedals::UP; CHANNELS as usize];
        self.switched = None;
    }

    pub fn set(&mut self, settings: &Settings, engine: &mut Engine) {
        if self.settings == *settings {
            return;
        }
        self.start_notes(engine);
        if settings.instrument() != self.settings.instrument() {
            self.presses.end(|_| true);
        }
        self.settings = *settings;
        self.change(engine, |channels| channels.set(settings));
    }

    pub fn set_up(&self) -> SetUp {
        self.channels.set_up()
    }

    pub fn restore(&mut self, set_up: &SetUp, engine: &mut Engine) {
        let settings = self.settings;
        self.change(engine, |channels| channels.restore(set_up, &settings));
    }

    /// Lets time pass.
    pub fn pass(&mut self, frames: usize) {
        let down = self.presses.iter_mut().filter(|press| press.is_down());
        let with_key_down = down.fold(0, |bits, press| bits | 1 << (press.note.channel % CHANNELS));
        self.panner.pass(frames, with_key_down, &self.channels);
        self.switched = None;
    }

    pub fn is_per_note(&self, channel: u8) -> bool {
        self.channels.master(channel).is_some()
    }

    /// Undoes what controller `number` has done. On MPE's member channels it keeps its meaning.
    pub fn withdraw(&mut self, number: u8, engine: &mut Engine) {
        self.change(engine, |channels| {
            for channel in 0..CHANNELS {
                if channels.master(channel).is_none() {
                    channels.get_mut(channel).withdraw(number);
                }
            }
        });
    }

    /// `tuning` gives each key's pitch, and a note that `message` starts is `detune_st` off it.
    pub fn take(
        &mut self,
        message: Message,
        tuning: impl Fn(u8) -> Option<f32>,
        detune_st: f32,
        engine: &mut Engine,
    ) {
        match message {
            NoteEvent::NoteOn {
                voice_id,
                channel,
                key,
                velocity,
                ..
            } if velocity > 0.0 => {
                let Some(key) = key.number() else { return };
                let note = Note {
                    channel: channel.number().unwrap_or(0),
                    key,
                };
                if !self.switch(note, engine)
                    && let Some(pitch) = tuning(key)
                {
                    self.press(note, voice_id, unit(velocity), pitch, detune_st, engine);
                }
            }
            NoteEvent::NoteOn { .. } => self.release(Address::of(&message), 0.0, engine),
            NoteEvent::NoteOff { velocity, .. } => {
                self.release(Address::of(&message), unit(velocity), engine);
            }
            NoteEvent::Choke { .. } => self.choke(Address::of(&message), engine),
            NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
                self.change(engine, |all| all.get_mut(channel).bend(unit(value)));
            }
            NoteEvent::MidiChannelPressure {
                channel, pressure, ..
            } if is_real(pressure) => {
                self.change(engine, |all| all.get_mut(channel).pressure = unit(pressure));
            }
            // For these two, a half is the centre, and so does no harm.
            NoteEvent::MidiCC {
                channel, cc, value, ..
            } if is_real(value) || (value == 0.5 && matches!(cc, cc::PAN | cc::TIMBRE)) => {
                self.control(channel % CHANNELS, cc, unit(value), engine);
            }
            NoteEvent::MidiSysEx { message, .. } => match &message {
                SysEx::Reset => self.reset_system(engine),
                SysEx::Retune(change) => self.retune(change, engine),
            },
            other => self.express(&other, engine),
        }
    }

    fn change(&mut self, engine: &mut Engine, change: impl FnOnce(&mut Channels)) {
        let before = self.channels;
        change(&mut self.channels);
        if self.channels != before {
            self.tell(engine);
        }
    }

    /// Tells the engine whatever has changed.
    fn tell(&mut self, engine: &mut Engine) {
        for (channel, sent) in (0..).zip(&mut self.pedals) {
            let now = self.channels.pedals(channel);
            now.moves_from(std::mem::replace(sent, now), channel)
                .for_each(|event| engine.send(event));
        }
        self.panner.update(&self.channels, engine);
        for press in self.presses.iter_mut() {
            press.update(&self.channels, engine);
        }
    }
}
