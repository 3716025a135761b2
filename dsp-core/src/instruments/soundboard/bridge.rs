//! The bridge: sixteen stations on the plate, each of which carries the strings of a few keys.
//!
//! A station moves with its node. The strings' force depends on that motion in the same step, so
//! the two are solved for together, and the joint does no work.

use super::plate::Plate;
use super::scale::along_keys;
use crate::RATE_HZ;
use crate::fdtd::Surface;
use crate::math::{LANES, Lanes, Vector};
use bytemuck::Zeroable;
use fearless_simd::{Simd, prelude::*};

pub(super) const STATIONS: usize = LANES;
/// The bridge runs from this place in the bass to that one in the treble, as shares of the plate
/// along and across. Voicing: near the rim the plate's lowest modes move little, so they rule no key.
const BASS_END: [f32; 2] = [0.14, 0.2];
const TREBLE_END: [f32; 2] = [0.88, 0.2];

/// The station that carries a key.
pub(super) fn station(key_pitch: f32) -> usize {
    ((along_keys(key_pitch) * STATIONS as f32) as usize).min(STATIONS - 1)
}

/// As shares of the plate along and across.
fn place(station: usize) -> [f32; 2] {
    let share = (station as f32 + 0.5) / STATIONS as f32;
    [0, 1].map(|axis| BASS_END[axis] + share * (TREBLE_END[axis] - BASS_END[axis]))
}

#[derive(Zeroable)]
pub(super) struct Bridge {
    nodes: [usize; STATIONS],
    /// The level of each station's force in the left and the right side.
    pans: [Lanes; 2],
    /// For each station, the sum of its strings' [pulls](crate::modal::Unison::pull).
    pulls: [Lanes; STATIONS],
    /// And of the bowed strings' forces.
    pushes_n: Lanes,
    /// The sum of their resistances, in kg/s.
    resistances: Lanes,
    /// How far each moved in the last step.
    moved_m: Lanes,
    /// The velocity that the strings feel in this step.
    velocities: Lanes,
}

impl Bridge {
    /// Stands at rest on `plate`, with a node of its own for each station.
    pub fn stand(&mut self, plate: &Plate) {
        self.moved_m = Lanes::zeroed();
        for station in 0..STATIONS {
            let [along, across] = place(station);
            self.nodes[station] = plate.node([along, across], |node| {
                self.nodes[..station].contains(&node)
            });
            for (pan, share) in self.pans.iter_mut().zip([1.0 - along, along]) {
                pan.0[station] = libm::sqrtf(2.0 * share);
            }
        }
    }

    pub fn node(&self, station: usize) -> usize {
        self.nodes[station % STATIONS]
    }

    /// The level of a station's force in the left and the right side.
    #[inline(always)]
    pub fn pans(&self, station: usize) -> [f32; 2] {
        self.pans.each_ref().map(|pan| pan.0[station % STATIONS])
    }

    /// Takes every string off, before each is [carried](Self::carry) anew.
    pub fn clear(&mut self) {
        self.resistances = Lanes::zeroed();
        self.pulls = Zeroable::zeroed();
    }

    pub fn carry(&mut self, station: usize, resistance: f32) {
        self.resistances.0[station % STATIONS] += resistance;
    }

    #[inline(always)]
    pub fn pull<S: Simd>(&mut self, station: usize, pull: Vector<S>) {
        let sum = &mut self.pulls[station % STATIONS];
        sum.store(sum.load(pull.simd) + pull);
    }

    /// Adds a force that does not depend on the bridge's motion.
    #[inline(always)]
    pub fn push(&mut self, station: usize, force_n: f32) {
        self.pushes_n.0[station % STATIONS] += force_n;
    }

    #[inline(always)]
    pub fn velocity(&self, station: usize) -> f32 {
        self.velocities.0[station % STATIONS]
    }

    /// Ends the plate's step with the strings' forces, and returns those for each side.
    /// The strings feel the share `yielding` of its motion.
    #[inline(always)]
    pub fn connect<S: Simd>(&mut self, simd: S, plate: &mut Surface, yielding: f32) -> [f32; 2] {
        let mut pulls_n = [0.0; STATIONS];
        let mut free_m = [0.0; STATIONS];
        for station in 0..STATIONS {
            pulls_n[station] = 0.5 * self.pulls[station].load(simd).reduce_sum();
            self.pulls[station].store(Vector::splat(simd, 0.0));
            free_m[station] = plate.node_moved_m(self.nodes[station]);
        }
        let free_m = Vector::load_array(simd, free_m);
        // A velocity is the mean of this step's move and the last one's.
        let felt = 0.5 * RATE_HZ * yielding;
        let free_velocity = (free_m + self.moved_m.load(simd)) * felt;
        let mobility = plate.node_compliance() * felt;
        let resistance = self.resistances.load(simd);
        let pushes_n = core::mem::replace(&mut self.pushes_n, Lanes::zeroed()).load(simd);
        let force_n = (Vector::load_array(simd, pulls_n) + pushes_n - resistance * free_velocity)
            / resistance.mul_add(mobility, 1.0);
        self.velocities
            .store(force_n.mul_add(mobility, free_velocity));
        self.moved_m
            .store(force_n.mul_add(plate.node_compliance(), free_m));
        for (&node, newtons) in self.nodes.iter().zip(force_n.to_array()) {
            plate.push_node(node, newtons);
        }
        [
            (force_n * self.pans[0].load(simd)).reduce_sum(),
            (force_n * self.pans[1].load(simd)).reduce_sum(),
        ]
    }
}
