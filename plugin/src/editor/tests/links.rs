//! Learned controllers with ranges, and their list.

use super::*;
use crate::shared::{Binding, state};
use egui::vec2;

const KNOBS: [Param; 2] = [Param::BowForce, Param::BowPosition];

/// A yaybahar whose mod wheel moves both [`KNOBS`], with the list open.
fn leaning() -> Rig {
    let mut rig = Rig::of("Yaybahar");
    for param in KNOBS {
        rig.node(param.spec().name).click_secondary();
        rig.settle();
        rig.click("MIDI learn");
        rig.audio.control(1, 64);
    }
    rig.click("Controllers");
    rig
}

fn at(rig: &mut Rig, wheel: u8) -> [f32; 2] {
    rig.audio.control(1, wheel);
    KNOBS.map(|param| rig.value(param))
}

fn type_end(rig: &mut Rig, name: &str, text: &str) {
    rig.click(&format!("Type {name}"));
    rig.write(text, Key::Enter);
}

#[test]
fn one_wheel_moves_two_knobs_over_their_ranges_and_a_project_keeps_them() {
    let mut rig = leaning();
    assert_eq!(rig.shown("Bow Force link"), "CC 1 · Mod wheel");
    type_end(&mut rig, "Bow Force least", "40");
    type_end(&mut rig, "Bow Force most", "80 %");
    rig.drag("Bow Position most", vec2(-175.0, 0.0));
    rig.click("Invert Bow Position");
    assert!(rig.audio.shared.take_change());

    let mut reopened = Rig::new();
    assert!(state::load(
        &reopened.audio.shared,
        state::save(&rig.audio.shared)
    ));
    for rig in [&mut rig, &mut reopened] {
        assert_eq!([at(rig, 0), at(rig, 127)], [[40.0, 50.0], [80.0, 0.0]]);
    }
}

#[test]
fn an_end_pushes_the_other_and_a_new_controller_keeps_the_range() {
    let mut rig = leaning();
    type_end(&mut rig, "Bow Force most", "30");
    type_end(&mut rig, "Bow Force least", "60");
    assert_eq!(rig.shown("Bow Force most"), "60.0 %");
    rig.audio.shared.learn.arm(Some(Param::BowForce));
    rig.audio.control(21, 0);
    assert_eq!(at(&mut rig, 127), [60.0, 100.0]);
}

#[test]
fn links_are_removed_one_by_one_or_all_and_undo_brings_them_back() {
    let mut rig = leaning();
    at(&mut rig, 0);
    rig.click("Remove the link to Bow Force");
    assert_eq!(at(&mut rig, 127), [0.0, 100.0]);
    rig.click("Undo");
    rig.click("Remove all");
    assert_eq!(
        (at(&mut rig, 0), rig.has("Bow Position link")),
        ([0.0, 100.0], false)
    );
    rig.click("Undo");
    assert_eq!(at(&mut rig, 127), [100.0; 2]);
    rig.click("Close the controllers");
    rig.node("Bow Force").click_secondary();
    rig.settle();
    rig.click("Range of CC 1…");
    assert!(rig.has("Bow Force link"));
}

#[test]
fn a_link_of_the_first_release_spans_its_knob_and_a_damaged_range_is_mended() {
    let mut rig = leaning();
    type_end(&mut rig, "Bow Force least", "40");
    let range = r#"{"least": 1e9, "most": -5, "inverted": false}"#;
    let field = format!(
        r#"{{"format": 1, "learned": {{"bow_force": 1, "bow_position": 2, "damping": 64}},
            "learned_ranges": {{"bow_position": {range}}}}}"#
    );
    let shared = &rig.audio.shared;
    shared.deserialize_fields(&[("tautline".into(), field)].into());
    let whole = KNOBS.into_iter().zip([1, 2].map(Binding::whole));
    assert!(shared.learn.bindings().eq(whole));
    assert_eq!([at(&mut rig, 0)[0], at(&mut rig, 127)[0]], [0.0, 100.0]);
}
