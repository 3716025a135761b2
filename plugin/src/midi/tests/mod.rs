//! MIDI into the engine, judged by the sound and by the scene.

mod keys;
mod properties;
mod resets;
mod tuning;
mod volume;

use super::{Address, Message, NoteExpression, Player, note_id};
use dsp_core::{Instrument, Param, Scene, Settings};
use measure::{RATE_HZ, Sound};

const GM_ON: &[u8] = &[0xf0, 0x7e, 0x7f, 9, 1, 0xf7];

/// A dry instrument with a steady bow, behind its MIDI translation.
struct Rig {
    player: Player,
    settings: Settings,
    sides: [Vec<f32>; 2],
}

/// A note on channel 1. As in CLAP, −1 is a wildcard.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Named {
    key: i16,
    id: i32,
}

impl Named {
    fn address(self) -> Address {
        Address {
            id: note_id(self.id),
            channel: Some(0),
            key: self.key.try_into().ok(),
        }
    }

    fn on(self) -> Message {
        Message::NoteOn(self.address(), 0.75)
    }

    fn off(self) -> Message {
        Message::NoteOff(self.address(), 0.0)
    }

    fn choke(self) -> Message {
        Message::Choke(self.address())
    }

    fn express(self, part: NoteExpression, value: f32) -> Message {
        Message::Express(self.address(), part, value)
    }
}

fn named(key: i16, id: i32) -> Named {
    Named { key, id }
}

impl Rig {
    fn new(instrument: Instrument) -> Self {
        let mut rig = Self {
            player: Player::new(RATE_HZ as f32),
            settings: Settings::default(),
            sides: Default::default(),
        };
        rig.set(Param::Instrument, f32::from(instrument as u8));
        rig.set(Param::Room, 0.0).set(Param::SpringMix, 0.0);
        rig.set(Param::Phrasing, 0.0);
        rig
    }

    fn set(&mut self, param: Param, value: f32) -> &mut Self {
        self.settings.set(param, value);
        self.player.set(&self.settings);
        self
    }

    fn send(&mut self, message: Message) -> &mut Self {
        self.player.take(message, |note| Some(note.key.into()), 0.0);
        self
    }

    fn midi(&mut self, bytes: &[u8]) -> &mut Self {
        self.send(Message::from_midi(bytes).unwrap())
    }

    fn on(&mut self, channel: u8, key: u8) -> &mut Self {
        self.midi(&[0x90 | channel, key, 100])
    }

    fn off(&mut self, channel: u8, key: u8) -> &mut Self {
        self.midi(&[0x80 | channel, key, 0])
    }

    fn cc(&mut self, channel: u8, number: u8, value: u8) -> &mut Self {
        self.midi(&[0xb0 | channel, number, value])
    }

    fn rpn(&mut self, channel: u8, number: u8, value: u8) -> &mut Self {
        self.cc(channel, 101, 0).cc(channel, 100, number);
        self.cc(channel, 6, value)
    }

    fn wheel_up(&mut self, channel: u8) -> &mut Self {
        self.midi(&[0xe0 | channel, 127, 127])
    }

    fn wait(&mut self, seconds: f64) -> &mut Self {
        let start = self.sides[0].len();
        let end = start + (seconds * RATE_HZ).round() as usize;
        let [left, right] = self.sides.each_mut().map(|side| {
            side.resize(end, 0.0);
            &mut side[start..]
        });
        self.player.process(left, right);
        assert_eq!(self.player.engine.guard_resets(), 0);
        self
    }

    fn scene(&mut self) -> Scene {
        let mut scene = Scene::default();
        self.player.engine.draw(&mut scene);
        scene
    }

    fn held_keys(&mut self) -> u128 {
        self.wait(0.01).scene().held_keys
    }

    /// All that it has played. It then starts afresh, with the same settings.
    fn take(&mut self) -> Sound {
        let sides = std::mem::take(&mut self.sides);
        // So that no release is still awaited.
        self.send(named(-1, -1).off());
        (0..16).for_each(|channel| (0..128).for_each(|key| _ = self.off(channel, key)));
        self.midi(GM_ON).player.reset();
        Sound {
            sides,
            rate_hz: RATE_HZ,
        }
    }

    /// Asserts the pitch of what sounds for the next moment, to 5 cents.
    #[track_caller]
    fn assert_pitch(&mut self, pitch: f64) {
        self.wait(0.1).sides = Default::default();
        let sound = self.wait(0.4).take().mono();
        let is_there = sound.partial_db(measure::hz(pitch)) > sound.level_db() - 15.0;
        let cents = sound.cents(pitch);
        assert!(
            is_there && cents.abs() < 5.0,
            "{cents:.0} cents from {pitch}"
        );
    }
}
