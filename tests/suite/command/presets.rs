//! Factory and user presets.

use crate::support::built::Workspace;
use crate::support::midi::{self, melody};

const PRESET: &str = "# Mine\nformat = 1\nname = \"Café à côté\"\ndescription = \"Légère et très claire\"\nscale = \"Just\"\n\n\
                      [values]\ninstrument = \"Waveguide\"\ntension = 1.5 # st\n";
/// The same sound. A preset of the first format has no room.
const AS_OPTIONS: &str = "in.mid --instrument waveguide --set tension=1.5 --set room=0 --scl just";

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(&[64], 0.5)));
    workspace
}

#[test]
fn every_factory_preset_is_listed_once_and_plays() {
    let workspace = workspace();
    let (list, warnings) = workspace.run("presets");
    let rows = list.lines().skip(1).take_while(|row| !row.is_empty());
    let names: std::collections::BTreeSet<_> = rows
        .map(|row| row.trim().split("  ").next().unwrap())
        .collect();
    assert_eq!(
        (names.len(), warnings.as_str()),
        (assets::PRESETS.len(), "")
    );
    for name in names {
        let sound = workspace.render(&format!(
            "in.mid --tail 0 --preset {}",
            name.to_uppercase().replace(' ', "~")
        ));
        assert!(sound.level(0.0..0.5) > -50.0, "{name}");
    }
}

#[test]
fn a_users_preset_is_found_by_name_or_path_and_options_overrule_it() {
    let workspace = workspace();
    workspace.write("presets/Plucked/anything.TOML", PRESET);
    workspace.write("presets/._anything.toml", [0, 5, 22, 7]);
    workspace.write("presets/torn.toml", "name = ");
    let (list, warnings) = workspace.run("presets");
    assert!(
        list.split("User presets")
            .nth(1)
            .unwrap()
            .contains("Café à côté")
    );
    assert!(
        warnings.contains("torn.toml: line 1") && warnings.lines().count() == 1,
        "{warnings}"
    );

    let sound = workspace.render("in.mid --preset CAFÉ~à~côté");
    sound.assert_melody(&[65.363]);
    assert!(sound == workspace.render("in.mid --preset presets/Plucked/anything.TOML"));
    assert!(sound == workspace.render(AS_OPTIONS));
    assert!(
        workspace.render("in.mid --set room=0")
            == workspace.render(
                "in.mid --set tension=0 --instrument shamisen --scl equal --preset café-à-côté"
            )
    );
    workspace.refuses("--preset Cafe~à~côté", &["did you mean \"Café à côté\""]);
    workspace.refuses("--preset torn", &["torn.toml: line 1"]);
}

#[test]
fn a_preset_reads_the_same_however_it_was_saved() {
    let workspace = workspace();
    let expected = workspace.render(AS_OPTIONS);
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("1.5", "\"1,5 st\""),
        (" = ", "\u{a0}=\t"),
        ("format = 1\n", ""),
    ];
    let encoded = [
        format!("\u{feff}{PRESET}").into(),
        format!("\u{feff}{PRESET}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        PRESET.chars().map(|letter| letter as u8).collect(),
        PRESET.to_uppercase().into(),
    ];
    for (place, bytes) in encoded
        .into_iter()
        .chain(edits.map(|(from, to)| PRESET.replace(from, to).into()))
        .enumerate()
    {
        workspace.write("presets/mine.toml", &bytes as &Vec<u8>);
        assert!(
            workspace.render("in.mid --preset café~à~côté") == expected,
            "variant {place}"
        );
    }
}

#[test]
fn an_error_names_file_line_and_cause() {
    let workspace = workspace();
    let cases = [
        ("1.5", "1,5", "line 9", "decimal comma"),
        ("1.5", "15", "line 9", "-12 to 12 st"),
        ("1.5", "nan", "line 9", "not a number"),
        ("tension", "tensoin", "line 9", "did you mean \"tension\""),
        ("tension", "Instrument", "line 9", "set twice"),
        (
            "Waveguide",
            "Wavguide",
            "line 8",
            "did you mean \"Waveguide\"",
        ),
        ("[values]", "", "line 8", "belongs under [values]"),
        ("Just", "Unjustly flat", "line 5", "no built-in scale"),
        ("\"Just\"", "“Just”", "line 5", "curly quotes"),
        (
            "format = 1",
            "future = true\nformat = 999",
            "line 3",
            "later version",
        ),
    ];
    for (from, to, line, cause) in cases {
        workspace.write("bad.toml", PRESET.replace(from, to));
        workspace.refuses("--preset bad.toml", &[&format!("bad.toml: {line}:"), cause]);
    }
}
