//! What the editor's thread costs while notes sound.

use super::daw::{Daw, Vst3};
use super::user::User;
use crate::support::screen::{Screen, on_screen};
use crate::support::vst3::{Cue, note_on};
use dsp_core::{Instrument, Param};
use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

/// The most pictures in a second that a window on X11 paints. A busy machine paints fewer, so the
/// cost is measured by the picture.
const FRAME_RATE_HZ: f64 = 30.0;
const FRAMES: usize = 90;
const MOST_SHARE: f64 = 0.1;
const CHORD: [i16; 6] = [48, 55, 60, 64, 67, 72];
/// The host's turns between two chords.
const TURNS: usize = 50;

/// The processor time of each thread, in seconds. Mesa's software renderer has threads of its own,
/// which are left out.
fn thread_times() -> HashMap<PathBuf, f64> {
    let time = |thread: PathBuf| {
        let name = fs::read_to_string(thread.join("comm")).ok()?;
        let figures = fs::read_to_string(thread.join("schedstat")).ok()?;
        let nanoseconds: f64 = figures.split(' ').next()?.parse().ok()?;
        (!name.starts_with("llvmpipe")).then_some((thread, 1e-9 * nanoseconds))
    };
    let threads = fs::read_dir("/proc/self/task").unwrap().flatten();
    threads.filter_map(|entry| time(entry.path())).collect()
}

fn play_for(user: &mut User<Vst3>, frames: usize) {
    let enough = user.window.frames + frames;
    let mut turn = 0;
    user.wait_for("the pictures", |user| {
        if turn % TURNS == 0 {
            let notes = CHORD.map(|key| (0.0, Cue::NoteOn(note_on(key, -1))));
            user.daw.cues.extend(notes);
        }
        turn += 1;
        user.window.frames >= enough
    });
}

#[test]
fn the_editors_thread_takes_under_a_tenth_of_a_core() {
    on_screen(Screen::ORDINARY, || {
        let hosts_threads = thread_times();
        let mut user = User::<Vst3>::open(None);
        let share_on = |&instrument: &Instrument| {
            let choice = f32::from(instrument as u8);
            let point = user.daw.plugin.point(Param::Instrument, choice);
            user.daw.cues.push((0.0, point));
            play_for(&mut user, 10);
            let before = thread_times();
            play_for(&mut user, FRAMES);
            let spent_s: f64 = thread_times()
                .iter()
                .filter(|(thread, _)| !hosts_threads.contains_key(*thread))
                .map(|(thread, time_s)| time_s - before.get(thread).unwrap_or(&0.0))
                .sum();
            spent_s / FRAMES as f64 * FRAME_RATE_HZ
        };
        let shares: Vec<_> = Instrument::ALL.iter().map(share_on).collect();
        println!("shares of a core: {shares:.3?}");
        assert!(shares.iter().all(|&share| share < MOST_SHARE));
    });
}
