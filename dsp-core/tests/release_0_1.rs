//! A program written against release 0.1 of this crate, which uses every public item that it had.
//!
//! It must go on building and passing as it stands. Do not edit it to suit a change.

use bytemuck::Zeroable;
use core::fmt::Debug;
use core::hash::Hash;
use core::ops::RangeInclusive;
use dsp_core::{
    BowScene, Engine, Event, Expression, Instrument, Kernels, Memory, Note, Param, Range, Scene,
    Settings, Spec, StringScene, Target,
};

/// Every parameter of the release, with its id.
const PARAMS: &[(Param, &str)] = &[
    (Param::Instrument, "instrument"),
    (Param::Tension, "tension"),
    (Param::Damping, "damping"),
    (Param::BowForce, "bow_force"),
    (Param::BowSpeed, "bow_speed"),
    (Param::BowPosition, "bow_position"),
    (Param::Rosin, "rosin"),
    (Param::Technique, "technique"),
    (Param::Legato, "legato"),
    (Param::YaybaharAction, "yaybahar_action"),
    (Param::Overlap, "overlap"),
    (Param::SoundboardAction, "soundboard_action"),
    (Param::PluckPosition, "pluck_position"),
    (Param::Hardness, "hardness"),
    (Param::BachiHit, "bachi_hit"),
    (Param::BachiPlace, "bachi_place"),
    (Param::Variation, "variation"),
    (Param::Sawari, "sawari"),
    (Param::OpenStrings, "open_strings"),
    (Param::StringMaterial, "string_material"),
    (Param::StringGauge, "string_gauge"),
    (Param::Stiffness, "stiffness"),
    (Param::DecayLow, "decay_low"),
    (Param::DecayHigh, "decay_high"),
    (Param::Release, "release"),
    (Param::SpringMix, "spring_mix"),
    (Param::SpringSize, "spring_size"),
    (Param::SpringDecay, "spring_decay"),
    (Param::SkinTension, "skin_tension"),
    (Param::SkinDamping, "skin_damping"),
    (Param::DrumShape, "drum_shape"),
    (Param::BodySize, "body_size"),
    (Param::BridgeMass, "bridge_mass"),
    (Param::PickupMix, "pickup_mix"),
    (Param::PickupPosition, "pickup_position"),
    (Param::PlateMaterial, "plate_material"),
    (Param::PlateSize, "plate_size"),
    (Param::PlateThickness, "plate_thickness"),
    (Param::PlateEdges, "plate_edges"),
    (Param::ListenPosition, "listen_position"),
    (Param::Width, "width"),
    (Param::Output, "output"),
    (Param::Quality, "quality"),
    (Param::BendRange, "bend_range"),
    (Param::VibratoRate, "vibrato_rate"),
    (Param::Glide, "glide"),
    (Param::ReferencePitch, "reference_pitch"),
    (Param::Mpe, "mpe"),
];

fn is_value<T: Copy + Debug + Send + Sync + Unpin + 'static>() {}
fn is_comparable<T: PartialEq>() {}
fn is_exact<T: Eq>() {}
fn is_hashable<T: Hash>() {}
fn is_zeroable<T: Zeroable>() {}
fn is_shareable<T: Send + Sync>() {}

#[test]
fn the_types_keep_their_traits() {
    is_value::<(Event, Expression, Note, Target, Kernels)>();
    is_value::<(Instrument, Param, Range, Settings, Spec)>();
    is_value::<(Scene, StringScene, BowScene)>();
    is_comparable::<(Event, Expression, Range, Settings)>();
    is_exact::<(Note, Target, Instrument, Param)>();
    is_hashable::<Param>();
    is_zeroable::<(Memory, Note, Expression, Instrument, Settings)>();
    is_zeroable::<(Scene, StringScene, BowScene)>();
    is_shareable::<Engine<Box<Memory>>>();
    assert!(Scene::default().strings().is_empty());
}

