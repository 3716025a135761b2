//! Renaming, deleting, favourites, filters, keys, and files from elsewhere.

use super::presets::{factory, save_as, saved};
use super::*;
use crate::editor::window::Dropped;
use crate::preset;
use egui::vec2;
use egui_kittest::kittest::NodeT;
use std::fs;
use std::path::{Path, PathBuf};

const WRITTEN: &str = "# My notes\nname = 'Old'  # for now\n\n[values]\ntension = 2  # up\n";

fn put(rig: &Rig, name: &str, text: &str) -> PathBuf {
    let path = rig.folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path
}

fn browse(rig: &mut Rig, shelf: &str) {
    rig.click("Preset");
    rig.click(&format!("{shelf} presets"));
}

fn listed(rig: &Rig) -> Vec<String> {
    let rows = rig.window.query_all_by_role(Role::ListBoxOption);
    rows.map(|row| row.accesskit_node().label().unwrap())
        .collect()
}

fn rename(rig: &mut Rig, from: &str, to: &str) {
    rig.click(&format!("Rename {from}"));
    rig.settle();
    rig.write(to, Key::Enter);
}

fn drop_files(rig: &mut Rig, paths: &[&Path]) {
    for &path in paths {
        let file = Arc::new(Dropped(path.into()));
        rig.window.input_mut().dropped_files.push(file);
    }
    rig.settle();
}

#[test]
fn renaming_changes_the_name_and_the_file_and_nothing_else() {
    let mut rig = Rig::new();
    let old = put(&rig, "Live/Old.toml", WRITTEN);
    let bystander = put(&rig, "Live/a_b.toml", "name = 'Bystander'");
    browse(&mut rig, "Yours");
    rig.click("Old");
    rig.click("Favourite Old");
    rename(&mut rig, "Old", "a/b");
    assert_eq!(rig.shown("Preset"), "a/b");
    let text = fs::read_to_string(old.with_file_name("a_b 2.toml")).unwrap();
    assert_eq!(text, WRITTEN.replace("'Old'", "\"a/b\""));
    assert_eq!(fs::read_to_string(bystander).unwrap(), "name = 'Bystander'");
    assert!(!old.exists());
    rig.click("Favourites presets");
    assert_eq!(listed(&rig), ["a/b"]);
}

#[test]
fn a_name_that_is_taken_is_refused_and_a_preset_without_one_gets_it() {
    let mut rig = Rig::new();
    put(&rig, "Old.toml", WRITTEN);
    put(&rig, "Nameless.toml", "[values]\ndamping = 9");
    browse(&mut rig, "Yours");
    rename(&mut rig, "Nameless", "OLD");
    assert!(
        rig.alert()
            .unwrap()
            .contains("a preset named \"OLD\" already")
    );
    rig.write("er", Key::Enter);
    assert_eq!(
        (listed(&rig), rig.alert()),
        (vec!["Old".into(), "OLDer".into()], None)
    );
    rig.click("OLDer");
    assert_eq!(rig.value(Param::Damping), 9.0);
}

#[test]
fn a_deleted_preset_comes_back_whole_at_once_or_in_another_window() {
    let mut rig = Rig::new();
    let path = put(&rig, "Live/Old.toml", WRITTEN);
    browse(&mut rig, "Yours");
    rig.click("Delete Old");
    assert!(listed(&rig).is_empty() && !path.exists());
    rig.click("Undo delete");
    assert_eq!((listed(&rig), rig.alert()), (vec!["Old".into()], None));

    rig.click("Delete Old");
    rig.reopen();
    put(&rig, "Live/Old.toml", "name = 'Newcomer'");
    browse(&mut rig, "Deleted");
    rig.click("Restore Old");
    assert!(listed(&rig).is_empty());
    let texts =
        ["Old.toml", "Old 2.toml"].map(|name| fs::read_to_string(path.with_file_name(name)));
    assert_eq!(texts.map(Result::unwrap), ["name = 'Newcomer'", WRITTEN]);
}

