//! A program written against release 0.2 of this crate, which uses every public item that it added.
//!
//! It must go on building and passing as it stands. Do not edit it to suit a change.

use dsp_core::{
    BowScene, Engine, Event, ExciterKind, Expression, Instrument, Kernels, Limiting, Memory, Note,
    NoteId, Param, Scene, Settings, StringScene,
};

const PARAMS: &[(Param, &str)] = &[
    (Param::BowStroke, "bow_stroke"),
    (Param::Body, "body"),
    (Param::Unison, "unison"),
    (Param::Detune, "detune"),
    (Param::Exciter, "exciter"),
    (Param::SpringSend, "spring_send"),
    (Param::Room, "room"),
    (Param::RoomSize, "room_size"),
    (Param::Keyswitches, "keyswitches"),
    (Param::VelocityCurve, "velocity_curve"),
];

fn is_value<T: Copy + core::fmt::Debug + PartialEq + Send + Sync + Unpin>() {}
fn is_plain<T: Eq + bytemuck::Zeroable>() {}

#[test]
fn the_settings_and_the_scene_describe_themselves() {
    use ExciterKind::{Bow, Finger, Hammer, Own, Plectrum};
    is_value::<(NoteId, Limiting, ExciterKind)>();
    is_plain::<(NoteId, ExciterKind)>();
    assert!(
        PARAMS
            .iter()
            .all(|&(param, id)| Param::from_id(id) == Some(param))
    );
    let mut settings = Settings::default();
    assert_eq!(settings.keyswitch_name(24), Some("Tataki"));
    for kind in [Own, Bow, Plectrum, Finger, Hammer] {
        settings.set(Param::Exciter, f32::from(kind as u8));
        assert_eq!(settings.exciter(), kind);
        assert_eq!(settings.acts(Param::BowForce), kind == Bow);
    }
    let place: Option<f32> = Scene::place(Instrument::Waveguide, Param::PluckPosition, 0.5);
    let forces: core::ops::Range<f32> = BowScene::SINGING_FORCES;
    let pieces: usize = StringScene::PIECES;
    assert!(place.is_some() && forces.contains(&0.5) && pieces > 1);
    assert!(!Scene::default().bows()[0].sings());
}

#[test]
fn a_note_with_an_id_is_pedalled_released_and_limited() {
    let mut engine = Engine::new(bytemuck::zeroed_box::<Memory>(), 48_000.0, Kernels::best());
    let mut settings = Settings::default();
    settings.set(Param::Output, 12.0);
    engine.set(&settings);
    let (channel, id) = (0, NoteId(7));
    let note = Note { channel, key: 60 };
    let mut expression = Expression::default();
    expression.volume_db = 12.0;
    engine.send(Event::ResetKeyswitches);
    engine.send(Event::SoftPedal {
        channel,
        depth: 0.5,
    });
    engine.send(Event::HalfPedal {
        channel,
        depth: 0.3,
    });
    engine.send_with_id(
        Event::NoteOn {
            note,
            pitch: 60.0,
            velocity: 1.0,
            expression,
        },
        id,
    );
    engine.send(Event::Sostenuto {
        channel,
        down: true,
    });
    engine.send_with_id(
        Event::Release {
            note,
            velocity: 0.5,
        },
        id,
    );
    engine.process(&mut [0.0; 4800], &mut [0.0; 4800]);
    assert!(engine.is_sounding(note) && engine.is_sounding_with_id(note, id));
    assert!(!engine.is_sounding_with_id(note, NoteId::default()));
    let Limiting {
        reduction_db,
        excess_db,
        ..
    } = engine.limiting();
    assert!(excess_db > 0.0 && reduction_db >= engine.limiter_reduction_db());
}
