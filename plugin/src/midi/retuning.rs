//! The pitches that MIDI's tuning messages have given.

use super::channels::{CHANNELS, Channels};
use super::press::Press;
use super::sysex::{Change, Octave, Program, Retune};
use super::{Engine, Translator};
use crate::tuning::KEYS;

/// One tuning for each channel to choose.
const PROGRAMS: usize = CHANNELS as usize;

struct Table {
    program: Program,
    /// `None` leaves a key to the scale.
    pitches: [Option<f32>; KEYS],
}

pub(super) struct Retuning {
    /// The one that was last changed comes last. It never grows, so it never allocates.
    tables: Vec<Table>,
    octaves: [Octave; CHANNELS as usize],
}

impl Retuning {
    pub fn new() -> Self {
        Self {
            tables: Vec::with_capacity(PROGRAMS),
            octaves: Default::default(),
        }
    }

    pub fn clear(&mut self) {
        self.tables.clear();
        self.octaves = Default::default();
    }

    /// The pitch of the key of `press`. A channel that has chosen no program has the latest.
    pub fn pitch(&self, press: &Press, channels: &Channels) -> f32 {
        let key = usize::from(press.note.key);
        let chosen = channels.tuning_program(press.note.channel);
        let is_chosen = |table: &&Table| chosen.is_none_or(|program| program == table.program);
        let table = self.tables.iter().rfind(is_chosen);
        let tuned = table.and_then(|table| *table.pitches.get(key)?);
        let octave = &self.octaves[usize::from(press.note.channel % CHANNELS)];
        tuned.unwrap_or(press.scale_pitch) + octave[key % octave.len()]
    }

    fn apply(&mut self, change: &Change) {
        match change {
            Change::Keys(program, pitches) => self.write(*program, |key| pitches[key].pitch()),
            Change::Octave(program, octave) => {
                self.write(*program, |key| {
                    Some(key as f32 + octave[key % octave.len()])
                });
            }
            Change::ChannelOctave { channels, octave } => {
                for (channel, own) in self.octaves.iter_mut().enumerate() {
                    if channels >> channel & 1 == 1 {
                        *own = *octave;
                    }
                }
            }
        }
    }

    /// Gives the keys of `program` each `pitch` that there is. The oldest program makes room.
    fn write(&mut self, program: Program, pitch: impl Fn(usize) -> Option<f32>) {
        let place = self.tables.iter().position(|old| old.program == program);
        let old = place.map_or([None; KEYS], |place| self.tables.remove(place).pitches);
        if self.tables.len() == PROGRAMS {
            self.tables.remove(0);
        }
        let pitches = std::array::from_fn(|key| pitch(key).or(old[key]));
        self.tables.push(Table { program, pitches });
    }
}

impl Translator {
    pub(super) fn retune(&mut self, message: &Retune, engine: &mut Engine) {
        if !message.is_real_time {
            return self.retuning.apply(&message.change);
        }
        self.add_key_pitches(-1.0);
        self.retuning.apply(&message.change);
        self.add_key_pitches(1.0);
        self.tell(engine);
    }

    /// Before a change and after it, with opposite signs, this moves each sounding note by the difference.
    fn add_key_pitches(&mut self, sign: f32) {
        for press in self.presses.iter_mut().filter(|press| !press.is_waiting()) {
            press.retuned_st += sign * self.retuning.pitch(press, &self.channels);
        }
    }
}
