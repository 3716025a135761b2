//! What players meet with foot switches, controllers and notation programs, through the command and the built plugin.

use crate::support::built::Workspace;
use crate::support::midi::{self, Timed, bend, cc, off, on};
use crate::support::rig::{self, Rig};
use crate::support::sound::{Sound, pitch_of};
use crate::support::vst3::{self, Cue, ask, note_on, text};
use ::vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::kIsProgramChange;
use ::vst3::Steinberg::Vst::{IEditControllerTrait, IUnitInfo, IUnitInfoTrait};
use dsp_core::Instrument::{Shamisen, Soundboard};
use dsp_core::Param::{self, *};
use serde_json::json;

const BREATH: u8 = 2;
const SUSTAIN: u8 = 64;
const TIMBRE: u8 = 74;
/// The numbers of two factory programs, which never change.
const HARPSICHORD: u8 = 40;
const EDO_SCALE: u8 = 2;

fn on_at(time_s: f64, key: u8, velocity: u8) -> Timed {
    (time_s, [0x90, key, velocity])
}

fn program(time_s: f64, number: u8) -> Timed {
    (time_s, [0xc0, number, 0])
}

/// The CLAP with `preset`, loaded as a host's browser does.
fn clap(preset: &str) -> Rig {
    let mut rig = Rig::new(&rig::ENTRY, 48_000.0, 256);
    rig.plugin.load_factory_preset(preset).unwrap();
    rig
}

/// Two seconds from the command, and then from the CLAP. Room is 0 unless `values` name it.
fn both(preset: &str, values: &[(Param, f32)], messages: &[Timed]) -> [Sound; 2] {
    let mut messages = [messages, &[cc(2.0, 0, 1, 0)]].concat();
    messages.sort_by(|a, b| a.0.total_cmp(&b.0));
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&messages));
    let mut arguments = format!(
        "render in.mid -o out.wav --tail 0 --preset {}",
        preset.replace(' ', "~")
    );
    let mut rig = clap(preset);
    for &(param, value) in [(Room, 0.0)].iter().chain(values) {
        arguments += &format!(" --set {}={value}", param.spec().id);
        rig = rig.with(param, value);
    }
    workspace.run(&arguments);
    [
        Sound::read(&workspace.path("out.wav")),
        rig.midi(&messages, 2.0),
    ]
}

/// For each of the two, how much louder the first `sounds` is than the second.
fn gaps_db(sounds: [[Sound; 2]; 2], span_s: std::ops::Range<f64>) -> [f64; 2] {
    let gaps = [0, 1]
        .map(|way| sounds[0][way].level(span_s.clone()) - sounds[1][way].level(span_s.clone()));
    println!("{gaps:.1?} dB");
    gaps
}

fn warning(arguments: &str, messages: &[Timed]) -> String {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(messages));
    workspace
        .run(&format!("render in.mid -o out.wav --tail 0 {arguments}"))
        .1
}

#[test]
fn a_pedal_change_of_3_ms_clears_the_old_note() {
    let held = [cc(0.0, 0, SUSTAIN, 127), on(0.0, 0, 60), off(0.4, 0, 60)];
    let changed = [
        &held[..],
        &[cc(1.0, 0, SUSTAIN, 0), cc(1.003, 0, SUSTAIN, 127)],
    ]
    .concat();
    let sounds = [&changed[..], &held].map(|messages| both("Parlour Piano", &[], messages));
    assert!(gaps_db(sounds, 1.2..1.6).iter().all(|&gap| gap < -15.0));
}

#[test]
fn so_does_one_whose_lift_comes_just_before_the_key() {
    let held = [cc(0.0, 0, SUSTAIN, 127), on(0.0, 0, 60), off(1.0, 0, 60)];
    let [pedal, down, up] = held;
    let changed = [
        pedal,
        down,
        cc(1.0, 0, SUSTAIN, 0),
        up,
        cc(1.003, 0, SUSTAIN, 127),
    ];
    let sounds = [&changed[..], &held].map(|messages| both("Parlour Piano", &[], messages));
    assert!(gaps_db(sounds, 1.2..1.6).iter().all(|&gap| gap < -15.0));
}

