//! What the host hears of changes that are made in the editor.
#![allow(unsafe_code)]

use super::daw::{Daw, Vst3, in_both_formats};
use super::user::{TENSION_KNOB, User, number};
use crate::support::screen::{Button, Screen, on_screen};
use crate::support::vst3::{Call, Cue, note_on};
use dsp_core::Param;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use vst3::Steinberg::IPlugViewTrait;
use vst3::Steinberg::Vst::IAudioProcessorTrait;

const YAYBAHAR_TAB: [f32; 2] = [350.0, 27.0];
const NEXT_PRESET: [f32; 2] = [859.0, 27.0];
const TUNING_MENU: [f32; 2] = [70.0, 610.0];
/// In that menu, which opens upward.
const LAST_BUILT_IN_SCALE: [f32; 2] = [70.0, 515.0];
#[cfg(target_os = "linux")]
const OPEN_A_SCALE: [f32; 2] = [70.0, 543.0];

/// Ends the audio thread, even when a test fails.
struct Stop<'a>(&'a AtomicBool);

impl Drop for Stop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// The strict host fails this on a call from the window's thread, or on any offence in `process`.
#[test]
fn a_drag_and_a_preset_reach_the_host_while_automation_plays() {
    on_screen(Screen::ORDINARY, || {
        let mut user = User::<Vst3>::open(None);
        let mut audio = user.daw.audio.take().unwrap();
        let plugin = &user.daw.plugin;
        let tension = plugin.id(Param::Tension);
        let mut cues: Vec<_> = (0..50)
            .map(|step| {
                (
                    0.001 * step as f64,
                    plugin.point(Param::Damping, step as f32),
                )
            })
            .collect();
        cues.push((0.0, Cue::NoteOn(note_on(48, -1))));
        let is_over = AtomicBool::new(false);
        thread::scope(|scope| {
            let _stop = Stop(&is_over);
            scope.spawn(|| {
                while !is_over.load(Relaxed) {
                    audio.play(&cues, 0.05);
                }
            });
            user.pull_up(TENSION_KNOB, 55.0);
            user.let_go();
            let calls = std::mem::take(&mut user.daw.calls);
            assert!(
                matches!(calls[..], [Call::Begin(first), Call::Edit(..), .., Call::Edit(_, 0.7..0.8), Call::End(last)] if [first, last] == [tension; 2]),
                "{calls:?}"
            );
            user.click(NEXT_PRESET);
            user.wait_for("the whole preset", |user| {
                user.daw
                    .calls
                    .iter()
                    .filter(|call| matches!(call, Call::End(_)))
                    .count()
                    == Param::ALL.len()
            });
            // These take every lock that the plugin has, so one in `process` would be contended.
            for _ in 0..500 {
                user.daw.plugin.restore(&user.daw.plugin.save());
            }
        });
    });
}

#[test]
fn a_stale_echo_does_not_pull_a_dragged_knob_back_and_closing_ends_the_gesture() {
    on_screen(Screen::ORDINARY, || {
        let mut user = User::<Vst3>::open(None);
        user.daw.audio = None;
        unsafe { user.daw.plugin.processor.setProcessing(0) };
        user.pull_up(TENSION_KNOB, 55.0);
        user.daw.plugin.set(Param::Tension, 1.0);
        assert!(number(&user.daw.shown(Param::Tension)) > 5.0);
        unsafe { user.daw.view.removed() };
        user.window.button(Button::Left, false);
        let end = Call::End(user.daw.plugin.id(Param::Tension));
        assert_eq!(user.daw.plugin.host.take_calls().last(), Some(&end));
    });
}

#[test]
fn midi_learn_marks_the_project_as_changed() {
    on_screen(Screen::ORDINARY, || {
        let mut user = User::<Vst3>::open(None);
        user.click_with(Button::Right, TENSION_KNOB);
        user.click([TENSION_KNOB[0] + 40.0, TENSION_KNOB[1] + 22.0]);
        assert!(!user.daw.is_dirty());
        let wheel = user.daw.plugin.controller_id(0, 1);
        user.daw.cues.push((0.0, Cue::Point(wheel, 1.0)));
        user.wait_for("the mark", |user| user.daw.is_dirty());
        assert_eq!(user.daw.shown(Param::Tension), "+12.00 st");
    });
}

#[cfg(target_os = "linux")]
#[test]
fn midi_learn_ends_when_the_host_hides_the_window() {
    on_screen(Screen::ORDINARY, || {
        let mut user = User::<Vst3>::open(None);
        user.click_with(Button::Right, TENSION_KNOB);
        user.click([TENSION_KNOB[0] + 40.0, TENSION_KNOB[1] + 22.0]);
        user.window.set_visible(false);
        (0..300).for_each(|_| user.turn());
        let wheel = user.daw.plugin.controller_id(0, 1);
        user.daw.cues.push((0.0, Cue::Point(wheel, 1.0)));
        user.turn();
        assert_eq!(number(&user.daw.shown(Param::Tension)), 0.0);
    });
}

#[test]
fn a_gesture_on_the_instrument_is_whole_though_the_host_answers_from_within_it() {
    on_screen(Screen::ORDINARY, || {
        let mut user = User::<Vst3>::open(None);
        user.click(YAYBAHAR_TAB);
        let end = Call::End(user.daw.plugin.id(Param::Instrument));
        user.wait_for("the gesture", |user| user.daw.calls.contains(&end));
        assert_eq!(user.daw.shown(Param::Instrument), "Yaybahar");
    });
}

fn a_retune_marks_the_project_as_changed<D: Daw>() {
    let mut user = User::<D>::open(None);
    user.click(TUNING_MENU);
    assert!(!user.daw.is_dirty());
    user.click(LAST_BUILT_IN_SCALE);
    user.wait_for("the mark", |user| user.daw.is_dirty());
}
in_both_formats!(a_retune_marks_the_project_as_changed, Screen::ORDINARY);

#[cfg(target_os = "linux")]
fn the_file_dialog_opens_a_scale_and_leaves_nothing_behind<D: Daw>() {
    use crate::support::screen::Key;
    let threads = || std::fs::read_dir("/proc/self/task").unwrap().count();
    std::fs::write(
        std::env::home_dir().unwrap().join("3.scl"),
        "Fifths\n1\n3/2\n",
    )
    .unwrap();
    let mut user = User::<D>::open(None);
    let before = threads();
    let open_dialog =
        |user: &mut User<D>| [TUNING_MENU, OPEN_A_SCALE].map(|place| user.click(place));
    open_dialog(&mut user);
    assert_eq!((user.window.top_levels(), threads()), (1, before));
    user.press(Key::Three);
    user.press(Key::Enter);
    user.wait_for("the retune", |user| user.daw.is_dirty());
    // The plugin ends with the dialog open.
    open_dialog(&mut user);
}
#[cfg(target_os = "linux")]
in_both_formats!(
    the_file_dialog_opens_a_scale_and_leaves_nothing_behind,
    Screen::ORDINARY
);

/// So comes the first click in an inactive window on macOS.
fn a_click_acts_though_no_move_came_before_it<D: Daw>() {
    const YAYBAHAR_TAB: [f32; 2] = [345.0, 27.0];
    let mut user = User::<D>::open(None);
    user.point(YAYBAHAR_TAB);
    user.window.click_unannounced();
    user.wait_for("the click", |user| {
        user.daw.shown(Param::Instrument) == "Yaybahar"
    });
}
in_both_formats!(a_click_acts_though_no_move_came_before_it, Screen::ORDINARY);
