//! Null pointers, wrong indices and wild values get an error code, and do no harm.
#![allow(unsafe_code)]

use crate::support::vst3::{Cue, Plugin, expression, factory, note_off, note_on};
use dsp_core::Instrument::{self, Waveguide};
use dsp_core::Param;
use std::mem::zeroed;
use std::ptr::{null, null_mut};
use vst3::ComPtr;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

#[test]
fn a_bus_without_buffers_gets_no_sound_but_time_passes() {
    let note = Cue::NoteOn(note_on(60, -1));
    let expected = Plugin::of(Waveguide).start(480).play(&[(0.0, note)], 0.05);
    let plugin = Plugin::of(Waveguide);
    let mut audio = plugin.start(480);
    let mut one = [0.0; 480];
    let results = [
        audio.process(&[(0, note)], 480, Some(&mut [null_mut(); 2])),
        audio.process(&[], 480, None),
        audio.process(&[], 480, Some(&mut [])),
        audio.process(&[], 480, Some(&mut [one.as_mut_ptr(); 2])),
    ];
    assert_eq!(results, [kResultOk; 4]);
    assert!(audio.play(&[], 0.01).sides[0] == expected.sides[0][4 * 480..]);
}

#[test]
fn null_pointers_and_wrong_indices_are_refused() {
    let plugin = Plugin::new();
    let Plugin {
        component,
        controller,
        processor,
        ..
    } = &plugin;
    let tension = plugin.id(Param::Tension);
    let factory = factory().cast::<IPluginFactory3>().unwrap();
    let switches = controller.cast::<IKeyswitchController>().unwrap();
    let expressions = controller.cast::<INoteExpressionController>().unwrap();
    let mapping = controller.cast::<IMidiMapping>().unwrap();
    unsafe {
        assert!(
            controller.createView(null()).is_null()
                && controller.createView(c"other".as_ptr()).is_null()
        );
        let view = ComPtr::from_raw(controller.createView(c"editor".as_ptr())).unwrap();
        let scaling = view.cast::<IPlugViewContentScaleSupport>().unwrap();
        let results = [
            factory.getFactoryInfo(null_mut()),
            factory.getClassInfo(0, null_mut()),
            factory.getClassInfo2(1, &mut zeroed()),
            factory.getClassInfoUnicode(-1, &mut zeroed()),
            factory.createInstance(null(), null(), null_mut()),
            factory.createInstance([0; 16].as_ptr(), [0; 16].as_ptr(), &mut null_mut()),
            component.getBusInfo(0, 1, 0, null_mut()),
            component.getBusInfo(0, 1, -1, &mut zeroed()),
            component.activateBus(7, 7, 0, 1),
            IComponentTrait::setState(component, null_mut()),
            IComponentTrait::getState(component, null_mut()),
            processor.setBusArrangements(null_mut(), 0, null_mut(), 1),
            processor.getBusArrangement(1, 0, null_mut()),
            processor.setupProcessing(null_mut()),
            processor.setupProcessing(&mut ProcessSetup {
                sampleRate: f64::NAN,
                ..zeroed()
            }),
            processor.process(null_mut()),
            processor.process(&mut ProcessData {
                numSamples: -1,
                ..zeroed()
            }),
            processor.process(&mut ProcessData {
                numSamples: 8,
                symbolicSampleSize: 1,
                ..zeroed()
            }),
            controller.getParameterInfo(0, null_mut()),
            controller.getParameterInfo(-1, &mut zeroed()),
            controller.getParameterInfo(controller.getParameterCount(), &mut zeroed()),
            controller.getParamStringByValue(tension, 0.5, null_mut()),
            controller.getParamValueByString(tension, null_mut(), &mut 0.0),
            controller.getParamValueByString(tension, [0xd800, 0].as_mut_ptr(), &mut 0.0),
            controller.setParamNormalized(tension, f64::NAN),
            controller.setParamNormalized(1, 0.5),
            mapping.getMidiControllerAssignment(0, 16, 1, &mut 0),
            mapping.getMidiControllerAssignment(0, 0, -1, &mut 0),
            mapping.getMidiControllerAssignment(0, 0, 1, null_mut()),
            switches.getKeyswitchInfo(0, 0, 99, &mut zeroed()),
            expressions.getNoteExpressionInfo(0, 0, 0, null_mut()),
            expressions.getNoteExpressionValueByString(0, 0, 0, null(), &mut 0.0),
            view.isPlatformTypeSupported(null()),
            view.attached(null_mut(), kPlatformTypeX11EmbedWindowID),
            view.attached(std::ptr::dangling_mut(), c"Gramophone".as_ptr()),
            view.getSize(null_mut()),
            view.onSize(null_mut()),
            view.onSize(&mut ViewRect {
                left: i32::MAX,
                top: 0,
                right: i32::MIN,
                bottom: 0,
            }),
            view.checkSizeConstraint(null_mut()),
            scaling.setContentScaleFactor(f32::NAN),
        ];
        assert_eq!(results.iter().position(|&result| result == kResultOk), None);
        // These make sense, if little.
        assert_eq!(
            processor.process(&mut ProcessData {
                numSamples: 8,
                ..zeroed()
            }),
            kResultOk
        );
        assert_eq!([view.removed(), view.setFrame(null_mut())], [kResultOk; 2]);
    }
    assert_eq!(plugin.save(), Plugin::new().save());
}

