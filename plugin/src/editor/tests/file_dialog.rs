use super::*;
use std::fs;

const FIFTHS: &str = "Fifths\n1\n3/2\n";

/// A rig whose dialog shows its own folder, with these files in it.
fn browsing(files: &[&str]) -> Rig {
    let mut rig = Rig::new();
    for name in files {
        let path = rig.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, FIFTHS).unwrap();
    }
    rig.click("Tuning");
    rig.click("Open a scale (.scl, .ascl, .tun)…");
    rig.settle();
    let quoted = format!("\"{}\"", rig.folder.path().display());
    rig.write(&quoted, Key::Enter);
    rig.settle();
    rig
}

#[test]
fn it_lists_folders_and_scales_and_clicks_lead_to_a_file() {
    let mut rig = browsing(&["Gagaku é/Ryo.SCL", "plain.scl", "notes.txt", ".hidden.scl"]);
    let listed = ["Gagaku é", "plain.scl", "notes.txt", ".hidden.scl"].map(|name| rig.has(name));
    assert_eq!(listed, [true, true, false, false]);
    for name in ["Gagaku é", "Up", "Gagaku é", "Ryo.SCL"] {
        rig.click(name);
    }
    assert_eq!(
        (rig.shown("Tuning").as_str(), rig.has("Up")),
        ("Ryo", false)
    );
}

#[test]
fn a_search_narrows_the_list_and_enter_opens_the_last_one_left() {
    let mut rig = browsing(&["pelog.scl", "slendro.scl"]);
    rig.write("SLEN", Key::End);
    assert_eq!(
        [rig.has("pelog.scl"), rig.has("slendro.scl")],
        [false, true]
    );
    rig.write("", Key::Enter);
    assert_eq!(rig.shown("Tuning"), "slendro");
}

#[test]
fn the_arrows_and_enter_lead_through_a_folder_to_a_file() {
    let mut rig = browsing(&["Java/pelog.scl", "Java/slendro.scl", "plain.scl"]);
    for key in [Key::ArrowDown, Key::Enter, Key::ArrowUp, Key::Enter] {
        rig.write("", key);
    }
    assert_eq!(rig.shown("Tuning"), "slendro");
}

#[test]
fn a_wrong_path_is_explained_and_cancelling_changes_nothing() {
    let mut rig = browsing(&[]);
    rig.write("nowhere/else.scl", Key::Enter);
    assert!(rig.alert().unwrap().contains("nowhere/else.scl"));
    rig.click("Cancel");
    assert_eq!(
        (rig.shown("Tuning").as_str(), rig.audio.shared.take_change()),
        ("Equal", false)
    );
}
