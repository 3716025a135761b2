//! Warnings about a render that may not sound as its maker expects, each with its cure.

use super::automation::Lane;
use super::job::Job;
use super::song::{CONTROLLER, NOTE_ON, PITCH_BEND, PROGRAM_CHANGE, Song, Timed};
use super::warn;
use crate::midi::{Bank, CHANNELS, cc};
use crate::names::quote;
use crate::preset::{Program, programs};
use crate::tuning::Tuning;
use dsp_core::{Limiting, Param, Settings};

/// A limiter that takes less than this is not heard.
const HEARD_LIMITING_DB: f32 = 1.0;

/// A file that was written for another instrument may have bass notes where the keyswitches lie.
pub(super) fn on_keyswitches(song: &Song, settings: &Settings) {
    let mut switches = song
        .presses()
        .filter_map(|(time_s, key)| Some((time_s, key, settings.keyswitch_name(key)?)));
    let Some((time_s, key, name)) = switches.next() else {
        return;
    };
    let others = match switches.count() {
        0 => String::new(),
        count => format!(", and the file has {count} more"),
    };
    warn(&format!(
        "key {key} at {time_s:.1} s makes no sound: it is the keyswitch for {name}{others}; \
         --set keyswitches=off plays such keys as notes"
    ));
}

/// For each note-on: its data, and that of the last message before it on its channel that `is_watched`.
fn at_presses(
    song: &Song,
    kind: u8,
    is_watched: impl Fn([u8; 2]) -> bool,
) -> Vec<([u8; 2], Option<[u8; 2]>)> {
    let mut last = [None; CHANNELS as usize];
    let mut presses = Vec::new();
    for instant in song.messages.chunk_by(|a, b| a.time_s == b.time_s) {
        let of_kind = |kind| {
            instant
                .iter()
                .filter_map(move |timed| timed.midi.of_kind(kind))
        };
        for (channel, data) in of_kind(kind).filter(|&(_, data)| is_watched(data)) {
            last[usize::from(channel)] = Some(data);
        }
        presses.extend(of_kind(NOTE_ON).map(|(channel, data)| (data, last[usize::from(channel)])));
    }
    presses
}

/// Notation programs write each dynamic twice, for instruments that heed only one of the two.
pub(super) fn on_breath(song: &Song, settings: &Settings) {
    let presses = at_presses(song, CONTROLLER, |[number, _]| number == cc::BREATH);
    let is_repeated = |&&([_, velocity], breath): &&([u8; 2], Option<[u8; 2]>)| {
        velocity < 127 && breath == Some([cc::BREATH, velocity])
    };
    let repeated = presses.iter().filter(is_repeated).count();
    if 2 * repeated > presses.len() && settings.get(Param::Breath) == 0.0 {
        warn(
            "CC2 repeats the notes' velocities, so their dynamics count twice; \
             --set breath=\"Replaces Velocity\" counts them once",
        );
    }
}

pub(super) fn on_programs(song: &Song, settings: &Settings, set_list: &[Program]) {
    let is_obeyed = settings.get(Param::ProgramChange) > 0.0;
    let count = programs(set_list).len();
    let mut bank = Bank::default();
    for timed in &song.messages {
        if let Some((_, [number, value])) = timed.midi.of_kind(CONTROLLER) {
            bank.control(number, value);
        }
        let Some((_, [number, _])) = timed.midi.of_kind(PROGRAM_CHANGE) else {
            continue;
        };
        let (number, time_s) = (bank.program(number), timed.time_s);
        let ignored = format!("the change to program {number} at {time_s:.1} s is ignored");
        if !is_obeyed {
            return warn(&format!(
                "{ignored}; --set program_change=on lets programs choose presets"
            ));
        } else if number >= count {
            return warn(&format!("{ignored}: the last one is {}", count - 1));
        }
    }
}

/// A file that sets the wheel anew for its notes has a tuning already, to which the preset's `tuning` adds.
pub(super) fn on_tuning_bends(song: &Song, tuning: &Tuning) {
    const CENTRE: [u8; 2] = [0, 64];
    let presses = at_presses(song, PITCH_BEND, |_| true);
    let bent = presses
        .iter()
        .filter(|(_, wheel)| wheel.is_some_and(|wheel| wheel != CENTRE))
        .count();
    let is_wheel = |timed: &&Timed| timed.midi.of_kind(PITCH_BEND).is_some();
    // A wheel that is played sends many messages for each note.
    let is_stepped =
        song.messages.iter().filter(is_wheel).count() <= 2 * presses.len() + usize::from(CHANNELS);
    if is_stepped && 5 * bent > presses.len() {
        warn(&format!(
            "the file tunes its notes by bends, and the preset adds the scale {}; --scl Equal leaves that out",
            quote(&tuning.name())
        ));
    }
}

pub(super) fn on_idle_params(named: &[Param], settings: &Settings, lanes: &[Lane]) {
    let instrument = settings.instrument();
    for &param in named.iter().filter(|&&param| !settings.acts(param)) {
        let spec = param.spec();
        // Another parameter that moves may bring it into play.
        let others_move = lanes.iter().any(|lane| lane.param != param);
        let idle = format!("{} does nothing on the {}", spec.id, instrument.name());
        if !spec.instruments.contains(&instrument) {
            warn(&idle);
        } else if !others_move {
            warn(&format!("{idle} with these settings"));
        }
    }
}

pub(super) fn on_silence(job: &Job, has_sounded: bool) {
    let is_mute =
        |(_, key)| job.settings.keyswitch_name(key).is_some() || job.tuning.pitch(key).is_none();
    if !job.song.has_notes() {
        warn("the MIDI file has no notes, so the output is silent");
    } else if job.song.presses().all(is_mute) {
        warn(
            "every note is a keyswitch or has no place in the keyboard mapping, so the output is silent",
        );
    } else if !has_sounded {
        warn("the output is silent although there are notes; look for a CC2, CC7 or CC11 of zero");
    }
}

pub(super) fn on_limiting(job: &Job, limiting: Limiting) {
    if limiting.reduction_db <= HEARD_LIMITING_DB {
        return;
    }
    let cure = if job.lanes.iter().any(|lane| lane.param == Param::Output) {
        format!("an Output lower by {} dB", limiting.excess_db.ceil())
    } else {
        let output_db = job.settings.get(Param::Output) - limiting.excess_db;
        format!("--set output={}", output_db.floor())
    };
    warn(&format!(
        "the limiter took up to {:.1} dB off the loudest peaks; {cure} would avoid that",
        limiting.reduction_db
    ));
}
