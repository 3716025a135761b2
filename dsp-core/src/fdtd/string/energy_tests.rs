//! The energy of the string that ships, while its end stands and while it slides.

use super::{FdtdString, MOST_GAIN, SLIDE_COMPENSATION, Scheme, StringDesign};
use crate::contact::{Collision, pin};
use crate::fdtd::twin::{Line, Terms, blow};
use crate::math::vector::flat;
use crate::seam::{JointSide, Law, Port, StringModel};
use crate::{Kernels, STEP_S, TICK};
use fearless_simd::dispatch;
use std::boxed::Box;

impl FdtdString {
    /// The energy of its present state, by its twin's formula.
    pub(crate) fn energy_j(&self) -> f64 {
        let terms = Terms::of(&self.scheme).undivided();
        let mut twin = Line::string(terms, self.cells.into());
        twin.nodes.load(flat(&self.u), flat(&self.v));
        twin.energy()
    }
}

const SHORT_CELLS: f32 = 80.3;
const LONG_CELLS: f32 = 2.0 * SHORT_CELLS;
/// The ticks in which a slide covers that octave: from as fast as the end can go, to a second.
const SLIDE_TICKS: [usize; 6] = [1, 8, 14, 35, 140, 690];
/// From here on, a slide is slow enough for its compensation to be exact to 1 %.
const SLOW_TICKS: usize = 140;

/// A string with no loss of its own, on a fixed bridge, that has been struck.
struct Ringing {
    string: Box<FdtdString>,
    scheme: Scheme,
}

impl Ringing {
    fn new(cells: f32) -> Self {
        let design = StringDesign {
            frequency_hz: 200.0,
            inharmonicity: 3e-5,
            impedance: 0.2,
            decay_per_s: [0.0; 2],
        };
        let mut ringing = Self {
            string: bytemuck::zeroed_box(),
            scheme: design.scheme(),
        };
        ringing.string.jump(cells);
        ringing.string.port_place = 0.2;
        ringing.tick(cells, |step| blow(step, 40) as f32);
        ringing
    }

    /// Runs for a tick toward `cells`, with `force_n` at the port. Returns the energy after it.
    fn tick(&mut self, cells: f32, force_n: impl Fn(usize) -> f32) -> f64 {
        let bridge = JointSide {
            moved_m: 0.0,
            compliance: 0.0,
        };
        self.string.tune(&self.scheme, 0.0, cells);
        assert!(self.string.scheme.drag >= -MOST_GAIN);
        for step in 0..TICK {
            dispatch!(Kernels::best().0, simd => self.string.step_with(simd, |_| force_n(step)));
            let force_n = pin(self.string.bridge_end(), bridge);
            self.string.push_bridge_end(-force_n);
        }
        self.string.energy_j()
    }

    /// Slides to `cells` in `ticks`, and stays a while. Returns the highest energy on the way.
    fn slide(&mut self, cells: f32, ticks: usize) -> f64 {
        let from = self.string.cells();
        let mut highest_j = 0.0_f64;
        for tick in 1..=ticks + 10 {
            let share = (tick as f32 / ticks as f32).min(1.0);
            highest_j = highest_j.max(self.tick(from + share * (cells - from), |_| 0.0));
        }
        assert!((self.string.cells() - cells).abs() < 0.02);
        highest_j
    }
}

#[test]
fn with_a_still_end_the_energy_holds() {
    for cells in [SHORT_CELLS, 64.0, 64.02, 63.97] {
        let mut ringing = Ringing::new(cells);
        let first_j = ringing.string.energy_j();
        for _ in 0..690 {
            let drift = ringing.tick(cells, |_| 0.0) / first_j - 1.0;
            assert!(drift.abs() < 1e-3, "{drift:e} on {cells} cells");
        }
    }
}

