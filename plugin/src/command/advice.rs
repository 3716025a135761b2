//! Warnings about a render that may not sound as its maker expects, each with its cure.

use super::automation::Lane;
use super::job::Job;
use super::song::Song;
use super::warn;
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
