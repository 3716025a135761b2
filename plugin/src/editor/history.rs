//! Undo and redo of what was done in the editor. What a host automates is left alone.

use crate::plugin::Tunings;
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
}

impl History {
    pub fn record(&mut self, before: Patch, after: Patch) {
        if before != after {
            self.steps.truncate(self.done);
            self.steps.drain(..self.steps.len().saturating_sub(DEPTH - 1));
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
