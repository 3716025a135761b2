//! What must never change once released, and the manual's table of parameters.
//!
//! With `TAUTLINE_REGENERATE=1`, these tests rewrite the table and the pins from the present build.
//! The state, the preset and their shown values are written only if the state is missing.

use crate::support::built::{Workspace, checkout};
use crate::support::midi::{self, melody};
use crate::support::rig::{LENGTH_BYTES, Rig};
use crate::support::vst3;
use dsp_core::{Instrument, Param};
use serde_json::{Value, json};
use std::fs;

const STATE: &str = "tests/fixtures/state-1.json";
const PRESET: &str = "tests/fixtures/preset-1.toml";
/// What a host shows for each parameter of those two.
const SHOWN: &str = "tests/fixtures/shown-1.txt";

/// The parameters' ids as hosts list them. Lines are only ever added at its end.
const ORDER: &str = "tests/fixtures/order.txt";
/// A preset with what format 2 added.
const PRESET_2: &str = "tests/fixtures/preset-2.toml";

/// A state with what format 2 added, and the new parameters.
const STATE_2: &str = "tests/fixtures/state-2.json";

/// A state with what format 3 added.
const STATE_3: &str = "tests/fixtures/state-3.json";

/// The state of format 1, byte for byte as release 0.1 gave it to hosts.
const CLAP_BYTES: &str = "tests/fixtures/state-1.clap.bin";
const VST3_BYTES: &str = "tests/fixtures/state-1.vst3.bin";

fn regenerating() -> bool {
    std::env::var_os("TAUTLINE_REGENERATE").is_some()
}

fn stored(path: &str) -> String {
    fs::read_to_string(checkout(path))
        .unwrap()
        .replace('\r', "")
}

#[track_caller]
fn assert_current(path: &str, text: &str) {
    if regenerating() {
        fs::write(checkout(path), text).unwrap();
    }
    let stored = stored(path);
    let difference = stored
        .lines()
        .zip(text.lines())
        .find(|(old, new)| old != new);
    assert!(
        stored == text,
        "{path} differs from the build, first at {difference:?}; see docs/building.md"
    );
}

pub fn stored_state() -> Value {
    stored(STATE).parse().unwrap()
}

fn declared() -> Vec<Value> {
    serde_json::from_str(&Workspace::new().run("params --json").0).unwrap()
}

