//! What is typed, and what the window says.

use super::*;
use crate::params::choices;
use egui::vec2;
use egui_kittest::kittest::NodeT;

fn type_value(rig: &mut Rig, param: Param, text: &str) {
    rig.click(&format!("Type {}", param.spec().name));
    rig.write(text, Key::Enter);
}

#[test]
fn values_are_typed_in_other_units_here_and_in_the_host() {
    let mut rig = Rig::new();
    rig.click("Expression");
    for (param, typed, value) in [
        (Param::Release, "500 ms", 0.5),
        (Param::Glide, "1.5 s", 1500.0),
        (Param::Tension, "5 cents", 0.05),
    ] {
        type_value(&mut rig, param, typed);
        assert_eq!((rig.value(param), rig.alert()), (value, None));
        let fraction = rig.audio.shared.params.fraction_of_text(param, typed);
        assert!((fraction.unwrap() - param.spec().to_fraction(value)).abs() < 1e-6);
    }
}

#[test]
fn bend_range_snaps_to_semitones_unless_shift_is_held() {
    let mut rig = Rig::new();
    // Each step of this drag is less than half a semitone.
    rig.drag("Type Bend Range", vec2(0.0, -80.0));
    assert_eq!(rig.value(Param::BendRange), 4.0);
    rig.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    rig.drag("Bend Range", vec2(0.0, -88.0));
    assert_eq!(rig.shown("Bend Range"), "5.92 st");
}

#[test]
fn an_error_quotes_what_was_typed_and_goes_at_the_next_success() {
    let mut rig = Rig::new();
    let successes: [fn(&mut Rig); 4] = [
        |rig| type_value(rig, Param::Tension, "1"),
        |rig| rig.drag("Damping", vec2(0.0, -20.0)),
        |rig| rig.click("Next preset"),
        |rig| rig.click("Undo"),
    ];
    for succeed in successes {
        type_value(&mut rig, Param::Tension, r#"it's "a\b""#);
        assert!(
            rig.alert()
                .unwrap()
                .contains(r#""it's "a\b"" is not a number"#)
        );
        succeed(&mut rig);
        assert_eq!(rig.alert(), None);
    }
}

#[test]
fn every_entry_of_a_choice_explains_itself() {
    for &param in Param::ALL {
        let count = choices(param).map_or(0, |_| param.spec().bounds().1 as usize + 1);
        assert!(
            param.spec().meanings.len() == count || param.spec().id == "design",
            "{param:?}"
        );
    }
    let mut rig = Rig::new();
    for (menu, entry, words) in [
        ("Technique", "Sukui", "upstroke"),
        ("Tuning", "Just", "intonation"),
    ] {
        rig.click(menu);
        let description = rig.node(entry).accesskit_node().description();
        assert!(description.unwrap().contains(words));
        rig.write("", Key::ArrowDown);
        rig.write("", Key::Enter);
        assert_eq!((rig.shown(menu).as_str(), rig.has(entry)), (entry, false));
    }
}