#[test]
fn a_key_that_awaits_its_strum_is_a_note_like_any_other() {
    let doubled = [
        on(0.0, 0, 60),
        on(0.005, 0, 60),
        off(0.5, 0, 60),
        off(0.6, 0, 60),
    ];
    for sound in both("Viol Consort", &[(Strum, 30.0)], &doubled) {
        assert!(sound.level(1.8..1.95) < sound.level(0.3..0.5) - 40.0);
    }
    let strummed = |messages: &[Timed]| both("Plain Shamisen", &[(Strum, 30.0)], messages);
    let note = on(0.0, 0, 60);
    assert!(strummed(&[note, (0.01, [0xa0, 60, 127])]) != strummed(&[note]));
    assert!(strummed(&[note, on(0.01, 0, 25)]) == strummed(&[note]));
}

#[test]
fn breath_that_replaces_velocity_leaves_a_struck_note_alone() {
    let notes = [cc(0.0, 0, BREATH, 33), on_at(0.01, 60, 33), off(1.0, 0, 60)];
    let sounds =
        [&notes[..], &notes[1..]].map(|notes| both("Parlour Piano", &[(Breath, 1.0)], notes));
    assert!(gaps_db(sounds, 0.0..1.0).iter().all(|gap| gap.abs() < 0.01));
    assert!(warning("--preset Parlour~Piano", &notes).contains("CC2 repeats"));
    assert_eq!(warning("--preset Parlour~Piano --set breath=1", &notes), "");
}

#[test]
fn pressure_does_not_shake_a_hammered_string() {
    let notes = [on(0.0, 0, 60), (0.1, [0xd0, 110, 0]), off(1.5, 0, 60)];
    let plain = [notes[0], notes[2]];
    assert!(both("Parlour Piano", &[], &notes) == both("Parlour Piano", &[], &plain));
    assert!(both("Koto", &[], &notes) != both("Koto", &[], &plain));
}

#[test]
fn a_softly_tongued_note_swells_as_far_as_a_hard_one() {
    let sounds = [20, 110].map(|velocity| {
        let rise = (0..22).map(|step| cc(f64::from(step) / 30.0, 0, BREATH, 22 + 5 * step));
        let messages: Vec<_> = rise.chain([on_at(0.01, 60, velocity)]).collect();
        both("Dry Cello", &[(Breath, 1.0)], &messages)
    });
    assert!(
        sounds[0]
            .iter()
            .all(|own| own.level(1.0..1.8) > own.level(0.1..0.2) + 10.0)
    );
    assert!(gaps_db(sounds, 1.0..1.8).iter().all(|gap| gap.abs() < 3.0));
}

#[test]
fn at_the_end_of_a_breath_the_tail_rings_on() {
    let sounds = [cc(1.0, 0, BREATH, 0), off(1.0, 0, 60)].map(|end| {
        let messages = [cc(0.0, 0, BREATH, 110), on(0.0, 0, 60), end];
        both(
            "Plain Yaybahar",
            &[(SpringMix, 60.0), (Room, 30.0)],
            &messages,
        )
    });
    assert!(
        gaps_db(sounds, 1.2..1.9)
            .iter()
            .all(|gap| (-10.0..1.0).contains(gap))
    );
}

#[test]
fn a_released_note_keeps_its_bend_as_the_wheel_returns() {
    let messages = [
        bend(0.0, 0, 1.0),
        on(0.1, 0, 60),
        off(0.5, 0, 60),
        bend(0.52, 0, 0.0),
    ];
    for (mode, pitch) in [(0.0, 60.0), (1.0, 62.0)] {
        for sound in both(
            "Electric Neck Pickup",
            &[(Release, 8.0), (BendMode, mode)],
            &messages,
        ) {
            sound.assert_pitch(0.7..1.2, pitch);
        }
    }
}

