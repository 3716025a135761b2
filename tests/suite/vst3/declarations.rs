//! What the VST3 tells a host about itself. Projects rest on much of it.
#![allow(unsafe_code, non_snake_case, clippy::unnecessary_cast)]

use crate::support::built::checkout;
use crate::support::vst3::{Call, Cue, Plugin, ask, expression, note_on, text};
use dsp_core::Instrument::{self, Shamisen};
use dsp_core::{Param, Range};
use std::ptr::null_mut;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kResultFalse, kResultOk};

#[test]
fn parameters_have_their_pinned_ids() {
    let plugin = Plugin::new();
    for line in std::fs::read_to_string(checkout("tests/fixtures/pinned.txt"))
        .unwrap()
        .lines()
    {
        let param = Param::from_id(line.split(' ').next().unwrap()).unwrap();
        assert!(
            line.ends_with(&format!("host id {}", plugin.id(param))),
            "{line}"
        );
    }
}

#[test]
fn controllers_keep_their_ids_and_titles() {
    let plugin = Plugin::new();
    assert_eq!(
        unsafe { plugin.controller.getParameterCount() } as usize,
        Param::ALL.len() + 2080 + 2
    );
    let named = [
        (0, 0, "MIDI Ch. 1 CC 0"),
        (3, 128, "MIDI Ch. 4 Channel Pressure"),
        (15, 129, "MIDI Ch. 16 Pitch Bend"),
    ];
    for (channel, number, title) in named {
        let place = 130 * channel + number;
        let info = ask(|out| unsafe {
            plugin
                .controller
                .getParameterInfo(Param::ALL.len() as i32 + i32::from(place), out)
        });
        assert_eq!(
            (info.id, text(&info.title).as_str()),
            ((1 << 31) - 2080 + place as u32, title)
        );
        assert_eq!(plugin.controller_id(channel, number), info.id);
        assert_eq!(
            unsafe { plugin.controller.getParamNormalized(info.id) },
            0.5
        );
    }
}

/// Ardour stores its lanes in plain values.
#[test]
fn plain_values_are_in_the_unit_but_logarithmic_ones_are_fractions() {
    let plugin = Plugin::new();
    for &param in Param::ALL {
        let spec = param.spec();
        let (fraction, expected) = match spec.range {
            Range::Logarithmic { .. } => (0.25, 0.25),
            _ if spec.is_whole => (1.0, spec.bounds().1),
            _ => (0.25, spec.at_fraction(0.25)),
        };
        let plain = unsafe {
            plugin
                .controller
                .normalizedParamToPlain(plugin.id(param), fraction)
        };
        let back = unsafe {
            plugin
                .controller
                .plainParamToNormalized(plugin.id(param), plain)
        };
        assert!(
            (plain - f64::from(expected)).abs() < 1e-4 && (back - fraction).abs() < 1e-6,
            "{param:?}"
        );
    }
}

#[test]
fn each_parameter_is_in_the_unit_of_its_group() {
    let plugin = Plugin::new();
    let units = plugin.controller.cast::<IUnitInfo>().unwrap();
    let infos: Vec<_> = (0..unsafe { units.getUnitCount() })
        .map(|index| ask(|out| unsafe { units.getUnitInfo(index, out) }))
        .collect();
    for &param in Param::ALL {
        let mut listed = (0..Param::ALL.len()).map(|index| plugin.info(index));
        let info = listed.find(|info| info.id == plugin.id(param)).unwrap();
        let unit = infos.iter().find(|unit| unit.id == info.unitId).unwrap();
        assert_eq!(text(&unit.name), param.spec().group);
    }
}

#[test]
fn the_tail_is_endless_at_all_times() {
    let plugin = Plugin::new();
    let tail = || unsafe { plugin.processor.getTailSamples() };
    let fresh = tail();
    let mut audio = plugin.start(256);
    let activated = tail();
    audio.play(&[], 0.01);
    assert_eq!([fresh, activated, tail()], [kInfiniteTail; 3]);
}

#[test]
fn keyswitches_are_named_for_the_chosen_instrument() {
    let plugin = Plugin::new();
    let switches = plugin.controller.cast::<IKeyswitchController>().unwrap();
    let named = || -> Vec<_> {
        let infos = (0..unsafe { switches.getKeyswitchCount(0, 0) })
            .map(|index| ask(|out| unsafe { switches.getKeyswitchInfo(0, 0, index, out) }));
        infos
            .map(|info| (info.keyswitchMin, text(&info.title)))
            .collect()
    };
    assert_eq!(named()[..2], [(24, "Tataki".into()), (25, "Sukui".into())]);
    let _audio = plugin.start(256);
    plugin.set(Param::Instrument, f32::from(Instrument::Yaybahar as u8));
    assert_eq!(
        plugin.host.take_calls(),
        [Call::Restart(RestartFlags_::kKeyswitchChanged)]
    );
    assert_eq!(named()[0], (24, "Bow".into()));
    plugin.set(Param::Keyswitches, 1.0);
    assert_eq!(plugin.host.take_calls().len(), 1);
    assert_eq!(named()[0], (0, "Bow".into()));
    plugin.set(Param::Keyswitches, 2.0);
    assert_eq!(named(), []);
}

