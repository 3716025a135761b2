//! The window's size, and what it does while nobody sees it.

use super::daw::{Clap, Daw, in_both_formats};
use super::user::User;
use crate::support::screen::{Button, Screen, on_screen};

const SIZE_MENU: [f32; 2] = [1156.0, 27.0];
const FIRST_SIZE: [f32; 2] = [1140.0, 65.0];

fn it_shrinks_from_its_menu_and_a_new_instance_follows<D: Daw>() {
    let mut user = User::<D>::open(None);
    user.click(SIZE_MENU);
    // The pointer ends outside the smaller window, where it brings no more frames to wait for.
    user.point(FIRST_SIZE);
    user.window.button(Button::Left, true);
    user.window.button(Button::Left, false);
    user.wait_for("half the size", |user| {
        user.window.editor_size() == [600, 380]
    });
    assert_eq!(user.daw.told_size(), [600, 380]);
    user.wait_for("a new instance to take that size", |_| {
        D::prepare(None).told_size() == [600, 380]
    });
}
in_both_formats!(
    it_shrinks_from_its_menu_and_a_new_instance_follows,
    Screen::ORDINARY
);

#[cfg(target_os = "linux")]
mod on_x11 {
    use super::*;

    const LARGE: [u32; 2] = [2560, 1800];

    #[track_caller]
    fn assert_opens_at<D: Daw>(suggested_scale: Option<f32>, expected: [u32; 2]) {
        assert_eq!(D::prepare(suggested_scale).told_size(), expected);
        let mut user = User::<D>::open(suggested_scale);
        assert_eq!(
            [user.daw.told_size(), user.window.editor_size()],
            [expected; 2]
        );
    }

    fn it_fits_a_small_laptop<D: Daw>() {
        assert_opens_at::<D>(None, [960, 608]);
    }
    in_both_formats!(
        it_fits_a_small_laptop,
        Screen {
            size: [1366, 768],
            dpi: None
        }
    );

    fn it_tells_its_true_size_at_192_dpi<D: Daw>() {
        assert_opens_at::<D>(None, [2400, 1520]);
    }
    in_both_formats!(
        it_tells_its_true_size_at_192_dpi,
        Screen {
            size: LARGE,
            dpi: Some(192)
        }
    );

    fn it_keeps_a_scale_that_is_set_before_it_is_shown<D: Daw>() {
        assert_opens_at::<D>(Some(1.5), [1800, 1140]);
    }
    in_both_formats!(
        it_keeps_a_scale_that_is_set_before_it_is_shown,
        Screen {
            size: LARGE,
            dpi: None
        }
    );

    fn it_fits_the_screen_at_the_hosts_scale<D: Daw>() {
        assert_opens_at::<D>(Some(2.0), [1200, 760]);
    }
    in_both_formats!(
        it_fits_the_screen_at_the_hosts_scale,
        Screen {
            size: [1920, 1080],
            dpi: None
        }
    );

    fn a_hidden_window_draws_nothing_and_comes_back<D: Daw>() {
        /// The frames that the editor asks for during many turns of notes and automation.
        fn frames_while_playing<D: Daw>(user: &mut User<D>) -> usize {
            let before = user.window.frames;
            for turn in 0..150 {
                user.daw.play(0.01 * turn as f32);
                user.turn();
            }
            user.window.frames - before
        }
        let mut user = User::<D>::open(None);
        user.wait_for("frames", |user| frames_while_playing(user) > 2);
        user.window.set_visible(false);
        user.wait_for("the frames to stop", |user| frames_while_playing(user) == 0);
        assert_eq!(frames_while_playing(&mut user), 0);
        user.window.set_visible(true);
        user.wait_for("frames again", |user| frames_while_playing(user) > 2);
    }
    in_both_formats!(
        a_hidden_window_draws_nothing_and_comes_back,
        Screen::ORDINARY
    );
}

/// A host may make an editor only to ask for its size.
#[test]
fn a_clap_editor_can_end_before_it_was_ever_shown() {
    on_screen(Screen::ORDINARY, || {
        for _ in 0..10 {
            assert!(Clap::prepare(None).told_size()[0] > 0);
        }
    });
}
