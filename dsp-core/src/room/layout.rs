//! The room's shape, and the delays and losses that a size gives it.

use crate::math::{LN_1000, Noise, power};
use crate::params::Param;
use crate::{RATE_HZ, STEP_S, TICK};
use bytemuck::Zeroable;
use core::f32::consts::TAU;

/// The images of a source in a box: 6 behind one wall, 18 behind two, and the 8 in the corners.
pub(super) const PATHS: usize = 32;
/// The samples to each side of a path's delay that its loss reads.
pub(super) const REACH: usize = 2;

/// In m/s.
const SOUND_SPEED: f32 = 343.0;
// A room that rings for a second, across, along and up. All are voicing: no two ways are alike.
const ROOM_M: [f32; 3] = [7.3, 9.7, 4.3];
const PLAYER_M: [f32; 3] = [3.05, 2.9, 1.05];
const LISTENER_M: [f32; 3] = [3.85, 5.6, 1.6];
/// The shortest and the longest path of its tail. Together they give a mode in every hertz, twice
/// as many as a second's decay can tell apart.
const PATH_S: [f32; 2] = [0.018, 0.062];
/// Lengths go as this power of the decay time. By Sabine's law it would be 1 with the same walls;
/// a larger room has harder ones.
const SIZE_POWER: f32 = 0.75;
/// The air and the walls take more of the treble, by the square of its frequency. Here it dies
/// twice as fast as the bass, in that room; in a larger one lower, by this power of the decay time.
const DARKENING_HZ: f32 = 6_000.0;
const DARKENING_POWER: f32 = -0.2;
/// The walls dull the first reflections by this much: the side tap of three.
const FIRST_DULLING: f32 = 0.12;
/// The time is that at this frequency, between the octaves by which rooms are rated.
const RATED_HZ: f32 = 750.0;
/// Of the side microphone beside the middle one. It leaves the tail wide, and 2 dB down in mono.
const SIDE_GAIN: f32 = 1.8;

/// One direction, in a room of some size.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Path {
    /// Its first reflection: the side of the input that it takes, its delay in samples, and the
    /// factors on that sample and on its neighbours.
    pub side: usize,
    pub first_delay: usize,
    pub first_taps: [f32; 2],
    /// The same for its part of the tail.
    pub delay: usize,
    pub taps: [f32; REACH + 1],
}

#[derive(Zeroable)]
pub(super) struct Layout {
    pub decay_s: f32,
    pub paths: [Path; PATHS],
}

/// One direction, in the room that rings for a second.
#[derive(Clone, Copy, Zeroable)]
struct Direction {
    /// Its first reflection's time after the direct sound, and its amplitude by distance alone.
    first_s: f32,
    first_gain: f32,
    /// From −1 on the left to 1 on the right.
    bearing: f32,
    path_s: f32,
    /// 1 or −1. It keeps the same paths from adding up pass after pass.
    polarity: f32,
}

#[derive(Zeroable)]
pub(super) struct Geometry {
    directions: [Direction; PATHS],
    /// The left and the right microphone's gain for each direction.
    pub pickups: [[f32; 2]; PATHS],
}

/// The offsets from the listener of the images that lie behind up to two walls, or in a corner.
fn images() -> impl Iterator<Item = [f32; 3]> {
    let orders = (0..125).map(|code| [code % 5 - 2, code / 5 % 5 - 2, code / 25 - 2]);
    let is_near = |order: &[i32; 3]| {
        let walls: i32 = order.iter().map(|walls| walls.abs()).sum();
        walls == 1 || walls == 2 || order.iter().all(|walls| walls.abs() == 1)
    };
    orders.filter(is_near).map(offset_m)
}

/// From the listener to the image that lies this many rooms away in each direction.
fn offset_m(order: [i32; 3]) -> [f32; 3] {
    core::array::from_fn(|axis| {
        let within_m = if order[axis] % 2 == 0 {
            PLAYER_M[axis]
        } else {
            ROOM_M[axis] - PLAYER_M[axis]
        };
        order[axis] as f32 * ROOM_M[axis] + within_m - LISTENER_M[axis]
    })
}

