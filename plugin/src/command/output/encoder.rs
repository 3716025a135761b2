//! Streams stereo frames into WAV or FLAC.

use super::dither::Dither;
use super::format::{CHANNELS, FLOAT_BITS, Format};
use anyhow::Result;
use flac_codec::encode::{FlacSampleWriter, Options};
use hound::{SampleFormat, WavSpec, WavWriter};
use std::fs::File;
use std::io::BufWriter;

type Target<'a> = &'a mut BufWriter<File>;

enum Writer<'a> {
    FloatWav(WavWriter<Target<'a>>),
    Wav(WavWriter<Target<'a>>, Dither),
    Flac(Box<FlacSampleWriter<Target<'a>>>, Dither),
}

pub(in crate::command) struct Encoder<'a>(Writer<'a>);

impl<'a> Encoder<'a> {
    pub(super) fn new(target: Target<'a>, format: Format, rate_hz: u32) -> Result<Self> {
        let spec = |bits: u8, sample_format| WavSpec {
            channels: CHANNELS.into(),
            sample_rate: rate_hz,
            bits_per_sample: bits.into(),
            sample_format,
        };
        Ok(Self(match format {
            Format::FloatWav => Writer::FloatWav(WavWriter::new(
                target,
                spec(FLOAT_BITS, SampleFormat::Float),
            )?),
            Format::Wav { bits } => {
                let wav = WavWriter::new(target, spec(bits, SampleFormat::Int))?;
                Writer::Wav(wav, Dither::new(bits))
            }
            Format::Flac { bits } => {
                let options = Options::default();
                let flac =
                    FlacSampleWriter::new(target, options, rate_hz, bits.into(), CHANNELS, None)?;
                Writer::Flac(Box::new(flac), Dither::new(bits))
            }
        }))
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        let frames = left.iter().zip(right).map(|(&left, &right)| [left, right]);
        match &mut self.0 {
            Writer::FloatWav(wav) => frames
                .flatten()
                .try_for_each(|sample| wav.write_sample(sample))?,
            Writer::Wav(wav, dither) => frames
                .flat_map(|frame| dither.round(frame))
                .try_for_each(|sample| wav.write_sample(sample))?,
            Writer::Flac(flac, dither) => {
                let samples: Vec<_> = frames.flat_map(|frame| dither.round(frame)).collect();
                flac.write(&samples)?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        match self.0 {
            Writer::FloatWav(wav) | Writer::Wav(wav, _) => wav.finalize()?,
            Writer::Flac(flac, _) => flac.finalize()?,
        }
        Ok(())
    }
}
