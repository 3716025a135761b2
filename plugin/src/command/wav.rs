//! A WAV file that appears whole or not at all.

use crate::files;
use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use std::fs::File;
use std::io::{BufWriter, Seek};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A WAV file counts its bytes in 32 bits. A frame has eight, and the header fewer than 128.
pub(super) const MAX_FRAMES: u64 = (u32::MAX as u64 - 128) / 8;

pub(super) struct Wav {
    writer: WavWriter<BufWriter<File>>,
    /// The file being written and the name that it will take; `None` for a device.
    draft: Option<(NamedTempFile, PathBuf)>,
}

impl Wav {
    pub fn create(path: &Path, rate_hz: u32) -> Result<Self> {
        let old = path.metadata().ok();
        ensure!(!path.is_dir(), "it is a folder, not a file");
        ensure!(
            old.as_ref().is_none_or(|old| !old.permissions().readonly()),
            "it is read-only"
        );
        // Renaming a file onto a device such as /dev/null would destroy the device.
        let (mut file, draft) = if old.is_some_and(|old| !old.is_file()) {
            (File::options().write(true).open(path)?, None)
        } else {
            // A link keeps leading to the file.
            let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
            let draft = files::draft(&path)?;
            (draft.as_file().try_clone()?, Some((draft, path)))
        };
        file.stream_position()
            .context("a WAV file cannot go into a pipe")?;
        let spec = WavSpec {
            channels: 2,
            sample_rate: rate_hz,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        Ok(Self {
            writer: WavWriter::new(BufWriter::new(file), spec)?,
            draft,
        })
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        let mut samples = left
            .iter()
            .zip(right)
            .flat_map(|(&left, &right)| [left, right]);
        Ok(samples.try_for_each(|sample| self.writer.write_sample(sample))?)
    }

    pub fn finish(self) -> Result<()> {
        self.writer.finalize()?;
        if let Some((draft, path)) = self.draft {
            draft.as_file().sync_all()?;
            draft.persist(path).map_err(|refusal| refusal.error)?;
        }
        Ok(())
    }
}
