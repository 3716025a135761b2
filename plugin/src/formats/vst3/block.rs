//! One block: each of the host's inputs at its own frame, and the sound between them.

use super::events;
use super::ids;
use super::schedule::{Input, Schedule};
use crate::processor::{Output, Processor};
use dsp_core::Param;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;

/// All that belongs to the audio thread.
pub struct Renderer {
    pub processor: Processor,
    schedule: Schedule,
}

impl Renderer {
    pub fn new(processor: Processor) -> Self {
        Self {
            processor,
            schedule: Schedule::new(),
        }
    }

    /// A block of no frames takes its inputs like any other.
    ///
    /// # Safety
    /// Each list in `data` is null or valid.
    pub unsafe fn render(&mut self, data: &ProcessData, output: &mut Output) {
        // SAFETY: the caller's promise.
        let changes = unsafe { ComRef::from_raw(data.inputParameterChanges) };
        // SAFETY: likewise.
        let events = unsafe { ComRef::from_raw(data.inputEvents) };
        // SAFETY: likewise.
        let reports = unsafe { ComRef::from_raw(data.outputParameterChanges) };

        let processor = &mut self.processor;
        processor.begin_block();
        let mut done = 0;
        for (frame, input) in self.schedule.merge(changes, events, output.frames()) {
            processor.render(output, done..frame);
            done = frame;
            match input {
                Input::Param(param, fraction) => processor.move_param(param, fraction),
                Input::Controller(controller, value) => {
                    let learned = processor.take(controller.message(value), 0.0);
                    if let (Some(number), Some(reports)) = (learned, reports) {
                        let shared = &processor.shared;
                        for param in shared.learn.moved_by(number) {
                            report(reports, frame, param, shared.params.fraction(param));
                        }
                    }
                }
                Input::Event(event) => {
                    // SAFETY: the event is from the host's list, which is valid.
                    if let Some(message) = unsafe { events::message(&event) } {
                        processor.take(message, events::detune_st(&event));
                    }
                }
            }
        }
        processor.render(output, done..output.frames());
    }
}

/// Tells the host of a value that a learned controller has moved.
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