#[test]
fn a_double_click_on_the_bin_deletes_one_preset() {
    let mut rig = Rig::new();
    let paths = ["A", "B"].map(|name| put(&rig, &format!("{name}.toml"), "[values]"));
    browse(&mut rig, "Yours");
    let bin = rig.node("Delete A").rect().center();
    rig.wait(1.0);
    for pressed in [true, false, true, false] {
        rig.press(bin, pressed);
        rig.settle();
    }
    assert_eq!(paths.map(|path| path.exists()), [false, true]);
}

#[cfg(unix)]
#[test]
fn a_linked_preset_is_renamed_through_its_link_and_can_be_restored() {
    let rig = Rig::new();
    let folder = rig.folder.path();
    let target = put(&rig, ".synced/Real.toml", WRITTEN);
    let link = folder.join("Old.toml");
    std::os::unix::fs::symlink(".synced/Real.toml", &link).unwrap();
    let renamed = preset::rename(folder, &link, "New").unwrap();
    assert!(renamed.is_symlink() && fs::read_to_string(&target).unwrap().contains("New"));
    preset::delete(folder, &renamed).unwrap();
    assert!(target.exists() && preset::deleted(folder)[0].name == "New");
}

#[test]
fn every_version_that_is_replaced_or_deleted_is_kept() {
    let mut rig = Rig::new();
    for tension in [1.0, 2.0, 3.0] {
        rig.host.automate(Param::Tension, tension);
        save_as(&mut rig, "Mine");
        rig.write("", Key::ArrowRight);
        rig.write("", Key::Enter);
    }
    browse(&mut rig, "Yours");
    rig.click("Delete Mine");
    assert_eq!(rig.shown("Preset"), "Mine, edited");
    let tension =
        |preset: &preset::Preset| preset.settings(&Default::default()).get(Param::Tension);
    let mut kept: Vec<_> = preset::deleted(rig.folder.path())
        .iter()
        .map(tension)
        .collect();
    kept.sort_by(f32::total_cmp);
    assert_eq!(kept, [1.0, 2.0, 3.0]);
}

#[test]
fn nothing_is_deleted_or_replaced_if_it_cannot_be_kept() {
    let mut rig = Rig::new();
    let path = put(&rig, "Old.toml", WRITTEN);
    put(&rig, ".deleted", "a file in the folder's place");
    browse(&mut rig, "Yours");
    rig.click("Delete Old");
    assert!(rig.alert().unwrap().starts_with("Nothing was deleted"));
    rig.click("Dismiss");
    save_as(&mut rig, "Old");
    rig.click("Replace");
    assert!(rig.alert().unwrap().starts_with("Nothing was saved"));
    assert_eq!(fs::read_to_string(path).unwrap(), WRITTEN);
}

#[test]
fn favourites_reach_other_instances_and_combine_with_an_instrument() {
    let mut first = Rig::new();
    let mut second = Rig::sharing(first.settings.clone());
    for (rig, instrument) in [(&mut first, "Shamisen"), (&mut second, "Yaybahar")] {
        browse(rig, instrument);
        rig.click(&format!("Favourite Plain {instrument}"));
    }
    let mut third = Rig::sharing(first.settings.clone());
    browse(&mut third, "Favourites");
    assert_eq!(listed(&third), ["Plain Shamisen", "Plain Yaybahar"]);
    third.click("Yaybahar presets");
    assert_eq!(listed(&third), ["Plain Yaybahar"]);
    third.click("Favourite Plain Yaybahar");
    assert!(listed(&third).is_empty());
}

