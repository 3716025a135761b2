//! The demos' notation. A line that starts with `#` is a comment; the rest is words, read in turn.
//!
//! | Word | Meaning |
//! | --- | --- |
//! | `C4`, `Ab3+C4`, `-` | A note (C4 is key 60), a chord, a rest |
//! | `C4:1.5@80` | With a length in beats and a velocity; each holds until the next |
//! | `C4*8@50>90` | Eight times, from one velocity to another |
//! | `[Sukui]` | A keyswitch |
//! | `hold=0.9` | The share of their length for which keys stay down; above 1 they overlap |
//! | `roll=0.05` | The beats between the notes of a chord |
//! | `tempo=96`, `channel=2` | Beats a minute from here, in all parts; this part's MIDI channel |
//! | `cc1=40`, `bend=-1`, `tension=2` | A controller; the wheel in semitones; an offset to a parameter |
//! | `cc1=40/2` | Any of those three, reached over two beats while the music goes on |
//! | `pedal` | Changes the sustain pedal, just after the next note |
//! | `part`, `\|` | Goes back to the start, for another hand; a bar line, for the eye |

use crate::Tune;
use anyhow::{Context, Result, ensure};
use dsp_core::{Instrument, Param};
use std::collections::BTreeMap;

/// The messages in each beat of a controller's ramp.
const RAMP_STEPS: f64 = 48.0;
/// How long a pedal change keeps the foot up: enough for the dampers to land.
const PEDAL_UP_BEATS: f64 = 0.3;

/// The upper halves of MIDI's status bytes.
const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROLLER: u8 = 0xb0;
const PITCH_BEND: u8 = 0xe0;
/// The sustain pedal's controller.
const SUSTAIN: u8 = 64;

struct Tempo {
    from_beat: f64,
    beats_a_minute: f64,
}

/// Times are in beats until the end, when all tempos are known.
struct Writer {
    tune: Tune,
    tempos: Vec<Tempo>,
    /// Where each control was last left.
    controls: BTreeMap<String, f64>,
    part: Part,
}

struct Part {
    now: f64,
    channel: u8,
    length: f64,
    velocity: f64,
    hold: f64,
    roll: f64,
}

const NEW_PART: Part = Part {
    now: 0.0,
    channel: 0,
    length: 1.0,
    velocity: 80.0,
    hold: 1.0,
    roll: 0.0,
};

pub(crate) fn parse(text: &str, instrument: Instrument) -> Result<Tune> {
    let mut writer = Writer {
        tune: Tune::default(),
        tempos: Vec::new(),
        controls: BTreeMap::new(),
        part: NEW_PART,
    };
    for (number, line) in (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.starts_with('#'))
    {
        for word in line.split_whitespace() {
            writer
                .word(word, instrument)
                .with_context(|| format!("line {number}: {word}"))?;
            writer.tune.length_s = writer.tune.length_s.max(writer.part.now);
        }
    }
    let Writer {
        mut tune,
        mut tempos,
        ..
    } = writer;
    tempos.sort_by(|a, b| a.from_beat.total_cmp(&b.from_beat));
    ensure!(
        tempos.first().is_some_and(|first| first.from_beat == 0.0),
        "it needs a tempo at its start"
    );
    let seconds = |beat: f64| -> f64 {
        let ends = tempos.iter().skip(1).map(|next| next.from_beat);
        let spent_s = |(tempo, end): (&Tempo, f64)| {
            let beats = (beat.min(end) - tempo.from_beat).max(0.0);
            beats * 60.0 / tempo.beats_a_minute
        };
        tempos.iter().zip(ends.chain([f64::MAX])).map(spent_s).sum()
    };
    tune.messages.sort_by(|a, b| a.0.total_cmp(&b.0));
    tune.messages
        .iter_mut()
        .for_each(|message| message.0 = seconds(message.0));
    tune.offsets
        .iter_mut()
        .flat_map(|(_, points)| points)
        .for_each(|point| point.0 = seconds(point.0));
    tune.length_s = seconds(tune.length_s).max(tune.messages.last().map_or(0.0, |last| last.0));
    Ok(tune)
}

impl Writer {
    fn word(&mut self, word: &str, instrument: Instrument) -> Result<()> {
        if let Some((name, value)) = word.split_once('=') {
            let (value, beats) = split(value, '/');
            return self.set(name, value.parse()?, beats.map_or(Ok(0.0), str::parse)?);
        }
        if let Some(name) = word
            .strip_prefix('[')
            .and_then(|word| word.strip_suffix(']'))
        {
            let key = (0..128)
                .find(|&key| instrument.keyswitch(key) == Some(name))
                .context("no such keyswitch")?;
            self.send(0.0, NOTE_ON, key, 64.0);
            self.send(0.0, NOTE_OFF, key, 0.0);
            return Ok(());
        }
        match word {
            "|" => {}
            "part" => self.part = NEW_PART,
            "pedal" => {
                self.send(0.0, CONTROLLER, SUSTAIN, 0.0);
                self.send(PEDAL_UP_BEATS, CONTROLLER, SUSTAIN, 127.0);
            }
            _ => self.notes(word)?,
        }
        Ok(())
    }

