//! The same string on a rigid bridge, by each method.

use crate::contact::pin;
use crate::fdtd::{FdtdString, StringDesign};
use crate::math::{LANES, Lanes, pitch_hz};
use crate::modal::{
    Bridge, BridgeBar, CoupledString, Losses, Member, ModalString, Resolution, Unison, UnisonDesign,
};
use crate::seam::{Exciter, JointSide};
use crate::waveguide::{Design, WaveguideStrings};
use crate::{RATE_HZ, STEP_S};
use bytemuck::{Zeroable, zeroed_box};
use core::f32::consts::{PI, TAU};
use fearless_simd::{Simd, prelude::*};
use std::boxed::Box;

/// The port's share of the string from the bridge: the middle of Bow Position.
pub const PLACE: f32 = 0.11;
/// The fundamental's decay rate.
pub const DECAY_PER_S: f32 = 5.0;
/// Times the square of a partial's frequency, the decay rate that rises with it.
const TREBLE_DECAY_S: f32 = 1e-5;

#[derive(Clone, Copy)]
pub struct TestString {
    pub key: f32,
    /// In kg/s.
    pub impedance: f32,
}

impl TestString {
    pub fn hz(self) -> f32 {
        pitch_hz(self.key)
    }

    fn decay_per_s(self, hz: f32) -> f32 {
        DECAY_PER_S + TREBLE_DECAY_S * (hz * hz - self.hz() * self.hz())
    }
}

/// A string with its bridge.
pub trait Mounted {
    const KIND: &str;

    fn new<S: Simd>(simd: S, string: TestString) -> Self;

    /// Lets `exciter` play it for a sample. Returns the force on the bridge.
    fn sample<S: Simd>(&mut self, simd: S, exciter: &mut impl Exciter) -> f32;
}

pub struct ByDifferences(Box<FdtdString>);

impl Mounted for ByDifferences {
    const KIND: &str = "differences";

    fn new<S: Simd>(_: S, string: TestString) -> Self {
        let design = StringDesign {
            frequency_hz: string.hz(),
            inharmonicity: 0.0,
            impedance: string.impedance,
            decay_per_s: [100.0, 4000.0].map(|hz| string.decay_per_s(hz)),
        };
        let scheme = design.scheme();
        let cells = scheme.cells(1.0, string.hz());
        let mut model = zeroed_box::<FdtdString>();
        model.jump(cells);
        model.tune(&scheme, 0.0, cells);
        model.port_place = PLACE;
        Self(model)
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, exciter: &mut impl Exciter) -> f32 {
        exciter.play(simd, &mut *self.0);
        let bridge = JointSide {
            moved_m: 0.0,
            compliance: 0.0,
        };
        let force_n = pin(self.0.bridge_end(), bridge);
        self.0.push_bridge_end(-force_n);
        force_n
    }
}

pub struct ByModes(Box<ModalString>);

impl Mounted for ByModes {
    const KIND: &str = "modes";

    fn new<S: Simd>(simd: S, string: TestString) -> Self {
        let rigid = BridgeBar {
            length_m: 0.07,
            density: 1.0,
            kappa: 1e3,
            place: 0.4,
            decay_per_s: 0.0,
        };
        let coupled = CoupledString {
            frequency_hz: string.hz(),
            inharmonicity: 0.0,
            impedance: string.impedance,
            bridge: Bridge::new(rigid),
        };
        // A constant Q is its nearest to a decay that rises as the square.
        let losses = Losses {
            friction: DECAY_PER_S / (PI * string.hz()),
            ..Losses::zeroed()
        };
        let mut model = zeroed_box::<ModalString>();
        model.tune(simd.level(), &coupled, &losses, PLACE, &Resolution::FINE);
        Self(model)
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, exciter: &mut impl Exciter) -> f32 {
        exciter.play(simd, &mut *self.0);
        self.0.bridge_force(simd).reduce_sum()
    }
}

pub struct ByWaves(Box<WaveguideStrings>);

const LANE: usize = 5;

impl Mounted for ByWaves {
    const KIND: &str = "waves";

    fn new<S: Simd>(simd: S, string: TestString) -> Self {
        let all = |value: f32| Lanes([value; LANES]);
        let design = Design {
            period: all(RATE_HZ / string.hz()),
            plucked_period: all(RATE_HZ / string.hz()),
            decay: all(string.decay_per_s(0.0) * STEP_S),
            treble_decay: all(TREBLE_DECAY_S * RATE_HZ / (TAU * TAU)),
            dispersion: all(0.0),
            pluck_place: all(PLACE),
        };
        // An earlier, loud note leaves its waves in the buffer, and the new one must not meet them.
        let mut model = zeroed_box::<WaveguideStrings>();
        model.design(simd, &design, all(0.0).load(simd));
        for force_n in [100.0, 0.0] {
            for _ in 0..600 {
                let waves = model.arrive(simd);
                model.leave(waves);
            }
            model.start(LANE, PLACE, string.impedance, force_n);
        }
        Self(model)
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, exciter: &mut impl Exciter) -> f32 {
        exciter.play(simd, &mut self.0.string(LANE));
        let waves = self.0.arrive(simd);
        self.0.leave(waves);
        waves[LANE]
    }
}

/// Two strings of half the impedance each, which share the contact.
pub struct ByUnison(Box<Unison<2, 12>>);

impl Mounted for ByUnison {
    const KIND: &str = "a unison";

    fn new<S: Simd>(simd: S, string: TestString) -> Self {
        let design = UnisonDesign {
            frequency_hz: string.hz(),
            inharmonicity: 0.0,
            impedance: 0.5 * string.impedance,
            decay_per_s: string.decay_per_s(0.0),
            treble_decay_s: TREBLE_DECAY_S,
            highest_hz: 13_000.0,
        };
        let mut model = zeroed_box::<Unison<2, 12>>();
        model.members = [Member {
            tightness: 1.0,
            coupling: 1.0,
            touch: 0.5,
        }; 2];
        model.member_count = 2;
        model.tune(simd, &design);
        model.open_port(simd, PLACE);
        Self(model)
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, exciter: &mut impl Exciter) -> f32 {
        exciter.play(simd, &mut *self.0);
        self.0.pull(simd);
        0.5 * self.0.step(simd, 0.0).reduce_sum()
    }
}