#[test]
fn a_damaged_settings_file_is_named_and_left_alone() {
    let mut rig = Rig::new();
    let path = rig.settings.path().join("settings.toml");
    let text = "# Mine\nfavourites = [\"Jiuta\" 3]";
    fs::write(&path, text).unwrap();
    rig.click("Preset");
    rig.click("Favourite Plain Shamisen");
    assert!(rig.alert().unwrap().contains("settings.toml: line 2"));
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn showing_the_folder_makes_it_or_says_where_it_is() {
    let mut rig = Rig::new();
    let folder = rig.folder.path().to_owned();
    fs::remove_dir(&folder).unwrap();
    rig.click("Preset");
    rig.window.state_mut().presets.reveal = |_| Err(std::io::ErrorKind::NotFound.into());
    rig.click("Show the folder");
    assert!(rig.alert().unwrap().contains(folder.to_str().unwrap()));
    rig.window.state_mut().presets.reveal = |folder| fs::write(folder.join("shown"), "");
    rig.click("Show the folder");
    assert!(folder.join("shown").exists() && rig.alert().is_none());
}

#[test]
fn the_arrows_try_presets_and_enter_keeps_one() {
    let mut rig = Rig::new();
    let presets = factory();
    rig.click("Preset");
    assert!(rig.window.state().wants_keys(&rig.window.ctx));
    for (key, place) in [
        (Key::ArrowUp, 0),
        (Key::ArrowDown, 1),
        (Key::PageDown, 11),
        (Key::ArrowUp, 10),
    ] {
        rig.write("", key);
        assert_eq!(rig.shown("Preset"), presets[place].name);
    }
    rig.click("Search");
    rig.write("plain wavegui", Key::Enter);
    assert_eq!(rig.shown("Preset"), "Plain Waveguide");
    assert!(rig.has("Stage") && !rig.window.state().wants_keys(&rig.window.ctx));
}

#[test]
fn the_keys_work_the_prompt_and_leave_the_browser_behind_it_alone() {
    let mut rig = Rig::new();
    rig.click("Preset");
    rig.click("Save");
    rig.settle();
    rig.write("Mine", Key::ArrowDown);
    rig.write("Words", Key::Enter);
    let texts = |rig: &Rig| {
        saved(rig)
            .into_iter()
            .map(|own| own.name + &own.description)
    };
    assert!(texts(&rig).eq(["MineWords"]));

    rig.drag("Hardness", vec2(0.0, -44.0));
    for (keys, shown) in [
        (&[Key::ArrowLeft, Key::Enter][..], "Mine, edited"),
        (&[Key::Escape], "Mine, edited"),
        (&[Key::ArrowLeft, Key::ArrowRight, Key::Enter], "Mine"),
    ] {
        save_as(&mut rig, "Mine");
        keys.iter().for_each(|&key| rig.write("", key));
        assert_eq!((rig.shown("Preset").as_str(), rig.alert()), (shown, None));
        assert!(rig.has("Close the presets"));
    }
}

#[test]
fn a_preset_or_scala_file_is_dropped_on_the_window() {
    let mut rig = Rig::new();
    let elsewhere = TempDir::new().unwrap();
    let [preset, scale, mapping, other] = [
        ("a $(gift).TOML", WRITTEN),
        ("fifths.scl", "Fifths\n1\n3/2\n"),
        ("low.kbm", "0\n0\n127\n60\n69\n432\n0\n"),
        ("song.wav", ""),
    ]
    .map(|(name, text)| put(&rig, elsewhere.path().join(name).to_str().unwrap(), text));
    drop_files(&mut rig, &[&other, &preset]);
    assert!(rig.alert().unwrap().contains("song.wav is no preset"));
    assert_eq!(
        (rig.shown("Preset").as_str(), rig.value(Param::Tension)),
        ("Old", 2.0)
    );
    drop_files(&mut rig, &[&scale, &mapping]);
    assert_eq!(
        (rig.shown("Tuning").as_str(), rig.alert()),
        ("fifths + low", None)
    );
    assert!(saved(&rig).is_empty());
}

#[test]
fn a_path_is_typed_into_the_search() {
    let mut rig = Rig::new();
    let preset = put(&rig, ".elsewhere/my gift.toml", WRITTEN);
    let scale = put(&rig, ".elsewhere/my fifths.scl", "Fifths\n1\n3/2\n");
    let address = format!("file://{}", scale.display()).replace(' ', "%20");
    for typed in [
        format!("'{}'", preset.display()),
        address,
        "lost.toml".into(),
    ] {
        rig.click("Preset");
        rig.click("Search");
        rig.write(&typed, Key::Enter);
    }
    assert_eq!(
        [rig.shown("Preset"), rig.shown("Tuning")],
        ["Old", "my fifths"]
    );
    assert!(rig.alert().unwrap().contains("lost.toml: cannot read it"));
}
