//! An audio file that appears whole or not at all.

mod dither;
mod encoder;
mod format;

pub(super) use encoder::Encoder;
pub(super) use format::Format;

use crate::files;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;

/// Writes the frames that `play` gives its encoder, and returns what that returns.
pub(super) fn write<T>(
    path: &Path,
    format: Format,
    rate_hz: u32,
    play: impl FnOnce(&mut Encoder) -> Result<T>,
) -> Result<T> {
    let old = path.metadata().ok();
    ensure!(!path.is_dir(), "it is a folder, not a file");
    ensure!(
        old.as_ref().is_none_or(|old| !old.permissions().readonly()),
        "it is read-only"
    );
    // Renaming a file onto a device such as /dev/null would destroy the device.
    if old.is_some_and(|old| !old.is_file()) {
        return encode(
            File::options().write(true).open(path)?,
            format,
            rate_hz,
            play,
        );
    }
    // A link keeps leading to the file.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = files::draft(&path)?;
    let outcome = encode(draft.as_file().try_clone()?, format, rate_hz, play)?;
    draft.as_file().sync_all()?;
    draft.persist(path).map_err(|refusal| refusal.error)?;
    Ok(outcome)
}

fn encode<T>(
    mut file: File,
    format: Format,
    rate_hz: u32,
    play: impl FnOnce(&mut Encoder) -> Result<T>,
) -> Result<T> {
    file.stream_position()
        .context("an audio file cannot go into a pipe")?;
    let mut buffered = BufWriter::new(file);
    let mut encoder = Encoder::new(&mut buffered, format, rate_hz)?;
    let outcome = play(&mut encoder)?;
    encoder.finish()?;
    buffered.flush()?;
    Ok(outcome)
}
