use super::*;
use crate::editor::size::SMALLEST;
use egui::{ViewportId, vec2};
use std::time::Duration;

#[test]
fn the_size_goes_into_the_project_and_comes_back_from_it() {
    let mut rig = Rig::new();
    rig.click("Window size");
    rig.click("150 %");
    assert_eq!(rig.audio.shared.editor_size(), Some((1800, 1140)));

    // A project is loaded, with a size that is out of bounds.
    rig.audio.shared.set_editor_size(3, 2);
    rig.window.run_steps(4);
    assert_eq!(rig.window.ctx.content_rect().size(), SMALLEST);
    rig.drag("Resize", 0.5 * DESIGN);
    assert_eq!(rig.audio.shared.editor_size(), Some((1200, 760)));
}

#[test]
fn a_new_instance_opens_at_the_last_size_that_was_chosen() {
    let mut first = Rig::new();
    first.click("Window size");
    first.click("65 %");
    first.wait(1.0);
    // A project's size is its own.
    first.audio.shared.set_editor_size(1800, 1140);
    first.window.run_steps(4);
    first.wait(1.0);
    let second = Rig::sharing(first.settings.clone());
    assert_eq!(second.audio.shared.editor_size(), Some((780, 494)));
}

#[test]
fn no_size_that_the_editor_chooses_is_larger_than_the_screen() {
    let mut rig = Rig::new();
    rig.window.state_mut().sizer.room = Some(vec2(1326.0, 628.0));
    rig.audio.shared.set_editor_size(2400, 1520);
    rig.window.run_steps(4);
    assert_eq!(rig.window.ctx.content_rect().size(), vec2(960.0, 608.0));
    rig.click("Window size");
    assert_eq!([rig.has("65 %"), rig.has("90 %")], [true, false]);
}

#[test]
fn a_window_stops_painting_once_all_is_silent() {
    let mut rig = Rig::new();
    let delay = |rig: &Rig| rig.window.output().viewport_output[&ViewportId::ROOT].repaint_delay;
    rig.click("C4");
    rig.window.remove_cursor();
    rig.audio.run(0.1);
    rig.settle();
    assert!(delay(&rig) < Duration::MAX);
    while !rig.audio.parts().0.engine.is_silent() {
        rig.audio.run(0.2);
        rig.window.step();
    }
    for _ in 0..100 {
        rig.audio.run(0.02);
        rig.window.step();
    }
    assert_eq!(delay(&rig), Duration::MAX);
}

#[test]
fn the_keyboard_is_the_hosts_unless_a_field_is_being_typed_in() {
    let mut rig = Rig::new();
    for name in ["Damping", "Yaybahar", "Panic", "C4"] {
        rig.click(name);
        rig.write(" ", Key::Tab);
        assert!(!rig.window.ctx.egui_wants_keyboard_input(), "{name}");
    }
    rig.click("Type Damping");
    assert!(rig.window.ctx.text_edit_focused());
    rig.write("", Key::Escape);
    assert!(!rig.window.ctx.egui_wants_keyboard_input());
}
