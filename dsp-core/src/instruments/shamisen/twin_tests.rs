//! The shamisen in `f64`: the twins of its strings, bridge and front skin, joined by its own
//! contacts. It has no air; `energy_tests` cover that.

use super::body_design::{BodyDesign, FOOT_REACH, JOINTS, LEFT_FOOT, joint_weights};
use super::stringing::{PLANES, Stop, Stringing};
use crate::contact::{Collision, Joints};
use crate::fdtd::twin::{Line, Plane, Spot, Terms, blow};
use crate::fdtd::{Grid, SurfaceDesign};
use crate::math::pitch_hz;
use crate::params::{Param, Settings};
use measure::{RATE_HZ, Signal};
use std::vec::Vec;

struct Twin {
    /// Each plane of each string.
    strings: [Line; LEFT_FOOT],
    bridge: Line,
    skin: Plane,
    feet: [Spot; 2],
    joints: Joints<f64, JOINTS, 4>,
    ridge: (Spot, Collision<f64>, f64),
}

impl Twin {
    /// The skin's grid is `fineness` times the product's each way, with as many steps in a sample.
    fn new(settings: &Settings, lossy: bool, fineness: usize, ridge_n_per_m: f64) -> Self {
        let body = BodyDesign::new(settings);
        let stringing = Stringing::new(settings);
        let substeps = fineness as f64;
        let prepared =
            |terms: Terms| if lossy { terms } else { terms.lossless() }.oversampled(substeps);
        let strings: [Line; LEFT_FOOT] = core::array::from_fn(|joint| {
            let string = joint / PLANES;
            let hz = pitch_hz(stringing.open[string]);
            let scheme = stringing.design(string, hz, Stop::default()).scheme();
            Line::string(prepared(Terms::of(&scheme)), scheme.cells(1.0, hz).into())
        });
        let stiffness = (f64::from(body.bridge_kappa) * 9.0
            / (RATE_HZ * f64::from(body.bridge_m).powi(2)))
        .powi(2);
        let friction = stiffness * f64::from(body.bridge_viscosity_s) * RATE_HZ;
        let compliance = 3.0 / (RATE_HZ * RATE_HZ * f64::from(body.bridge_kg));
        let bridge = Line::bar(
            prepared(Terms {
                tension: 0.0,
                stiffness,
                friction,
                drag: 0.0,
                compliance,
            }),
            3,
        );
        let skin_design = if lossy {
            body.skin
        } else {
            SurfaceDesign {
                drag: 0.0,
                friction: 0.0,
                ..body.skin
            }
        };
        let skin = Plane::new(
            &skin_design,
            Grid {
                columns: body.grid.columns * fineness,
                rows: body.grid.rows * fineness,
            },
            substeps,
        );
        let feet = BodyDesign::new(settings)
            .feet
            .map(|centre| skin.tent(centre, FOOT_REACH));
        let compliances = core::array::from_fn(|joint| {
            if joint < LEFT_FOOT {
                strings[joint].nodes.compliances[0]
            } else {
                skin.nodes.side(&feet[joint - LEFT_FOOT]).compliance
            }
        });
        let joints = Joints::new(
            joint_weights(settings.shamisen()).map(|weights| weights.map(f64::from)),
            compliances,
            core::array::from_fn(|node| bridge.nodes.compliances[node]),
        );
        let ridge = (
            strings[0].spot(strings[0].nodes.now.len() as f64 - 3.4),
            Collision::apart(0.0),
            ridge_n_per_m,
        );
        Self {
            strings,
            bridge,
            skin,
            feet,
            joints,
            ridge,
        }
    }

    /// A step with these forces on each string and on a spot of the skin.
    fn step(&mut self, plucks: [f64; 3], hit: (&Spot, f64)) {
        for (string, force) in self
            .strings
            .iter_mut()
            .zip(plucks.into_iter().flat_map(|force| [force; PLANES]))
        {
            string.step();
            string
                .nodes
                .push(&string.spot(0.13 * string.nodes.now.len() as f64), force);
        }
        let (spot, collision, stiffness) = &mut self.ridge;
        let displacement_m = self.strings[0].nodes.displacement_m(spot);
        let compliance = self.strings[0].nodes.side(spot).compliance;
        self.strings[0].nodes.push(
            spot,
            -collision.force(displacement_m, compliance, *stiffness),
        );
        self.bridge.step();
        self.skin.step();
        self.skin.nodes.push(hit.0, hit.1);

        let end = self.bridge.spot(0.0);
        let side = |joint: usize| {
            if joint < LEFT_FOOT {
                self.strings[joint].nodes.side(&end)
            } else {
                self.skin.nodes.side(&self.feet[joint - LEFT_FOOT])
            }
        };
        let moved = core::array::from_fn(|joint| side(joint).moved_m);
        let (forces, pushed) = self
            .joints
            .solve(moved, self.bridge.nodes.moved().try_into().unwrap());
        self.bridge
            .nodes
            .next
            .iter_mut()
            .zip(pushed)
            .for_each(|(place, pushed)| *place += pushed);
        (0..LEFT_FOOT).for_each(|string| self.strings[string].nodes.push(&end, forces[string]));
        (0..2).for_each(|foot| {
            self.skin
                .nodes
                .push(&self.feet[foot], forces[LEFT_FOOT + foot])
        });
    }