    fn notes(&mut self, word: &str) -> Result<()> {
        let (word, velocities) = split(word, '@');
        let (word, length) = split(word, ':');
        let (chord, times) = split(word, '*');
        let (first, last) = match velocities.map(|both| split(both, '>')) {
            Some((first, last)) => (Some(first), last),
            None => (None, None),
        };
        let first = first.map_or(Ok(self.part.velocity), str::parse)?;
        self.part.velocity = last.map_or(Ok(first), str::parse)?;
        self.part.length = length.map_or(Ok(self.part.length), str::parse)?;
        let times: u8 = times.map_or(Ok(1), str::parse)?;
        for time in 0..times {
            let velocity = first
                + (self.part.velocity - first) * f64::from(time) / f64::from((times - 1).max(1));
            for (place, name) in (0..).zip(chord.split('+').filter(|&name| name != "-")) {
                let key = key(name).context("no such note")?;
                let start = self.part.roll * f64::from(place);
                self.send(start, NOTE_ON, key, velocity);
                self.send(
                    start.max(self.part.length * self.part.hold),
                    NOTE_OFF,
                    key,
                    0.0,
                );
            }
            self.part.now += self.part.length;
        }
        Ok(())
    }

    fn set(&mut self, name: &str, to: f64, beats: f64) -> Result<()> {
        match name {
            "tempo" => self.tempos.push(Tempo {
                from_beat: self.part.now,
                beats_a_minute: to,
            }),
            "channel" => self.part.channel = (to - 1.0) as u8 % 16,
            "hold" => self.part.hold = to,
            "roll" => self.part.roll = to,
            _ => return self.ramp(name, to, beats),
        }
        Ok(())
    }

    fn ramp(&mut self, name: &str, to: f64, beats: f64) -> Result<()> {
        let from = self.controls.insert(name.to_owned(), to).unwrap_or(0.0);
        let now = self.part.now;
        if let Some(param) = Param::from_id(name) {
            let points = [(now, from as f32), (now + beats, to as f32)];
            match self
                .tune
                .offsets
                .iter_mut()
                .find(|(known, _)| *known == param)
            {
                Some((_, line)) => line.extend(points),
                None => self.tune.offsets.push((param, points.into())),
            }
            return Ok(());
        }
        let steps = (beats * RAMP_STEPS).clamp(1.0, u16::MAX.into()) as u16;
        for share in (1..=steps).map(|step| f64::from(step) / f64::from(steps)) {
            let value = from + (to - from) * share;
            if name == "bend" {
                let range_st = f64::from(Param::BendRange.spec().default);
                let wheel = (8192.0 * (1.0 + value / range_st)).min(16383.0) as u16;
                let low = (wheel % 128) as u8;
                self.send(beats * share, PITCH_BEND, low, (wheel / 128).into());
            } else {
                let number = name.strip_prefix("cc").context("no such control")?;
                self.send(beats * share, CONTROLLER, number.parse()?, value);
            }
        }
        Ok(())
    }

    fn send(&mut self, beats_ahead: f64, status: u8, first: u8, second: f64) {
        let message = [
            status | self.part.channel,
            first % 128,
            second.round().min(127.0) as u8,
        ];
        self.tune
            .messages
            .push((self.part.now + beats_ahead, message));
    }
}

/// What stands before `mark`, and what after it.
fn split(word: &str, mark: char) -> (&str, Option<&str>) {
    word.split_once(mark)
        .map_or((word, None), |(before, after)| (before, Some(after)))
}

fn key(name: &str) -> Option<u8> {
    let (letter, rest) = name.split_at_checked(1)?;
    let (shift, octave) = match rest.split_at_checked(1) {
        Some(("#", octave)) => (1, octave),
        Some(("b", octave)) => (-1, octave),
        _ => (0, rest),
    };
    // Each letter stands at its semitone.
    let semitone = "C D EF G A B".find(letter)? as i32 + shift;
    let octave = i32::from(octave.parse::<u8>().ok()?);
    let key = semitone + 12 * (octave + 1);
    u8::try_from(key).ok().filter(|&key| key < 128)
}

#[cfg(test)]
mod tests;
