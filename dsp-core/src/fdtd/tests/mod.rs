//! The kernels against their twins, and the twins against their equations.

mod string;
mod surface;

use super::twin::{Line, Plane, Terms, blow};
use super::*;
use crate::Kernels;
use crate::contact::pin;
use crate::exciter::Pulse;
use crate::seam::{JointSide, StringModel};
use core::f64::consts::{PI, TAU};
use fearless_simd::dispatch;
use measure::{RATE_HZ, Signal};
use std::vec::Vec;

fn signal(samples: impl Iterator<Item = f64>) -> Signal {
    Signal {
        samples: samples.collect(),
        rate_hz: RATE_HZ,
    }
}

/// A bridge that does not move.
fn fixed<T: num_traits::Float>() -> JointSide<T> {
    JointSide {
        moved_m: T::zero(),
        compliance: T::zero(),
    }
}

fn assert_alike(name: &str, kernel: &Signal, twin: &Signal) {
    let error = signal(kernel.samples.iter().zip(&twin.samples).map(|(a, b)| a - b)).level_db()
        - twin.level_db();
    assert!(
        twin.level_db() > -250.0 && error < -60.0,
        "{name}: the kernel is {error:.1} dB from its twin"
    );
}

/// A string of 1 m from its radius, density, tension and Young's modulus, with a friction σ1.
fn metre_of_string(
    radius: f64,
    density: f64,
    tension: f64,
    modulus: f64,
    sigma: [f64; 2],
) -> StringDesign {
    let mass = density * PI * radius * radius;
    let bending = modulus * PI * radius.powi(4) / 4.0;
    let speed = (tension / mass).sqrt();
    let kappa = (bending / mass).sqrt();
    let xi = |hz: f64| {
        (-speed * speed + (speed.powi(4) + 4.0 * (kappa * TAU * hz).powi(2)).sqrt())
            / (2.0 * kappa * kappa)
    };
    StringDesign {
        frequency_hz: (speed / 2.0) as f32,
        inharmonicity: (PI * PI * bending / tension) as f32,
        impedance: (tension * mass).sqrt() as f32,
        decay_per_s: [100.0, 4000.0].map(|hz| (sigma[0] + sigma[1] * xi(hz)) as f32),
    }
}

/// The force on a fixed bridge after a blow.
fn ring_string(kernels: Kernels, scheme: &Scheme, cells: f32, samples: usize) -> Signal {
    let mut string = bytemuck::zeroed_box::<FdtdString>();
    string.jump(cells);
    string.tune(scheme, 0.0, cells);
    signal((0..samples).map(|step| {
        dispatch!(kernels.0, simd => string.step_free(simd));
        string.touch([0.23 * cells + 1.0], [&mut |_| blow(step, 8) as f32]);
        let force = pin(string.bridge_end(), fixed());
        string.push_bridge_end(-force);
        force.into()
    }))
}

fn ring_surface(kernels: Kernels, design: &SurfaceDesign, grid: Grid, samples: usize) -> Signal {
    let mut fading = bytemuck::zeroed_box::<FadingSurface>();
    fading.lay(grid, &Microphones::new(grid, WHOLE, [WHOLE; 2]));
    fading.surface.tune(design);
    let [struck, heard] =
        [[0.2, 0.3], [0.85, 0.8]].map(|centre| Patch::new(grid, centre, [0.0; 2]));
    signal((0..samples).map(|step| {
        dispatch!(kernels.0, simd => {
            fading.step(simd);
            fading.surface.push_patch(simd, &struck, blow(step, 8) as f32);
            fading.surface.patch_moved(simd, &heard).into()
        })
    }))
}

const WHOLE: Bell = Bell {
    centre: 0.5,
    reach: 0.5,
};

const SKIN: SurfaceDesign = SurfaceDesign {
    size_m: [0.195, 0.21],
    density: 0.23,
    speed: 161.0,
    kappa: 0.045,
    across: 1.0,
    drag: 3.0,
    friction: 0.001,
    clamp: 0.0,
};
/// Sonawane's: steel, 0.5 m by 0.4 m by 5 mm.
const PLATE: SurfaceDesign = SurfaceDesign {
    size_m: [0.5, 0.4],
    density: 39.25,
    speed: 0.0,
    kappa: 7.637,
    across: 1.0,
    drag: 0.0,
    friction: 0.0,
    clamp: 0.0,
};
