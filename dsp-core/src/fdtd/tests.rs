use super::twin::{Line, Plane, Terms, blow};
use super::*;
use crate::Kernels;
use crate::contact::{Pulse, pin};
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
        dispatch!(kernels.0, simd => string.step(simd));
        string.touch(0.23 * cells + 1.0, |_| blow(step, 8) as f32);
        let force = pin([string.end().0, 0.0], [string.end().1, 0.0]);
        string.push_end(-force);
        force.into()
    }))
}

fn ring_surface(kernels: Kernels, design: &SurfaceDesign, grid: Grid, samples: usize) -> Signal {
    let mut board = bytemuck::zeroed_box::<FadingSurface>();
    board.lay(grid, &Microphones::new(grid, [0.5; 2], [[0.5; 2]; 2]));
    board.surface.tune(design);
    let [struck, heard] =
        [[0.2, 0.3], [0.85, 0.8]].map(|centre| Patch::new(grid, centre, [0.0; 2]));
    signal((0..samples).map(|step| {
        dispatch!(kernels.0, simd => {
            board.step(simd);
            board.surface.push_patch(simd, &struck, blow(step, 8) as f32);
            board.surface.patch_moved(simd, &heard).into()
        })
    }))
}

const SKIN: SurfaceDesign = SurfaceDesign {
    size_m: [0.195, 0.21],
    density: 0.23,
    speed: 161.0,
    kappa: 0.045,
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
    drag: 0.0,
    friction: 0.0,
    clamp: 0.0,
};

#[test]
fn the_thesis_strings_and_bridge_get_its_grids() {
    for (radius, tension, intervals) in [
        (4.15088e-4, 138.67, 91),
        (2.83487e-4, 145.53, 62),
        (2.10984e-4, 140.73, 47),
    ] {
        let design = metre_of_string(radius, 1156.481, tension, 9.9e9, [1.37803, 3.57021e-3]);
        let at_the_limit = (design.scheme().tension / STABLE).sqrt() * crate::RATE_HZ
            / (2.0 * design.frequency_hz);
        assert_eq!(at_the_limit as usize, intervals);
    }
    // Its bridge is stable on 78 intervals and not on 79.
    let kappa = 0.0075 * (3.2e9_f64 / (12.0 * 1190.0)).sqrt();
    let peak = |intervals: usize| {
        let stiffness = (kappa * (intervals * intervals) as f64 / RATE_HZ).powi(2);
        let mut bar = Line::bar(
            Terms {
                tension: 0.0,
                stiffness,
                friction: 0.0,
                drag: 0.0,
                compliance: 1.0,
            },
            intervals,
        );
        bar.nodes.next[30] = 1.0;
        (0..400).for_each(|_| bar.step());
        bar.nodes.next[30].abs()
    };
    assert!(peak(78) < 100.0 && peak(79) > 1e6);
}

#[test]
fn every_string_kernel_matches_its_twin() {
    for (hz, cells) in [
        (70.0, 290.6),
        (300.0, 64.0),
        (300.0, 64.02),
        (300.0, 63.97),
        (2000.0, 9.4),
    ] {
        let scheme = StringDesign {
            frequency_hz: hz,
            inharmonicity: 3e-4,
            impedance: 0.2,
            decay_per_s: [3.0, 40.0],
        }
        .scheme();
        let mut twin = Line::string(Terms::of(&scheme), f64::from(cells));
        let struck = twin.spot((0.23_f32 * cells + 1.0).into());
        let end = twin.spot(0.0);
        let plain = signal((0..4000).map(|step| {
            twin.step();
            twin.nodes.push(&struck, blow(step, 8));
            let force = pin(
                [twin.nodes.point(&end).moved, 0.0],
                [twin.nodes.point(&end).compliance, 0.0],
            );
            twin.nodes.push(&end, -force);
            force
        }));
        Kernels::all().for_each(|(name, kernels)| {
            assert_alike(name, &ring_string(kernels, &scheme, cells, 4000), &plain)
        });
    }
}

