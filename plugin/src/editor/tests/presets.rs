use super::*;
use crate::preset::{Library, Preset};
use egui::vec2;
use std::fs;

pub(super) fn factory() -> Vec<Preset> {
    Library::scan(None).presets
}

pub(super) fn save_as(rig: &mut Rig, name: &str) {
    rig.click("Save");
    rig.settle();
    rig.write(name, Key::Enter);
}

pub(super) fn saved(rig: &Rig) -> Vec<Preset> {
    Library::scan(Some(rig.folder.path()))
        .presets
        .into_iter()
        .filter(|preset| preset.path.is_some())
        .collect()
}

fn card<'a>(rig: &'a Rig, preset: &'a Preset) -> Option<Node<'a>> {
    rig.window
        .query_by_role_and_label(Role::ListBoxOption, &preset.name)
}

/// Opens a scale of this text, by typing its path into the dialog.
fn open_scale(rig: &mut Rig, name: &str, text: &str) {
    let path = rig.folder.path().join(name);
    fs::write(&path, text).unwrap();
    rig.click("Tuning");
    rig.click("Open a scale (.scl, .ascl, .tun)…");
    rig.settle();
    rig.write(path.to_str().unwrap(), Key::Enter);
}

#[test]
fn next_visits_every_preset_unedited_and_previous_goes_back() {
    let mut rig = Rig::new();
    let presets = factory();
    for preset in presets[1..].iter().chain(&presets[..1]) {
        rig.click("Next preset");
        assert_eq!(rig.shown("Preset"), preset.name);
        assert_eq!(
            rig.audio.shared.params.settings().instrument(),
            preset.instrument()
        );
    }
    rig.click("Previous preset");
    assert_eq!(rig.shown("Preset"), presets.last().unwrap().name);
}

#[test]
fn an_edit_is_marked_until_it_is_undone_and_a_load_is_undone_whole() {
    let mut rig = Rig::new();
    rig.drag("Tension", vec2(0.0, -55.0));
    assert_eq!(rig.shown("Preset"), "Plain Shamisen, edited");
    let before = rig.audio.shared.params.settings();
    rig.click("Next preset");
    let name = rig.shown("Preset");
    rig.drag("Damping", vec2(0.0, -20.0));
    assert_eq!(rig.shown("Preset"), format!("{name}, edited"));
    rig.click("Undo");
    assert_eq!(rig.shown("Preset"), name);
    rig.click("Undo");
    assert_eq!(
        (
            rig.shown("Preset").as_str(),
            rig.audio.shared.params.settings()
        ),
        ("Plain Shamisen, edited", before)
    );
}

#[test]
fn undoing_a_load_spares_what_it_left_alone_and_a_new_project_has_nothing_to_undo() {
    let mut rig = Rig::new();
    rig.click("Next preset");
    rig.wait(1.0);
    rig.host.automate(Param::ReferencePitch, 442.0);
    rig.click("Undo");
    assert_eq!(rig.value(Param::ReferencePitch), 442.0);

    rig.drag("Damping", vec2(0.0, -44.0));
    rig.audio
        .shared
        .deserialize_fields(&rig.audio.shared.serialize_fields());
    assert!(!rig.window.state().controls.can_undo());
}

#[test]
fn the_browser_searches_and_loads() {
    let mut rig = Rig::new();
    let presets = factory();
    let other = &presets[0];
    let wanted = presets.last().unwrap();
    rig.click("Preset");
    assert!(card(&rig, other).is_some());
    rig.click("Search");
    rig.write(
        &format!(
            "{} {}",
            wanted.instrument().name(),
            wanted.name.to_uppercase()
        ),
        Key::End,
    );
    assert!(card(&rig, other).is_none());
    card(&rig, wanted).unwrap().click();
    rig.settle();
    rig.click("Close the presets");
    assert_eq!(rig.shown("Preset"), wanted.name);
    assert!(rig.has("Stage"));
}

#[test]
fn saving_asks_before_it_replaces() {
    let mut rig = Rig::new();
    let tension = |rig: &Rig| {
        saved(rig)
            .iter()
            .map(|preset| preset.settings(&Default::default()).get(Param::Tension))
            .collect::<Vec<_>>()
    };
    save_as(&mut rig, "Mine");
    assert_eq!(
        (rig.shown("Preset").as_str(), tension(&rig)),
        ("Mine", vec![0.0])
    );
    rig.drag("Tension", vec2(0.0, -55.0));
    for (answer, expected, shown) in [("Cancel", 0.0, "Mine, edited"), ("Replace", 6.0, "mine")] {
        save_as(&mut rig, "mine");
        assert!(rig.alert().unwrap().contains("Replace it?"));
        assert_eq!(tension(&rig), [0.0]);
        rig.click(answer);
        assert_eq!(
            (rig.shown("Preset").as_str(), tension(&rig)),
            (shown, vec![expected])
        );
    }
}