fn length_m([across, along, up]: [f32; 3]) -> f32 {
    libm::sqrtf(across * across + along * along + up * up)
}

/// The whole samples in `time_s`, in a room whose lengths are `scale` times the usual.
fn samples(time_s: f32, scale: f32) -> usize {
    (time_s * scale * RATE_HZ) as usize
}

impl Geometry {
    pub fn new() -> Self {
        let mut geometry = Self::zeroed();
        let mut noise = Noise::seeded(1);
        let direct_m = length_m(offset_m([0; 3]));
        for (index, image) in images().enumerate().take(PATHS) {
            let distance_m = length_m(image);
            let bearing = image[0] / distance_m;
            // The paths' lengths lie unevenly, and in another order than the directions.
            let rank = (index * 13 % PATHS) as f32 + 0.5 + 0.4 * noise.next();
            geometry.directions[index] = Direction {
                first_s: (distance_m - direct_m) / SOUND_SPEED,
                first_gain: direct_m / distance_m,
                bearing,
                path_s: PATH_S[0] * power(PATH_S[1] / PATH_S[0], rank / PATHS as f32),
                polarity: noise.next().signum(),
            };
            // Real walls turn each reflection's phase. In phase, they would all add up in the bass.
            let polarity = noise.next().signum();
            let side = SIDE_GAIN * bearing;
            let scale = polarity / libm::hypotf(1.0, side);
            geometry.pickups[index] = [scale * (1.0 - side), scale * (1.0 + side)];
        }
        geometry
    }

    /// The longest delay that each path can have, in samples.
    pub fn longest_delays(&self) -> [usize; PATHS] {
        let largest = self.layout(Param::RoomSize.spec().bounds().1);
        largest.paths.map(|path| path.delay)
    }

    /// A room in which sound falls by 60 dB in `decay_s`, and whose whole answer to a sound has
    /// that sound's energy.
    pub fn layout(&self, decay_s: f32) -> Layout {
        let scale = power(decay_s, SIZE_POWER);
        let darkening_hz = DARKENING_HZ * power(decay_s, DARKENING_POWER);
        let rated = RATED_HZ / darkening_hz;
        let decay_per_s = LN_1000 / decay_s / (1.0 + rated * rated);
        let kept = |time_s: f32| libm::expf(-decay_per_s * time_s * scale);

        let firsts = self
            .directions
            .map(|way| way.first_gain * kept(way.first_s));
        let passes = self.directions.map(|way| kept(way.path_s));
        let energy = |gains: &[f32; PATHS]| gains.iter().map(|gain| gain * gain).sum::<f32>();
        let lost_in_a_pass = 1.0 - energy(&passes) / PATHS as f32;
        let level = libm::sqrtf(lost_in_a_pass / energy(&firsts));

        let paths = core::array::from_fn(|index| {
            let way = self.directions[index];
            let first = level * firsts[index];
            let pass = way.polarity * passes[index] / libm::sqrtf(PATHS as f32);
            let nepers = decay_per_s * way.path_s * scale;
            Path {
                side: usize::from(way.bearing > 0.0),
                // The room is heard a tick after it is worked out.
                first_delay: samples(way.first_s, scale).saturating_sub(TICK).max(1),
                first_taps: [1.0 - 2.0 * FIRST_DULLING, FIRST_DULLING].map(|tap| first * tap),
                delay: samples(way.path_s, scale),
                taps: dulling(nepers, darkening_hz).map(|tap| pass * tap),
            }
        });
        Layout { decay_s, paths }
    }
}

/// A symmetric filter, from its middle tap outward, that takes off `nepers` times the square of the
/// frequency over `hz`. It is (1 − 2b·(1 − cos ωk))², whose gain never passes 1.
fn dulling(nepers: f32, hz: f32) -> [f32; REACH + 1] {
    let angle = TAU * hz * STEP_S;
    let side = (0.5 * nepers / (angle * angle)).min(0.25);
    let middle = 1.0 - 2.0 * side;
    [
        middle * middle + 2.0 * side * side,
        2.0 * middle * side,
        side * side,
    ]
}
