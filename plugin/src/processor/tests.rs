//! What only the editor can ask of the plugin, and what only the engine's scene can tell.

use super::Processor;
use crate::fuzz;
use crate::midi::Message;
use crate::shared::Binding;
use dsp_core::{Param, Scene, Settings};
use proptest::prelude::*;
use std::collections::BTreeSet;

impl Processor {
    fn midi(&mut self, bytes: [u8; 3]) {
        self.take(Message::from_midi(&bytes).unwrap(), 0.0);
    }

    fn peak(&mut self, frames: usize) -> f32 {
        let mut left = vec![0.0; frames];
        let mut right = vec![0.0; frames];
        self.player.process(&mut left, &mut right);
        left.into_iter().fold(0.0, f32::max)
    }
}

#[test]
fn learn_binds_the_next_free_controller() {
    let mut plugin = Processor::default();
    let shared = plugin.shared.clone();
    shared.learn.arm(Some(Param::Instrument));
    assert_eq!(shared.learn.armed(), None, "a choice cannot be learned");

    shared.learn.arm(Some(Param::Damping));
    [64, 0, 101, 6, 123]
        .into_iter()
        .for_each(|number| plugin.midi([0xb0, number, 0]));
    plugin.take(
        Message::Controller {
            channel: 0,
            number: 1,
            value: 0.5,
        },
        0.0,
    );
    assert_eq!(shared.learn.armed(), Some(Param::Damping));
    plugin.midi([0xb3, 20, 127]);
    assert_eq!(shared.learn.armed(), None);
    assert!(shared.learn.moved_by(20).eq([Param::Damping]));
    assert_eq!(shared.params.value(Param::Damping), 100.0);

    shared.learn.arm(Some(Param::Tension));
    plugin.midi([0xb0, 20, 0]);
    let values = [Param::Damping, Param::Tension].map(|param| shared.params.value(param));
    assert_eq!(values, [0.0, -12.0]);
    shared.learn.bind(Param::Tension, None);
    plugin.midi([0xb0, 20, 127]);
    assert_eq!(shared.params.value(Param::Tension), -12.0);
}

#[test]
fn learning_an_expression_pedal_at_its_heel_does_not_mute() {
    let mut plugin = Processor::default();
    plugin.midi([0xb0, 11, 0]);
    plugin.shared.learn.arm(Some(Param::Sawari));
    plugin.midi([0xb0, 11, 3]);
    plugin.midi([0x90, 60, 100]);
    assert!(plugin.peak(4410) > 0.05);
}

#[test]
fn a_learned_controller_leaves_its_meaning_to_mpe_notes() {
    let [plain, untouched, touched] =
        [(64, false), (127, false), (127, true)].map(|(timbre, moves)| {
            let mut plugin = Processor::default();
            plugin.shared.params.set_fraction(Param::Mpe, 1.0);
            plugin.begin_block();
            // The shamisen has no bow, so the parameter itself is not heard.
            plugin
                .shared
                .learn
                .bind(Param::BowForce, Some(Binding::whole(74)));
            plugin.midi([0xb1, 74, timbre]);
            if moves {
                plugin.midi([0xb0, 74, 10]);
            }
            plugin.midi([0x91, 60, 100]);
            plugin.peak(4410)
        });
    assert!(touched == untouched && touched != plain);
}

#[test]
fn the_defaults_survive_the_hosts_fractions() {
    assert_eq!(
        Processor::default().shared.params.settings(),
        Settings::default()
    );
}

