//! Makes every press meet one release. The plugin must take them as they come, but the command
//! sees the whole file, and so knows which release was lost and which belongs to no note.

use super::Warnings;
use crate::command::song::{CONTROLLER, Midi, NOTE_OFF, NOTE_ON, Song, Timed};
use crate::midi::{CHANNELS, SysEx, cc};
use std::collections::BTreeMap;

/// A note that the file never ends is heard for at least this long.
const UNENDED_NOTE_S: f64 = 1.0;
/// From this length such a note is a drone, and worth a warning.
const DRONE_S: f64 = 10.0;

/// One key of one channel, between two messages that end all of that channel's notes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct KeyInEra {
    channel: u8,
    key: u8,
    /// How many such messages came before.
    era: u32,
}

/// The era of each channel.
type Eras = [u32; CHANNELS as usize];

/// What happens to a key at one time.
struct Instant {
    time_s: f64,
    presses: usize,
    /// The places of its releases among the song's messages.
    releases: Vec<usize>,
}

/// A press at whose key something is wrong.
struct Fault {
    time_s: f64,
    key: KeyInEra,
}

pub(super) fn mend(song: &mut Song, warnings: &mut Warnings) {
    let (keys, last_eras) = instants(&song.messages);
    // How often each message is to be sent.
    let mut copies = vec![1; song.messages.len()];
    let mut lost = Vec::new();
    let mut unended = Vec::new();
    // For each channel and key, the presses that an earlier era has ended without their releases.
    let mut ended = BTreeMap::new();
    for (key, instants) in keys {
        let (left_down, down_at_end) = drop_strays(&instants, &mut copies);
        if let Some(first) = instants.iter().find(|instant| instant.presses > 0) {
            let owed = ended.insert((key.channel, key.key), down_at_end);
            add_owed(first, owed.unwrap_or(0), &mut copies);
        }
        let times_s = add_lost(&instants, &left_down, &mut copies);
        lost.extend(times_s.into_iter().map(|time_s| Fault { time_s, key }));
        let last = instants.last().filter(|last| last.presses > 0);
        if down_at_end > 0 && key.era == last_eras[usize::from(key.channel)] {
            unended.extend(last.map(|&Instant { time_s, .. }| Fault { time_s, key }));
        }
    }
    let repeat = |(timed, copies)| std::iter::repeat_n(timed, copies);
    let messages = std::mem::take(&mut song.messages).into_iter();
    song.messages = messages.zip(copies).flat_map(repeat).collect();

    let lengths_s = unended.iter().map(|note| note.time_s + UNENDED_NOTE_S);
    song.length_s = lengths_s.fold(song.length_s, f64::max);
    lift_all(song);

    unended.retain(|note| song.length_s - note.time_s >= DRONE_S);
    warnings.extend(describe(
        &lost,
        "has more presses than releases, so it is ended",
    ));
    warnings.extend(describe(
        &unended,
        "has no release, so it is held to the end from its press",
    ));
}

fn describe(faults: &[Fault], what: &str) -> Option<String> {
    let first = faults.iter().min_by(|a, b| a.time_s.total_cmp(&b.time_s))?;
    let others = match faults.len() - 1 {
        0 => String::new(),
        count => format!(", and {count} more like it"),
    };
    Some(format!(
        "a note-off is missing: key {} on channel {} {what} at {:.2} s{others}",
        first.key.key,
        first.key.channel + 1,
        first.time_s
    ))
}

/// Each key's instants, and each channel's last era.
fn instants(messages: &[Timed]) -> (BTreeMap<KeyInEra, Vec<Instant>>, Eras) {
    let mut keys = BTreeMap::<_, Vec<Instant>>::new();
    let mut eras = Eras::default();
    for (place, &Timed { time_s, ref midi }) in messages.iter().enumerate() {
        match *midi {
            Midi::Channel {
                kind: kind @ (NOTE_ON | NOTE_OFF),
                channel,
                data: [key, _],
            } => {
                let era = eras[usize::from(channel)];
                let instants = keys.entry(KeyInEra { channel, key, era }).or_default();
                let open = instants.pop_if(|last| last.time_s == time_s);
                let mut instant = open.unwrap_or(Instant {
                    time_s,
                    presses: 0,
                    releases: Vec::new(),
                });
                match kind {
                    NOTE_ON => instant.presses += 1,
                    _ => instant.releases.push(place),
                }
                instants.push(instant);
            }
            Midi::Channel {
                kind: CONTROLLER,
                channel,
                data: [number, _],
            } if number == cc::ALL_SOUND_OFF || number >= cc::ALL_NOTES_OFF => {
                eras[usize::from(channel)] += 1;
            }
            Midi::SysEx(ref bytes) if time_s > 0.0 && SysEx::parse(bytes) == Some(SysEx::Reset) => {
                eras = eras.map(|era| era + 1);
            }
            _ => {}
        }
    }
    (keys, eras)
}

/// A release that finds its key up makes a press of the same instant a note of no length. But if
/// that press has a release later, the first is a stray, and is dropped.
///
/// Returns how many presses are left down after each instant's releases, and how many at the end.
fn drop_strays(instants: &[Instant], copies: &mut [usize]) -> (Vec<usize>, usize) {
    // The releases after each instant that no later press accounts for.
    let mut spare = vec![0usize; instants.len()];
    for (index, next) in instants.iter().enumerate().skip(1).rev() {
        spare[index - 1] = (spare[index] + next.releases.len()).saturating_sub(next.presses);
    }
    let mut down = 0;
    let mut left_down = Vec::new();
    for (instant, spare) in instants.iter().zip(spare) {
        let matched = instant.releases.len().min(down);
        down -= matched;
        left_down.push(down);
        let without_later_release = instant.presses.saturating_sub(spare.saturating_sub(down));
        let of_no_length = without_later_release.min(instant.releases.len() - matched);
        if instant.presses > 0 {
            for &place in &instant.releases[matched + of_no_length..] {
                copies[place] = 0;
            }
        }
        down += instant.presses - of_no_length;
    }
    (left_down, down)
}

/// The plugin gives releases first to the presses that are still `owed` one. So where an era's `first`
/// notes have no length, it needs that many more, or they would be held.
fn add_owed(first: &Instant, owed: usize, copies: &mut [usize]) {
    let sent = first.releases.iter().filter(|&&place| copies[place] > 0);
    if sent.count() == first.presses {
        copies[first.releases[0]] += owed;
    }
}

/// Repeats a release for the presses that would stay down for ever after it. Returns the times.
fn add_lost(instants: &[Instant], left_down: &[usize], copies: &mut [usize]) -> Vec<f64> {
    let mut for_ever = left_down.to_vec();
    for index in (1..for_ever.len()).rev() {
        for_ever[index - 1] = for_ever[index - 1].min(for_ever[index]);
    }
    let mut added = 0;
    let mut times_s = Vec::new();
    for (instant, for_ever) in instants.iter().zip(for_ever) {
        if let Some(&place) = instant.releases.first()
            && for_ever > added
        {
            copies[place] += for_ever - added;
            added = for_ever;
            times_s.push(instant.time_s);
        }
    }
    times_s
}

/// Lifts every key and pedal at the end, or a bow would play for ever.
fn lift_all(song: &mut Song) {
    for channel in 0..CHANNELS {
        let lifts = [cc::SUSTAIN, cc::SOSTENUTO, cc::ALL_NOTES_OFF].map(|number| Timed {
            time_s: song.length_s,
            midi: Midi::from_bytes([CONTROLLER | channel, number, 0]),
        });
        song.messages.extend(lifts);
    }
}
