//! The search for what cannot be measured, by Levenberg and Marquardt's method.
//!
//! The sum of its squared residuals is about twice the distance in decibels, with three additions: for
//! the contrast, for each guard that nears its limit, and for each value that leaves the middle of its range.

use crate::design::Draft;
use crate::guards::{Guard, guards};
use crate::notes::Recorded;
use crate::plan::Plan;
use crate::trial::Trial;
use anyhow::Result;
use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use measure::{BandMap, Miss, contrast_db};
use nalgebra::{DMatrix, DVector, Dyn, Owned};
use rayon::prelude::*;
use std::cell::Cell;

/// A note is played for long enough to fill its map, or a little longer than its recording.
const PLAYED_S: f64 = 1.56;
const SPARE_S: f64 = 0.06;
/// A cell's cost grows as its square up to this difference, and evenly beyond it.
const KNEE_DB: f64 = 2.0;
const CONTRAST_PER_DB: f64 = 0.12;
/// Without the room, a note is played for this long, and its contrast may be this much higher.
const DRY_S: f64 = 0.3;
const DRY_EXCESS_DB: f64 = 4.0;
/// The step in a place by which its effect is found. It is long, to stride over the body's narrow modes.
const NUDGE: f64 = 0.2;
/// The longest move of all places together.
const LONGEST_MOVE: f64 = 2.5;
/// And the shortest move, as a share of their distance from the middle.
const SHORTEST_MOVE: f64 = 0.02;

/// A guard costs nothing up to a share of its room, and so much for each share beyond.
#[derive(Clone, Copy)]
pub struct Strictness {
    free_share: f64,
    weight: f64,
    /// The first steps that do not look at the guards at all.
    free_steps: usize,
}

impl Strictness {
    /// For a search from afar, which must pass through drafts that fail.
    pub const LENIENT: Self = Self {
        free_share: 0.7,
        weight: 2.0,
        free_steps: 3,
    };
    pub const STRICT: Self = Self {
        free_share: 0.82,
        weight: 8.0,
        free_steps: 0,
    };

    fn residual(self, miss: &Miss) -> f64 {
        let excess = (miss.share - self.free_share).max(0.0);
        // A figure that is far out must not drown all else.
        or_zero(self.weight * excess / (1.0 + excess).sqrt())
    }
}

pub struct Fit {
    pub draft: Draft,
    /// Where each of the plan's values lies in its range.
    pub places: Vec<f64>,
}

struct Search<'a> {
    plan: &'a Plan,
    /// With what was measured.
    draft: Draft,
    notes: &'a [&'a Recorded],
    guards: Vec<Guard>,
    strictness: Strictness,
}

/// The residuals of one draft.
#[derive(Clone)]
struct Residuals {
    notes: Vec<f64>,
    guards: Vec<Vec<f64>>,
    pulls: Vec<f64>,
}

impl Residuals {
    fn cost(&self) -> f64 {
        self.vector().norm_squared()
    }

    fn print(&self) {
        let cost = |residuals: &[f64]| residuals.iter().map(|each| each * each).sum::<f64>();
        println!(
            "  the notes cost {:.2}, and the guards {:.2}",
            cost(&self.notes),
            cost(&self.guards.concat())
        );
    }

    fn vector(&self) -> DVector<f64> {
        [&self.notes[..], &self.guards.concat(), &self.pulls]
            .concat()
            .into()
    }
}

fn or_zero(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}

/// The root of twice Huber's smooth loss.
fn cell_residual(difference_db: f64) -> f64 {
    or_zero(
        (2.0 * (difference_db.hypot(KNEE_DB) - KNEE_DB))
            .sqrt()
            .copysign(difference_db),
    )
}

