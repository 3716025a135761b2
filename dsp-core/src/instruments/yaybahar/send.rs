//! A second pair of the yaybahar's springs and drums, which the other instruments feed.

use super::Yaybahar;
use super::resonators::Resonators;
use crate::instruments::{Effect, Stereo};
use crate::params::{Instrument, Param, Settings};
use crate::scene::Scene;
use bytemuck::Zeroable;
use fearless_simd::Level;

/// Full scale, as the bridge's signal in m/s that would shake the springs as much.
const FULL_SCALE: f32 = 10.0;

#[derive(Zeroable)]
pub(crate) struct SentSprings(Resonators);

impl SentSprings {
    /// The `yaybahar` must have been prepared.
    pub(crate) fn prepare(&mut self, yaybahar: &Yaybahar) {
        self.0.prepare_like(&yaybahar.resonators);
    }

    pub(crate) fn draw(&self, scene: &mut Scene) {
        self.0.draw_springs(scene);
    }
}

impl Effect for SentSprings {
    /// At 1 the drums are about as loud again. The yaybahar has its own.
    fn send(settings: &Settings) -> f32 {
        let is_fed = settings.instrument() != Instrument::Yaybahar;
        f32::from(is_fed) * settings.share(Param::SpringSend)
    }

    fn wake(&mut self, level: Level, settings: &Settings) {
        self.0.wake(level, settings);
    }

    fn process(
        &mut self,
        level: Level,
        settings: &Settings,
        [left, right]: &Stereo,
        output: &mut Stereo,
    ) {
        let signal = core::array::from_fn(|time| 0.5 * FULL_SCALE * (left[time] + right[time]));
        self.0.follow(level, settings);
        self.0.process(level, &signal, output);
        for sample in output.as_flattened_mut() {
            *sample *= 1.0 / FULL_SCALE;
        }
    }
}
