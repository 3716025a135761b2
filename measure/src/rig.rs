//! An engine with a keyboard in front of it.

use crate::{RATE_HZ, Signal, db};
use dsp_core::{
    Engine, Event, Expression, Instrument, Kernels, Memory, Note, Param, Scene, Settings,
};

/// Stereo sound.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sound {
    pub sides: [Vec<f32>; 2],
    pub rate_hz: f64,
}

impl Sound {
    /// The mean of the two sides.
    pub fn mono(&self) -> Signal {
        let samples = self.sides[0]
            .iter()
            .zip(&self.sides[1])
            .map(|(left, right)| 0.5 * f64::from(left + right));
        Signal {
            samples: samples.collect(),
            rate_hz: self.rate_hz,
        }
    }

    pub fn left(&self) -> Signal {
        self.side_signal(0)
    }

    pub(crate) fn side_signal(&self, side: usize) -> Signal {
        Signal {
            samples: self.sides[side].iter().copied().map(f64::from).collect(),
            rate_hz: self.rate_hz,
        }
    }

    pub fn peak_db(&self) -> f64 {
        db(self
            .sides
            .iter()
            .flatten()
            .fold(0.0, |peak, &sample| f64::from(sample * sample).max(peak)))
    }

    /// The mean power of both sides between two times.
    pub fn level_db(&self, from_s: f64, to_s: f64) -> f64 {
        let frames = (from_s * self.rate_hz) as usize..(to_s * self.rate_hz) as usize;
        let sum: f64 = self
            .sides
            .iter()
            .flat_map(|side| &side[frames.clone()])
            .map(|&sample| f64::from(sample * sample))
            .sum();
        db(sum / (2 * frames.len()) as f64)
    }

    /// Integrated loudness by ITU-R BS.1770.
    pub fn lufs(&self) -> f64 {
        let mut meter =
            ebur128::EbuR128::new(2, self.rate_hz as u32, ebur128::Mode::I).expect("a usual rate");
        meter
            .add_frames_planar_f32(&[&self.sides[0], &self.sides[1]])
            .expect("two sides");
        meter.loudness_global().expect("the mode asks for it")
    }
}

/// Plays an engine and keeps the sound. It panics if the output guard fires.
pub struct Rig {
    pub engine: Engine<Box<Memory>>,
    pub settings: Settings,
    /// Frames in each call of the engine.
    pub block: usize,
    sound: Sound,
}

/// A key on the first channel.
pub fn note(key: u8) -> Note {
    Note { channel: 0, key }
}

impl Rig {
    /// The instrument's plain sound, heard without a room.
    pub fn new(instrument: Instrument) -> Self {
        Self::with(instrument, RATE_HZ, Kernels::best())
    }

    pub fn of(settings: Settings) -> Self {
        let mut rig = Self::new(settings.instrument());
        rig.restart(settings);
        rig
    }

    /// Starts afresh with `settings`, which takes far less time than a new rig does.
    pub fn restart(&mut self, settings: Settings) -> &mut Self {
        self.settings = settings;
        self.engine.set(&settings);
        self.take();
        self
    }

    pub fn with(instrument: Instrument, rate_hz: f64, kernels: Kernels) -> Self {
        let engine = Engine::new(bytemuck::zeroed_box(), rate_hz as f32, kernels);
        let mut rig = Self {
            engine,
            settings: Settings::default(),
            block: 128,
            sound: Sound {
                rate_hz,
                ..Sound::default()
            },
        };
        rig.set(Param::Instrument, instrument as u8 as f32);
        rig.set(Param::Room, 0.0);
        rig
    }

    pub fn set(&mut self, param: Param, value: f32) -> &mut Self {
        self.settings.set(param, value);
        self.engine.set(&self.settings);
        self
    }

    /// Gives each parameter that a release has added the value that it has in older work. A bow is then steady.
    pub fn as_old_work(&mut self) -> &mut Self {
        for &param in Param::ALL {
            if param.spec().in_old_work != param.spec().default {
                self.set(param, param.spec().in_old_work);
            }
        }
        self
    }

    /// Sets a choice by its name.
    pub fn choose(&mut self, param: Param, name: &str) -> &mut Self {
        let index = (0..)
            .map_while(|index| param.spec().choice(index))
            .position(|choice| choice == name);
        self.set(param, index.expect("a choice of that name") as f32)
    }

    /// The pitch that `key` should sound, with the Reference Pitch.
    pub fn pitch(&self, key: u8) -> f64 {
        let reference_hz = f64::from(self.settings.get(Param::ReferencePitch));
        f64::from(key) + 12.0 * (reference_hz / 440.0).log2()
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        self.engine.send(event);
        self
    }

    /// Presses `key` with a MIDI velocity.
    pub fn on(&mut self, key: u8, velocity: u8) -> &mut Self {
        self.send(Event::NoteOn {
            note: note(key),
            pitch: key.into(),
            velocity: f32::from(velocity) / 127.0,
            expression: Expression::default(),
        })
    }

    pub fn off(&mut self, key: u8) -> &mut Self {
        self.send(Event::NoteOff(note(key)))
    }

    pub fn pedal(&mut self, down: bool) -> &mut Self {
        self.send(Event::Pedal { channel: 0, down })
    }

    pub fn express(&mut self, key: u8, change: impl FnOnce(&mut Expression)) -> &mut Self {
        let mut expression = Expression::default();
        change(&mut expression);
        self.send(Event::Express(note(key), expression))
    }

    /// Lets time pass.
    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        let start = self.sound.sides[0].len();
        let end = start + (seconds * self.sound.rate_hz).round() as usize;
        let [left, right] = self.sound.sides.each_mut().map(|side| {
            side.resize(end, 0.0);
            side[start..].chunks_mut(self.block)
        });
        left.zip(right)
            .for_each(|(left, right)| self.engine.process(left, right));
        assert_eq!(self.engine.guard_resets(), 0, "the output guard fired");
        self
    }

    /// Moves `param` evenly to `value` as time passes.
    pub fn sweep(&mut self, param: Param, value: f32, seconds: f64) -> &mut Self {
        let from = self.settings.get(param);
        let steps = (seconds / 0.002).ceil();
        for step in 1..=steps as usize {
            self.set(param, from + (value - from) * step as f32 / steps as f32)
                .wait(seconds / steps);
        }
        self
    }

    pub fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        self.engine.draw(&mut scene);
        scene
    }

    /// All that it has played. It then starts afresh, with the same settings.
    pub fn take(&mut self) -> Sound {
        self.engine.reset();
        Sound {
            sides: std::mem::take(&mut self.sound.sides),
            rate_hz: self.sound.rate_hz,
        }
    }

    /// One held key.
    pub fn play(&mut self, key: u8, velocity: u8, seconds: f64) -> Sound {
        self.on(key, velocity).wait(seconds).take()
    }

    /// Four seconds of melody over two octaves, with two chords: the phrase on which instruments
    /// and presets are matched in loudness.
    pub fn phrase(&mut self) -> Sound {
        let steps: [(&[u8], f64); 10] = [
            (&[48], 0.5),
            (&[55], 0.25),
            (&[60], 0.25),
            (&[62], 0.25),
            (&[63], 0.25),
            (&[53, 65], 0.5),
            (&[67], 0.5),
            (&[72], 0.25),
            (&[70], 0.25),
            (&[48, 67], 1.0),
        ];
        for (keys, seconds) in steps {
            keys.iter().for_each(|&key| _ = self.on(key, 100));
            self.wait(seconds - 0.02);
            keys.iter().for_each(|&key| _ = self.off(key));
            self.wait(0.02);
        }
        self.take()
    }
}
