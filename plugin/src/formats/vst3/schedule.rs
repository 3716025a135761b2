//! Puts a block's inputs in the order of their frames.
//!
//! The host gives one queue of points for each parameter, and one list of events. A heap holds the
//! next point of each queue, so that any number of them can be merged without allocating.

use super::ids::{self, CONTROLLER_COUNT, Controller};
use super::lines::Corner;
use super::programs::List;
use dsp_core::Param;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

/// Each parameter has one queue at most, the two for programs too.
const MAX_QUEUES: usize = Param::ALL.len() + CONTROLLER_COUNT + 2;
/// The heap looks this far ahead in the list of events, which some hosts do not sort.
const EVENTS_AHEAD: i32 = 1024;

pub enum Input {
    /// A jump to this fraction of the range.
    Step(Param, f32),
    /// It comes where the line starts: at the corner before, or at the block's first frame.
    Line {
        param: Param,
        start_frame: i32,
        end: Corner,
    },
    /// With its value, from 0 to 1.
    Controller(Controller, f32),
    Program(List, f32),
    Event(Event),
}

/// Within one frame they act in this order, so that a note starts with all that its frame sets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Param,
    Controller,
    Program,
    Event,
}

/// Where one input is to be found. They sort by these fields, from the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    frame: usize,
    kind: Kind,
    /// How many points of its queue came before it in this frame. The queues take turns, which
    /// keeps the controllers of an RPN together, and ahead of those that end it.
    turn: u32,
    /// The place of the queue or of the event in the host's list.
    index: i32,
    point: i32,
    /// The frame of the point itself.
    point_frame: usize,
    /// Where the line to that point starts, if one does.
    line_start: Option<i32>,
}

pub struct Schedule(BinaryHeap<Reverse<Entry>>);

/// The inputs of one block, each with its frame.
pub struct Merged<'a> {
    heap: &'a mut BinaryHeap<Reverse<Entry>>,
    changes: Option<ComRef<'a, IParameterChanges>>,
    events: Option<ComRef<'a, IEventList>>,
    event_count: i32,
    last_frame: usize,
    /// That of the latest input. One that is due earlier comes at this frame.
    frame: usize,
}

impl Schedule {
    pub fn new() -> Self {
        Self(BinaryHeap::with_capacity(
            MAX_QUEUES + EVENTS_AHEAD as usize,
        ))
    }

    /// An input outside the block comes at its nearest frame.
    pub fn merge<'a>(
        &'a mut self,
        changes: Option<ComRef<'a, IParameterChanges>>,
        events: Option<ComRef<'a, IEventList>>,
        frames: usize,
    ) -> Merged<'a> {
        // SAFETY: a `ComRef` leads to a live object.
        let queue_count = changes.map_or(0, |changes| unsafe { changes.getParameterCount() });
        // SAFETY: likewise.
        let event_count = events.map_or(0, |events| unsafe { events.getEventCount() });
        self.0.clear();
        let mut merged = Merged {
            heap: &mut self.0,
            changes,
            events,
            event_count,
            last_frame: frames.saturating_sub(1),
            frame: 0,
        };
        for index in 0..queue_count.min(MAX_QUEUES as i32) {
            merged.add_point(index, None);
        }
        for index in 0..event_count.min(EVENTS_AHEAD) {
            merged.add_event(index);
        }
        merged
    }
}

/// One point of a queue.
struct Point {
    id: ParamID,
    offset: i32,
    value: f32,
}

impl Merged<'_> {
    fn frame_of(&self, offset: i32) -> usize {
        (offset.max(0) as usize).clamp(self.frame, self.last_frame)
    }

    fn point(&self, index: i32, point: i32) -> Option<Point> {
        let mut offset = 0;
        let mut value = 0.0;
        // SAFETY: the list, and the queues in it, are alive during the block.
        unsafe {
            let queue = ComRef::from_raw(self.changes?.getParameterData(index))?;
            let is_there = point < queue.getPointCount()
                && queue.getPoint(point, &mut offset, &mut value) == kResultOk;
            is_there.then(|| Point {
                id: queue.getParameterId(),
                offset,
                value: value as f32,
            })
        }
    }

    fn event(&self, index: i32) -> Option<Event> {
        // SAFETY: an event is plain data, for which zeroes are valid, and the list only fills it.
        unsafe {
            let mut event = std::mem::zeroed();
            let is_there =
                index < self.event_count && self.events?.getEvent(index, &mut event) == kResultOk;
            is_there.then_some(event)
        }
    }

    /// Adds the point of queue `index` that follows `previous`, or else its first.
    fn add_point(&mut self, index: i32, previous: Option<Entry>) {
        let point = previous.map_or(0, |previous| previous.point + 1);
        let Some(found) = self.point(index, point) else {
            return;
        };
        let earliest = previous.map_or(0, |previous| previous.point_frame);
        let point_frame = self.frame_of(found.offset).max(earliest);
        let kind = match found.id {
            id if Controller::with_id(id).is_some() => Kind::Controller,
            id if List::with_id(id).is_some() => Kind::Program,
            _ => Kind::Param,
        };
        // A jump is sent as two points on neighbouring frames. Menus and switches only ever jump.
        let corner_before = previous.map_or(-1, |previous| previous.point_frame as i32);
        let is_line = kind == Kind::Param
            && point_frame as i32 - corner_before > 1
            && ids::param(found.id).is_some_and(|param| !param.spec().is_whole);
        let frame = if is_line { earliest } else { point_frame };
        let turn = previous
            .filter(|previous| previous.frame == frame)
            .map_or(0, |previous| previous.turn + 1);
        self.heap.push(Reverse(Entry {
            frame,
            kind,
            turn,
            index,
            point,
            point_frame,
            line_start: is_line.then_some(corner_before),
        }));
    }

    fn add_event(&mut self, index: i32) {
        if index < self.event_count {
            let offset = self.event(index).map_or(0, |event| event.sampleOffset);
            let frame = self.frame_of(offset);
            self.heap.push(Reverse(Entry {
                frame,
                kind: Kind::Event,
                turn: 0,
                index,
                point: 0,
                point_frame: frame,
                line_start: None,
            }));
        }
    }

    /// Reads the input of `entry`, and puts its successor on the heap in its place.
    fn take(&mut self, entry: Entry) -> Option<Input> {
        if entry.kind == Kind::Event {
            self.add_event(entry.index.saturating_add(EVENTS_AHEAD));
            return self.event(entry.index).map(Input::Event);
        }
        self.add_point(entry.index, Some(entry));
        let point = self
            .point(entry.index, entry.point)
            .filter(|point| point.value.is_finite())?;
        let value = point.value.clamp(0.0, 1.0);
        if let Some(controller) = Controller::with_id(point.id) {
            return Some(Input::Controller(controller, value));
        }
        if let Some(list) = List::with_id(point.id) {
            return Some(Input::Program(list, value));
        }
        let param = ids::param(point.id)?;
        Some(match entry.line_start {
            None => Input::Step(param, value),
            Some(start_frame) => Input::Line {
                param,
                start_frame,
                end: Corner {
                    frame: entry.point_frame as i32,
                    fraction: value,
                },
            },
        })
    }
}

impl Iterator for Merged<'_> {
    type Item = (usize, Input);

    /// It skips what is unreadable or unknown. Each turn of the loop uses up one of the host's inputs.
    fn next(&mut self) -> Option<Self::Item> {
        while let Some(Reverse(entry)) = self.heap.pop() {
            self.frame = entry.frame;
            if let Some(input) = self.take(entry) {
                return Some((entry.frame, input));
            }
        }
        None
    }
}