impl Search<'_> {
    fn draft_at(&self, places: &[f64]) -> Result<Draft> {
        let mut draft = self.draft.clone();
        for ((path, range), &place) in self.plan.search.iter().zip(places) {
            let measured = draft.get(path)?;
            draft.set(path, range.at(place, measured))?;
        }
        Ok(draft)
    }

    fn note_residuals(&self, trial: &Trial, note: &Recorded) -> Vec<f64> {
        let lasts_s = note.signal.samples.len() as f64 / note.signal.rate_hz;
        let ours = trial.play(note.key, note.velocity, PLAYED_S.min(lasts_s + SPARE_S));
        let count = self.notes.len() as f64;
        let heard = note
            .map
            .less(&note.map)
            .cells()
            .iter()
            .filter(|cell| !cell.is_nan())
            .count();
        let weight = (count * heard as f64).sqrt().recip();
        let difference = BandMap::of(&ours).less(&note.map);
        let mut residuals: Vec<f64> = difference
            .cells()
            .iter()
            .map(|&cell| weight * cell_residual(cell))
            .collect();
        // One note's contrast tells more of its microphone than of the instrument.
        if self.notes.len() > 1 {
            let gap_db = or_zero(contrast_db(&ours, note.key) - note.contrast_db);
            let dry = trial.dry(|rig| rig.play(note.key, note.velocity, DRY_S).left());
            let excess_db =
                or_zero(contrast_db(&dry, note.key) - note.contrast_db - DRY_EXCESS_DB).max(0.0);
            residuals.extend([gap_db, excess_db].map(|db| CONTRAST_PER_DB * db / count.sqrt()));
        }
        residuals
    }

    /// Those at `places`. The guards that cost nothing in a draft `nearby` are taken to cost nothing here.
    fn residuals(&self, places: &[f64], nearby: Option<&Residuals>) -> Result<Residuals> {
        let trial = Trial::new(self.plan, &self.draft_at(places)?)?;
        let guard =
            |(index, guard): (usize, &Guard)| match nearby.map(|nearby| &nearby.guards[index]) {
                Some(known) if known.iter().all(|&residual| residual == 0.0) => known.clone(),
                _ => guard(&trial)
                    .iter()
                    .map(|miss| self.strictness.residual(miss))
                    .collect(),
            };
        let weakening = (self.notes.len() as f64).sqrt();
        let pulls = places.iter().map(|place| self.plan.pull * place);
        let step =
            |[first, second]: [usize; 2]| self.plan.smoothing * (places[first] - places[second]);
        let steps = self.plan.neighbours().into_iter().map(step);
        Ok(Residuals {
            notes: self
                .notes
                .par_iter()
                .flat_map_iter(|note| self.note_residuals(&trial, note))
                .collect(),
            guards: self.guards.par_iter().enumerate().map(guard).collect(),
            pulls: pulls.chain(steps).map(|pull| pull / weakening).collect(),
        })
    }

    /// Where one step leads from `places`, which have these `residuals`.
    fn step(&self, places: &DVector<f64>, residuals: &Residuals, nudge: f64) -> DVector<f64> {
        let problem = Problem {
            search: self,
            places: places.clone(),
            residuals: Some(residuals.clone()),
            nudge: Cell::new(Some(nudge)),
            start: residuals,
        };
        // The optimiser takes its bound as a share of the start's length, unless that is 0.
        let length = places.norm();
        let bound = LONGEST_MOVE / if length > 0.0 { length } else { 1.0 };
        let optimiser = LevenbergMarquardt::new()
            .with_scale_diag(false)
            .with_stepbound(bound)
            .with_xtol(SHORTEST_MOVE);
        optimiser.minimize(problem).0.places
    }
}

/// One step of a search, as the optimiser sees it.
struct Problem<'a> {
    search: &'a Search<'a>,
    places: DVector<f64>,
    residuals: Option<Residuals>,
    /// The step in a place by which its effect is found. It is taken once, which ends the optimiser's run.
    nudge: Cell<Option<f64>>,
    /// Those at the start of the step.
    start: &'a Residuals,
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, places: &DVector<f64>) {
        self.places.clone_from(places);
        self.residuals = self
            .search
            .residuals(places.as_slice(), Some(self.start))
            .ok();
    }

    fn params(&self) -> DVector<f64> {
        self.places.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        self.residuals.as_ref().map(Residuals::vector)
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let (here, nudge) = (self.start, self.nudge.take()?);
        let search = self.search;
        let places = &self.places;
        let column = |index: usize| {
            let mut places = places.clone();
            places[index] += nudge;
            let there = search.residuals(places.as_slice(), Some(here)).ok()?;
            Some((there.vector() - here.vector()) / nudge)
        };
        let columns: Option<Vec<_>> = (0..places.len()).into_par_iter().map(column).collect();
        Some(DMatrix::from_columns(&columns?))
    }
}

/// Where the values of `draft` lie in their ranges.
pub fn places(plan: &Plan, draft: &Draft, notes: &[&Recorded]) -> Result<Vec<f64>> {
    let (mut draft, mut measured) = (draft.clone(), draft.clone());
    crate::direct::measure(plan, &mut measured, notes)?;
    let ranges = plan.search.iter();
    ranges
        .map(|(path, range)| Ok(range.place(draft.get(path)?, measured.get(path)?)))
        .collect()
}

/// Fits `draft` to `notes`, from the places at `start`.
pub fn run(
    plan: &Plan,
    draft: &Draft,
    notes: &[&Recorded],
    start: &[f64],
    steps: usize,
    strictness: Strictness,
) -> Result<Fit> {
    let mut draft = draft.clone();
    crate::direct::measure(plan, &mut draft, notes)?;
    let mut search = Search {
        plan,
        draft,
        notes,
        guards: Vec::new(),
        strictness,
    };
    let mut places = DVector::from(start.to_vec());
    let mut residuals = search.residuals(start, None)?;
    residuals.print();
    let mut best = (residuals.cost(), places.clone());
    let mut stalls = 0;
    for step in 0..steps {
        if step == strictness.free_steps.min(steps - 1) {
            search.guards = guards(plan);
            residuals = search.residuals(places.as_slice(), None)?;
            best = (residuals.cost(), places.clone());
        }
        // Nudges go up and down by turns, so that an edge on one side does not hold a value for ever.
        let nudge = if step.is_multiple_of(2) {
            NUDGE
        } else {
            -NUDGE
        };
        let next = search.step(&places, &residuals, nudge);
        stalls = if next == places { stalls + 1 } else { 0 };
        if stalls >= 2 && !search.guards.is_empty() {
            break;
        }
        places = next;
        // A step sees only the guards that already cost something, and may have met others.
        residuals = search.residuals(places.as_slice(), None)?;
        residuals.print();
        if residuals.cost() < best.0 {
            best = (residuals.cost(), places.clone());
        }
    }

    let places: Vec<f64> = best.1.as_slice().into();
    let draft = search.draft_at(&places)?;
    Ok(Fit { draft, places })
}
