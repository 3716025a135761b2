use super::*;
use crate::editor::size::{LARGEST, SMALLEST};
use crate::params::choices;
use dsp_core::Instrument;
use egui::{Rect, vec2};
use egui_kittest::kittest::NodeT;

const PAGES: [&str; 5] = [
    "Playing",
    "Expression",
    "Strings and body",
    "Springs and room",
    "MIDI",
];

/// Runs `check` on every instrument with every exciter, and with or without the springs and the room.
fn in_every_layout(mut check: impl FnMut(&mut Rig)) {
    let mut rig = Rig::new();
    let exciters = choices(Param::Exciter).unwrap().len();
    for &instrument in Instrument::ALL {
        for (exciter, amount) in (0..exciters).map(|index| (index, 50.0)).chain([(0, 0.0)]) {
            rig.host
                .automate(Param::Instrument, f32::from(instrument as u8));
            rig.host.automate(Param::Exciter, exciter as f32);
            rig.host.automate(Param::SpringSend, amount);
            rig.host.automate(Param::Room, amount);
            rig.window.step();
            check(&mut rig);
        }
    }
}

fn on_every_page(rig: &mut Rig, mut check: impl FnMut(&mut Rig)) {
    for page in PAGES {
        if rig.has(page) {
            rig.node(page).click();
            rig.window.run_steps(2);
            check(rig);
        }
    }
}

fn controls(rig: &Rig) -> Vec<(String, Rect)> {
    use Role::{ComboBox, Image, Meter, Slider, Switch, Tab};
    let roles = [Slider, ComboBox, Switch, Tab, Meter, Image];
    let nodes = rig.window.query_all_by(|node| roles.contains(&node.role()));
    nodes
        .map(|node| (node.accesskit_node().label().unwrap(), node.rect()))
        .collect()
}

fn assert_all_stand_apart(rig: &mut Rig) {
    let window = rig.window.ctx.content_rect();
    let controls = controls(rig);
    for (index, (name, rect)) in controls.iter().enumerate() {
        assert!(window.contains_rect(*rect), "{name} in {window}");
        for (other, other_rect) in &controls[..index] {
            let overlaps = rect.shrink(0.5).intersects(*other_rect);
            assert!(!overlaps, "{name} and {other} in {window}");
        }
    }
}

#[test]
fn exactly_the_controls_that_act_are_shown_and_none_overlaps_another() {
    in_every_layout(|rig| {
        let settings = rig.audio.shared.params.settings();
        let first = [Param::Exciter, Param::SpringSend, Param::Room];
        let mut names = Vec::new();
        on_every_page(rig, |rig| {
            assert_all_stand_apart(rig);
            names.extend(controls(rig).into_iter().map(|(name, _)| name));
            for param in first {
                assert_eq!(rig.has(param.spec().name), settings.acts(param));
            }
        });
        for &param in Param::ALL
            .iter()
            .filter(|&&param| param != Param::Instrument)
        {
            let is_shown = names.iter().any(|name| name == param.spec().name);
            assert_eq!(is_shown, settings.acts(param), "{param:?} in {settings:?}");
        }
        for name in ["Bow map", "Bow Position tag"] {
            assert_eq!(rig.has(name), settings.acts(Param::BowForce), "{name}");
        }
    });
}

#[test]
fn no_control_overlaps_another_or_leaves_the_window_at_any_size() {
    for instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument.name());
        for size in [SMALLEST, LARGEST, vec2(1500.0, 700.0)] {
            rig.window.set_size(size);
            rig.settle();
            on_every_page(&mut rig, assert_all_stand_apart);
        }
    }
}

#[test]
fn a_knob_stays_under_the_hand_while_others_come_and_go() {
    let mut rig = Rig::of("Waveguide");
    rig.click("Springs and room");
    let place = rig.node("Spring Send").rect();
    let end = rig.pull("Spring Send", vec2(0.0, -44.0));
    rig.settle();
    assert!(rig.has("Spring Size") && rig.node("Spring Send").rect() == place);
    rig.press(end, false);
    rig.wait(1.0);

    let place = rig.node("Room Size").rect();
    let end = rig.pull("Room Size", vec2(0.0, -44.0));
    rig.host.automate(Param::SpringSend, 0.0);
    rig.settle();
    assert_eq!(rig.node("Room Size").rect(), place);
    rig.press(end, false);
    rig.settle();
    assert!(!rig.has("Spring Size"));
}
