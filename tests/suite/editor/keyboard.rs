//! The keyboard is the host's, unless the editor is being typed in.

use super::daw::{Daw, in_both_formats};
use super::user::{TENSION_KNOB, TENSION_VALUE, User, number};
use crate::support::screen::{Key, Screen};
use dsp_core::Param;

const PRESET_NAME: [f32; 2] = [750.0, 27.0];
const SEARCH: [f32; 2] = [300.0, 84.0];

fn space_reaches_the_host_except_while_a_value_is_typed<D: Daw>() {
    let mut user = User::<D>::open(None);
    user.click(TENSION_KNOB);
    user.press(Key::Space);
    assert_eq!(user.window.spaces, 1);

    user.click(TENSION_VALUE);
    for key in [Key::Three, Key::Space, Key::Enter] {
        user.press(key);
    }
    user.wait_for("the typed value", |user| {
        user.daw.shown(Param::Tension) == "+3.00 st"
    });
    assert_eq!(user.window.spaces, 1);
    user.press(Key::Space);
    assert_eq!(user.window.spaces, 2);
}
in_both_formats!(
    space_reaches_the_host_except_while_a_value_is_typed,
    Screen::ORDINARY
);

fn the_browser_takes_the_keys_but_hands_space_on<D: Daw>() {
    let mut user = User::<D>::open(None);
    user.click(PRESET_NAME);
    user.press(Key::Space);
    user.wait_for("the space", |user| user.window.spaces == 1);
    user.click(SEARCH);
    user.press(Key::Space);
    assert_eq!(user.window.spaces, 1);
}
in_both_formats!(
    the_browser_takes_the_keys_but_hands_space_on,
    Screen::ORDINARY
);

fn shift_still_makes_a_drag_fine<D: Daw>() {
    let mut user = User::<D>::open(None);
    user.window.key(Key::Shift, true);
    user.pull_up(TENSION_KNOB, 55.0);
    user.let_go();
    user.window.key(Key::Shift, false);
    // Without Shift, this way is six semitones.
    let tension = number(&user.daw.shown(Param::Tension));
    assert!((0.3..0.8).contains(&tension), "{tension}");
}
in_both_formats!(shift_still_makes_a_drag_fine, Screen::ORDINARY);