    /// The energy after each step of a second's ringing.
    fn energies(mut self) -> Vec<f64> {
        let mut energy_after = |step: usize| {
            self.step(
                [1.0, -0.7, 0.5].map(|force| force * blow(step, 20)),
                (&Vec::new(), 0.0),
            );
            self.strings.iter().map(Line::energy).sum::<f64>()
                + self.bridge.energy()
                + self.skin.energy()
                + self.ridge.1.energy(self.ridge.2)
        };
        (0..44_120)
            .map(&mut energy_after)
            .collect::<Vec<_>>()
            .split_off(20)
    }
}

#[test]
fn without_losses_the_energy_holds_with_any_ridge_and_any_build() {
    let builds: [(&[(Param, f32)], f64); 4] = [
        (&[], 0.0),
        (&[], 5e4),
        (
            &[
                (Param::BodySize, 100.0),
                (Param::BridgeMass, 6.0),
                (Param::SkinTension, 0.0),
                (Param::StringGauge, 60.0),
            ],
            1e9,
        ),
        (
            &[
                (Param::BodySize, 0.0),
                (Param::BridgeMass, 0.3),
                (Param::StringMaterial, 3.0),
                (Param::StringGauge, 160.0),
            ],
            1e3,
        ),
    ];
    for (values, ridge) in builds {
        let mut settings = Settings::default();
        values
            .iter()
            .for_each(|&(param, value)| settings.set(param, value));
        let energies = Twin::new(&settings, false, 1, ridge).energies();
        let drift = energies
            .iter()
            .map(|energy| (energy / energies[0] - 1.0).abs())
            .fold(0.0, f64::max);
        std::println!("energy drift {drift:e}");
        assert!(
            energies[0] > 0.0 && drift < 1e-10,
            "{drift:e} with {values:?}"
        );
    }
}

#[test]
fn with_losses_the_energy_never_rises() {
    let energies = Twin::new(&Settings::default(), true, 1, 5e4).energies();
    assert!(energies.windows(2).all(|pair| pair[1] <= pair[0]));
    assert!(energies[energies.len() - 1] < 0.01 * energies[0]);
}

#[test]
fn the_default_skin_is_within_3_db_of_a_converged_one() {
    for string in [0, 2] {
        let [coarse, finer, finest] = [1, 3, 4].map(|fineness| {
            let mut twin = Twin::new(&Settings::default(), true, fineness, 0.0);
            let whole = twin.skin.spot(|_, _| 1.0);
            let hit = twin.skin.tent([0.75, 0.55], FOOT_REACH);
            let draw = 441 * fineness;
            let mut before = 0.0;
            let accelerations = (0..5000 * fineness).map(|step| {
                let mut plucks = [0.0; 3];
                plucks[string] = if step < draw {
                    blow(step, 2 * draw)
                } else {
                    blow(step - draw + 6 * fineness, 12 * fineness)
                };
                twin.step(
                    plucks,
                    (
                        &hit,
                        -2.0 * blow(step.wrapping_sub(draw + 30 * fineness), 12 * fineness),
                    ),
                );
                let moved = twin.skin.nodes.side(&whole).moved_m;
                moved - core::mem::replace(&mut before, moved)
            });
            let mut sound = Signal {
                samples: accelerations.collect(),
                rate_hz: RATE_HZ * fineness as f64,
            };
            let length = sound.samples.len() as f64;
            sound
                .samples
                .iter_mut()
                .enumerate()
                .for_each(|(index, sample)| {
                    *sample *= (0.5 * core::f64::consts::PI * index as f64 / length)
                        .cos()
                        .powi(2)
                });
            sound
        });
        let distance = coarse.distance_db(&finest);
        let convergence = finer.distance_db(&finest);
        std::println!("skin distance {distance:.2} dB, converged to {convergence:.2} dB");
        assert!(
            convergence < 0.5 && distance < 3.0,
            "{distance:.2} dB from a grid converged to {convergence:.2} dB"
        );
    }
}
