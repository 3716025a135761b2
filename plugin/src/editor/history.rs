//! Undo and redo of what was done in the editor. What a host automates is left alone.

use crate::shared::Tunings;
use dsp_core::Param;

/// More steps than anyone retraces.
const DEPTH: usize = 200;

/// Part of the instrument's state.
#[derive(Clone, Default, PartialEq)]
pub struct Patch {
    pub values: Vec<(Param, f32)>,
    pub tunings: Option<Tunings>,
    pub preset_name: Option<String>,
}

/// It outlives the window.
#[derive(Default)]
pub struct History {
    /// Each step's state before and after.
    steps: Vec<[Patch; 2]>,
    /// How many of them are in force.
    done: usize,
    /// The number of the host's state on which they build.
    state: u64,
}

impl History {
    /// Forgets the steps if the host has loaded another state since, to which they do not belong.
    pub fn follow(&mut self, state: u64) {
        if state != self.state {
            *self = Self {
                state,
                ..Self::default()
            };
        }
    }

    /// Both patches name the same parameters. A value that stayed is no part of the step.
    pub fn record(&mut self, mut before: Patch, mut after: Patch) {
        let pairs = before.values.iter().zip(&after.values);
        let (old_values, new_values) = pairs.filter(|(old, new)| old != new).unzip();
        before.values = old_values;
        after.values = new_values;
        if before != after {
            self.steps.truncate(self.done);
            self.steps
                .drain(..self.steps.len().saturating_sub(DEPTH - 1));
            self.steps.push([before, after]);
            self.done = self.steps.len();
        }
    }

    pub fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub fn can_redo(&self) -> bool {
        self.done < self.steps.len()
    }

    pub fn undo(&mut self) -> Option<Patch> {
        self.done = self.done.checked_sub(1)?;
        Some(self.steps[self.done][0].clone())
    }

    pub fn redo(&mut self) -> Option<Patch> {
        let [_, after] = self.steps.get(self.done)?;
        self.done += 1;
        Some(after.clone())
    }
}
