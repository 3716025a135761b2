use crate::{Engine, Event, Expression, Instrument, Kernels, Memory, Note, Param, Settings};
use std::boxed::Box;

fn note() -> Event {
    Event::NoteOn {
        note: Note {
            channel: 0,
            key: 60,
        },
        pitch: 60.0,
        velocity: 0.8,
        expression: Expression::default(),
    }
}

#[test]
fn the_guard_mutes_a_failed_model_at_once_and_the_next_note_plays() {
    let mut engine = Engine::new(bytemuck::zeroed_box::<Memory>(), 48_000.0, Kernels::best());
    let peak = |engine: &mut Engine<Box<Memory>>, frames: usize| {
        let mut left = std::vec![0.0; frames];
        let mut right = std::vec![0.0; frames];
        engine.process(&mut left, &mut right);
        assert!(left.iter().chain(&right).all(|sample| sample.abs() < 1.0));
        left.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    };
    let mut faults = 0;
    for (&instrument, velocity) in Instrument::ALL
        .iter()
        .flat_map(|instrument| [(instrument, f32::NAN), (instrument, f32::INFINITY)])
    {
        let mut settings = Settings::default();
        settings.set(Param::Instrument, f32::from(instrument as u8));
        settings.set(Param::Room, 0.0);
        engine.set(&settings);
        engine.reset();
        engine.send(note());
        peak(&mut engine, 2400);

        // The fault: a note that has not passed the engine's checks.
        engine
            .memory
            .sounds
            .playing_mut()
            .play_unchecked(engine.level, velocity);
        peak(&mut engine, 128);
        faults += 1;
        assert_eq!(engine.guard_resets(), faults, "{instrument:?}");
        peak(&mut engine, 4800);
        assert!(peak(&mut engine, 128) < 1e-4);
        engine.send(note());
        assert!(
            peak(&mut engine, 9600) > 0.03 && engine.guard_resets() == faults,
            "{instrument:?}"
        );
    }
}

#[test]
fn an_engine_takes_under_16_mb_and_little_stack() {
    assert!(
        size_of::<Memory>() < 16 << 20,
        "{} bytes",
        size_of::<Memory>()
    );
    let play = || {
        let mut engine = Engine::new(bytemuck::zeroed_box::<Memory>(), 48_000.0, Kernels::best());
        for instrument in 0..4 {
            let mut settings = Settings::default();
            settings.set(Param::Instrument, instrument as f32);
            engine.set(&settings);
            engine.send(note());
            engine.process(&mut [0.0; 256], &mut [0.0; 256]);
        }
        engine.is_silent()
    };
    assert!(
        !std::thread::Builder::new()
            .stack_size(128 << 10)
            .spawn(play)
            .unwrap()
            .join()
            .unwrap()
    );
}
