//! Plays a song into an audio file, a block at a time.

use super::job::Job;
use super::output::{self, Encoder};
use super::{advice, warn};
use crate::midi::{Message, Player};
use crate::preset::programs;
use crate::tuning::{self, Tuning};
use anyhow::{Context, Result, ensure};
use dsp_core::{Event, Note, Settings};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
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

/// The frames that a render may last.
#[derive(Clone, Copy)]
struct Length {
    least: u64,
    most: u64,
}

impl Job {
    fn frame(&self, time_s: f64) -> u64 {
        (time_s * f64::from(self.rate_hz)).round() as u64
    }

    fn automate(&self, settings: &mut Settings, frame: u64) {
        let time_s = frame as f64 / f64::from(self.rate_hz);
        for lane in &self.lanes {
            settings.set(lane.param, lane.at(time_s));
        }
    }

    /// Obeys a program change at `frame`. Returns the new tuning, unless it chooses nothing.
    fn change_program(
        &self,
        number: u8,
        player: &mut Player,
        settings: &mut Settings,
        frame: u64,
    ) -> Option<&Tuning> {
        let program = programs(&self.set_list).get(player.bank()?.program(number))?;
        for (param, value) in program.values() {
            settings.set(param, value);
        }
        self.automate(settings, frame);
        player.change_sound(settings);
        Some(program.preset.tuning.as_ref().unwrap_or(&self.own_tuning))
    }

    fn length(&self) -> Result<Length> {
        let least_s = if self.song.has_notes() {
            0.0
        } else {
            MIN_SILENCE_S
        };
        let music_s = self.song.length_s.max(least_s);
        let max_frames = self.format.max_frames();
        let length_s = music_s + self.tail_s.unwrap_or(0.0);
        let limit_s = MAX_LENGTH_S.min((max_frames / u64::from(self.rate_hz)) as f64);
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
        Ok(Length {
            least: self.frame(length_s),
            most: self.frame(length_s + spare_s).min(max_frames),
        })
    }
}

pub(super) fn run(job: &Job) -> Result<()> {
    let length = job.length()?;
    // Without the handler the render is still safe, and only leaves its draft behind.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Relaxed));
    let mut player = Player::new(job.rate_hz as f32);
    let written = output::write(&job.output, job.format, job.rate_hz, |encoder| {
        play(job, length, &mut player, encoder)
    });
    let has_sounded = written.with_context(|| format!("cannot write {}", job.output.display()))?;

    advice::on_silence(job, has_sounded);
    advice::on_limiting(job, player.engine.limiting());
    if player.engine.guard_resets() > 0 {
        warn("a model failed and was reset, which left a gap; this is a fault in Tautline");
    }
    Ok(())
}

/// Tells whether there was any sound.
fn play(
    job: &Job,
    Length { least, most }: Length,
    player: &mut Player,
    encoder: &mut Encoder,
) -> Result<bool> {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3} %  {eta} left")?;
    let progress = ProgressBar::new(least)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let mut messages = job
        .song
        .messages
        .iter()
        .map(|timed| (job.frame(timed.time_s), &timed.midi))
        .peekable();
    let tempos = job.song.tempos.iter();
    let mut tempos = tempos
        .map(|&(time_s, bpm)| (job.frame(time_s), bpm))
        .peekable();
    let mut left = vec![0.0; job.block];
    let mut right = vec![0.0; job.block];
    let mut settings = job.settings;
    let mut tuning = &job.tuning;
    let mut follows_root = tuning.follows_root();
    let mut now = 0;
    let mut has_sounded = false;
    player.set(&settings);
    player.reset();

    while now < most {
        ensure!(!INTERRUPTED.load(Relaxed), "interrupted");
        if now % GRID == 0 && !job.lanes.is_empty() {
            job.automate(&mut settings, now);
            player.set(&settings);
        }
        while let Some((_, bpm)) = tempos.next_if(|&(frame, _)| frame <= now) {
            player.engine.send(Event::Tempo(bpm));
        }
        while let Some((_, midi)) = messages.next_if(|&(frame, _)| frame <= now) {
            match midi.message() {
                Some(Message::Program(number)) => {
                    if let Some(own) = job.change_program(number, player, &mut settings, now) {
                        (tuning, follows_root) = (own, own.follows_root());
                    }
                }
                Some(message) => {
                    let root_st = if follows_root { settings.root_st() } else { 0 };
                    let pitch =
                        |note: Note| tuning::on_root(note.key, root_st, |key| tuning.pitch(key));
                    player.take(message, pitch, 0.0);
                }
                None => {}
            }
        }
        if now >= least && now % GRID == 0 && player.engine.is_silent() {
            break;
        }
        // Without automation, there is nothing to look at before the tail.
        let earliest_look = if job.lanes.is_empty() {
            least.max(now + 1)
        } else {
            now + 1
        };
        let next_look = earliest_look.next_multiple_of(GRID);
        let next_message = messages.peek().map_or(most, |&(frame, _)| frame);
        let next_tempo = tempos.peek().map_or(most, |&(frame, _)| frame);
        let until = next_look.min(next_message).min(next_tempo).min(most);
        let frames = (until - now).min(job.block as u64) as usize;
        let left = &mut left[..frames];
        let right = &mut right[..frames];
        player.process(left, right);
        encoder.write(left, right)?;
        has_sounded = has_sounded || left.iter().chain(&*right).any(|&sample| sample != 0.0);
        now += frames as u64;
        progress.set_position(now);
    }
    Ok(has_sounded)
}
