//! The kernels against sums of decaying cosines, and the modes against the paper.

mod resonators;
mod string;

use super::bank::{self, DEPTH, GROUP, Group};
use super::cascade::{LATENCY, ModeSource};
use super::membrane::{POINTS, RADIUS_M};
use super::spring::branches;
use super::string::FEW_STEPS;
use super::*;
use crate::exciter::{Bow, Bowing};
use crate::math::{Lanes, Noise, Vector};
use crate::{Kernels, TICK};
use bytemuck::{Zeroable, zeroed_box};
use core::f64::consts::TAU;
use fearless_simd::{Simd, dispatch, prelude::*};
use measure::{RATE_HZ, Signal};
use num_complex::Complex64;
use std::boxed::Box;
use std::vec::Vec;

/// The sum of decaying cosines, each given as Hz, 1/s and amplitude, `lead` samples early.
/// One that leads is a bank's output: the slope of a decaying sine.
fn plain(modes: impl Iterator<Item = [f64; 3]>, lead: f64, samples: usize) -> Signal {
    let slope = f64::from(lead > 0.0);
    let mut sum = std::vec![0.0; samples];
    for [hz, decay, gain] in modes {
        let turn = (Complex64::new(-decay, TAU * hz) / RATE_HZ).exp();
        let mut phasor = gain
            * Complex64::new(1.0, slope * decay / (TAU * hz))
            * Complex64::cis(lead * TAU * hz / RATE_HZ);
        for sample in &mut sum {
            *sample += phasor.re;
            phasor *= turn;
        }
    }
    Signal {
        samples: sum,
        rate_hz: RATE_HZ,
    }
}

fn error_db(kernel: &[f64], twin: &Signal) -> f64 {
    Signal {
        samples: kernel
            .iter()
            .zip(&twin.samples)
            .map(|(a, b)| a - b)
            .collect(),
        rate_hz: RATE_HZ,
    }
    .level_db()
        - twin.level_db()
}

fn impulse_response<const GROUPS: usize>(
    kernels: Kernels,
    cascade: &mut Cascade<GROUPS>,
    modes: &impl ModeSource,
    seconds: f64,
) -> Signal {
    cascade.still();
    dispatch!(kernels.0, simd => cascade.tune(simd, modes, 14_000.0));
    let blocks = (0..(seconds * RATE_HZ) as usize / TICK).flat_map(|block| {
        let input = core::array::from_fn(|time| f32::from(block + time == 0));
        dispatch!(kernels.0, simd => cascade.process(simd, &input))
    });
    Signal {
        samples: blocks.map(f64::from).collect(),
        rate_hz: RATE_HZ,
    }
}

fn spring() -> (Box<SpringTable>, Box<Cascade<SPRING_GROUPS>>) {
    let mut table = zeroed_box::<SpringTable>();
    let mut cascade = zeroed_box::<Cascade<SPRING_GROUPS>>();
    table.prepare();
    cascade.prepare(|group| table.hz()[(group + 1) * GROUP - 1]);
    (table, cascade)
}
