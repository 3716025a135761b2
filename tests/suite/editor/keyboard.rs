//! The keyboard is the host's, unless the editor is being typed in.

use super::daw::{Daw, Vst3, in_both_formats};
use super::user::{TENSION_KNOB, TENSION_VALUE, User, number};
use crate::support::screen::{Key, Screen, on_screen};
use dsp_core::Param;
use vst3::Steinberg::VirtualKeyCodes_::{KEY_BACK, KEY_NUMPAD5, KEY_RETURN, KEY_SPACE};
use vst3::Steinberg::{IPlugViewTrait, VirtualKeyCodes, kResultTrue};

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

/// Whether the editor takes a key that the host offers to its view.
#[allow(unsafe_code)]
fn offer(user: &mut User<Vst3>, letter: char, code: VirtualKeyCodes) -> bool {
    let result = unsafe { user.daw.view.onKeyDown(letter as u16, code as i16, 0) };
    unsafe { user.daw.view.onKeyUp(letter as u16, code as i16, 0) };
    user.settle();
    result == kResultTrue
}

#[test]
fn a_value_can_be_typed_through_the_view() {
    on_screen(Screen::ORDINARY, || {
        let user = &mut User::<Vst3>::open(None);
        assert!(!offer(user, '3', 0));
        user.click(TENSION_VALUE);
        let letters = ['-', '3', '.', '9'].map(|letter| (letter, 0));
        let codes = [KEY_BACK, KEY_NUMPAD5, KEY_SPACE, KEY_RETURN].map(|code| ('\0', code));
        for (letter, code) in letters.into_iter().chain(codes) {
            assert!(offer(user, letter, code), "{letter} {code}");
        }
        user.wait_for("the typed value", |user| {
            user.daw.shown(Param::Tension) == "-3.50 st"
        });
        assert!(!offer(user, '\0', KEY_SPACE));

        user.click(PRESET_NAME);
        assert!(offer(user, 'k', 0) && !offer(user, ' ', KEY_SPACE));
    });
}