#[test]
fn the_parameters_describe_themselves() {
    let all: &'static [Param] = Param::ALL;
    let mut settings = Settings::default();
    for &(param, id) in PARAMS {
        assert_eq!(Param::from_id(id), Some(param));
        assert_eq!(all[param as usize], param);
        let spec: &'static Spec = param.spec();
        let texts: [&'static str; 5] = [spec.id, spec.name, spec.group, spec.help, spec.unit];
        let instruments: &'static [Instrument] = spec.instruments;
        assert!(texts[0] == id && !instruments.is_empty());

        let bounds: (f32, f32) = spec.bounds();
        let first_choice: Option<&'static str> = spec.choice(0);
        match spec.range {
            Range::Linear { min, max } | Range::Logarithmic { min, max } => {
                assert_eq!(bounds, (min, max))
            }
            Range::Choice(names) => assert_eq!(first_choice, Some(names[0])),
            _ => panic!("{id} has a new kind of range"),
        }
        let default: f32 = spec.default;
        assert_eq!(spec.mend(f32::NAN), default);
        assert_eq!(spec.to_fraction(spec.at_fraction(0.0)), 0.0_f32);
        settings.set(param, f32::MAX);
        assert_eq!(settings.get(param), bounds.1);
    }
}

#[test]
fn the_instruments_describe_themselves() {
    let all: &'static [Instrument] = Instrument::ALL;
    let released = [
        Instrument::Shamisen,
        Instrument::Yaybahar,
        Instrument::Soundboard,
        Instrument::Waveguide,
    ];
    assert_eq!(all[..4], released);
    assert_eq!(released.map(|each| each as u8), [0, 1, 2, 3]);
    let name: &'static str = Instrument::Yaybahar.name();
    let keys: RangeInclusive<u8> = Instrument::Yaybahar.keys();
    let keyswitch: Option<&'static str> = Instrument::Yaybahar.keyswitch(25);
    assert_eq!(name, "Yaybahar");
    assert!(keys.contains(&60));
    assert_eq!(keyswitch, Some("Pluck"));
}

const NOTE: Note = Note {
    channel: 0,
    key: 57,
};

/// Plays `frames`, and returns their peak.
fn run<M: core::borrow::BorrowMut<Memory>>(engine: &mut Engine<M>, frames: usize) -> f32 {
    let mut left = vec![0.0_f32; frames];
    let mut right = left.clone();
    engine.process(&mut left, &mut right);
    left.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn note_on() -> Event {
    let mut expression = Expression::default();
    expression.bend = 0.0_f32;
    expression.vibrato = 0.1_f32;
    expression.pressure = 0.1_f32;
    expression.timbre = 0.1_f32;
    expression.dynamics = 0.9_f32;
    Event::NoteOn {
        note: NOTE,
        pitch: 57.0_f32,
        velocity: 0.8_f32,
        expression,
    }
}

#[test]
fn a_bowed_note_is_heard_and_seen() {
    let mut engine: Engine<Box<Memory>> =
        Engine::new(bytemuck::zeroed_box(), 48_000.0_f32, Kernels::best());
    let mut settings = Settings::default();
    settings.set(Param::Instrument, 1.0);
    assert_eq!(settings.instrument(), Instrument::Yaybahar);
    engine.set(&settings);
    engine.send(note_on());
    assert!(run(&mut engine, 24_000) > 0.01);

    let mut scene = Scene::default();
    engine.draw(&mut scene);
    let keyswitch: u8 = scene.keyswitch;
    let held_keys: u128 = scene.held_keys;
    assert_eq!(scene.instrument, Instrument::Yaybahar);
    assert_eq!((keyswitch, held_keys), (24, 1 << NOTE.key));
    let strings: &[StringScene] = scene.strings();
    let StringScene { pitch, stop, .. } = strings[1];
    assert!((pitch - 57.0_f32).abs() < 0.1 && stop < 1.0_f32);
    let bows: &[BowScene] = scene.bows();
    let BowScene {
        down,
        force,
        position,
        slips,
        roughness,
        ..
    } = bows[1];
    assert!(down && force > 0.5_f32 && position < 0.5_f32);
    assert!((slips - 1.0_f32).abs() < 0.1 && roughness < 0.1_f32);
    let moving: [f32; 3] = [
        strings[1].shape(0.5),
        scene.surface(0_usize, 0.4, 0.4),
        scene.spring(1_usize, 0.5),
    ];
    assert!(moving.iter().all(|&displacement| displacement != 0.0));
}

#[test]
fn every_event_is_taken_by_an_engine_in_borrowed_memory() {
    let (name, kernels): (&'static str, Kernels) = Kernels::all().last().unwrap();
    let mut memory: Box<Memory> = bytemuck::zeroed_box();
    let mut engine: Engine<&mut Memory> = Engine::new(&mut *memory, 44_100.0, kernels);
    engine.set_rate(96_000.0_f32);
    let Note { channel, key: _ } = NOTE;
    let strike = |target| Event::Strike {
        target,
        velocity: 0.5_f32,
    };
    let events = [
        Event::Portamento(0.1_f32),
        Event::Mix {
            gain: 1.0_f32,
            pan: -0.5_f32,
        },
        Event::Pedal {
            channel,
            down: true,
        },
        note_on(),
        Event::Express(NOTE, Expression::default()),
        Event::NoteOff(NOTE),
        Event::ReleaseAll { channel },
        Event::Choke(NOTE),
        strike(Target::Surface(0_u8)),
        strike(Target::Spring(0_u8)),
        strike(Target::String(0_u8)),
    ];
    for event in events {
        engine.send(event);
    }
    assert!(run(&mut engine, 4800) > 0.01, "{name}");
    engine.send(Event::Silence);
    run(&mut engine, 9600);
    assert!(engine.is_silent());

    engine.send(note_on());
    engine.reset();
    assert_eq!(run(&mut engine, 480), 0.0);
    assert_eq!(engine.guard_resets(), 0_u32);
}
