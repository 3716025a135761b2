//! The window's size, and what it does while nobody sees it.

use super::daw::{Clap, Daw, Vst3, in_both_formats};
use super::user::{DESIGN, User};
use crate::support::screen::{Button, Screen, on_screen};
use crate::support::vst3::Call;

const LARGE: [u32; 2] = [2560, 1800];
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

fn it_keeps_a_scale_that_is_set_before_it_is_shown<D: Daw>() {
    let mut user = User::<D>::open(Some(1.125));
    user.settle();
    let sizes = [user.daw.told_size(), user.window.editor_size()];
    assert_eq!(sizes, [[1350, 855]; 2]);
    // The scale is the host's, so no new size is kept as the user's choice.
    drop(user);
    assert_eq!(D::prepare(None).told_size(), DESIGN);
}
in_both_formats!(
    it_keeps_a_scale_that_is_set_before_it_is_shown,
    Screen {
        size: LARGE,
        ..Screen::ORDINARY
    }
);

fn each_edge_of_the_hosts_frame_resizes_it<D: Daw>() {
    let mut user = User::<D>::open(None);
    // The host holds the other side where it was when the drag began.
    for (width, height) in [(1140, 722), (1080, 684), (1080, 684), (1110, 703)] {
        assert_eq!(user.daw.drag_to([width, 760]), [width, height]);
    }
    // Or where the last answer has put it.
    assert_eq!(user.daw.drag_to([1260, 703]), [1260, 798]);
    assert_eq!(user.daw.drag_to([1260, 570]), [900, 570]);
    assert_eq!(user.daw.drag_to([100, 570]), [600, 380]);
    assert_eq!(user.daw.drag_to([905, 562]), [900, 570]);
    user.wait_for("the last size", |user| {
        user.window.editor_size() == [900, 570]
    });
}
in_both_formats!(each_edge_of_the_hosts_frame_resizes_it, Screen::ORDINARY);

/// `Vst3::show_in` fails if the editor asks for a size from within `attached`.
#[test]
fn a_host_that_knows_the_wrong_size_is_told_only_after_attached() {
    on_screen(Screen::ORDINARY, || {
        let mut daw = Vst3::prepare(None);
        let size = daw.told_size();
        daw.suggest_scale(0.75);
        let mut user = User::open_with(daw, size);
        user.wait_for("the right size", |user| {
            user.daw.calls.contains(&Call::Resize([900, 570]))
        });
        assert_eq!(user.window.editor_size(), [900, 570]);
    });
}

#[cfg(target_os = "linux")]
mod on_x11 {
    use super::*;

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
            dpi: None,
            ..Screen::ORDINARY
        }
    );

    fn it_tells_its_true_size_at_192_dpi<D: Daw>() {
        assert_opens_at::<D>(None, [2400, 1520]);
    }
    in_both_formats!(
        it_tells_its_true_size_at_192_dpi,
        Screen {
            size: LARGE,
            dpi: Some(192),
            ..Screen::ORDINARY
        }
    );

    fn it_fits_the_screen_at_the_hosts_scale<D: Daw>() {
        assert_opens_at::<D>(Some(2.0), [1200, 760]);
    }
    in_both_formats!(
        it_fits_the_screen_at_the_hosts_scale,
        Screen {
            size: [1920, 1080],
            dpi: None,
            ..Screen::ORDINARY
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
