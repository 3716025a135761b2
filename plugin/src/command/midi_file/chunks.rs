//! Finds a file's header and tracks, though the lengths that it gives may be wrong.

use super::Warnings;
use anyhow::{Context, Result, anyhow, ensure};
use midly::Header;

const HEADER: &[u8] = b"MThd";
const TRACK: &[u8] = b"MTrk";
const END_OF_TRACK: &[u8] = &[0xff, 0x2f, 0];
/// A header with its usual length, which tells it from the same letters in a text.
const WHOLE_HEADER: &[u8] = b"MThd\0\0\0\x06";
/// A chunk's name and length.
const LABEL_BYTES: usize = 8;
/// RIFF's and MacBinary's wrappers are far shorter.
const MAX_WRAPPER_BYTES: usize = 4096;

/// A track's events.
pub(super) struct Chunk<'a> {
    pub bytes: &'a [u8],
    /// Whether its length promises more, and its end is missing.
    pub is_cut_short: bool,
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|part| part == wanted)
}

/// The length that the chunk at the start of `bytes` claims, and all that follows its label.
fn label(bytes: &[u8]) -> Option<(usize, &[u8])> {
    let (label, rest) = bytes.split_first_chunk::<LABEL_BYTES>()?;
    Some((u32::from_be_bytes(*label.last_chunk()?) as usize, rest))
}

pub(super) fn split<'a>(
    bytes: &'a [u8],
    warnings: &mut Warnings,
) -> Result<(Header, Vec<Chunk<'a>>)> {
    let bytes = strip_wrapper(bytes, warnings)?;
    let (header, tracks) = midly::parse(bytes)
        .map_err(|error| anyhow!("{}", error.kind().message()))
        .context("its MIDI header is damaged")?;
    let count = tracks.size_hint().0;
    let mut rest = tracks.unread();
    let mut chunks = Vec::new();
    // Whatever follows the last track is padding.
    while chunks.len() < count
        && let Some((length, body)) = next_track(rest).and_then(label)
    {
        let chunk = delimit_track(body, length);
        let found = chunk.bytes.len();
        if found != length && !chunk.is_cut_short {
            warnings.push(format!(
                "track {} has a wrong length: it claims {length} bytes, and has {found}",
                chunks.len() + 1
            ));
        }
        rest = &body[found..];
        chunks.push(chunk);
    }
    ensure!(
        count == 0 || !chunks.is_empty(),
        "it is cut short before its first track"
    );
    if chunks.len() < count {
        let missing = chunks.len() + 1;
        warnings.push(format!(
            "the file is cut short: track {missing} of {count} is missing"
        ));
    } else if rest.starts_with(TRACK) {
        warnings.push(format!(
            "the MIDI header's count of tracks is {count}, so later tracks are not played"
        ));
    }
    Ok((header, chunks))
}

/// The file from its MIDI header on.
fn strip_wrapper<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Result<&'a [u8]> {
    if bytes.starts_with(HEADER) {
        return Ok(bytes);
    }
    let is_riff = bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"RMID");
    let reach = if is_riff {
        usize::MAX
    } else {
        MAX_WRAPPER_BYTES
    };
    let start = find(&bytes[..reach.min(bytes.len())], WHOLE_HEADER);
    let start = start.context("it is not a MIDI file")?;
    if !is_riff {
        warnings.push(format!("{start} bytes before the MIDI header are skipped"));
    }
    Ok(&bytes[start..])
}

/// Skips chunks of other kinds, and stray bytes.
fn next_track(mut bytes: &[u8]) -> Option<&[u8]> {
    while !bytes.starts_with(TRACK) {
        let skipped = label(bytes).and_then(|(length, body)| body.get(length..));
        bytes = match skipped {
            Some(rest) if bytes[..TRACK.len()].iter().all(u8::is_ascii_graphic) => rest,
            _ => &bytes[find(bytes, TRACK)?..],
        };
    }
    Some(bytes)
}

/// The track that starts `body`, and claims `length` bytes of it.
fn delimit_track(body: &[u8], length: usize) -> Chunk<'_> {
    let whole = |bytes| Chunk {
        bytes,
        is_cut_short: false,
    };
    let claimed = body.split_at_checked(length);
    if let Some((own, rest)) = claimed
        && (own.ends_with(END_OF_TRACK) || rest.is_empty() || rest.starts_with(TRACK))
        && find(own, &[END_OF_TRACK, TRACK].concat()).is_none()
    {
        return whole(own);
    }
    let stretch = &body[..find(body, TRACK).unwrap_or(body.len())];
    let mut ends = stretch.windows(END_OF_TRACK.len());
    match (ends.rposition(|part| part == END_OF_TRACK), claimed) {
        (Some(end), _) => whole(&stretch[..end + END_OF_TRACK.len()]),
        (None, Some((own, _))) if length <= stretch.len() => whole(own),
        (None, _) => Chunk {
            bytes: stretch,
            is_cut_short: true,
        },
    }
}
