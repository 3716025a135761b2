//! Automation between its points, which `IParamValueQueue` describes as straight lines.

use crate::processor::Processor;
use dsp_core::Param;

/// The frames between two readings of a line. The engine takes new values half as often.
const STRIDE: usize = 32;

/// A corner of the automation. The last one of the block before is at frame −1.
#[derive(Clone, Copy)]
pub struct Corner {
    pub frame: i32,
    pub fraction: f32,
}

struct Line {
    param: Param,
    start: Corner,
    end: Corner,
}

impl Line {
    fn at(&self, frame: i32) -> f32 {
        let Self { start, end, .. } = self;
        let to_go = (end.frame - frame).max(0) as f32 / (end.frame - start.frame) as f32;
        end.fraction + to_go * (start.fraction - end.fraction)
    }
}

/// The lines that are under way, one for each parameter at most. It never grows, so it never allocates.
///
/// All are read on one grid of frames, their corners too. So the same line gives the same values
/// however the host has cut it into blocks and points.
pub struct Lines(Vec<Line>);

impl Lines {
    pub fn new() -> Self {
        Self(Vec::with_capacity(Param::ALL.len()))
    }

    /// Leads `param` to `end`, from the value that its automation has at `start_frame`.
    pub fn start(&mut self, param: Param, start_frame: i32, end: Corner, processor: &Processor) {
        let fraction = self.stop(param);
        let start = Corner {
            frame: start_frame,
            fraction: fraction.unwrap_or_else(|| processor.shared.params.fraction(param)),
        };
        self.0.push(Line { param, start, end });
    }

    /// Ends the line of `param`, if it has one, and gives the value to which that led.
    pub fn stop(&mut self, param: Param) -> Option<f32> {
        let place = self.0.iter().position(|line| line.param == param)?;
        Some(self.0.swap_remove(place).end.fraction)
    }

    /// Moves each parameter to where its line is at `frame`.
    pub fn follow(&mut self, frame: usize, processor: &mut Processor) {
        let frame = frame as i32;
        self.0.retain(|line| {
            processor.move_param(line.param, line.at(frame));
            frame < line.end.frame
        });
    }

    /// The same if `frame` is on the grid. It gives the next frame that is, while any line goes on.
    pub fn follow_on_grid(&mut self, frame: usize, processor: &mut Processor) -> Option<usize> {
        if frame.is_multiple_of(STRIDE) {
            self.follow(frame, processor);
        }
        (!self.0.is_empty()).then(|| (frame + 1).next_multiple_of(STRIDE))
    }
}