proptest! {
    #![proptest_config(fuzz::seeded(150))]

    /// The model is the MIDI specification: a note is held while its key is down, and then while its
    /// pedal is, which here never comes too late, until that is lifted. Under MPE, channel 1 speaks for all.
    #[test]
    fn exactly_the_right_notes_are_held(
        mpe in any::<bool>(),
        moves in prop::collection::vec((0..12u8, 0..3u8, 60..64u8, 0..2usize), 1..60),
    ) {
        let mut plugin = Processor::default();
        let mut settings = Settings::default();
        settings.set(Param::Mpe, f32::from(mpe));
        plugin.player.set(&settings);
        let mut down = BTreeSet::new();
        let mut played = BTreeSet::new();
        let mut ended = BTreeSet::new();
        let mut pedals = [false; 3];
        let mut lifts = [false; 3];
        let mut scene: Box<Scene> = bytemuck::zeroed_box();
        for (kind, channel, key, mut frames) in moves {
            let reaches = |other: u8| other == channel || (mpe && channel == 0);
            let is_pedalled = |pedals: [bool; 3], channel: u8| pedals[usize::from(channel)] || (mpe && pedals[0]);
            let pedals_before = pedals;
            // The notes of an instant begin after its pedals have moved.
            if matches!(kind, 7..=9 | 11) {
                plugin.peak(1);
            }
            match kind {
                0..=6 if down.remove(&(channel, key)) => plugin.midi([0x80 + 0x10 * (kind % 2) + channel, key, 0]),
                0..=6 => {
                    down.insert((channel, key));
                    plugin.midi([0x90 + channel, key, 90]);
                    // A release in this same instant would be that of the press which CC123 ended.
                    if ended.remove(&(channel, key)) {
                        frames = 1;
                    }
                }
                7..=9 => {
                    pedals[usize::from(channel)] ^= true;
                    plugin.midi([0xb0 + channel, 64, 63 + u8::from(pedals[usize::from(channel)])]);
                }
                10 => {
                    ended.extend(down.extract_if(.., |note| reaches(note.0)));
                    plugin.midi([0xb0 + channel, 123, 0]);
                }
                _ => {
                    (0..3).filter(|&other| reaches(other)).for_each(|other| pedals[usize::from(other)] = false);
                    plugin.midi([0xb0 + channel, 121, 0]);
                }
            }
            for channel in 0..3 {
                let is_lifted = is_pedalled(pedals_before, channel) && !is_pedalled(pedals, channel);
                lifts[usize::from(channel)] |= is_lifted && !plugin.player.engine.is_silent();
            }
            played.retain(|note: &(u8, u8)| !lifts[usize::from(note.0)] || is_pedalled(pedals, note.0));
            played.extend(down.iter().copied());
            let is_held = |note: &&(u8, u8)| down.contains(note) || is_pedalled(pedals, note.0);
            let held = played.iter().filter(is_held);
            if frames > 0 {
                plugin.peak(frames);
                plugin.player.engine.draw(&mut scene);
                prop_assert_eq!(scene.held_keys, held.fold(0, |bits, note| bits | 1 << note.1));
            }
        }
    }
}

#[test]
fn a_master_tunes_new_notes_and_ringing_ones_until_it_goes() {
    use crate::tuning::mock;
    let tune =
        |by_st: f64| mock::TABLE.set(std::array::from_fn(|key| measure::hz(key as f64 + by_st)));
    let mut plugin = Processor {
        tuner: super::Tuner::new(Some(mock::client())),
        ..Processor::default()
    };
    plugin.move_param(Param::Instrument, 1.0);
    let cents = |plugin: &mut Processor, key: Option<u8>| {
        let [mut left, mut right] = [0; 2].map(|_| vec![0.0; 22_050]);
        let note_on = key.and_then(|key| Message::from_midi(&[0x90, key, 100]));
        let mut output = super::Output::Stereo {
            left: &mut left,
            right: &mut right,
        };
        plugin.block(&mut output, note_on.map(|message| (0, message)).into_iter());
        let sound = measure::Sound {
            sides: [left, right],
            rate_hz: 44_100.0,
        };
        (!plugin.player.engine.is_silent()).then(|| sound.mono().plucked_cents(48))
    };
    let assert_near = |found: Option<f64>, expected: f64| {
        assert!((found.unwrap() - expected).abs() < 3.0, "{found:?}")
    };
    tune(0.3);
    assert_eq!(cents(&mut plugin, Some(mock::FILTERED_KEY)), None);
    // A master's frequencies are absolute.
    plugin.move_param(Param::ReferencePitch, 0.4);
    assert_near(cents(&mut plugin, Some(48)), 30.0);
    tune(-0.2);
    assert_near(cents(&mut plugin, None), -20.0);
    mock::IS_RUNNING.set(false);
    assert_near(
        cents(&mut plugin, None),
        1200.0 * (428.0_f64 / 440.0).log2(),
    );
}