#[test]
fn wild_inputs_leave_the_sound_within_full_scale() {
    for (seed, &instrument) in (0..).zip(Instrument::ALL) {
        let mut random = fastrand::Rng::with_seed(seed);
        let plugin = Plugin::of(instrument);
        let mut audio = plugin.start(512);
        let mut loudest = 0f32;
        for _ in 0..200 {
            let cues: Vec<_> = (0..8)
                .map(|_| (random.i32(-50..600), wild_cue(&plugin, &mut random)))
                .collect();
            let frames = random.usize(0..512);
            let mut sides = [(); 3].map(|()| vec![f32::NAN; frames]);
            let mut channels = sides.each_mut().map(|side| side.as_mut_ptr());
            assert_eq!(audio.process(&cues, frames, Some(&mut channels)), kResultOk);
            assert!(
                sides.iter().flatten().all(|sample| sample.abs() <= 1.0),
                "{instrument:?}"
            );
            loudest = sides[0].iter().copied().fold(loudest, f32::max);
        }
        assert!(loudest > 0.0);
    }
}

fn wild_cue(plugin: &Plugin, random: &mut fastrand::Rng) -> Cue {
    let values = [
        0.0,
        1.0,
        random.f64(),
        random.f64(),
        -3.0,
        1e30,
        f64::NAN,
        f64::INFINITY,
    ];
    let value = random.choice(values).unwrap();
    let key = random.i16(-2..130);
    let id = random.i32(-2..4);
    match random.u8(0..7) {
        0 => Cue::NoteOn(note_on(key, id)),
        1 => Cue::NoteOn(NoteOnEvent {
            channel: random.i16(-2..18),
            tuning: value as f32,
            velocity: value as f32,
            ..note_on(key, id)
        }),
        2 => note_off(key, id),
        3 => expression(id, random.u32(0..8), value),
        4 => Cue::Point(plugin.id(*random.choice(Param::ALL).unwrap()), value),
        5 => Cue::Point(
            plugin.controller_id(random.i16(0..16), random.i16(0..130)),
            value,
        ),
        _ => Cue::Point(random.u32(..), value),
    }
}

#[test]
fn a_rate_that_comes_during_a_block_counts_from_the_next() {
    let plugin = Plugin::of(dsp_core::Instrument::Waveguide);
    let mut audio = plugin.start(256);
    let processor = plugin.processor.clone();
    let doubled = crate::support::vst3::setup(96_000.0, 256);
    audio.interruption = Some(Box::new(move || unsafe {
        processor.setupProcessing(&mut { doubled });
    }));
    audio.play(&[], 0.01);
    // Read at the host's usual rate, which is half of that, it is an octave low.
    let sound = audio.play(&[(0.0, Cue::NoteOn(note_on(72, -1)))], 1.0);
    sound.assert_pitch(0.12..0.92, 60.0);
    assert!(sound.mono().partial_db(measure::hz(60.0)) > sound.mono().level_db() - 15.0);
}