#[test]
fn the_output_may_be_mono_but_not_surround() {
    let note = Cue::NoteOn(note_on(60, -1));
    let [left, right] = &Plugin::of(Shamisen)
        .start(1000)
        .play(&[(0.0, note)], 0.02)
        .0
        .sides;
    let plugin = Plugin::of(Shamisen);
    let arrange = |mut speakers| unsafe {
        plugin
            .processor
            .setBusArrangements(null_mut(), 0, &mut speakers, 1)
    };
    let arranged = || {
        ask(|out| unsafe {
            plugin
                .processor
                .getBusArrangement(BusDirections_::kOutput as _, 0, out)
        })
    };
    assert_eq!(
        (arrange(SpeakerArr::k51), arranged()),
        (kResultFalse, SpeakerArr::kStereo)
    );
    assert_eq!(
        (arrange(SpeakerArr::kMono), arranged()),
        (kResultOk, SpeakerArr::kMono)
    );

    let mut mono = vec![f32::NAN; left.len()];
    plugin
        .start(1000)
        .process(&[(0, note)], left.len(), Some(&mut [mono.as_mut_ptr()]));
    assert!(
        mono.iter()
            .zip(left.iter().zip(right))
            .all(|(mono, (left, right))| *mono == 0.5 * (left + right))
    );
}

#[test]
fn only_a_silent_block_is_flagged_so() {
    let plugin = Plugin::new();
    let mut audio = plugin.start(256);
    audio.play(&[], 0.01);
    assert_eq!(audio.silence_flags, 0b11);
    audio.play(&[(0.0, Cue::NoteOn(note_on(60, -1)))], 0.05);
    assert_eq!(audio.silence_flags, 0);
}

#[test]
fn controllers_declare_where_they_rest() {
    let plugin = Plugin::new();
    let default = |number: usize| {
        plugin
            .info(Param::ALL.len() + number)
            .defaultNormalizedValue
    };
    assert_eq!([1, 64, 66, 67, 128].map(default), [0.0; 5]);
    assert_eq!([10, 74, 129].map(default), [0.5; 3]);
    assert_eq!([2, 7, 11].map(default), [1.0; 3]);
}

#[test]
fn a_fingers_three_moves_are_mapped_to_expressions_that_act_as_over_midi() {
    let plugin = Plugin::of(Instrument::Yaybahar);
    let mut map = [0, 1, 2, 3].map(|physicalUITypeID| PhysicalUIMap {
        physicalUITypeID,
        noteExpressionTypeID: 77,
    });
    let mut list = PhysicalUIMapList {
        count: 4,
        map: map.as_mut_ptr(),
    };
    let mapping = plugin.controller.cast::<INoteExpressionPhysicalUIMapping>();
    let result = unsafe { mapping.unwrap().getPhysicalUIMapping(0, 0, &mut list) };
    assert_eq!(result, kResultOk);
    let [tuning, brightness, pressure, unknown] = map.map(|entry| entry.noteExpressionTypeID);
    assert_eq!([tuning, brightness, unknown], [2, 5, u32::MAX]);

    let offered = plugin
        .controller
        .cast::<INoteExpressionController>()
        .unwrap();
    let infos: Vec<_> = (0..unsafe { offered.getNoteExpressionCount(0, 0) })
        .map(|index| ask(|out| unsafe { offered.getNoteExpressionInfo(0, 0, index, out) }))
        .collect();
    let info = |id| infos.iter().find(|info| info.typeId == id).unwrap();
    assert_eq!(text(&info(pressure).title), "Pressure");
    assert!((240.0 * (info(tuning).valueDesc.maximum - 0.5) - 48.0).abs() < 1e-3);
    let absolute = NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsAbsolute;
    assert!(infos.iter().all(|info| info.flags & absolute as i32 == 0));

    let play = |cue: Option<Cue>| {
        let cues = [Cue::NoteOn(note_on(60, 9))].into_iter().chain(cue);
        let cues: Vec<_> = cues.map(|cue| (0.0, cue)).collect();
        Plugin::of(Instrument::Yaybahar).start(256).play(&cues, 0.2)
    };
    let pressed = play(Some(expression(9, pressure, 1.0)));
    assert!(pressed == play(Some(plugin.control(0, 128, 127))) && pressed != play(None));
}
