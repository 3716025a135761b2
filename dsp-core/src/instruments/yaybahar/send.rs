//! A second pair of the yaybahar's springs and drums, which the other instruments feed.

use super::resonators::Resonators;
use crate::TICK;
use crate::params::{Instrument, Param, Settings};
use crate::scene::Scene;
use bytemuck::Zeroable;
use fearless_simd::Level;

/// At full Spring Send the drums are about as loud as the sound that feeds them. Voicing.
const FULL_SEND: f32 = 1.0;
/// Full scale, as the bridge's signal in m/s that would shake the springs as much.
const DRAWN_SIGNAL: f32 = 10.0;

#[derive(Zeroable)]
pub(crate) struct SentSprings(Resonators);

impl SentSprings {
    pub(crate) fn prepare(&mut self) {
        self.0.prepare();
    }

    /// The factor on what feeds them. The yaybahar has its own.
    pub(crate) fn send(settings: &Settings) -> f32 {
        let is_fed = settings.instrument() != Instrument::Yaybahar;
        f32::from(is_fed) * FULL_SEND * settings.share(Param::SpringSend)
    }

    pub(crate) fn wake(&mut self, level: Level, settings: &Settings) {
        self.0.wake(level, settings);
    }

    /// Takes a tick of the left and the right sound, and writes the drums' in the next.
    pub(crate) fn process(
        &mut self,
        level: Level,
        settings: &Settings,
        [left, right]: &[[f32; TICK]; 2],
        output: &mut [[f32; TICK]; 2],
    ) {
        let signal = core::array::from_fn(|time| 0.5 * DRAWN_SIGNAL * (left[time] + right[time]));
        self.0.follow(level, settings);
        self.0.process(level, &signal, output);
        for sample in output.as_flattened_mut() {
            *sample *= 1.0 / DRAWN_SIGNAL;
        }
    }

    pub(crate) fn draw(&self, scene: &mut Scene) {
        self.0.draw_springs(scene);
    }
}