fn words(list: &Value) -> String {
    list.as_array()
        .unwrap()
        .iter()
        .map(|word| word.as_str().unwrap())
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn ids_ranges_curves_defaults_and_choices_are_pinned() {
    let rig = Rig::of(Instrument::Shamisen);
    let mut lines: Vec<_> = declared()
        .iter()
        .map(|param| {
            let host_id = rig
                .id(Param::from_id(param["id"].as_str().unwrap()).unwrap())
                .get();
            let fields = ["id", "curve", "min", "max", "default", "unit"]
                .map(|name| param[name].to_string().replace('"', ""));
            format!(
                "{}{}; host id {host_id}\n",
                fields.join(" "),
                words(&param["choices"])
            )
        })
        .collect();
    lines.sort();
    assert_current("tests/fixtures/pinned.txt", &lines.concat());
}

/// Ardour stores a lane by its parameter's place in the host's list.
#[test]
fn hosts_list_the_parameters_in_the_order_in_which_they_were_released() {
    let plugin = vst3::Plugin::new();
    let id_at = |index: usize| {
        let id = plugin.info(index).id;
        let param = Param::ALL.iter().find(|&&param| plugin.id(param) == id);
        format!("{}\n", param.unwrap().spec().id)
    };
    let order: String = (0..Param::ALL.len()).map(id_at).collect();
    assert!(order.starts_with(&stored(ORDER)));
    let mut rig = Rig::of(Instrument::Shamisen);
    let clap_ids = rig.plugin.params().into_iter().map(|info| info.id.get());
    assert!(clap_ids.eq((0..Param::ALL.len()).map(|index| plugin.info(index).id)));
    assert_current(ORDER, &order);
}

#[test]
fn the_manuals_table_is_current() {
    let mut page = stored("docs/parameters.md")
        .split("\n## ")
        .next()
        .unwrap()
        .to_owned();
    for group in declared().chunk_by(|a, b| a["group"] == b["group"]) {
        page += &format!("\n## {}\n\n", group[0]["group"].as_str().unwrap());
        page += "| Name | id | Values | Default | Instruments | What it does |\n| --- | --- | --- | --- | --- | --- |\n";
        for param in group {
            let [name, id, unit, curve, help] =
                ["name", "id", "unit", "curve", "help"].map(|f| param[f].as_str().unwrap());
            let [min, max, default] =
                ["min", "max", "default"].map(|field| param[field].as_f64().unwrap());
            let (values, default) = match param["choices"][default as usize].as_str() {
                Some(choice) => (words(&param["choices"]), choice.to_owned()),
                None => {
                    let curve = if curve == "linear" { "" } else { ", log" };
                    (
                        format!("{min} to {max} {unit}{curve}"),
                        format!("{default} {unit}"),
                    )
                }
            };
            let is_common = param["instruments"].as_array().unwrap().len() == Instrument::ALL.len();
            let instruments = if is_common {
                "All".into()
            } else {
                words(&param["instruments"])
            };
            page +=
                &format!("| {name} | `{id}` | {values} | {default} | {instruments} | {help} |\n");
        }
    }
    assert_current("docs/parameters.md", &page);
}

#[test]
fn a_state_and_a_preset_of_format_1_open_whole() {
    if regenerating() && !checkout(STATE).exists() {
        write_fixtures();
    }
    let mut rig = Rig::of(Instrument::Shamisen);
    rig.restore(&stored_state());
    for (id, shown) in stored(SHOWN)
        .lines()
        .map(|line| line.split_once(" = ").unwrap())
    {
        assert_eq!(rig.shown(Param::from_id(id).unwrap()), shown, "{id}");
    }

    let workspace = Workspace::new();
    let phrase = melody(&[60, 62, 61], 0.25);
    workspace.write("in.mid", midi::file(&phrase));
    workspace.write("preset.toml", stored(PRESET));
    let sound = workspace.render("in.mid --preset preset.toml --tail 0");
    assert!(sound.onset().is_some() && sound == rig.midi(&phrase, 0.75));

    let kept = rig.state()["fields"]["tautline"].take();
    for (name, value) in stored_state()["fields"]["tautline"].as_object().unwrap() {
        assert!(name == "format" || kept[name] == *value, "{name}");
    }
}

/// The values of `params` once controller `number` has sent `value`.
fn shown_after<const N: usize>(
    rig: &mut Rig,
    [number, value]: [u8; 2],
    params: [Param; N],
) -> [String; N] {
    rig.play(&[(0.0, test_host::Cue::Midi([0xb0, number, value]))], 0.01);
    params.map(|param| rig.shown(param))
}

#[test]
fn links_that_were_learned_with_format_1_still_span_their_knobs() {
    let mut rig = Rig::of(Instrument::Shamisen);
    rig.restore(&stored_state());
    for (message, param, shown) in [
        ([21, 0], Param::Damping, "0.0 %"),
        ([21, 127], Param::Damping, "100.0 %"),
        ([1, 0], Param::Tension, "-12.00 st"),
        ([1, 127], Param::Tension, "+12.00 st"),
    ] {
        assert_eq!(shown_after(&mut rig, message, [param]), [shown]);
    }
}

/// An instance that has opened the state at `path`, and has kept all of it.
fn opened_whole(path: &str) -> Rig {
    let state: Value = stored(path).parse().unwrap();
    let mut rig = Rig::of(Instrument::Shamisen);
    rig.restore(&state);
    let kept = rig.state();
    for part in ["/params", "/fields/tautline"] {
        for (name, value) in state.pointer(part).unwrap().as_object().unwrap() {
            assert!(
                name == "format" || kept.pointer(part).unwrap()[name] == *value,
                "{name}"
            );
        }
    }
    rig
}

#[test]
fn a_state_of_format_3_opens_whole() {
    if regenerating() && !checkout(STATE_3).exists() {
        let mut rig = Rig::of(Instrument::Waveguide).with(Param::Bypass, 1.0);
        let set_up = [midi::rpn(15, 6, 4, 0), midi::rpn(14, 0, 24, 50)];
        rig.midi(&set_up.concat(), 0.01);
        fs::write(checkout(STATE_3), format!("{:#}\n", rig.state())).unwrap();
    }
    assert_eq!(opened_whole(STATE_3).shown(Param::Bypass), "On");
}

#[test]
fn a_state_of_format_2_opens_whole() {
    if regenerating() && !checkout(STATE_2).exists() {
        write_state_2();
    }
    let mut rig = opened_whole(STATE_2);
    let knobs = [Param::BowForce, Param::Release];
    assert_eq!(shown_after(&mut rig, [1, 0], knobs), ["45.0 %", "2.00 s"]);
    assert_eq!(
        shown_after(&mut rig, [1, 127], knobs),
        ["80.0 %", "0.500 s"]
    );
}

fn write_state_2() {
    let mut rig = Rig::of(Instrument::Waveguide)
        .with(Param::Exciter, 1.0)
        .with(Param::SpringSend, 35.0)
        .with(Param::Room, 60.0)
        .with(Param::RoomSize, 2.5)
        .with(Param::Keyswitches, 2.0)
        .with(Param::VelocityCurve, -25.0);
    let mut state = rig.state();
    let own = &mut state["fields"]["tautline"];
    own["learned"] = json!({ "bow_force": 1, "release": 1 });
    own["learned_ranges"] = json!({
        "bow_force": { "least": 45, "most": 80, "inverted": false },
        "release": { "least": 0.5, "most": 2, "inverted": true },
    });
    rig.restore(&state);
    fs::write(checkout(STATE_2), format!("{:#}\n", rig.state())).unwrap();
}

#[test]
fn a_preset_of_format_2_opens_whole() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(&[60], 0.5)));
    workspace.write("preset.toml", stored(PRESET_2));
    let sound = workspace.render("in.mid --preset preset.toml");
    let rest = "in.mid --instrument waveguide --set body=Koto --set exciter=Bow \
        --set spring_send=35 --set room=60 --set room_size=2500ms --set phrasing=0 --set attack=30";
    assert!(sound == workspace.render(&format!("{rest} --set bow_stroke=Tremolo")));
    assert!(sound != workspace.render(rest));
}

