//! What the editor's thread costs while notes sound.

use super::daw::Vst3;
use super::user::User;
use crate::support::screen::{Screen, on_screen};
use crate::support::vst3::{Cue, note_on};
use dsp_core::{Instrument, Param};
use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const WARM_UP: Duration = Duration::from_secs(2);
const MEASURED: Duration = Duration::from_secs(3);
const MOST_SHARE: f64 = 0.1;
const LEAST_RATE_HZ: f64 = 4.5;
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

/// It gives the pictures that were painted meanwhile.
fn play_for(user: &mut User<Vst3>, time: Duration) -> usize {
    let start = Instant::now();
    let before = user.window.frames;
    for turn in (0..).take_while(|_| start.elapsed() < time) {
        if turn % TURNS == 0 {
            let notes = CHORD.map(|key| (0.0, Cue::NoteOn(note_on(key, -1))));
            user.daw.cues.extend(notes);
        }
        user.turn();
    }
    user.window.frames - before
}

/// A unit test holds the pace to its budget. This shows that the real window keeps to it, and still moves.
#[test]
#[ignore = "it is timed"]
fn the_editors_thread_takes_under_a_tenth_of_a_core() {
    on_screen(Screen::ORDINARY, || {
        let hosts_threads = thread_times();
        let mut user = User::<Vst3>::open(None);
        for &instrument in Instrument::ALL {
            let choice = f32::from(instrument as u8);
            let point = user.daw.plugin.point(Param::Instrument, choice);
            user.daw.cues.push((0.0, point));
            play_for(&mut user, WARM_UP);
            let start = Instant::now();
            let before = thread_times();
            let frames = play_for(&mut user, MEASURED) as f64;
            let spent_s: f64 = thread_times()
                .iter()
                .filter(|(thread, _)| !hosts_threads.contains_key(*thread))
                .map(|(thread, time_s)| time_s - before.get(thread).unwrap_or(&0.0))
                .sum();
            let passed_s = start.elapsed().as_secs_f64();
            let share = spent_s / passed_s;
            let rate_hz = frames / passed_s;
            println!("{instrument:?}: {share:.3} of a core for {rate_hz:.0} pictures a second");
            assert!(rate_hz > LEAST_RATE_HZ && share < MOST_SHARE);
        }
    });
}
