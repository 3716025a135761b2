//! Which tracks and channels of a file are played.

use super::Warnings;
use super::track::Track;
use crate::command::song::{CONTROLLER, Midi, NOTE_ON};
use crate::midi::{CHANNELS, cc, rpn};
use crate::names::quote;
use anyhow::{Context, Result, ensure};
use midly::Format;
use std::ops::RangeInclusive;

/// General MIDI's channel 10, and the channels that may lead an MPE zone. They count from 0.
const DRUMS: u8 = 9;
const MASTERS: [u8; 2] = [0, CHANNELS - 1];

/// A list such as `1,3-5`.
pub(in crate::command) struct Numbers(Vec<RangeInclusive<usize>>);

impl Numbers {
    /// Reads numbers from 1 to `most`.
    pub fn parse(typed: &str, most: usize) -> Result<Self> {
        let number = |word: &str| {
            let number = word.trim().parse().ok();
            let valid = number.filter(|number| (1..=most).contains(number));
            valid.with_context(|| format!("{} is not a number from 1 to {most}", quote(word)))
        };
        let range = |part: &str| {
            let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
            let range = number(first)?..=number(last)?;
            ensure!(!range.is_empty(), "{} goes backward", quote(part));
            Ok(range)
        };
        let parts = typed.trim().trim_end_matches(',').split(',');
        parts.map(range).collect::<Result<_>>().map(Self)
    }

    fn has(&self, number: usize) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }

    fn highest(&self) -> usize {
        self.0.iter().map(|range| *range.end()).max().unwrap_or(0)
    }
}

/// Both lists count from 1.
#[derive(Default)]
pub(in crate::command) struct Parts {
    pub tracks: Option<Numbers>,
    pub channels: Option<Numbers>,
    /// Whether the MPE parameter is on.
    pub is_mpe: bool,
}

impl Parts {
    /// Leaves in `tracks` only what is to be played.
    pub(super) fn choose(
        &self,
        tracks: &mut Vec<Track>,
        format: Format,
        warnings: &mut Warnings,
    ) -> Result<()> {
        if let Some(chosen) = &self.tracks {
            choose_tracks(tracks, chosen, format)?;
        }
        let is_mpe = self.is_mpe || tracks.iter().any(sets_up_mpe);
        let played = channels(tracks, |midi| Some(midi.of_kind(NOTE_ON)?.0));
        if let Some(chosen) = &self.channels {
            let is_chosen = |channel: u8| chosen.has(usize::from(channel) + 1);
            ensure!(
                played.is_empty() || played.iter().copied().any(is_chosen),
                "--channels chooses no notes; the channels that have some are {}",
                list(played.iter().map(|&channel| usize::from(channel) + 1))
            );
            // A member's notes need their master's set-up, wheel and pedals.
            retain_channels(tracks, |midi, channel| {
                let leads = is_mpe && MASTERS.contains(&channel);
                is_chosen(channel) || (leads && midi.of_kind(NOTE_ON).is_none())
            });
        } else if !is_mpe && played.contains(&DRUMS) && played.len() > 1 {
            retain_channels(tracks, |_, channel| channel != DRUMS);
            warnings.push(
                "channel 10 is General MIDI's drums, so it is left out; --channels 1-16 plays it too"
                    .into(),
            );
        }
        if format != Format::Sequential {
            warnings.extend(port_clash(tracks));
        }
        Ok(())
    }
}

fn list(numbers: impl Iterator<Item = usize>) -> String {
    let words: Vec<_> = numbers.map(|number| number.to_string()).collect();
    words.join(",")
}

fn choose_tracks(tracks: &mut Vec<Track>, chosen: &Numbers, format: Format) -> Result<()> {
    ensure!(
        chosen.highest() <= tracks.len(),
        "--tracks asks for track {}, and the file has {}",
        chosen.highest(),
        tracks.len()
    );
    let with_notes = tracks.iter().filter(|track| track.has_notes());
    let played: Vec<_> = with_notes.map(|track| track.number).collect();
    ensure!(
        played.is_empty() || played.iter().any(|&number| chosen.has(number)),
        "--tracks chooses no notes; the tracks that have some are {}",
        list(played.into_iter())
    );
    if format == Format::Sequential {
        tracks.retain(|track| chosen.has(track.number));
    }
    for track in tracks.iter_mut().filter(|track| !chosen.has(track.number)) {
        // The resets and tunings in a track without notes are meant for all.
        let is_common = !track.has_notes();
        track.retain(|midi| is_common && matches!(midi, Midi::SysEx(_)));
    }
    Ok(())
}

fn retain_channels(tracks: &mut [Track], is_kept: impl Fn(&Midi, u8) -> bool) {
    for track in tracks {
        track.retain(|midi| midi.channel().is_none_or(|channel| is_kept(midi, channel)));
    }
}

/// The channels that `channel_of` finds in any message, in order.
fn channels(tracks: &[Track], channel_of: impl Fn(&Midi) -> Option<u8>) -> Vec<u8> {
    let used = tracks
        .iter()
        .flat_map(Track::messages)
        .filter_map(channel_of);
    let bits = used.fold(0u16, |bits, channel| bits | 1 << channel);
    (0..CHANNELS)
        .filter(|channel| bits >> channel & 1 == 1)
        .collect()
}

fn sets_up_mpe(track: &Track) -> bool {
    MASTERS.into_iter().any(|master| {
        let controllers = track.messages().filter_map(|midi| midi.of_kind(CONTROLLER));
        let mut own = controllers.filter(|&(channel, _)| channel == master);
        let mut selected = [None; 2];
        own.any(|(_, [number, value])| {
            match number {
                cc::RPN => selected[0] = Some(value),
                cc::RPN_FINE => selected[1] = Some(value),
                cc::NRPN | cc::NRPN_FINE => selected = [None; 2],
                _ => {}
            }
            number == cc::DATA && value > 0 && selected == rpn::MPE_ZONE.map(Some)
        })
    })
}

/// The warning for two tracks that were meant for different instruments, and meet on one channel.
fn port_clash(tracks: &[Track]) -> Option<String> {
    let mut first_users: [Option<&Track>; CHANNELS as usize] = Default::default();
    for track in tracks {
        for channel in channels(std::slice::from_ref(track), Midi::channel) {
            let first = first_users[usize::from(channel)].get_or_insert(track);
            if first.port != track.port {
                let same_port = tracks.iter().filter(|other| other.port == track.port);
                return Some(format!(
                    "tracks {} and {} are for different MIDI ports, but share channel {} and its \
                     controllers here; --tracks {} plays the second port alone",
                    first.number,
                    track.number,
                    channel + 1,
                    list(same_port.map(|other| other.number))
                ));
            }
        }
    }
    None
}