#[test]
fn every_surface_kernel_matches_its_twin() {
    let clamped = SurfaceDesign {
        clamp: 1.0,
        drag: 5.0,
        friction: 0.01,
        ..PLATE
    };
    for (design, columns, rows) in [
        (SKIN, 32, 24),
        (SKIN, 32, 32),
        (PLATE, 17, 14),
        (clamped, 17, 14),
        (clamped, 8, 6),
    ] {
        let grid = Grid { columns, rows };
        let mut twin = Plane::new(&design, grid, 1.0);
        let [struck, heard] = [[0.2, 0.3], [0.85, 0.8]].map(|centre| twin.tent(centre, [0.0; 2]));
        let plain = signal((0..3000).map(|step| {
            twin.step();
            twin.nodes.push(&struck, blow(step, 8));
            twin.nodes.point(&heard).moved
        }));
        Kernels::all().for_each(|(name, kernels)| {
            assert_alike(name, &ring_surface(kernels, &design, grid, 3000), &plain)
        });
    }
}

#[test]
fn a_string_rings_and_decays_as_its_equation_says() {
    let design = StringDesign {
        frequency_hz: 200.0,
        inharmonicity: 4e-4,
        impedance: 0.2,
        decay_per_s: [2.0, 12.0],
    };
    let scheme = design.scheme();
    let sound = ring_string(
        Kernels::best(),
        &scheme,
        scheme.cells(1.0, 200.0 * 1.0004_f32.sqrt()),
        44_100,
    );
    let spectrum = sound.spectrum(1.0);
    for n in 1..=5 {
        let analytic = f64::from(n) * 200.0 * (1.0 + 4e-4 * f64::from(n * n)).sqrt();
        assert!(
            (spectrum.peak(analytic, 20.0).0 / analytic - 1.0).abs() < 1e-3,
            "partial {n}"
        );
    }
    for (near_hz, rate) in [(200.0, 2.02), (4000.0, 12.0)] {
        let t60_s = sound.part(0.0, 0.6).t60_s(spectrum.peak(near_hz, 110.0).0);
        assert!(
            (t60_s * rate / 6.908 - 1.0).abs() < 0.05,
            "{t60_s} s at {near_hz} Hz"
        );
    }
}

#[test]
fn a_skin_rings_at_its_analytic_frequencies() {
    let spectrum = ring_surface(
        Kernels::best(),
        &SKIN,
        Grid {
            columns: 32,
            rows: 24,
        },
        22_050,
    )
    .spectrum(1.0);
    for (p, q) in [(1.0, 1.0), (2.0, 1.0), (1.0, 2.0), (2.0, 2.0), (3.0, 1.0)] {
        let square = (p * PI / 0.195_f64).powi(2) + (q * PI / 0.21_f64).powi(2);
        let analytic =
            (161.0_f64.powi(2) * square + 0.045_f64.powi(2) * square * square).sqrt() / TAU;
        assert!(
            (spectrum.peak(analytic, 12.0).0 / analytic - 1.0).abs() < 0.003,
            "mode {p}, {q}"
        );
    }
}

#[test]
fn the_plate_converges_to_its_analytic_modes() {
    // A quarter of the paper's stiffness, so that the finest grid is stable.
    let plate = SurfaceDesign {
        kappa: 0.25 * PLATE.kappa,
        ..PLATE
    };
    let error = |design: &SurfaceDesign, columns: usize, analytic: f64| {
        let sound = ring_surface(
            Kernels::best(),
            design,
            Grid {
                columns,
                rows: columns * 4 / 5,
            },
            88_200,
        );
        (sound.spectrum(1.0).peak(analytic, 0.09 * analytic).0 / analytic - 1.0).abs()
    };
    let supported = |m: f64, n: f64| {
        PI / 2.0 * f64::from(plate.kappa) * ((m / 0.5).powi(2) + (n / 0.4).powi(2))
    };
    // Leissa (1969): ω·b²/κ is 29.89 for a clamped plate whose sides are as 5 to 4.
    let clamped = 29.89 * f64::from(plate.kappa) / (0.16 * TAU);
    for (design, analytic) in [
        (plate, supported(1.0, 1.0)),
        (plate, supported(2.0, 2.0)),
        (
            SurfaceDesign {
                clamp: 1.0,
                ..plate
            },
            clamped,
        ),
    ] {
        let coarse = error(&design, 15, analytic);
        let fine = error(&design, 30, analytic);
        assert!(
            fine < 0.01 && fine < coarse / 3.0,
            "{coarse} and {fine} at {analytic} Hz"
        );
    }
}

