//! Undo and redo of what was done in the editor. What a host automates is left alone.

use super::sound::Comparison;
use crate::shared::{Binding, Tunings};
use dsp_core::Param;

/// More steps than anyone retraces.
const DEPTH: usize = 200;

/// Part of the instrument's state.
#[derive(Clone, Default, PartialEq)]
pub struct Patch {
    pub values: Vec<(Param, f32)>,
    pub bindings: Vec<(Param, Option<Binding>)>,
    pub tunings: Option<Tunings>,
    pub preset_name: Option<String>,
    pub comparison: Option<Comparison>,
}

struct Step {
    before: Patch,
    after: Patch,
}

#[derive(Default)]
pub struct History {
    steps: Vec<Step>,
    /// How many of them are in force.
    done: usize,
}

impl History {
    /// Both patches name the same things. What stayed is no part of the step. Returns whether
    /// anything has changed.
    pub fn record(&mut self, mut before: Patch, mut after: Patch) -> bool {
        keep_changes(&mut before.values, &mut after.values);
        keep_changes(&mut before.bindings, &mut after.bindings);
        keep_change(&mut before.tunings, &mut after.tunings);
        keep_change(&mut before.preset_name, &mut after.preset_name);
        keep_change(&mut before.comparison, &mut after.comparison);
        if before == after {
            return false;
        }
        self.steps.truncate(self.done);
        let surplus = self.steps.len().saturating_sub(DEPTH - 1);
        self.steps.drain(..surplus);
        self.steps.push(Step { before, after });
        self.done = self.steps.len();
        true
    }

    pub fn can_undo(&self) -> bool {
        self.done > 0
    }

    pub fn can_redo(&self) -> bool {
        self.done < self.steps.len()
    }

    pub fn undo(&mut self) -> Option<Patch> {
        self.done = self.done.checked_sub(1)?;
        Some(self.steps[self.done].before.clone())
    }

    pub fn redo(&mut self) -> Option<Patch> {
        let step = self.steps.get(self.done)?;
        self.done += 1;
        Some(step.after.clone())
    }
}

fn keep_changes<T: Copy + PartialEq>(before: &mut Vec<T>, after: &mut Vec<T>) {
    let pairs = before.iter().copied().zip(after.iter().copied());
    (*before, *after) = pairs.filter(|(old, new)| old != new).unzip();
}

fn keep_change<T: PartialEq>(before: &mut Option<T>, after: &mut Option<T>) {
    if before == after {
        *before = None;
        *after = None;
    }
}
