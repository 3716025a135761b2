//! Standard MIDI files, bare or in a RIFF wrapper.

use crate::files;
use crate::midi::cc;
use anyhow::{Context, Result, anyhow, bail, ensure};
use assets::Tune;
use midly::{EventIter, Format, MetaMessage, MidiMessage, Timing, TrackEventKind};
use std::path::Path;

/// An hour of dense MPE playing is about a million events, and 4 MiB.
const MAX_FILE_MIB: u64 = 32;
const MAX_EVENTS: usize = 5_000_000;
/// MIDI's tempo until a file sets one: 120 beats a minute.
const USUAL_BEAT_US: u32 = 500_000;
/// A note that the file never ends is heard for at least this long.
const UNENDED_NOTE_S: f64 = 1.0;

/// The status of a meta event, and the kind that sets the tempo.
const META: u8 = 0xff;
const TEMPO: u8 = 0x51;

enum Item {
    Message([u8; 3]),
    /// Microseconds a beat.
    Tempo(u32),
    End,
}

pub(super) fn open(path: &Path) -> Result<Tune> {
    files::read(path, MAX_FILE_MIB)
        .and_then(|bytes| parse(&bytes))
        .with_context(|| path.display().to_string())
}

fn parse(bytes: &[u8]) -> Result<Tune> {
    let is_riff = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID");
    ensure!(
        is_riff || bytes.starts_with(b"MThd"),
        "it is not a MIDI file"
    );
    let (header, mut tracks) = midly::parse(bytes)
        .map_err(damage)
        .context("its MIDI header is damaged")?;
    let count = tracks.size_hint().0;
    let mut items = Vec::new();
    // Whatever follows the last track is padding.
    for number in 1..=count {
        let track = tracks
            .next()
            .and_then(Result::ok)
            .with_context(|| format!("track {number} of {count} is cut short or missing"))?;
        let mut start = 0;
        if header.format == Format::Sequential {
            start = items.last().map_or(0, |&(tick, _)| tick);
            items.push((start, Item::Tempo(USUAL_BEAT_US)));
        }
        read_track(track, start, &mut items).with_context(|| format!("track {number}"))?;
    }
    if tracks.unread().starts_with(b"MTrk") {
        super::warn(&format!(
            "the MIDI header counts {count} tracks, so those after them are not played"
        ));
    }
    items.sort_by_key(|&(tick, _)| tick);
    let mut tune = in_seconds(items, header.timing)?;
    end_notes(&mut tune);
    Ok(tune)
}

fn damage(error: midly::Error) -> anyhow::Error {
    anyhow!("{}", error.kind().message())
}

fn read_track(mut events: EventIter, mut tick: u64, items: &mut Vec<(u64, Item)>) -> Result<()> {
    let mut status = None;
    while let (unread, Some(event)) = (events.unread(), events.next()) {
        if event.is_err()
            && let Some((delta, rest)) = skip_meta(unread)
        {
            tick += delta;
            events = EventIter::new(rest);
            *events.running_status_mut() = status;
            continue;
        }
        let event = event
            .map_err(damage)
            .with_context(|| format!("it is damaged after tick {tick}"))?;
        // The standard lets meta and system events cancel a running status, but many files rely on it to last.
        status = events.running_status().or(status);
        *events.running_status_mut() = status;
        tick += u64::from(event.delta.as_int());
        match event.kind {
            TrackEventKind::Midi { channel, message } => {
                items.extend(
                    to_bytes(channel.as_int(), message).map(|bytes| (tick, Item::Message(bytes))),
                );
            }
            TrackEventKind::Meta(MetaMessage::Tempo(beat_us)) => {
                items.push((tick, Item::Tempo(beat_us.as_int())))
            }
            TrackEventKind::Meta(MetaMessage::EndOfTrack) => break,
            _ => {}
        }
        ensure!(
            items.len() <= MAX_EVENTS,
            "the file has more than the limit of {MAX_EVENTS} events"
        );
    }
    items.push((tick, Item::End));
    Ok(())
}

/// The delay of the meta event that starts `bytes`, and what follows it, unless it sets the tempo.
/// No other is played, so an odd value in one need not spoil the file.
fn skip_meta(bytes: &[u8]) -> Option<(u64, &[u8])> {
    fn number(bytes: &[u8]) -> Option<(u64, &[u8])> {
        let (digits, rest) =
            bytes.split_at(1 + bytes.iter().take(4).position(|byte| byte & 0x80 == 0)?);
        Some((
            digits
                .iter()
                .fold(0, |value, digit| value << 7 | u64::from(digit & 0x7f)),
            rest,
        ))
    }
    let (delta, [META, kind, rest @ ..]) = number(bytes)? else {
        return None;
    };
    let (length, rest) = number(rest).filter(|_| *kind != TEMPO)?;
    Some((delta, rest.get(length as usize..)?))
}

