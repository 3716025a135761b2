//! The pitches that MIDI's tuning messages have given.

use super::Player;
use super::channels::{CHANNELS, Channels};
use super::sysex::{Change, Octave, Program, Retune};
use crate::tuning::KEYS;
use dsp_core::{Event, Note};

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

    /// The pitch of `note`, whose key has `scale_pitch` in the scale. A channel that has chosen no program has the latest.
    pub fn pitch(&self, note: Note, scale_pitch: f32, channels: &Channels) -> f32 {
        let key = usize::from(note.key);
        let chosen = channels.tuning_program(note.channel);
        let is_chosen = |table: &&Table| chosen.is_none_or(|program| program == table.program);
        let table = self.tables.iter().rfind(is_chosen);
        let tuned = table.and_then(|table| *table.pitches.get(key)?);
        let octave = &self.octaves[usize::from(note.channel % CHANNELS)];
        tuned.unwrap_or(scale_pitch) + octave[key % octave.len()]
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

impl Player {
    /// `tuning` gives each key's pitch in the scale.
    pub(super) fn retune(&mut self, message: &Retune, tuning: impl Fn(Note) -> Option<f32>) {
        // Before the change and after it, with opposite signs, this moves each note by the difference.
        let mut add_pitches = |retuning: &Retuning, sign: f32| {
            for played in self.engine.notes().filter(|_| message.is_real_time) {
                let scale_pitch = tuning(played.note).unwrap_or(played.note.key.into());
                let pitch = retuning.pitch(played.note, scale_pitch, &self.channels);
                self.engine
                    .send_with_id(Event::Retune(played.note, sign * pitch), played.id);
            }
        };
        add_pitches(&self.retuning, -1.0);
        self.retuning.apply(&message.change);
        add_pitches(&self.retuning, 1.0);
    }
}
