//! The set list, and changes of sound from the editor.

use super::*;

fn names(rig: &Rig) -> Vec<String> {
    let set_list = rig.audio.shared.set_list();
    set_list.into_iter().map(|own| own.preset.name).collect()
}

#[test]
fn presets_are_added_ordered_given_a_root_and_removed() {
    let mut rig = Rig::new();
    rig.click("Preset");
    for name in ["Jiuta", "Kokyu", "Fingered Shamisen"] {
        rig.click(&format!("Add to the set list {name}"));
        rig.click("Dismiss");
    }
    rig.click("Set list presets");
    rig.click("Move up program 2");
    rig.click("Remove program 0");
    assert_eq!(names(&rig), ["Fingered Shamisen", "Kokyu"]);
    rig.click("Root of program 1");
    rig.settle();
    rig.window
        .get_by_role_and_label(Role::MenuItem, "D")
        .click();
    rig.settle();
    rig.click("1 Kokyu");
    assert_eq!(rig.audio.shared.preset_name(), "Kokyu");
    assert_eq!(
        Param::Root.spec().choice(rig.value(Param::Root) as usize),
        Some("D")
    );
}

#[test]
fn the_next_preset_leaves_what_rings_as_it_is_and_a_knob_does_not() {
    let peak_after = |change: fn(&mut Rig)| {
        let mut rig = Rig::of("Waveguide");
        rig.audio.run(0.6);
        rig.audio
            .take(Message::from_midi(&[0x90, 48, 100]).unwrap(), 0.0);
        rig.audio.run(0.1);
        change(&mut rig);
        rig.audio.run(0.1);
        rig.audio.run(0.1)
    };
    let plain = peak_after(|_| ());
    assert_eq!(peak_after(|rig| rig.click("Next preset")), plain);
    let quieter = peak_after(|rig| rig.audio.move_param(Param::Output, 0.5));
    assert!(quieter < 0.2 * plain);
}
