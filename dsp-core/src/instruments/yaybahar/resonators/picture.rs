//! The springs and the drums, for a display.

use super::{Resonators, Side};
use crate::scene::{SPRING_POINTS, Scene, trace};
use core::f32::consts::PI;

/// The modes of a spring that a display shows.
const DRAWN_MODES: usize = 1536;
/// A mode's velocity that a display shows as 1, in its bank's own unit. Voicing.
const DRAWN_SPRING: f32 = 4000.0;
const DRAWN_DRUM: f32 = 400.0;

impl Resonators {
    pub fn draw(&self, scene: &mut Scene) {
        let nearest_shape = &self.skins[usize::from(self.squareness > 0.5)];
        for (index, side) in self.sides.iter().enumerate() {
            nearest_shape.draw(&mut scene.surfaces[index], |mode| {
                side.drum.velocity(mode) / DRAWN_DRUM
            });
        }
        self.draw_springs(scene);
    }

    pub fn draw_springs(&self, scene: &mut Scene) {
        scene.springs = self
            .sides
            .each_ref()
            .map(|side| sum_cosines(&self.spring_orders(side)));
    }

    /// The amplitude of each number of half-waves. At so few points, high orders look like low ones,
    /// and are added to them.
    fn spring_orders(&self, side: &Side) -> [f32; SPRING_POINTS] {
        let period = 2 * (SPRING_POINTS - 1);
        let mut amplitudes = [0.0; SPRING_POINTS];
        for mode in 0..DRAWN_MODES {
            let order = self.springs.order(mode) % period;
            amplitudes[order.min(period - order)] += side.spring.velocity(mode) / DRAWN_SPRING;
        }
        amplitudes
    }
}

/// The sum of a·cos(nπx) at even steps of x, by Clenshaw's recurrence at all the points together.
fn sum_cosines(amplitudes: &[f32; SPRING_POINTS]) -> [f32; SPRING_POINTS] {
    let cosines: [f32; SPRING_POINTS] = trace(|along| libm::cosf(PI * along));
    let mut last = [0.0; SPRING_POINTS];
    let mut before = last;
    for amplitude in amplitudes.iter().rev() {
        let next = core::array::from_fn(|point| {
            amplitude + 2.0 * cosines[point] * last[point] - before[point]
        });
        before = last;
        last = next;
    }
    core::array::from_fn(|point| last[point] - cosines[point] * before[point])
}
