//! Turns MIDI and hosts' note events into the engine's events. `docs/midi.md` has the chart.

mod bank;
pub mod cc;
mod channel;
mod channels;
mod controllers;
mod kernels;
mod keys;
mod message;
mod panner;
mod retuning;
pub mod rpn;
mod set_up;
mod sysex;
#[cfg(test)]
mod tests;

pub use bank::Bank;
pub use channels::CHANNELS;
pub use message::{Address, Message, NoteExpression, note_id};
pub use set_up::SetUp;
pub use sysex::SysEx;

use channels::Channels;
use dsp_core::{Expression, Memory, Note, Param, Settings};
use keys::{Keys, Waiting};
use panner::Panner;
use retuning::Retuning;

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

/// The engine behind its MIDI translation: what the plugin and the command both play. All messages
/// between two frames are one *instant*.
///
/// All but [`new`](Self::new) and [`set_rate`](Self::set_rate) are fit for the audio thread.
pub struct Player {
    /// For what MIDI cannot say, and for what it tells.
    pub engine: Engine,
    settings: Settings,
    channels: Channels,
    keys: Keys,
    retuning: Retuning,
    panner: Panner,
    /// The channel of this instant's keyswitch.
    switched: Option<u8>,
    bank: Bank,
}

impl Player {
    pub fn new(rate_hz: f32) -> Self {
        let settings = Settings::default();
        Self {
            engine: Engine::new(bytemuck::zeroed_box(), rate_hz, kernels::kernels()),
            settings,
            channels: Channels::new(&settings),
            keys: Keys::new(),
            retuning: Retuning::new(),
            panner: Panner::new(rate_hz),
            switched: None,
            bank: Bank::default(),
        }
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.engine.set_rate(rate_hz);
        self.panner = Panner::new(rate_hz);
        self.reset();
    }

    /// Stops all sound, and forgets notes and controllers. Zones, bend ranges and
    /// tuning stay: hosts reset often, and a controller sends those only once.
    pub fn reset(&mut self) {
        self.engine.reset();
        self.keys.clear();
        self.channels.rest();
        self.panner.reset();
        self.switched = None;
    }

    pub fn set(&mut self, settings: &Settings) {
        if self.settings == *settings {
            return;
        }
        self.settings = *settings;
        self.engine.set(settings);
        self.change(|channels| channels.set(settings));
    }

    /// The same for the settings of another sound, which leave what rings as it is. Returns whether
    /// they are another, and not the same sound in another set-up.
    pub fn change_sound(&mut self, settings: &Settings) -> bool {
        let differs = |&param: &Param| {
            !param.spec().is_set_up && settings.get(param) != self.settings.get(param)
        };
        let is_another = Param::ALL.iter().any(differs);
        if is_another {
            self.engine.change_sound(settings);
        }
        self.set(settings);
        is_another
    }

    /// The bank in which a program change chooses, unless Program Change is off.
    pub fn bank(&self) -> Option<Bank> {
        (self.settings.get(Param::ProgramChange) > 0.0).then_some(self.bank)
    }

    pub fn set_up(&self) -> SetUp {
        self.channels.set_up()
    }

    /// Takes the set-up that a project has kept.
    pub fn restore(&mut self, set_up: &SetUp) {
        let settings = self.settings;
        self.change(|channels| channels.restore(set_up, &settings));
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if left.is_empty() {
            return;
        }
        self.start_notes();
        self.engine.process(left, right);
        let held = self.engine.notes().filter(|played| played.is_held);
        self.panner
            .pass(left.len(), held.map(|played| played.note.channel));
        self.switched = None;
    }

    /// Whether `channel` carries single notes of an MPE controller.
    pub fn is_per_note(&self, channel: u8) -> bool {
        self.channels.master(channel).is_some()
    }

    /// Undoes what controller `number` has done. On MPE's member channels it keeps its meaning.
    pub fn withdraw(&mut self, number: u8) {
        self.change(|channels| {
            for channel in 0..CHANNELS {
                if channels.master(channel).is_none() {
                    channels.get_mut(channel).withdraw(number);
                }
            }
        });
    }

    /// Takes a message at the next frame. `tuning` gives each key's pitch, and a note that `message` starts is `detune_st` off it.
    pub fn take(&mut self, message: Message, tuning: impl Fn(Note) -> Option<f32>, detune_st: f32) {
        match message {
            Message::NoteOn(address, velocity) if velocity > 0.0 => {
                if let Some(note) = address.note()
                    && !self.switch(note, address.id)
                    && let Some(scale_pitch) = tuning(note)
                {
                    let note_on = Waiting {
                        note,
                        id: address.id,
                        velocity: unit(velocity),
                        scale_pitch,
                        offset_st: detune_st + self.channels.transposition_st(note.channel),
                        expression: Expression::default(),
                        release: None,
                    };
                    self.press(note_on);
                }
            }
            Message::NoteOn(address, _) => self.keys.release(address, 0.0, &mut self.engine),
            Message::NoteOff(address, velocity) => {
                self.keys.release(address, velocity, &mut self.engine)
            }
            Message::Choke(address) => self.choke(address),
            Message::Express(address, part, value) if value.is_finite() => {
                self.keys.express(address, part, value, &mut self.engine);
            }
            Message::Bend { channel, value } if value.is_finite() => {
                self.change(|all| all.get_mut(channel).bend(unit(value)));
            }
            Message::Pressure { channel, value } if is_real(value) => {
                self.change(|all| all.get_mut(channel).expression.pressure = unit(value));
            }
            // For these two, a half is the centre, and so does no harm.
            Message::Controller {
                channel,
                number,
                value,
            } if is_real(value) || (value == 0.5 && matches!(number, cc::PAN | cc::TIMBRE)) => {
                self.control(channel % CHANNELS, number, unit(value));
            }
            Message::SysEx(SysEx::Reset) => self.reset_system(),
            Message::SysEx(SysEx::Retune(change)) => self.retune(&change, tuning),
            _ => {}
        }
    }

    /// Lets `change` alter the channels, and tells the engine what has moved.
    fn change(&mut self, change: impl FnOnce(&mut Channels)) {
        let before = self.channels;
        change(&mut self.channels);
        if self.channels == before {
            return;
        }
        for channel in 0..CHANNELS {
            let states = self
                .channels
                .events(channel)
                .into_iter()
                .zip(before.events(channel));
            for (now, _) in states.filter(|(now, before)| now != before) {
                self.engine.send(now);
            }
        }
        self.panner.update(&self.channels, &mut self.engine);
    }
}
