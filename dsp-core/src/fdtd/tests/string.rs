//! Strings and bars.

use super::*;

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
            let force = pin(twin.nodes.side(&end), fixed());
            twin.nodes.push(&end, -force);
            force
        }));
        Kernels::all().for_each(|(name, kernels)| {
            assert_alike(name, &ring_string(kernels, &scheme, cells, 4000), &plain)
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
