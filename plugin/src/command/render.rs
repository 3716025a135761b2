//! Plays a tune into a WAV file, a block at a time.

use super::automation::Lane;
use super::warn;
use super::wav::{self, Wav};
use crate::midi::Message;
use crate::player::Player;
use crate::tuning::Tuning;
use anyhow::{Context, Result, ensure};
use assets::Tune;
use dsp_core::Settings;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Three hours, which at 48 kHz is about what a WAV file can hold.
pub(super) const MAX_LENGTH_S: f64 = 10_800.0;
/// Twice the time in which the longest release and the longest spring fall by 120 dB.
const MAX_TAIL_S: f64 = 120.0;
/// The length of a file without notes, as some programs refuse an empty one.
const MIN_SILENCE_S: f64 = 1.0;
/// Frames between two looks at the automation and at the tail. It does not follow the block, so
/// the samples do not either.
const GRID: u64 = 32;

/// Set by Ctrl-C, so that the unfinished file is removed on the way out.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) struct Job {
    pub tune: Tune,
    pub settings: Settings,
    pub lanes: Vec<Lane>,
    pub tuning: Tuning,
    pub output: PathBuf,
    pub rate_hz: u32,
    pub block: usize,
    /// `None` goes on until the sound has died.
    pub tail_s: Option<f64>,
}

/// The time and the key of each note-on.
pub(super) fn presses(tune: &Tune) -> impl Iterator<Item = (f64, u8)> {
    tune.messages
        .iter()
        .filter(|(_, bytes)| bytes[0] >> 4 == 0x9)
        .map(|&(time_s, bytes)| (time_s, bytes[1]))
}

impl Job {
    fn frame(&self, time_s: f64) -> u64 {
        (time_s * f64::from(self.rate_hz)).round() as u64
    }

    fn keys(&self) -> impl Iterator<Item = u8> {
        presses(&self.tune).map(|(_, key)| key)
    }

    /// The fewest and the most frames that it may last.
    fn frames(&self) -> Result<(u64, u64)> {
        let music_s = self.tune.length_s.max(if self.keys().next().is_none() {
            MIN_SILENCE_S
        } else {
            0.0
        });
        let length_s = music_s + self.tail_s.unwrap_or(0.0);
        let limit_s = MAX_LENGTH_S.min((wav::MAX_FRAMES / u64::from(self.rate_hz)) as f64);
        ensure!(
            length_s <= limit_s,
            "it would last {length_s:.0} s; the limit at {} Hz is {limit_s} s",
            self.rate_hz
        );
        let spare_s = if self.tail_s.is_some() {
            0.0
        } else {
            MAX_TAIL_S
        };
        Ok((
            self.frame(length_s),
            self.frame(length_s + spare_s).min(wav::MAX_FRAMES),
        ))
    }
}

pub(super) fn run(job: &Job) -> Result<()> {
    let frames = job.frames()?;
    // Without the handler the render is still safe, and only leaves its draft behind.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed));
    let mut player = Player::new(job.rate_hz as f32);
    let written = Wav::create(&job.output, job.rate_hz).and_then(|mut wav| {
        let has_sounded = play(job, frames, &mut player, &mut wav)?;
        wav.finish().map(|()| has_sounded)
    });
    let has_sounded = written.with_context(|| format!("cannot write {}", job.output.display()))?;

    let is_switch = |key| job.settings.instrument().keyswitch(key).is_some();
    if job.keys().next().is_none() {
        warn("the MIDI file has no notes, so the output is silent");
    } else if job
        .keys()
        .all(|key| is_switch(key) || job.tuning.pitch(key).is_none())
    {
        warn(
            "every note is a keyswitch or has no place in the keyboard mapping, so the output is silent",
        );
    } else if !has_sounded {
        warn("the output is silent although there are notes; look for a CC2, CC7 or CC11 of zero");
    }
    if player.engine().guard_resets() > 0 {
        warn("a model failed and was reset, which left a gap; this is a fault in Tautline");
    }
    Ok(())
}

/// Tells whether there was any sound.
fn play(job: &Job, (least, most): (u64, u64), player: &mut Player, wav: &mut Wav) -> Result<bool> {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3} %  {eta} left")?;
    let progress = ProgressBar::new(least)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let mut messages = job
        .tune
        .messages
        .iter()
        .map(|(time_s, bytes)| (job.frame(*time_s), bytes))
        .peekable();
    let mut left = vec![0.0; job.block];
    let mut right = vec![0.0; job.block];
    let mut settings = job.settings;
    let mut now = 0;
    let mut has_sounded = false;
    player.set(&settings);
    player.reset();

    while now < most {
        ensure!(!INTERRUPTED.load(Relaxed), "interrupted");
        if now % GRID == 0 && !job.lanes.is_empty() {
            job.lanes.iter().for_each(|lane| {
                settings.set(lane.param, lane.at(now as f64 / f64::from(job.rate_hz)))
            });
            player.set(&settings);
        }
        while let Some((_, bytes)) = messages.next_if(|&(frame, _)| frame <= now) {
            if let Ok(message) = Message::from_midi(0, bytes) {
                player.take(message, |key| job.tuning.pitch(key));
            }
        }
        if now >= least && now % GRID == 0 && player.is_silent() {
            break;
        }
        let look = if job.lanes.is_empty() {
            least.max(now + 1)
        } else {
            now + 1
        }
        .next_multiple_of(GRID);
        let next_message = messages.peek().map_or(most, |&(frame, _)| frame);
        let frames = (look.min(next_message).min(most) - now).min(job.block as u64) as usize;
        player.process(&mut left[..frames], &mut right[..frames]);
        wav.write(&left[..frames], &right[..frames])?;
        has_sounded = has_sounded
            || left[..frames]
                .iter()
                .chain(&right[..frames])
                .any(|&sample| sample != 0.0);
        now += frames as u64;
        progress.set_position(now);
    }
    Ok(has_sounded)
}
