//! One track's events. `midly` reads those that are well formed, and the others are mended here.

use super::Warnings;
use super::chunks::Chunk;
use crate::command::song::{
    CHANNEL_PRESSURE, CONTROLLER, Midi, NOTE_OFF, NOTE_ON, PITCH_BEND, POLY_PRESSURE,
    PROGRAM_CHANGE,
};
use crate::midi::SysEx;
use midly::{EventIter, MetaMessage, MidiMessage, TrackEventKind};

const SYSEX: u8 = 0xf0;
const QUARTER_FRAME: u8 = 0xf1;
const SONG_POSITION: u8 = 0xf2;
const SONG_SELECT: u8 = 0xf3;
const END_OF_SYSEX: u8 = 0xf7;
const META: u8 = 0xff;
const MAX_DATA: u8 = 127;

pub(super) enum Item {
    Midi(Midi),
    /// Microseconds a beat.
    Tempo(u32),
}

/// Where a sequencer sent a track, by number and by name.
#[derive(Default, PartialEq)]
pub(super) struct Port {
    number: u8,
    name: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Track {
    /// From 1.
    pub number: usize,
    /// Each with its tick.
    pub items: Vec<(u64, Item)>,
    pub end_tick: u64,
    pub port: Port,
}

/// A fault that loses one event at most.
#[derive(Clone, Copy, PartialEq)]
enum Fault {
    DataOver127,
    SystemMessage,
}

#[derive(Default)]
struct Reader {
    track: Track,
    /// The standard lets meta and system events cancel a running status, but many files rely on it to last.
    status: Option<u8>,
    /// A system exclusive message whose further packets are still to come.
    sysex: Option<Vec<u8>>,
    /// The first of each kind, with its tick.
    faults: Vec<(Fault, u64)>,
}

impl Track {
    /// It stops once it has more than `room` items. If the rest of the track is lost, it tells why.
    pub fn read(
        number: usize,
        chunk: Chunk,
        room: usize,
        warnings: &mut Warnings,
    ) -> (Self, Option<String>) {
        let mut reader = Reader::default();
        let error = reader.read(chunk.bytes, room).err();
        for (fault, tick) in reader.faults {
            let (fault, cure) = match fault {
                Fault::DataOver127 => ("a data byte over 127", "such a value is read as 127"),
                Fault::SystemMessage => ("a system message", "no file may, so it is skipped"),
            };
            warnings.push(format!("track {number} has {fault} at tick {tick}; {cure}"));
        }
        let tick = reader.track.end_tick;
        let loss = if chunk.is_cut_short {
            Some(format!("track {number} is cut short after tick {tick}"))
        } else {
            error.map(|cause| format!("track {number} is damaged after tick {tick} ({cause})"))
        };
        (
            Self {
                number,
                ..reader.track
            },
            loss,
        )
    }

    pub fn messages(&self) -> impl Iterator<Item = &Midi> {
        self.items.iter().filter_map(|(_, item)| match item {
            Item::Midi(midi) => Some(midi),
            Item::Tempo(_) => None,
        })
    }

    pub fn has_notes(&self) -> bool {
        self.messages().any(|midi| midi.of_kind(NOTE_ON).is_some())
    }

    /// Keeps the tempo, and the messages that are wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(&Midi) -> bool) {
        self.items.retain(|(_, item)| match item {
            Item::Midi(midi) => is_wanted(midi),
            Item::Tempo(_) => true,
        });
    }
}

