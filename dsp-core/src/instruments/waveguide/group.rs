//! Sixteen loops that end on the bridge. Each is one plane of a string's swing.

use super::body::Body;
use super::stringing::{DECAY_KEY, DECAY_SLOPE, FURTHEST_PICKUP, Stringing, TREBLE_SLOPE};
use crate::designs::Wire;
use crate::exciter::{Blow, Striker, Stroke};
use crate::instruments::bowed::Played;
use crate::math::{LANES, Lanes, OCTAVE_ST, Vector, pitch_hz, vector};
use crate::modal::Symmetric;
use crate::player::Attack;
use crate::seam::Exciter;
use crate::waveguide::{Design, WaveguideStrings};
use crate::{RATE_HZ, STEP_S};
use bytemuck::Zeroable;
use core::f32::consts::{LN_2, TAU};
use fearless_simd::{Level, Simd, dispatch, prelude::*};

/// A loop that no string uses is short, so that it is quickly laid and stays in the cache.
const UNUSED_PITCH: f32 = 100.0;

/// How a loop meets the bridge. A zeroed one does not.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Mounting {
    /// In kg/s.
    pub impedance: f32,
    /// Of its plane: normal to the body's face, and along it.
    pub direction: [f32; 2],
    /// What the pickup gives of it to the left and the right side.
    pub pickup: [f32; 2],
}

#[derive(Zeroable)]
pub(super) struct LoopGroup {
    pub loops: WaveguideStrings,
    pub pitches: Lanes,
    pub dampers_per_s: Lanes,
    design: Design,
    /// As in a [`Wire`], with the cube root of its stiffness.
    dispersions: Lanes,
    bass_decays: Lanes,
    treble_decays: Lanes,
    pickup_factors: Lanes,
    /// As in a [`Mounting`].
    impedances: Lanes,
    directions: [Lanes; 2],
    pickups: [Lanes; 2],
    /// The waves that have just reached the bridge.
    arrived: Lanes,
    /// 1 for each loop that is bowed, and for each whose waves are those of a stand-in instead.
    bowed: Lanes,
    replaced: Lanes,
    has_stand_in: bool,
    /// The stand-ins' forces in this sample.
    pub stand_ins_n: Lanes,
    attacks: [Attack; LANES],
    strikers: [Striker; LANES],
    /// Bit `n` is set while loop `n` waits to start at the next sample, and while it is touched.
    starting: u16,
    touched: u16,
}

fn lanes_in(bits: u16) -> impl Iterator<Item = usize> {
    (0..LANES).filter(move |lane| bits & 1 << lane != 0)
}

impl LoopGroup {
    /// Drops every string.
    pub fn forget(&mut self) {
        self.touched = 0;
        self.loops.forget();
        for lane in 0..LANES {
            self.mount(lane, Mounting::zeroed());
            self.start(lane, UNUSED_PITCH, Attack::zeroed());
        }
    }

    pub fn mount(&mut self, lane: usize, mounting: Mounting) {
        self.impedances.0[lane] = mounting.impedance;
        for axis in 0..2 {
            self.directions[axis].0[lane] = mounting.direction[axis];
            self.pickups[axis].0[lane] = mounting.pickup[axis];
        }
    }

    /// Makes a loop of `wire`, with a factor on the pickup's share of it.
    pub fn wind(&mut self, lane: usize, wire: Wire, pickup_factor: f32) {
        self.pickup_factors.0[lane] = pickup_factor;
        self.dispersions.0[lane] = libm::cbrtf(wire.stiffness);
        self.bass_decays.0[lane] = wire.bass_decay;
        self.treble_decays.0[lane] = wire.treble_decay;
    }

    /// Starts a loop afresh at the next sample. The loops of a chord are then tuned for together.
    pub fn start(&mut self, lane: usize, pitch: f32, attack: Attack) {
        self.pitches.0[lane] = pitch;
        self.dampers_per_s.0[lane] = 0.0;
        self.design.plucked_period.0[lane] = RATE_HZ / pitch_hz(pitch);
        self.design.pluck_place.0[lane] = attack.place;
        self.attacks[lane] = attack;
        self.starting |= 1 << lane;
        self.give_to_bow(lane, Played::NotBowed);
    }

    /// Tells which string has the note of a loop that has just been started.
    pub fn give_to_bow(&mut self, lane: usize, played: Played) {
        self.bowed.0[lane] = f32::from(played == Played::OwnString);
        self.replaced.0[lane] = f32::from(played == Played::StandIn);
        self.has_stand_in = self.replaced != Lanes::zeroed();
    }

    /// Touches a ringing loop where it was plucked.
    pub fn touch(&mut self, lane: usize, stroke: Stroke) {
        self.strikers[lane].start(Blow::Pluck(stroke));
        self.touched |= 1 << lane;
    }

    /// Adds its impedance to the bridge's `load`.
    #[inline(always)]
    pub fn add_load<S: Simd>(&self, simd: S, load: &mut Symmetric<f32>) {
        let impedances = self.impedances.load(simd);
        let normal = self.directions[0].load(simd);
        let along = self.directions[1].load(simd);
        load.normal += (impedances * normal * normal).reduce_sum();
        load.mutual += (impedances * normal * along).reduce_sum();
        load.along += (impedances * along * along).reduce_sum();
    }