/// A string of mass M whose end starts to move at v gets the energy M·v²/6 about its straight line,
/// and pushes the bridge with a sawtooth of 2Z·v from peak to peak.
#[test]
fn a_jolt_of_the_end_starts_a_sawtooth() {
    for cells in [SHORT_CELLS, 64.02, 63.97] {
        let Ringing { mut string, scheme } = Ringing::new(cells);
        bytemuck::write_zeroes(&mut *string);
        string.jump(cells);
        string.tune(&scheme, 0.0, cells);
        let mut squares = 0.0;
        for step in 0..20_000 {
            dispatch!(Kernels::best().0, simd => {
                string.step_free(simd);
                string.jolt_end(simd, f32::from(step == 0));
            });
            let end = string.bridge_end();
            squares += (end.moved_m / end.compliance).powi(2) / 20_000.0;
            string.push_bridge_end(-end.moved_m / end.compliance);
        }
        let mass_kg = f64::from(cells * STEP_S * STEP_S / scheme.compliance);
        let energy = string.energy_j() / (mass_kg / 6.0);
        assert!((energy - 1.0).abs() < 0.05, "{energy} on {cells} cells");
        let force = (3.0 * squares).sqrt() / 0.2;
        assert!((force - 1.0).abs() < 0.08, "{force} on {cells} cells");
    }
}

#[test]
fn three_contacts_on_the_same_nodes_keep_the_energy() {
    let Ringing { mut string, scheme } = Ringing::new(SHORT_CELLS);
    let stiffness = 2.0 * scheme.newtons_per_metre();
    let law = |stop: &mut Collision<f32>, port: Port| {
        -stop.force(port.displacement_m, port.compliance, stiffness)
    };
    let mut stops = [Collision::apart(0.0); 3];
    let mut first_j = 0.0;
    let mut most_held_j = 0.0_f64;
    for step in 0..20_000 {
        dispatch!(Kernels::best().0, simd => string.step_free(simd));
        let [a, b, c] = &mut stops.each_mut().map(|stop| Law(stop, law));
        string.touch([70.3, 70.8, 71.4], [a, b, c]);
        let end = string.bridge_end();
        string.push_bridge_end(-end.moved_m / end.compliance);
        let held_j: f64 = stops
            .iter()
            .map(|stop| f64::from(stop.energy(stiffness)))
            .sum();
        // The stops begin with no past, and have one after two steps.
        if step <= 2 {
            first_j = string.energy_j() + held_j;
        }
        most_held_j = most_held_j.max(held_j);
        assert!(((string.energy_j() + held_j) / first_j - 1.0).abs() < 1e-3);
    }
    assert!(most_held_j > 1e-3 * first_j);
}

/// By itself a moving end makes the energy go as 1/length. The compensation multiplies that by the
/// length to the power 1.77, so a slide down an octave raises it by 2^0.77, or 2.3 dB. It is worked out
/// from the length at the start of a tick, which adds a share of 0.43/n in n ticks. The fastest
/// slides gain less, because they meet [`MOST_GAIN`].
#[test]
fn a_slide_adds_no_more_energy_than_its_compensation_declares() {
    const { assert!(MOST_GAIN / STEP_S < 44.2) };
    let declared = 2_f64.powf(2.0 * f64::from(SLIDE_COMPENSATION) - 1.0);
    for ticks in SLIDE_TICKS {
        let mut ringing = Ringing::new(SHORT_CELLS);
        let first_j = ringing.string.energy_j();
        let rise = ringing.slide(LONG_CELLS, ticks) / first_j;
        std::println!("an octave down in {ticks} ticks: {rise:.3} times the energy");
        assert!(measure::db(rise) < 2.5, "{rise} in {ticks} ticks");
        if ticks >= SLOW_TICKS {
            assert!(
                (rise / declared - 1.0).abs() < 0.02,
                "{rise} in {ticks} ticks"
            );
        }
    }
}

/// There and back, the declared gain cancels and twice that excess is left: a few per cent at the worst speed.
#[test]
fn sliding_to_and_fro_adds_little_energy() {
    const TRIPS: u8 = 5;
    for ticks in SLIDE_TICKS {
        let mut ringing = Ringing::new(LONG_CELLS);
        let first_j = ringing.string.energy_j();
        for _ in 0..TRIPS {
            ringing.slide(SHORT_CELLS, ticks);
            ringing.slide(LONG_CELLS, ticks);
        }
        let rise = (ringing.string.energy_j() / first_j).powf(1.0 / f64::from(TRIPS));
        std::println!("a round trip of {ticks} ticks each way: {rise:.4} times the energy");
        let most = if ticks >= SLOW_TICKS { 1.01 } else { 1.1 };
        assert!(rise < most, "{rise} in {ticks} ticks");
    }
}