fn to_bytes(channel: u8, message: MidiMessage) -> Option<[u8; 3]> {
    let (status, first, second) = match message {
        MidiMessage::NoteOn { key, vel } if vel > 0 => (0x90, key, vel),
        MidiMessage::NoteOn { key, vel } | MidiMessage::NoteOff { key, vel } => (0x80, key, vel),
        MidiMessage::Aftertouch { key, vel } => (0xa0, key, vel),
        MidiMessage::Controller { controller, value } => (0xb0, controller, value),
        MidiMessage::ChannelAftertouch { vel } => (0xd0, vel, 0.into()),
        MidiMessage::PitchBend { bend } => (
            0xe0,
            (bend.0.as_int() as u8).into(),
            ((bend.0.as_int() >> 7) as u8).into(),
        ),
        MidiMessage::ProgramChange { .. } => return None,
    };
    Some([status | channel, first.as_int(), second.as_int()])
}

fn in_seconds(items: Vec<(u64, Item)>, timing: Timing) -> Result<Tune> {
    let tick_s = |beat_us: u32| match timing {
        Timing::Metrical(ticks) => 1e-6 * f64::from(beat_us) / f64::from(ticks.as_int()),
        Timing::Timecode(frames, ticks) => 1.0 / (f64::from(frames.as_f32()) * f64::from(ticks)),
    };
    ensure!(
        tick_s(USUAL_BEAT_US).is_finite(),
        "its MIDI header is damaged: it has no ticks to a beat or frame"
    );
    let mut tune = Tune::default();
    // Times count from the last change of tempo, so that rounding errors do not add up.
    let mut since_tick = 0;
    let mut since_s = 0.0;
    let mut beat_us = USUAL_BEAT_US;
    for (tick, item) in items {
        tune.length_s = since_s + (tick - since_tick) as f64 * tick_s(beat_us);
        match item {
            Item::Message(bytes) => tune.messages.push((tune.length_s, bytes)),
            Item::Tempo(0) => bail!("the tempo at tick {tick} gives a beat no time"),
            Item::Tempo(new_us) => (since_tick, since_s, beat_us) = (tick, tune.length_s, new_us),
            Item::End => {}
        }
    }
    Ok(tune)
}

/// Lifts every key and pedal at the end, or a bow would play for ever.
fn end_notes(tune: &mut Tune) {
    let mut unended = std::collections::HashMap::new();
    for &(time_s, [status, first, _]) in &tune.messages {
        let channel = status % 16;
        match status - channel {
            0x90 => drop(unended.insert((channel, first), time_s)),
            0x80 => drop(unended.remove(&(channel, first))),
            0xb0 if first >= cc::ALL_NOTES_OFF => unended.retain(|note, _| note.0 != channel),
            _ => {}
        }
    }
    tune.length_s = unended.into_values().fold(tune.length_s, |end_s, start_s| {
        end_s.max(start_s + UNENDED_NOTE_S)
    });
    for status in 0xb0..=0xbf {
        tune.messages.extend(
            [cc::SUSTAIN, cc::SOSTENUTO, cc::ALL_NOTES_OFF]
                .map(|number| (tune.length_s, [status, number, 0])),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::fuzz;
    use proptest::prelude::*;

    const FILE: &[u8] = b"MThd\0\0\0\x06\0\x01\0\x02\0\x60MTrk\0\0\0\x0b\x10\xff\x51\x03\x07\xa1\x20\0\xff\x2f\0\
        MTrk\0\0\0\x19\0\x90\x3c\x64\x81\x40\x3c\0\0\xf0\x01\xf7\x05\xe1\0\x60\0\xb0\x40\x7f\0\xd0\x20\0\x30";

    #[test]
    fn the_sample_is_sound() {
        assert_eq!(
            super::parse(FILE).unwrap().messages[1],
            (1.0, [0x80, 60, 0])
        );
    }

    #[test]
    fn an_odd_meta_event_is_skipped_with_its_delay() {
        let file = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0\x90\x3c\x64\x60\xff\x21\x01\xff\x60\x3c\0";
        assert_eq!(
            super::parse(file).unwrap().messages[1],
            (1.0, [0x80, 60, 0])
        );
    }

    proptest! {
        #![proptest_config(fuzz::parser_cases())]

        #[test]
        fn a_damaged_file_is_refused_or_in_order(bytes in fuzz::damaged(FILE)) {
            if let Ok(tune) = super::parse(&bytes) {
                prop_assert!(tune.messages.is_sorted_by(|a, b| a.0 <= b.0) && tune.length_s.is_finite());
                prop_assert!(tune.messages.iter().all(|(_, [status, a, b])| *status >= 0x80 && a | b < 0x80));
            }
        }
    }
}
