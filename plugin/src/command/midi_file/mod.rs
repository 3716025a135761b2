//! Standard MIDI files, bare or in a wrapper. What other players play is played, damaged or not.

mod chunks;
mod note_ends;
mod parts;
mod tempo;
#[cfg(test)]
mod tests;
mod track;

pub(super) use parts::{Numbers, Parts};

use super::song::Song;
use super::warn;
use crate::files;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;
use track::Track;

/// An hour of dense MPE playing is about a million events, and 4 MiB.
const MAX_FILE_MIB: u64 = 32;
const MAX_EVENTS: usize = 5_000_000;
/// A file with more faults than this is not helped by a longer list.
const MAX_WARNINGS: usize = 12;

/// What was wrong with a file, or was left out of it.
type Warnings = Vec<String>;

/// Reads the `parts` of a file, and warns of what it had to mend or leave out.
pub(super) fn open(path: &Path, parts: &Parts) -> Result<Song> {
    let mut warnings = Warnings::new();
    let song = files::read(path, MAX_FILE_MIB)
        .and_then(|bytes| parse(&bytes, parts, &mut warnings))
        .with_context(|| path.display().to_string())?;
    // Those that tell what was left out come last, and are never cut.
    let excess = warnings.len().saturating_sub(MAX_WARNINGS);
    if excess > 0 {
        let middle = MAX_WARNINGS / 2;
        let summary = format!("the file has {excess} more faults");
        warnings.splice(middle..middle + excess, [summary]);
    }
    warnings.iter().for_each(|warning| warn(warning));
    Ok(song)
}

fn parse(bytes: &[u8], parts: &Parts, warnings: &mut Warnings) -> Result<Song> {
    let (header, chunks) = chunks::split(bytes, warnings)?;
    let mut tracks = Vec::new();
    let mut room = MAX_EVENTS;
    let mut first_loss = None;
    for (number, chunk) in (1..).zip(chunks) {
        let (track, loss) = Track::read(number, chunk, room, warnings);
        ensure!(
            track.items.len() <= room,
            "the file has more than the limit of {MAX_EVENTS} events"
        );
        room -= track.items.len();
        warnings.extend(
            loss.iter()
                .map(|loss| format!("{loss}; it is played up to there")),
        );
        first_loss = first_loss.or(loss);
        tracks.push(track);
    }
    if let Some(loss) = first_loss
        && !tracks.iter().any(Track::has_notes)
    {
        bail!("{loss}, before any note");
    }
    parts.choose(&mut tracks, header.format, warnings)?;
    let mut song = tempo::in_seconds(tracks, header, warnings)?;
    note_ends::mend(&mut song, warnings);
    Ok(song)
}
