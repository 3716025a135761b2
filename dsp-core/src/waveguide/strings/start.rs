//! How a string starts: at rest, or drawn aside at its port into Geng's triangle.

use super::kernel::whole_samples;
use super::{HISTORY, SPARE, WaveguideStrings};
use crate::math::power;
use crate::waveguide::design::CAPACITY;

impl WaveguideStrings {
    /// Starts the string in `lane` afresh as it was last [designed](Self::design), with its port at
    /// `place` of the way from the bridge. It has `impedance` kg/s, and `force_n` holds it aside
    /// there, which the port must go on giving until the string is let go.
    ///
    /// Returns the steady force on the bridge.
    pub(crate) fn start(&mut self, lane: usize, place: f32, impedance: f32, force_n: f32) -> f32 {
        let period = self.design.period.0[lane];
        let delay = self.goal_delay.0[lane];
        self.delay.jump(lane, delay);
        self.gain.jump(lane, self.goal_gain.0[lane]);
        self.pickup.jump(lane, period * self.pickup_places.0[lane]);
        let ages = self.string(lane).open_port(place, impedance);

        // The waves are the slopes of the triangle's two sides, whose mean is zero.
        let nut_share = (ages.inward - ages.outward) as f32 / period;
        let bridge_n = force_n * nut_share;
        // The loop takes a round trip's loss at once. A wave that is nearer to the bridge is laid
        // higher by the share that it would not have met on a real string.
        let growth = power(self.goal_gain.0[lane], -1.0 / period);
        let mut height = 1.0;
        for age in 1..=(period as usize + SPARE).min(CAPACITY) {
            let is_nut_side = age > ages.outward && age <= ages.inward;
            let wave_n = if is_nut_side {
                bridge_n - force_n
            } else {
                bridge_n
            };
            height *= growth;
            *self.waves.at_mut(lane, age) = height * wave_n;
        }
        for age in 1..=(period as usize / 2 + SPARE).min(HISTORY) {
            *self.history.at_mut(lane, age) = bridge_n;
        }
        let arriving_n = bridge_n / self.goal_gain.0[lane];
        for state in &mut self.section_states {
            state.0[lane] = arriving_n;
        }
        self.fraction_state.0[lane] = arriving_n;
        self.loss_state.0[lane] = arriving_n;
        self.tap.start(lane, whole_samples(delay), arriving_n);
        self.pickup_tap
            .start(lane, self.pickup.value.0[lane] as usize + 1, bridge_n);
        self.split_is_stale = true;
        self.string(lane).hold_aside(force_n - bridge_n, ages);
        bridge_n
    }
}
