//! Turns MIDI and hosts' note events into the engine's events. `docs/midi.md` has the chart.

pub mod cc;
mod channel;
mod channels;
mod mixer;
mod notes;
mod pedals;

pub use notes::CAPACITY as NOTE_CAPACITY;

use channels::{CHANNELS, Channels};
use dsp_core::{Event, Note, Settings};
use mixer::Mixer;
use nice_plug::midi::NoteEvent;
use notes::{Address, Press, Presses};
use pedals::Pedals;

pub type Message = NoteEvent<()>;

/// Whether a controller's value comes from a player. Ardour opens a project by sending exactly one
/// half for every controller, which no MIDI value is, and which would press the pedal.
pub fn is_real(value: f32) -> bool {
    value.is_finite() && value != 0.5
}

fn unit(value: f32) -> f32 {
    value.clamp(0.0, 1.0)
}

/// Takes the engine's events.
pub trait Sink: FnMut(Event) {}
impl<F: FnMut(Event)> Sink for F {}

pub struct Translator {
    settings: Settings,
    channels: Channels,
    presses: Presses,
    mixer: Mixer,
    /// What the engine was last told.
    pedals: [Pedals; CHANNELS as usize],
}

impl Translator {
    pub fn new(rate_hz: f32) -> Self {
        let settings = Settings::default();
        let channels = Channels::new(&settings);
        let presses = Presses::new();
        Self {
            settings,
            channels,
            presses,
            mixer: Mixer::new(rate_hz),
            pedals: [Pedals::UP; CHANNELS as usize],
        }
    }

    pub fn set_rate(&mut self, rate_hz: f32) {
        self.mixer = Mixer::new(rate_hz);
        self.reset();
    }

    /// Forgets all that has come by MIDI, as an engine does that is reset.
    pub fn reset(&mut self) {
        self.presses.clear();
        self.channels = Channels::new(&self.settings);
        self.mixer.reset();
        self.pedals = [Pedals::UP; CHANNELS as usize];
    }

    pub fn set(&mut self, settings: &Settings, send: &mut impl Sink) {
        if self.settings != *settings {
            self.start_notes(send);
            self.settings = *settings;
            self.change(send, |channels| channels.set(settings));
        }
    }

    /// Lets time pass.
    pub fn pass(&mut self, frames: usize) {
        let down = self.presses.iter_mut().filter(|press| press.down);
        let keyed = down.fold(0, |bits, press| bits | 1 << (press.note.channel % CHANNELS));
        self.mixer.pass(frames, keyed, &self.channels);
    }

    pub fn is_per_note(&self, channel: u8) -> bool {
        self.channels.master(channel).is_some()
    }

    /// Undoes what controller `number` has done. On MPE's member channels it keeps its meaning.
    pub fn withdraw(&mut self, number: u8, send: &mut impl Sink) {
        self.change(send, |channels| {
            for channel in 0..CHANNELS {
                if channels.master(channel).is_none() {
                    channels.get_mut(channel).withdraw(number);
                }
            }
        });
    }