#[test]
fn the_wheel_presses_the_newest_string_alone() {
    let messages = [on_at(0.0, 60, 110), on_at(0.3, 69, 110), bend(0.5, 0, 1.0)];
    let bent = both("Koto", &[(BendMode, 2.0)], &messages);
    for (bent, plain) in bent.iter().zip(both("Koto", &[], &messages[..2])) {
        let [now, before] = [bent, &plain].map(|sound| {
            let spectrum = sound.mono().part(0.7, 1.2).spectrum(1.0);
            pitch_of(spectrum.peak(measure::hz(60), 35.0).0)
        });
        let moved_st = now - before;
        assert!(moved_st.abs() < 0.03, "{moved_st}");
        bent.assert_pitch(0.7..1.2, 71.0);
    }
}

#[test]
fn mpe_members_bend_by_the_range_that_is_set() {
    let messages = [bend(0.0, 1, 0.25), on(0.01, 1, 60)];
    for sound in both(
        "Plain Waveguide",
        &[(Mpe, 1.0), (MpeBendRange, 24.0)],
        &messages,
    ) {
        sound.assert_pitch(0.1..0.5, 66.0);
    }
}

#[test]
fn a_cc74_that_rests_at_0_plays_as_one_that_rests_in_the_middle() {
    let play = |rest, top| {
        let messages = [
            cc(0.0, 1, TIMBRE, rest),
            on(0.01, 1, 60),
            cc(1.0, 1, TIMBRE, top),
        ];
        both("Dry Cello", &[(Mpe, 1.0)], &messages)
    };
    assert!(play(0, 127) == play(64, 127));
    assert!(play(0, 127) != play(0, 0));
}

#[test]
fn the_strings_of_a_midi_guitar_do_not_slur_into_one_another() {
    let values = [(Mpe, 1.0), (ChannelStrings, 1.0), (Vibrato, 0.0)];
    let [apart, together] = [2, 1].map(|channel| {
        let sounds = both(
            "Dry Cello",
            &values,
            &[on(0.0, 1, 60), on(1.0, channel, 62)],
        );
        sounds.map(|sound| {
            let late = sound.left().part(1.5, 2.0);
            late.partial_db(measure::hz(60)) - late.partial_db(measure::hz(62))
        })
    });
    assert!(apart.iter().all(|gap_db| gap_db.abs() < 15.0), "{apart:?}");
    assert!(
        together.iter().all(|&gap_db| gap_db < -25.0),
        "{together:?}"
    );
}

#[test]
fn a_program_change_chooses_its_factory_preset_only_if_asked_to() {
    let messages = [program(0.0, HARPSICHORD), on(0.05, 0, 60), off(1.0, 0, 60)];
    let harpsichord = clap("Harpsichord").midi(&messages, 2.0);
    for sound in both("Plain Shamisen", &[(ProgramChange, 1.0)], &messages) {
        assert!(sound == harpsichord);
    }
    assert!(both("Plain Shamisen", &[], &messages) == both("Plain Shamisen", &[], &messages[1..]));
    assert!(
        warning("", &messages).contains("program 40 at 0.0 s is ignored; --set program_change=on")
    );
    let in_bank = [&[cc(0.0, 0, 32, 1)], &messages[..]].concat();
    assert!(
        warning("--set program_change=on", &in_bank)
            .contains("program 168 at 0.0 s is ignored: the last")
    );
}

#[test]
fn a_project_keeps_the_name_and_the_scale_of_the_last_program() {
    let mut rig = Rig::of(Soundboard).with(ProgramChange, 1.0);
    let notes = [on(0.1, 0, 61)];
    let sound = rig.midi(&[program(0.0, EDO_SCALE), notes[0]], 0.5);
    let state = rig.state();
    assert_eq!(
        state["fields"]["tautline"]["preset_name"],
        "Edo Scale Shamisen"
    );
    let mut reopened = Rig::of(Soundboard);
    reopened.restore(&state);
    assert!(reopened.midi(&notes, 0.5) == sound);
}

