//! Skins and plates.

use super::*;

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
            twin.nodes.side(&heard).moved_m
        }));
        Kernels::all().for_each(|(name, kernels)| {
            assert_alike(name, &ring_surface(kernels, &design, grid, 3000), &plain)
        });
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
fn a_plate_with_a_grain_rings_at_its_analytic_frequencies() {
    let wood = SurfaceDesign {
        kappa: 0.25 * PLATE.kappa,
        across: 0.4,
        ..PLATE
    };
    let grid = Grid {
        columns: 30,
        rows: 24,
    };
    let spectrum = ring_surface(Kernels::best(), &wood, grid, 88_200).spectrum(1.0);
    for (m, n) in [(1.0, 1.0), (2.0, 1.0), (1.0, 2.0)] {
        let analytic = PI / 2.0
            * f64::from(wood.kappa)
            * ((m / 0.5_f64).powi(2) + 0.4 * (n / 0.4_f64).powi(2));
        assert!(
            (spectrum.peak(analytic, 0.09 * analytic).0 / analytic - 1.0).abs() < 0.01,
            "mode {m}, {n}"
        );
    }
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
        let mut pulse = Pulse::new(1e-3, 1e-3);
        let mut first = None;
        for _ in 0..44_100 {
            string.step();
            plate.step();
            string.nodes.push(&struck, pulse.force().into());
            let force = pin(string.nodes.side(&end), plate.nodes.side(&joint));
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