    pub fn take(
        &mut self,
        message: Message,
        tuning: impl Fn(u8) -> Option<f32>,
        send: &mut impl Sink,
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
                self.press(note, voice_id.id(), unit(velocity), tuning(key), send);
            }
            NoteEvent::NoteOn {
                voice_id,
                channel,
                key,
                ..
            } => self.release(Address::new(voice_id, channel, key), 0.0, send),
            NoteEvent::NoteOff {
                voice_id,
                channel,
                key,
                velocity,
                ..
            } => {
                self.release(Address::new(voice_id, channel, key), unit(velocity), send);
            }
            NoteEvent::Choke {
                voice_id,
                channel,
                key,
                ..
            } => {
                self.start_notes(send);
                for press in self.presses.at(Address::new(voice_id, channel, key)) {
                    press.down = false;
                    send(Event::Choke(press.note));
                }
            }
            NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
                self.change(send, |channels| channels.get_mut(channel).bend(unit(value)));
            }
            NoteEvent::MidiChannelPressure {
                channel, pressure, ..
            } if is_real(pressure) => {
                self.change(send, |channels| {
                    channels.get_mut(channel).pressure = unit(pressure)
                });
            }
            // For these two, a half is the centre, and so does no harm.
            NoteEvent::MidiCC {
                channel, cc, value, ..
            } if is_real(value) || (value == 0.5 && matches!(cc, cc::PAN | cc::TIMBRE)) => {
                self.control(channel % CHANNELS, cc, unit(value), send);
            }
            other => self.express(other, send),
        }
    }

    /// Starts the notes of this frame. They have waited because hosts send a note's first
    /// expressions after it, and it should start at those values rather than slide there.
    pub fn start_notes(&mut self, send: &mut impl Sink) {
        let mut starts = false;
        for press in self
            .presses
            .iter_mut()
            .filter(|press| press.waiting.is_some())
        {
            self.mixer.start_note(press.note.channel);
            starts = true;
        }
        if !starts {
            return;
        }
        self.mixer.update(&self.channels).map(&mut *send);
        for press in self
            .presses
            .iter_mut()
            .filter(|press| press.waiting.is_some())
        {
            let softening = self.mixer.softening(press.note.channel, &self.channels);
            if let Some(start) = &mut press.waiting {
                start.velocity *= softening;
            }
            send(Event::Portamento(self.channels.glide_s(press.note.channel)));
            press.update(&self.channels).map(&mut *send);
        }
    }

    fn press(
        &mut self,
        note: Note,
        id: Option<i32>,
        velocity: f32,
        pitch: Option<f32>,
        send: &mut impl Sink,
    ) {
        if self.settings.instrument().keyswitch(note.key).is_some() {
            // It does not wait, so it governs the notes of its own frame, in whatever order they came.
            return send(Event::NoteOn {
                note,
                pitch: note.key.into(),
                velocity,
                expression: Default::default(),
            });
        }
        let Some(pitch) = pitch else { return };
        if self.presses.is_full() {
            self.start_notes(send);
        }
        self.presses.add(Press::new(
            note,
            id,
            pitch + self.channels.transposition_st(note.channel),
            velocity,
        ));
    }

    fn release(&mut self, address: Address, velocity: f32, send: &mut impl Sink) {
        self.start_notes(send);
        let mut down = self.presses.at(address).filter(|press| press.down);
        // The engine counts the presses of a key, and may hold one that is forgotten here.
        if let Some(note) = address.note() {
            down.next().into_iter().for_each(|press| press.down = false);
            return send(Event::Release { note, velocity });
        }
        for press in down {
            press.down = false;
            send(Event::Release {
                note: press.note,
                velocity,
            });
        }
    }

    fn express(&mut self, message: Message, send: &mut impl Sink) {
        let (address, value, apply): (_, _, fn(&mut Press, f32)) = match message {
            NoteEvent::PolyTuning {
                voice_id,
                channel,
                key,
                tuning,
                ..
            } => (
                Address::new(voice_id, channel, key),
                tuning,
                |press, value| press.own.bend = value,
            ),
            NoteEvent::PolyPressure {
                voice_id,
                channel,
                key,
                pressure,
                ..
            } => (
                Address::new(voice_id, channel, key),
                pressure,
                |press, value| press.own.pressure = unit(value),
            ),
            NoteEvent::PolyBrightness {
                voice_id,
                channel,
                key,
                brightness,
                ..
            } => (
                Address::new(voice_id, channel, key),
                brightness,
                |press, value| press.own.timbre = 2.0 * unit(value) - 1.0,
            ),
            NoteEvent::PolyVibrato {
                voice_id,
                channel,
                key,
                vibrato,
                ..
            } => (
                Address::new(voice_id, channel, key),
                vibrato,
                |press, value| press.own.vibrato = unit(value),
            ),
            NoteEvent::PolyExpression {
                voice_id,
                channel,
                key,
                expression,
                ..
            } => (
                Address::new(voice_id, channel, key),
                expression,
                |press, value| press.own.dynamics = unit(value),
            ),
            NoteEvent::PolyVolume {
                voice_id,
                channel,
                key,
                gain,
                ..
            } => (
                Address::new(voice_id, channel, key),
                gain,
                |press, value| press.gain = unit(value),
            ),
            _ => return,
        };
        for press in self.presses.at(address).filter(|_| value.is_finite()) {
            apply(press, value);
            if press.waiting.is_none() {
                press.update(&self.channels).map(&mut *send);
            }
        }
    }

    fn control(&mut self, channel: u8, number: u8, value: f32, send: &mut impl Sink) {
        // The sostenuto pedal catches the keys that went down before it, even in its own frame.
        if number == cc::SOSTENUTO {
            self.start_notes(send);
        }
        if number < cc::ALL_SOUND_OFF {
            return self.change(send, |channels| channels.control(channel, number, value));
        }
        // Each track of a song may begin with these, just after another track's first note.
        let members = self.channels.members(channel);
        let is_own =
            |press: &Press| press.note.channel == channel || members.contains(&press.note.channel);
        if number == cc::ALL_SOUND_OFF {
            self.presses
                .retain(|press| press.waiting.is_some() && !is_own(press));
            return send(Event::Silence);
        }
        if self
            .presses
            .iter_mut()
            .any(|press| press.waiting.is_some() && is_own(press))
        {
            self.start_notes(send);
        }
        for channel in self.channels.members(channel).chain([channel]) {
            let presses = self
                .presses
                .iter_mut()
                .filter(|press| press.note.channel == channel);
            if number == cc::RESET_CONTROLLERS {
                presses.for_each(|press| press.own.pressure = 0.0);
                self.channels.control(channel, number, value);
            } else if number >= cc::ALL_NOTES_OFF {
                presses.for_each(|press| press.down = false);
                send(Event::ReleaseAll { channel });
            }
        }
        self.tell(send);
    }

    fn change(&mut self, send: &mut impl Sink, change: impl FnOnce(&mut Channels)) {
        let before = self.channels;
        change(&mut self.channels);
        if self.channels != before {
            self.tell(send);
        }
    }

    /// Tells the engine whatever has changed.
    fn tell(&mut self, send: &mut impl Sink) {
        for (channel, sent) in (0..).zip(&mut self.pedals) {
            let now = self.channels.pedals(channel);
            now.moves_from(std::mem::replace(sent, now), channel)
                .for_each(&mut *send);
        }
        self.mixer.update(&self.channels).map(&mut *send);
        let started = self
            .presses
            .iter_mut()
            .filter(|press| press.waiting.is_none());
        started
            .filter_map(|press| press.update(&self.channels))
            .for_each(send);
    }
}