#[test]
fn a_set_list_plays_alike_in_the_command_and_in_a_project() {
    let messages = [
        program(0.0, 1),
        on(0.0, 0, 64),
        off(0.5, 0, 64),
        program(0.6, 0),
        on(0.7, 0, 64),
        off(1.0, 0, 64),
    ];
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&messages));
    workspace.write(
        "just.toml",
        "scale = 'Just'\n[values]\ninstrument = 'Waveguide'\n",
    );
    let rendered =
        workspace.render("in.mid --tail 0 --set-list just.toml@C --set-list just.toml@E");
    rendered.assert_melody(&[64.0]);
    workspace.refuses(
        "in.mid --set-list Koto@H",
        &["--set-list \"Koto@H\"", "root"],
    );

    let text = std::fs::read_to_string(workspace.path("just.toml")).unwrap();
    let mut rig = Rig::of(Shamisen).with(ProgramChange, 1.0);
    let mut state = rig.state();
    state["fields"]["tautline"]["set_list"] =
        json!([{"preset": text, "root": "C"}, {"preset": text, "root": "E"}]);
    rig.restore(&state);
    let mut reopened = Rig::of(Shamisen);
    reopened.restore(&rig.state());
    let played = reopened.midi(&messages, 1.0);
    assert!(played == rendered);
    let third = 60.0 + 12.0 * 1.25_f64.log2();
    assert!((played.pitch(0.75..1.0, 64.0) - third).abs() < 0.05);
}

#[test]
fn a_pedalled_note_rings_on_under_another_instrument_or_state() {
    let messages = [
        cc(0.0, 0, SUSTAIN, 127),
        on(0.0, 0, 60),
        off(0.3, 0, 60),
        cc(2.0, 0, 1, 0),
    ];
    let plain = clap("Parlour Piano").midi(&messages, 2.0);
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&messages));
    let lane = "--automate instrument=0:Soundboard,0.8:Shamisen";
    assert!(workspace.render(&format!("in.mid --tail 0 --preset Parlour~Piano {lane}")) == plain);

    let mut rig = clap("Parlour Piano");
    let cues = [
        &rig::cues(&messages[..3])[..],
        &[(0.8, rig.set(Instrument, 0.0))],
    ]
    .concat();
    assert!(rig.play(&cues, 2.0) == plain);

    let louder = clap("Parlour Piano").with(Output, 12.0).state();
    let changes: [&dyn Fn(&mut Rig); 2] = [
        &|rig| rig.plugin.load_factory_preset("Wooden Plucks").unwrap(),
        &|rig| rig.restore(&louder),
    ];
    for change in changes {
        let mut rig = clap("Parlour Piano");
        rig.midi(&messages[..3], 0.8);
        change(&mut rig);
        assert!(rig.midi(&[], 1.0).side(0, &(0.0..1.0)) == plain.side(0, &(0.8..1.8)));
    }
}

#[test]
#[allow(unsafe_code)]
fn a_vst3_host_has_a_menu_of_presets_and_a_way_for_program_changes() {
    let plugin = vst3::Plugin::new();
    let [menu, for_midi] = [2080, 2081].map(|place| plugin.info(Param::ALL.len() + place));
    assert!(menu.flags & for_midi.flags & kIsProgramChange != 0);
    let units = plugin.controller.cast::<IUnitInfo>().unwrap();
    let root = ask(|out| unsafe { units.getUnitInfo(menu.unitId, out) });
    let name =
        ask(|out| unsafe { units.getProgramName(root.programListId, HARPSICHORD.into(), out) });
    assert_eq!(text(&name), "Harpsichord");
    assert_eq!(
        ask(|out| unsafe { units.getUnitByBus(1, 0, 0, 5, out) }),
        for_midi.unitId
    );
    assert_eq!(plugin.controller_id(5, 130), for_midi.id);

    let harpsichord = clap("Harpsichord").midi(&[on(0.1, 0, 60)], 0.4);
    let cues = [
        (0.0, plugin.control(0, 130, HARPSICHORD)),
        (0.1, Cue::NoteOn(note_on(60, -1))),
    ];
    assert!(plugin.start(256).play(&cues, 0.4) != harpsichord);
    plugin.set(ProgramChange, 1.0);
    let mut audio = plugin.start(256);
    let obeyed = [&[(0.0, plugin.point(ProgramChange, 1.0))], &cues[..]].concat();
    assert!(audio.play(&obeyed, 0.4) == harpsichord);
    assert!(
        audio
            .reports
            .iter()
            .any(|&(id, ..)| id == plugin.id(Instrument))
    );

    let plugin = vst3::Plugin::new();
    let fraction = f64::from(HARPSICHORD) / f64::from(menu.stepCount);
    unsafe { plugin.controller.setParamNormalized(menu.id, fraction) };
    assert!(plugin.start(256).play(&cues[1..], 0.4) == harpsichord);
    // A host that repeats what it has read undoes no edit.
    plugin
        .start(256)
        .play(&[(0.0, plugin.point(Tension, 2.0))], 0.01);
    unsafe {
        plugin
            .controller
            .setParamNormalized(menu.id, plugin.controller.getParamNormalized(menu.id))
    };
    assert_eq!(plugin.shown(Tension), "+2.00 st");
}

