//! From tracks in ticks to one list in seconds.

use super::Warnings;
use super::track::{Item, Track};
use crate::command::song::{Song, Timed};
use anyhow::{Result, ensure};
use midly::{Format, Header, Timing};

/// MIDI's tempo until a file sets one: 120 beats a minute.
const USUAL_BEAT_US: u32 = 500_000;

/// The items of all tracks in order, and the tick at which the last track ends.
fn merge(tracks: Vec<Track>, format: Format) -> (Vec<(u64, Item)>, u64) {
    let mut items = Vec::new();
    let mut end_tick = 0;
    for track in tracks {
        let mut start = 0;
        if format == Format::Sequential {
            start = end_tick;
            items.push((start, Item::Tempo(USUAL_BEAT_US)));
        }
        end_tick = end_tick.max(start + track.end_tick);
        let own = track.items.into_iter();
        items.extend(own.map(|(tick, item)| (start + tick, item)));
    }
    items.sort_by_key(|&(tick, _)| tick);
    (items, end_tick)
}

/// Times count from the last change of tempo, so that rounding errors do not add up.
struct Tempo {
    since_tick: u64,
    since_s: f64,
    tick_s: f64,
}

impl Tempo {
    fn time_s(&self, tick: u64) -> f64 {
        self.since_s + (tick - self.since_tick) as f64 * self.tick_s
    }
}

pub(super) fn in_seconds(
    tracks: Vec<Track>,
    header: Header,
    warnings: &mut Warnings,
) -> Result<Song> {
    let tick_s = |beat_us: u32| match header.timing {
        Timing::Metrical(ticks) => 1e-6 * f64::from(beat_us) / f64::from(ticks.as_int()),
        Timing::Timecode(frames, ticks) => 1.0 / (f64::from(frames.as_f32()) * f64::from(ticks)),
    };
    let mut tempo = Tempo {
        since_tick: 0,
        since_s: 0.0,
        tick_s: tick_s(USUAL_BEAT_US),
    };
    ensure!(
        tempo.tick_s.is_finite(),
        "its MIDI header is damaged: it has no ticks to a beat or frame"
    );
    let (items, end_tick) = merge(tracks, header.format);
    let mut messages = Vec::new();
    let mut tempos = Vec::new();
    let mut first_zero = None;
    for (tick, item) in items {
        let time_s = tempo.time_s(tick);
        match item {
            Item::Midi(midi) => messages.push(Timed { time_s, midi }),
            Item::Tempo(0) => first_zero = first_zero.or(Some(tick)),
            Item::Tempo(beat_us) => {
                tempos.push((time_s, 60e6 / beat_us as f32));
                tempo = Tempo {
                    since_tick: tick,
                    since_s: time_s,
                    tick_s: tick_s(beat_us),
                };
            }
        }
    }
    warnings.extend(first_zero.map(|tick| {
        format!("a tempo of 0 at tick {tick} would give a beat no time, so it is ignored")
    }));
    Ok(Song {
        messages,
        tempos,
        length_s: tempo.time_s(end_tick),
    })
}
