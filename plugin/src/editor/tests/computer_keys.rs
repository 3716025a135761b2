//! The standalone program's keys.

use super::*;
use crate::editor::computer_keys::ComputerKeys;

fn standalone() -> Rig {
    let mut rig = Rig::of("Waveguide");
    rig.window.state_mut().keyboard.computer_keys = Some(ComputerKeys::default());
    rig
}

/// Moves the keys at these places within one pass, and gives the MIDI keys that are then held. They
/// all bear a Q, as on a layout of which nothing is known.
fn held_after(rig: &mut Rig, moves: &[(Key, bool)]) -> Vec<u8> {
    let events = moves.iter().map(|&(place, pressed)| Event::Key {
        key: Key::Q,
        physical_key: Some(place),
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    });
    rig.window.input_mut().events.extend(events);
    rig.window.step();
    rig.audio.run(0.02);
    let held = rig.audio.scene().held_keys;
    (0..128).filter(|key| held >> key & 1 == 1).collect()
}

#[test]
fn they_play_chords_and_a_change_of_octave_leaves_no_note_hanging() {
    let mut rig = standalone();
    assert_eq!(
        held_after(&mut rig, &[(Key::A, true), (Key::E, true)]),
        [48, 51]
    );
    assert_eq!(
        held_after(&mut rig, &[(Key::X, true), (Key::G, true)]),
        [48, 51, 67]
    );
    assert_eq!(
        held_after(&mut rig, &[(Key::A, false), (Key::G, false)]),
        [51]
    );
    rig.window.event(Event::WindowFocused(false));
    assert!(held_after(&mut rig, &[]).is_empty());
}

#[test]
fn a_key_that_repeats_sounds_once_and_c_plays_softer() {
    let peak = |before: &[(Key, bool)], during: &[(Key, bool)]| {
        let mut rig = standalone();
        held_after(&mut rig, before);
        held_after(&mut rig, &[(Key::A, true)]);
        rig.audio.run(0.5);
        assert_eq!(held_after(&mut rig, during), [48]);
        rig.audio.run(0.1)
    };
    let plain = peak(&[], &[]);
    assert_eq!(peak(&[], &[(Key::A, false), (Key::A, true)]), plain);
    assert!(peak(&[(Key::C, true); 3], &[]) < 0.7 * plain);
}

#[test]
fn they_are_silent_in_a_host_and_while_text_is_typed() {
    let mut typing = standalone();
    typing.click("Type Damping");
    for mut rig in [typing, Rig::new()] {
        assert!(held_after(&mut rig, &[(Key::A, true)]).is_empty());
    }
}