#[test]
fn the_bytes_that_hosts_stored_with_format_1_open_whole() {
    if regenerating() && !checkout(VST3_BYTES).exists() {
        write_host_bytes();
    }
    let mut expected = Rig::of(Instrument::Shamisen);
    expected.restore(&stored_state());
    let mut clap = Rig::of(Instrument::Shamisen);
    clap.state();
    clap.plugin
        .restore(&fs::read(checkout(CLAP_BYTES)).unwrap())
        .unwrap();
    assert_eq!(clap.state(), expected.state());

    let plugin = vst3::Plugin::new();
    assert_eq!(plugin.restore(&fs::read(checkout(VST3_BYTES)).unwrap()), 0);
    assert_eq!(
        plugin.save(),
        expected.plugin.save().unwrap()[LENGTH_BYTES..]
    );
    let sound = plugin
        .start(256)
        .play(&[(0.0, vst3::Cue::NoteOn(vst3::note_on(60, -1)))], 0.5);
    assert!(sound.onset().is_some() && sound == expected.midi(&[midi::on(0.0, 0, 60)], 0.5));
}

fn write_host_bytes() {
    let mut rig = Rig::of(Instrument::Shamisen);
    rig.restore(&stored_state());
    let clap = rig.plugin.save().unwrap();
    let plugin = vst3::Plugin::new();
    plugin.restore(&clap[LENGTH_BYTES..]);
    fs::write(checkout(VST3_BYTES), plugin.save()).unwrap();
    fs::write(checkout(CLAP_BYTES), clap).unwrap();
}

/// One sound, with nothing at its default, as a state and as a preset.
fn write_fixtures() {
    let value = |param: Param| match param.spec().choice(0) {
        Some(_) => (param.spec().default + 1.0) % (param.spec().bounds().1 + 1.0),
        None => format!("{:.2e}", param.spec().at_fraction(0.61))
            .parse()
            .unwrap(),
    };
    let mut rig = Param::ALL
        .iter()
        .fold(Rig::of(Instrument::Shamisen), |rig, &param| {
            rig.with(param, value(param))
        });
    let scl = "Four notes\n4\n5/4\n3/2\n7/4\n2/1\n";
    let kbm = "3\n0\n127\n60\n60\n200\n4\n0\n1\n3\n";
    let mut state = rig.state();
    let own = json!({
        "scl": { "name": "four", "text": scl },
        "kbm": { "name": "three", "text": kbm },
        "tuning_from_preset": true,
        "own_scl": { "name": "fifths", "text": "Fifths\n1\n3/2\n" },
        "learned": { "damping": 21, "tension": 1 },
        "preset_name": "Fixture",
        "editor_size": [1200, 800],
    });
    state["fields"]["tautline"]
        .as_object_mut()
        .unwrap()
        .extend(own.as_object().unwrap().clone());
    rig.restore(&state);
    fs::write(checkout(STATE), format!("{:#}\n", rig.state())).unwrap();

    let mut shown = String::new();
    let mut values = String::new();
    for &param in Param::ALL {
        let spec = param.spec();
        let value = value(param);
        shown += &format!("{} = {}\n", spec.id, rig.shown(param));
        values += &format!(
            "{} = {}\n",
            spec.id,
            spec.choice(value as usize)
                .map_or(value.to_string(), |name| format!("{name:?}"))
        );
    }
    let head = "format = 1\nname = \"Fixture\"\ndescription = \"Nothing is at its default.\"\n";
    let tuning = format!(
        "[scl]\nname = \"four\"\ntext = {scl:?}\n\n[kbm]\nname = \"three\"\ntext = {kbm:?}\n"
    );
    fs::write(
        checkout(PRESET),
        format!("{head}\n[values]\n{values}\n{tuning}"),
    )
    .unwrap();
    fs::write(checkout(SHOWN), shown).unwrap();
}