impl Reader {
    fn read(&mut self, mut bytes: &[u8], room: usize) -> Result<(), &'static str> {
        while self.track.items.len() <= room {
            let mut events = EventIter::new(bytes);
            *events.running_status_mut() = self.status;
            match events.next() {
                None => break,
                Some(Ok(event)) => {
                    self.status = events.running_status().or(self.status);
                    self.track.end_tick += u64::from(event.delta.as_int());
                    if event.kind == TrackEventKind::Meta(MetaMessage::EndOfTrack) {
                        break;
                    }
                    self.take(event.kind);
                    bytes = events.unread();
                }
                Some(Err(error)) => bytes = self.mend(bytes).ok_or(error.kind().message())?,
            }
        }
        Ok(())
    }

    fn add(&mut self, item: Item) {
        self.track.items.push((self.track.end_tick, item));
    }

    fn take(&mut self, event: TrackEventKind) {
        match event {
            TrackEventKind::Midi { channel, message } => {
                let bytes = to_bytes(channel.as_int(), message);
                self.add(Item::Midi(Midi::from_bytes(bytes)));
            }
            TrackEventKind::SysEx(packet) => self.take_sysex(packet.to_vec()),
            TrackEventKind::Escape(packet) => {
                let mut bytes = self.sysex.take().unwrap_or_default();
                bytes.extend(packet);
                self.take_sysex(bytes);
            }
            TrackEventKind::Meta(MetaMessage::Tempo(beat_us)) => {
                self.add(Item::Tempo(beat_us.as_int()));
            }
            TrackEventKind::Meta(MetaMessage::MidiPort(port)) => {
                self.track.port.number = port.as_int();
            }
            TrackEventKind::Meta(MetaMessage::DeviceName(name)) => {
                self.track.port.name = name.to_vec();
            }
            TrackEventKind::Meta(_) => {}
        }
    }

    fn take_sysex(&mut self, bytes: Vec<u8>) {
        self.sysex = None;
        if SysEx::parse(&bytes).is_some() {
            self.add(Item::Midi(Midi::SysEx(bytes.into())));
        } else if !bytes.ends_with(&[END_OF_SYSEX]) {
            self.sysex = Some(bytes);
        }
    }

    /// Takes the event that starts `bytes`, which `midly` has refused, and gives what follows it.
    fn mend<'a>(&mut self, bytes: &'a [u8]) -> Option<&'a [u8]> {
        let (delta, event) = variable_number(bytes)?;
        let (status, rest) = match event {
            [status @ 0x80..=0xff, rest @ ..] => (*status, rest),
            _ => (self.status?, event),
        };
        let (length, rest, fault) = match status {
            // `midly` refuses only meta events that are not played, so these are skipped without a warning.
            META => {
                let (length, rest) = variable_number(rest.get(1..)?)?;
                (length as usize, rest, None)
            }
            SYSEX | END_OF_SYSEX => return None,
            SONG_POSITION => (2, rest, Some(Fault::SystemMessage)),
            QUARTER_FRAME | SONG_SELECT => (1, rest, Some(Fault::SystemMessage)),
            // The other system messages have no data.
            0xf4.. => (0, rest, Some(Fault::SystemMessage)),
            PROGRAM_CHANGE..PITCH_BEND => (1, rest, Some(Fault::DataOver127)),
            _ => (2, rest, Some(Fault::DataOver127)),
        };
        let (data, rest) = rest.split_at_checked(length)?;
        self.track.end_tick += delta;
        if fault == Some(Fault::DataOver127) {
            self.status = Some(status);
            if let Some(bytes) = within_range(status, data) {
                self.add(Item::Midi(Midi::from_bytes(bytes)));
            }
        }
        if let Some(fault) = fault
            && self.faults.iter().all(|&(known, _)| known != fault)
        {
            self.faults.push((fault, self.track.end_tick));
        }
        Some(rest)
    }
}

/// The message with its values held to 127. One for a key or controller that does not exist is lost.
fn within_range(status: u8, data: &[u8]) -> Option<[u8; 3]> {
    match (status & 0xf0, data) {
        (CHANNEL_PRESSURE, &[value]) => Some([status, value.min(MAX_DATA), 0]),
        (..=CONTROLLER, &[0x80..=0xff, _]) => None,
        (_, &[first, second]) => Some([status, first.min(MAX_DATA), second.min(MAX_DATA)]),
        _ => None,
    }
}

/// The number of up to four 7-bit digits that starts `bytes`, and what follows it.
fn variable_number(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let last = bytes.iter().take(4).position(|byte| byte & 0x80 == 0)?;
    let (digits, rest) = bytes.split_at(last + 1);
    let append = |value: u64, digit: &u8| value << 7 | u64::from(digit & 0x7f);
    Some((digits.iter().fold(0, append), rest))
}

fn to_bytes(channel: u8, message: MidiMessage) -> [u8; 3] {
    let (status, first, second) = match message {
        MidiMessage::NoteOff { key, vel } => (NOTE_OFF, key, vel),
        MidiMessage::NoteOn { key, vel } => (NOTE_ON, key, vel),
        MidiMessage::Aftertouch { key, vel } => (POLY_PRESSURE, key, vel),
        MidiMessage::Controller { controller, value } => (CONTROLLER, controller, value),
        MidiMessage::ChannelAftertouch { vel } => (CHANNEL_PRESSURE, vel, 0.into()),
        MidiMessage::PitchBend { bend } => (
            PITCH_BEND,
            (bend.0.as_int() as u8).into(),
            ((bend.0.as_int() >> 7) as u8).into(),
        ),
        MidiMessage::ProgramChange { program } => (PROGRAM_CHANGE, program, 0.into()),
    };
    [status | channel, first.as_int(), second.as_int()]
}
