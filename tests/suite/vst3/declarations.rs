//! What the VST3 tells a host about itself. Projects rest on much of it.
#![allow(unsafe_code)]

use crate::support::built::checkout;
use crate::support::vst3::{Call, Cue, Plugin, ask, note_on, text};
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
        Param::ALL.len() + 2080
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
            Range::Choice(_) => (1.0, spec.bounds().1),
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