#[test]
fn any_name_is_saved_inside_the_folder_and_comes_back() {
    let mut rig = Rig::new();
    let names = ["../../up", "CON", "a/b\\c: \"d\"?", "Şarkı №1"];
    rig.window
        .ctx
        .set_missing_glyph_policy(egui::epaint::text::MissingGlyphPolicy::Tofu);
    for name in names {
        save_as(&mut rig, name);
        assert_eq!(rig.shown("Preset"), name);
    }
    assert!(
        saved(&rig)
            .iter()
            .all(|preset| names.contains(&preset.name.as_str()))
    );
    assert_eq!(
        fs::read_dir(rig.folder.path()).unwrap().count(),
        names.len()
    );
}

#[test]
fn a_failed_save_says_why_and_keeps_the_name() {
    let mut rig = Rig::new();
    fs::remove_dir(rig.folder.path()).unwrap();
    fs::write(rig.folder.path(), "a file in the folder's place").unwrap();
    save_as(&mut rig, "Mine");
    assert!(rig.alert().unwrap().contains("cannot save the preset in"));
    fs::remove_file(rig.folder.path()).unwrap();
    rig.click("Save preset");
    assert_eq!(saved(&rig)[0].name, "Mine");
}

#[test]
fn a_damaged_preset_is_listed_with_its_error() {
    let mut rig = Rig::new();
    fs::write(rig.folder.path().join("torn.toml"), "name = ").unwrap();
    rig.click("Preset");
    rig.click("Yours presets");
    rig.click("torn.toml");
    assert!(rig.alert().unwrap().contains("line 1"));
}

#[test]
fn a_scale_file_retunes_and_a_bad_one_is_explained() {
    let mut rig = Rig::new();
    for (name, text) in [
        ("fifths.scl", "Fifths\n1\n700.0\n"),
        ("torn.scl", "Torn\n2\n3/2\nwhat\n"),
    ] {
        open_scale(&mut rig, name, text);
        assert_eq!(rig.shown("Tuning"), "fifths");
        assert!((rig.audio.shared.pitch(61).unwrap() - 67.0).abs() < 1e-3);
    }
    assert!(
        ["torn.scl", "line 4", "what"]
            .iter()
            .all(|part| rig.alert().unwrap().contains(part))
    );
    rig.click("Undo");
    assert_eq!(
        (rig.shown("Tuning").as_str(), rig.audio.shared.pitch(61)),
        ("Equal", Some(61.0))
    );
}

#[test]
fn a_built_in_scale_is_chosen_from_the_menu() {
    let mut rig = Rig::new();
    rig.click("Tuning");
    rig.click("Just");
    assert_eq!(
        rig.audio.shared.tuning(),
        crate::tuning::Tuning::built_in("Just").unwrap()
    );
}

#[test]
fn the_players_tuning_returns_after_a_preset_with_its_own() {
    let mut rig = Rig::new();
    let presets = factory();
    let [tuned, plain] = [true, false].map(|has| {
        presets
            .iter()
            .find(|preset| preset.tuning.is_some() == has)
            .unwrap()
    });
    open_scale(&mut rig, "fifths.scl", "Fifths\n1\n700.0\n");
    rig.window.state_mut().controls.load(tuned);
    assert_eq!(Some(rig.audio.shared.tuning()), tuned.tuning);

    let mut reopened = Rig::new();
    reopened
        .audio
        .shared
        .deserialize_fields(&rig.audio.shared.serialize_fields());
    assert_eq!(Some(reopened.audio.shared.tuning()), tuned.tuning);
    for rig in [&mut rig, &mut reopened] {
        rig.window.state_mut().controls.load(plain);
        rig.settle();
        assert_eq!(
            (rig.shown("Tuning").as_str(), rig.audio.shared.pitch(61)),
            ("fifths", Some(67.0))
        );
    }
}

#[test]
fn a_preset_keeps_a_set_up_that_an_idle_host_has_yet_to_take() {
    let mut rig = Rig::new();
    rig.host.suspend();
    rig.click("MPE");
    rig.click("Next preset");
    rig.host.resume();
    assert_eq!(rig.value(Param::Mpe), 1.0);
}