    /// Follows the pitches, the dampers and the knobs through the next tick.
    pub fn tune(&mut self, level: Level, stringing: &Stringing, has_pickup: bool) {
        self.redesign(level, stringing);
        dispatch!(level, simd => self.loops.tune(simd, has_pickup));
    }

    /// Lays the loops that wait to start, each drawn aside, and bends `body` under them.
    #[inline(always)]
    pub fn lay<S: Simd>(&mut self, simd: S, stringing: &Stringing, body: &mut Body) {
        if self.starting == 0 {
            return;
        }
        self.redesign(simd.level(), stringing);
        let mut bending_n = [0.0; 2];
        for lane in lanes_in(core::mem::take(&mut self.starting)) {
            let Attack { place, blow, .. } = self.attacks[lane];
            let drawn_n = match blow {
                Blow::Pluck(stroke) => stroke.force_n,
                Blow::Hammer { .. } => 0.0,
            };
            let impedance = self.impedances.0[lane].max(f32::EPSILON);
            let bridge_n = self.loops.start(lane, place, impedance, drawn_n);
            for (sum, direction) in bending_n.iter_mut().zip(&self.directions) {
                *sum += bridge_n * direction.0[lane];
            }
            self.strikers[lane].start_drawn(blow);
            self.touched |= 1 << lane;
        }
        body.bend(simd, bending_n);
    }

    /// Begins a sample, and adds each loop's force on a rigid bridge to `pull_n`.
    #[inline(always)]
    pub fn arrive<S: Simd>(&mut self, simd: S, pull_n: &mut [Vector<S>; 2]) {
        if self.touched != 0 {
            self.excite(simd);
        }
        let mut waves = self.loops.arrive(simd);
        if self.has_stand_in {
            let is_replaced = self.replaced.load(simd).simd_gt(0.0);
            waves = is_replaced.select(self.stand_ins_n.load(simd), waves);
        }
        self.arrived.store(waves);
        for (pull_n, direction) in pull_n.iter_mut().zip(&self.directions) {
            *pull_n = waves.mul_add(direction.load(simd), *pull_n);
        }
    }

    /// Ends the sample on a bridge that moves at `velocity`.
    #[inline(always)]
    pub fn leave<S: Simd>(&mut self, simd: S, [normal, along]: [f32; 2]) {
        let directions = &self.directions;
        let velocity = directions[0]
            .load(simd)
            .mul_add(normal, directions[1].load(simd) * along);
        let resistance = self.impedances.load(simd) * -2.0;
        self.loops
            .leave(resistance.mul_add(velocity, self.arrived.load(simd)));
    }

    /// Adds what the pickup gives of that sample to `sound`.
    #[inline(always)]
    pub fn pick_up<S: Simd>(&mut self, simd: S, sound: &mut [Vector<S>; 2]) {
        let waves = self.loops.at_pickup(simd);
        for (sound, pickup) in sound.iter_mut().zip(&self.pickups) {
            *sound = waves.mul_add(pickup.load(simd), *sound);
        }
    }

    #[inline(always)]
    fn excite<S: Simd>(&mut self, simd: S) {
        let mut left = self.touched;
        while left != 0 {
            let lane = left.trailing_zeros() as usize % LANES;
            left &= left - 1;
            let striker = &mut self.strikers[lane];
            if striker.is_active() {
                striker.excite(simd, &mut self.loops.string(lane));
            } else {
                self.touched &= !(1 << lane);
            }
        }
    }

    /// Brings the design up to date.
    fn redesign(&mut self, level: Level, stringing: &Stringing) {
        dispatch!(level, simd => self.plan(simd, stringing));
    }

    #[inline(always)]
    fn plan<S: Simd>(&mut self, simd: S, stringing: &Stringing) {
        let log_ratio = (self.pitches.load(simd) - DECAY_KEY) * (LN_2 / OCTAVE_ST);
        let period = vector::exp(-log_ratio) * (RATE_HZ / pitch_hz(DECAY_KEY));
        let own_per_s = vector::exp(log_ratio * DECAY_SLOPE)
            * self.bass_decays.load(simd)
            * stringing.decay_per_s;
        let decay_per_s = own_per_s + self.dampers_per_s.load(simd);
        self.design.period.store(period);
        self.design.decay.store(decay_per_s * STEP_S);
        let treble_s = vector::exp(log_ratio * -TREBLE_SLOPE)
            * self.treble_decays.load(simd)
            * stringing.treble_decay_s;
        let is_bowed = self.bowed.load(simd).simd_gt(0.0);
        let treble_s = is_bowed.select(
            Vector::splat(simd, stringing.bowed_treble_decay_s),
            treble_s,
        );
        self.design
            .treble_decay
            .store(treble_s * (RATE_HZ / (TAU * TAU)));
        let dispersion = self.dispersions.load(simd) * libm::cbrtf(stringing.inharmonicity);
        self.design.dispersion.store(dispersion);
        let pickup_places =
            (self.pickup_factors.load(simd) * stringing.pickup_place).min(FURTHEST_PICKUP);
        self.loops.design(simd, &self.design, pickup_places);
    }

    /// Its loops must be lossless.
    #[cfg(test)]
    pub fn energy_j(&self) -> f64 {
        let mounted = (0..LANES).filter(|&lane| self.impedances.0[lane] > 0.0);
        mounted
            .map(|lane| self.loops.energy_j(lane, self.impedances.0[lane]))
            .sum()
    }
}
