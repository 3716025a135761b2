//! One block: each of the host's inputs at its own frame, and the sound between them.

use super::events;
use super::ids;
use super::lines::Lines;
use super::programs::Routes;
use super::schedule::{Input, Schedule};
use crate::processor::{Moved, Output, Processor};
use dsp_core::Param;
use std::ops::Range;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;

#[allow(clippy::unnecessary_cast, reason = "the flag is signed on Windows")]
const HAS_TEMPO: u32 = ProcessContext_::StatesAndFlags_::kTempoValid as u32;

/// All that belongs to the audio thread.
pub struct Renderer {
    pub processor: Processor,
    schedule: Schedule,
    lines: Lines,
}

impl Renderer {
    pub fn new(processor: Processor) -> Self {
        Self {
            processor,
            schedule: Schedule::new(),
            lines: Lines::new(),
        }
    }

    /// A block of no frames takes its inputs like any other.
    ///
    /// # Safety
    /// Each list in `data`, and its context, is null or valid.
    pub unsafe fn render(&mut self, data: &ProcessData, routes: &Routes, output: &mut Output) {
        // SAFETY: the caller's promise.
        let changes = unsafe { ComRef::from_raw(data.inputParameterChanges) };
        // SAFETY: likewise.
        let events = unsafe { ComRef::from_raw(data.inputEvents) };
        // SAFETY: likewise.
        let reports = unsafe { ComRef::from_raw(data.outputParameterChanges) };

        // SAFETY: likewise.
        let context = unsafe { data.processContext.as_ref() };

        let processor = &mut self.processor;
        if let Some(context) = context.filter(|context| context.state & HAS_TEMPO != 0) {
            processor.set_tempo(context.tempo);
        }
        let lines = &mut self.lines;
        processor.begin_block();
        let mut done = 0;
        for (frame, input) in self.schedule.merge(changes, events, output.frames()) {
            render(processor, lines, output, done..frame);
            done = frame;
            match input {
                Input::Step(param, fraction) => {
                    lines.stop(param);
                    processor.move_param(param, fraction);
                }
                Input::Line {
                    param,
                    start_frame,
                    end,
                } => lines.start(param, start_frame, end, processor),
                Input::Controller(controller, value) => {
                    let moved = processor.take(controller.message(value), 0.0);
                    report_moves(reports, frame, moved, processor);
                }
                Input::Program(list, fraction) if routes.is_from_midi(list) => {
                    let moved =
                        processor.change_program(|bank| list.program(fraction.into(), bank));
                    report_moves(reports, frame, moved, processor);
                }
                // The controller has loaded it. Some hosts heed only what a block reports.
                Input::Program(..) => report_moves(reports, frame, Some(Moved::All), processor),
                Input::Event(event) => {
                    // A note reads some parameters only as it starts.
                    if events::is_note_on(&event) {
                        lines.follow(frame, processor);
                    }
                    // SAFETY: the event is from the host's list, which is valid.
                    if let Some(message) = unsafe { events::message(&event) } {
                        processor.take(message, events::detune_st(&event));
                    }
                }
            }
        }
        render(processor, lines, output, done..output.frames());
        lines.follow(output.frames(), processor);
    }
}

/// Writes these `frames`, while the parameters follow their `lines`.
fn render(processor: &mut Processor, lines: &mut Lines, output: &mut Output, frames: Range<usize>) {
    let mut start = frames.start;
    while start < frames.end {
        let next_reading = lines.follow_on_grid(start, processor);
        let end = next_reading.map_or(frames.end, |frame| frame.min(frames.end));
        processor.render(output, start..end);
        start = end;
    }
}

/// Tells the host of the values that a message has `moved`.
fn report_moves(
    reports: Option<ComRef<IParameterChanges>>,
    frame: usize,
    moved: Option<Moved>,
    processor: &Processor,
) {
    let (Some(reports), Some(moved)) = (reports, moved) else {
        return;
    };
    let shared = &processor.shared;
    let tell = |param: Param| report(reports, frame, param, shared.params.fraction(param));
    match moved {
        Moved::Learned(number) => shared.learn.moved_by(number).for_each(tell),
        Moved::All => {
            let is_of_program = |param: &Param| !param.spec().is_set_up || *param == Param::Root;
            Param::ALL
                .iter()
                .copied()
                .filter(is_of_program)
                .for_each(tell);
        }
    }
}

fn report(reports: ComRef<IParameterChanges>, frame: usize, param: Param, fraction: f32) {
    let mut index = 0;
    // SAFETY: the list, and the queue that it gives, are alive during the block.
    unsafe {
        if let Some(queue) = ComRef::from_raw(reports.addParameterData(&ids::of(param), &mut index))
        {
            queue.addPoint(frame as i32, fraction.into(), &mut index);
        }
    }
}