#[test]
fn the_bar_matches_its_twin_which_converges_to_a_free_bar() {
    let length = 0.075;
    let kappa = 5.0;
    let mass = 1e-3;
    let ring = |intervals: usize, substeps: usize| {
        let k = 1.0 / (RATE_HZ * substeps as f64);
        let h = length / intervals as f64;
        let terms = Terms {
            tension: 0.0,
            stiffness: (kappa * k / (h * h)).powi(2),
            friction: 0.0,
            drag: 0.0,
            compliance: k * k * intervals as f64 / mass,
        };
        let mut twin = Line::bar(terms, intervals);
        let samples = (0..2000 * substeps).map(|step| {
            twin.step();
            twin.nodes.push(
                &twin.spot(0.0),
                blow(step, 3 * substeps) - blow(step.wrapping_sub(3 * substeps), 3 * substeps),
            );
            twin.nodes.moved()[intervals]
        });
        signal(samples.collect::<Vec<_>>().into_iter().step_by(substeps))
    };
    let mut bar: Bar = bytemuck::Zeroable::zeroed();
    bar.tune(length as f32, mass as f32, kappa as f32, 0.0);
    let kernel = signal((0..2000_usize).map(|step| {
        let moved = bar.step();
        bar.push([
            bar.compliances()[0] * (blow(step, 3) - blow(step.wrapping_sub(3), 3)) as f32,
            0.0,
            0.0,
            0.0,
        ]);
        moved[3].into()
    }));
    assert_alike("bar", &kernel, &ring(3, 1));
    let analytic = 22.373 * kappa / (TAU * length * length);
    assert!((ring(24, 32).spectrum(1.0).peak(analytic, 300.0).0 / analytic - 1.0).abs() < 0.01);
}

#[test]
fn the_papers_string_and_plate_keep_their_energy() {
    let tension = 7850.0 * PI * 9e-8 * 880.0_f64.powi(2);
    let scheme = metre_of_string(3e-4, 7850.0, tension, 2e11, [0.0; 2]).scheme();
    for clamp in [0.0, 1.0] {
        let mut string = Line::string(Terms::of(&scheme), scheme.cells(1.0, 440.0).into());
        let mut plate = Plane::new(
            &SurfaceDesign { clamp, ..PLATE },
            Grid {
                columns: 18,
                rows: 15,
            },
            1.0,
        );
        let struck = string.spot(12.3);
        let end = string.spot(0.0);
        let joint = plate.tent([1.0 / 3.0, 0.4], [0.0; 2]);
        let mut pulse = Pulse::new(1e-3, 1e-3, 0.0);
        let mut first = None;
        for _ in 0..44_100 {
            string.step();
            plate.step();
            string.nodes.push(&struck, pulse.force().into());
            let points = [string.nodes.point(&end), plate.nodes.point(&joint)];
            let force = pin(
                points.map(|point| point.moved),
                points.map(|point| point.compliance),
            );
            string.nodes.push(&end, -force);
            plate.nodes.push(&joint, force);
            if !pulse.is_pending() {
                let energy = string.energy() + plate.energy();
                assert!((energy / *first.get_or_insert(energy) - 1.0).abs() < 1e-10);
            }
        }
        assert!(
            plate.energy() > 1e-4 * string.energy(),
            "the plate takes part"
        );
    }
}
