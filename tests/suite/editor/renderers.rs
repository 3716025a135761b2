//! The editor with OpenGL, and without.

use super::daw::{Daw, Vst3, in_both_formats};
use super::user::User;
use crate::support::screen::{OpenGl, Screen, on_screen};

/// A row through the editor's keyboard.
const KEYS_ROW: u32 = 750;

fn it_opens_twenty_times_with_a_picture_and_plays_on<D: Daw>() {
    let mut user = User::<D>::open(None);
    for _ in 0..20 {
        user.wait_for("the white keys", |user| {
            let pixels = user.window.row(KEYS_ROW);
            let light = pixels.iter().filter(|pixel| pixel[0] > 120).count();
            (pixels.len() / 3..pixels.len()).contains(&light)
        });
        assert!(user.daw.note_level() > -40.0);
        user.reopen();
    }
}

in_both_formats!(
    without_opengl,
    it_opens_twenty_times_with_a_picture_and_plays_on,
    Screen {
        opengl: OpenGl::Missing,
        ..Screen::ORDINARY
    }
);
in_both_formats!(
    with_ancient_opengl,
    it_opens_twenty_times_with_a_picture_and_plays_on,
    Screen {
        opengl: OpenGl::Ancient,
        ..Screen::ORDINARY
    }
);

#[cfg(target_os = "linux")]
#[test]
#[allow(unsafe_code)]
fn the_processor_paints_what_opengl_does() {
    on_screen(Screen::ORDINARY, || {
        let picture = || -> Vec<u8> {
            let user = User::<Vst3>::open(None);
            let rows = (0..super::user::DESIGN[1]).map(|row| user.window.row(row));
            rows.flatten().flatten().collect()
        };
        let with_opengl = picture();
        // SAFETY: this test has its process to itself, and no editor is open.
        unsafe { std::env::set_var("TAUTLINE_OPENGL", "off") };
        let without = picture();
        assert!(with_opengl != without, "one renderer has painted both");
        let errors = with_opengl
            .iter()
            .zip(&without)
            .map(|(a, b)| a.abs_diff(*b));
        let far_off = errors.filter(|&error| error > 4).count();
        assert!(far_off < without.len() / 1000, "{far_off}");
    });
}

/// There the window runs on the host's thread.
#[cfg(windows)]
#[test]
fn no_frame_waits_for_the_screen() {
    on_screen(Screen::ORDINARY, || {
        assert_eq!(User::<Vst3>::open(None).window.swap_interval(), 0);
    });
}