#[test]
fn ascl_and_tun_files_tune_the_command_and_a_project() {
    let steps: String = (1..=12).map(|step| format!("{step}00.\n")).collect();
    let ascl = format!("! a.ascl\nEqual\n12\n{steps}! @ABL REFERENCE_PITCH 3 9 432.0\n");
    let notes: String = (0..128)
        .map(|key| format!("note {key}={}\r\n", 100 * key + 30))
        .collect();
    let tun = format!("; Sharp\r\n[Tuning]\r\n{notes}");
    let messages = midi::melody(&[69], 0.5);
    for (name, text, pitch) in [("a.ascl", ascl, pitch_of(432.0)), ("a.TUN", tun, 69.3)] {
        let workspace = Workspace::new();
        workspace.write("in.mid", midi::file(&messages));
        workspace.write(name, format!("\u{feff}{text}"));
        workspace
            .render(&format!("in.mid --instrument waveguide --scl {name}"))
            .assert_melody(&[pitch]);

        let mut rig = clap("Plain Waveguide");
        let mut state = rig.state();
        state["fields"]["tautline"]["scl"] = json!({"name": "a", "text": text});
        rig.restore(&state);
        rig.midi(&messages, 0.5).assert_melody(&[pitch]);
    }
}

#[test]
fn the_command_warns_of_a_presets_scale_on_notes_that_bends_have_tuned() {
    let tuned = [
        bend(0.0, 0, 0.1),
        on(0.0, 0, 60),
        off(0.2, 0, 60),
        bend(0.2, 0, -0.2),
        on(0.2, 0, 64),
        off(0.4, 0, 64),
    ];
    assert!(warning("--preset Santur~in~Rast", &tuned).contains("tunes its notes by bends"));
    assert_eq!(warning("--preset Santur~in~Rast --scl Equal", &tuned), "");
    assert_eq!(
        warning("--preset Santur~in~Rast", &midi::melody(&[60, 64], 0.2)),
        ""
    );
}

#[test]
fn a_keyswitch_can_be_moved_and_can_act_only_while_held() {
    const KESHI: u8 = 24 + 12 + 6;
    let play = |mode: f32, up_s: f64| {
        let messages = [on(0.0, 0, KESHI), off(up_s, 0, KESHI), on(0.5, 0, 60)];
        both(
            "Plain Shamisen",
            &[(KeyswitchShift, 12.0), (KeyswitchMode, mode)],
            &messages,
        )
    };
    let notes = [on(0.5, 0, 60)];
    let muted = both("Plain Shamisen", &[(Technique, 6.0)], &notes);
    assert!(play(0.0, 0.1) == muted && play(1.0, 1.9) == muted);
    let plain = both("Plain Shamisen", &[], &notes);
    assert!(play(1.0, 0.1) == plain);

    let while_held = |messages: &[Timed]| {
        let values = [(KeyswitchShift, 12.0), (KeyswitchMode, 1.0)];
        both("Plain Shamisen", &values, &[messages, &notes].concat())
    };
    assert!(while_held(&[on(0.0, 0, KESHI), cc(0.1, 0, 123, 0)]) == plain);
    let abutting = [
        on(0.0, 0, KESHI),
        on(0.2, 0, KESHI),
        off(0.2, 0, KESHI),
        off(1.9, 0, KESHI),
    ];
    assert!(while_held(&abutting) == muted);
}
