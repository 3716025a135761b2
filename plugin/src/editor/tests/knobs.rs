use super::*;
use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};

fn turn_wheel(rig: &mut Rig, name: &str, notches: usize) {
    rig.node(name).hover();
    for _ in 0..notches {
        let unit = MouseWheelUnit::Line;
        let phase = TouchPhase::Move;
        let source = MouseWheelSource::Unknown;
        rig.window.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 1.0),
            modifiers: Modifiers::NONE,
            phase,
            source,
        });
    }
    rig.settle();
}

#[test]
fn a_drag_is_one_gesture_and_one_step_of_undo() {
    let mut rig = Rig::new();
    rig.drag("Damping", vec2(0.0, -44.0));
    assert_eq!(rig.shown("Damping"), "70.0 %");
    assert_eq!(rig.host.take_calls(), Call::gesture(Param::Damping));
    rig.click("Undo");
    assert_eq!(rig.value(Param::Damping), 50.0);
    assert_eq!(rig.host.take_calls(), Call::gesture(Param::Damping));
    rig.click("Redo");
    assert_eq!(rig.value(Param::Damping), 70.0);
}

#[test]
fn a_click_without_a_drag_tells_the_host_nothing() {
    let mut rig = Rig::new();
    rig.click("Damping");
    assert_eq!(rig.host.take_calls(), []);
}

#[test]
fn shift_or_a_drag_on_the_value_is_ten_times_finer() {
    let mut rig = Rig::new();
    rig.drag("Type Damping", vec2(0.0, -44.0));
    assert_eq!(rig.shown("Damping"), "52.0 %");
    rig.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag("Damping", vec2(0.0, -44.0));
    assert_eq!(rig.shown("Damping"), "54.0 %");
}

#[test]
fn a_run_of_the_wheel_is_one_gesture_and_a_double_click_resets() {
    let mut rig = Rig::new();
    turn_wheel(&mut rig, "Tension", 3);
    rig.wait(1.0);
    assert_eq!(rig.value(Param::Tension), 3.0);
    assert_eq!(rig.host.take_calls(), Call::gesture(Param::Tension));
    rig.node("Tension").click();
    rig.node("Tension").click();
    rig.settle();
    assert_eq!(rig.value(Param::Tension), 0.0);
    assert_eq!(rig.host.take_calls(), Call::gesture(Param::Tension));
}

#[test]
fn values_are_typed_and_nonsense_is_refused() {
    let mut rig = Rig::new();
    for (typed, key, expected) in [
        ("-3,5 st", Key::Enter, -3.5),
        ("7", Key::Escape, -3.5),
        ("99", Key::Enter, 12.0),
    ] {
        rig.click("Type Tension");
        rig.write(typed, key);
        assert_eq!(
            (rig.value(Param::Tension), rig.alert()),
            (expected, None),
            "{typed}"
        );
    }
    rig.click("Type Tension");
    rig.write("taut", Key::Enter);
    assert_eq!(rig.value(Param::Tension), 12.0);
    assert!(rig.alert().unwrap().contains("\"taut\" is not a number"));
    rig.click("Dismiss");
    assert_eq!(rig.alert(), None);
}

#[test]
fn menus_and_switches_set_their_choices() {
    let mut rig = Rig::new();
    rig.click("Technique");
    rig.click("Sukui");
    rig.click("MPE");
    assert_eq!(
        (rig.shown("Technique").as_str(), rig.value(Param::Mpe)),
        ("Sukui", 1.0)
    );
    assert_eq!(
        rig.host.take_calls(),
        [Param::Technique, Param::Mpe].map(Call::gesture).concat()
    );
}

#[test]
fn automation_moves_a_knob_and_undo_leaves_it_alone() {
    let mut rig = Rig::new();
    rig.drag("Damping", vec2(0.0, -44.0));
    rig.host.automate(Param::Tension, 5.0);
    rig.click("Undo");
    assert_eq!(
        [rig.shown("Tension"), rig.shown("Damping")],
        ["+5.00 st", "50.0 %"]
    );
    rig.host.automate(Param::Damping, 70.0);
    rig.settle();
    assert_eq!(rig.shown("Damping"), "70.0 %");
}

#[test]
fn a_knob_stays_where_it_is_put_while_the_host_is_not_processing() {
    let mut rig = Rig::new();
    rig.host.suspend();
    rig.drag("Damping", vec2(0.0, -44.0));
    rig.wait(1.0);
    assert_eq!(
        (rig.shown("Damping").as_str(), rig.value(Param::Damping)),
        ("70.0 %", 50.0)
    );
    rig.host.resume();
    rig.settle();
    rig.host.automate(Param::Damping, 50.0);
    rig.settle();
    assert_eq!(rig.shown("Damping"), "50.0 %");
}

#[test]
fn a_knob_returns_if_a_processing_host_overrules_it() {
    let mut rig = Rig::new();
    // To the window, a host that plays back a lane looks like one that never took the value.
    rig.host.suspend();
    rig.drag("Damping", vec2(0.0, -44.0));
    rig.audio.run(0.1);
    rig.wait(1.0);
    assert_eq!(rig.shown("Damping"), "50.0 %");
}

#[test]
fn a_window_that_closes_in_mid_drag_ends_its_gesture_and_keeps_its_undo() {
    let mut rig = Rig::new();
    rig.pull("Damping", vec2(0.0, -44.0));
    rig.reopen();
    assert_eq!(rig.host.take_calls(), Call::gesture(Param::Damping));
    rig.click("Undo");
    assert_eq!(rig.value(Param::Damping), 50.0);
}

#[test]
fn a_screen_reader_can_set_and_step_a_knob() {
    let mut rig = Rig::new();
    rig.node("Damping").set_value_accesskit(20.0);
    rig.node("Damping").increment_accesskit();
    rig.settle();
    assert_eq!(rig.value(Param::Damping), 21.0);
}

#[test]
fn handles_on_the_stage_follow_the_mouse() {
    let handles = [
        ("Shamisen", Param::PluckPosition, vec2(40.0, -4.0)),
        ("Shamisen", Param::BachiPlace, vec2(-20.0, 2.0)),
        ("Shamisen", Param::ListenPosition, vec2(40.0, -4.0)),
        ("Yaybahar", Param::BowPosition, vec2(0.0, -16.0)),
        ("Soundboard", Param::PluckPosition, vec2(6.0, -32.0)),
        ("Waveguide", Param::PickupPosition, vec2(40.0, -3.0)),
    ];
    for (instrument, param, way) in handles {
        let mut rig = Rig::of(instrument);
        let name = format!("{} point", param.spec().name);
        let from = rig.node(&name).rect().center();
        rig.drag(&name, way);
        assert!(
            rig.node(&name).rect().center().distance(from + way) < 3.0,
            "{name}"
        );
        assert!(rig.value(param) > param.spec().default, "{name}");
        assert_eq!(rig.host.take_calls(), Call::gesture(param));
    }
}

#[test]
fn the_bow_map_sets_force_and_position_in_one_step() {
    let mut rig = Rig::of("Yaybahar");
    rig.drag("Bow map", vec2(-200.0, -200.0));
    assert_eq!(
        [Param::BowPosition, Param::BowForce].map(|param| rig.value(param)),
        [0.0, 100.0]
    );
    rig.click("Undo");
    assert_eq!(
        [Param::BowPosition, Param::BowForce].map(|param| rig.value(param)),
        [50.0, 50.0]
    );
}
