//! The kinds of audio file that are written.

use crate::files::has_extension;
use anyhow::{Result, bail, ensure};
use std::path::Path;

/// An output of such a name is an input put after `-o` by mistake, or a format that is not written.
const OTHER_FORMATS: [&str; 14] = [
    "mid", "midi", "rmi", "smf", "kar", "toml", "scl", "kbm", "mp3", "ogg", "opus", "m4a", "aif",
    "aiff",
];
/// A WAV file counts its bytes in 32 bits, and its header has fewer than 128.
const MAX_WAV_BYTES: u64 = u32::MAX as u64 - 128;
pub(super) const CHANNELS: u8 = 2;
pub(super) const FLOAT_BITS: u8 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::command) enum Format {
    FloatWav,
    Wav { bits: u8 },
    Flac { bits: u8 },
}

impl Format {
    /// The format that the name of the output and `--bits` ask for.
    pub fn choose(path: &Path, bits: Option<u8>) -> Result<Self> {
        let is_other = OTHER_FORMATS.iter().any(|other| has_extension(path, other));
        ensure!(
            !is_other,
            "{}: -o names the file to write, which is always WAV or FLAC; give it a name that \
             ends in .wav or .flac",
            path.display()
        );
        Ok(match (has_extension(path, "flac"), bits) {
            (false, None | Some(FLOAT_BITS)) => Self::FloatWav,
            (false, Some(bits @ (16 | 24))) => Self::Wav { bits },
            (true, None) => Self::Flac { bits: 24 },
            (true, Some(bits @ (16 | 24))) => Self::Flac { bits },
            (false, Some(bits)) => bail!("--bits {bits}: a WAV file has 16, 24 or 32"),
            (true, Some(bits)) => bail!("--bits {bits}: a FLAC file has 16 or 24"),
        })
    }

    pub fn max_frames(self) -> u64 {
        let bits = match self {
            Self::FloatWav => FLOAT_BITS,
            Self::Wav { bits } => bits,
            Self::Flac { .. } => return u64::MAX,
        };
        MAX_WAV_BYTES / u64::from(CHANNELS * bits / 8)
    }
}
