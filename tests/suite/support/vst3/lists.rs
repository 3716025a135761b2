//! The lists of one block. Nothing in them allocates or locks while the plugin has them.

use std::cell::{Cell, RefCell};
use std::ptr::null_mut;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

/// The room for what a plugin reports in one block.
const REPORTED_QUEUES: usize = 4;
const REPORTED_POINTS: usize = 64;

pub struct Events {
    pub list: Vec<Event>,
    /// It is called when the plugin looks at the list, and so within `process`.
    pub interruption: Option<Interruption>,
}

pub type Interruption = Box<dyn Fn() + Send>;

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> int32 {
        self.interruption.iter().for_each(|call| call());
        self.list.len() as int32
    }

    unsafe fn getEvent(&self, index: int32, out: *mut Event) -> tresult {
        unsafe { out.write(self.list[index as usize]) };
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kResultFalse
    }
}

struct Queue {
    id: Cell<ParamID>,
    points: RefCell<Vec<(int32, ParamValue)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> int32 {
        self.points.borrow().len() as int32
    }

    unsafe fn getPoint(&self, index: int32, frame: *mut int32, value: *mut ParamValue) -> tresult {
        unsafe { (*frame, *value) = self.points.borrow()[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, frame: int32, value: ParamValue, index: *mut int32) -> tresult {
        unsafe { *index = self.getPointCount() };
        self.points.borrow_mut().push((frame, value));
        kResultOk
    }
}

pub struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    used: Cell<usize>,
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl Changes {
    /// One queue for each id, in the order in which the ids first come.
    pub fn of(points: &[(ParamID, int32, ParamValue)]) -> Self {
        let mut queues: Vec<ComWrapper<Queue>> = Vec::new();
        for &(id, frame, value) in points {
            match queues.iter().find(|queue| queue.id.get() == id) {
                Some(queue) => queue.points.borrow_mut().push((frame, value)),
                None => queues.push(ComWrapper::new(Queue {
                    id: id.into(),
                    points: vec![(frame, value)].into(),
                })),
            }
        }
        Self {
            used: queues.len().into(),
            queues,
        }
    }

    /// Empty, with room for a plugin's reports.
    pub fn for_reports() -> Self {
        let queue = |_| {
            ComWrapper::new(Queue {
                id: kNoParamId.into(),
                points: Vec::with_capacity(REPORTED_POINTS).into(),
            })
        };
        Self {
            queues: (0..REPORTED_QUEUES).map(queue).collect(),
            used: 0.into(),
        }
    }

    pub fn points(&self) -> Vec<(ParamID, int32, ParamValue)> {
        let mut points = Vec::new();
        for queue in &self.queues {
            points.extend(
                queue
                    .points
                    .borrow()
                    .iter()
                    .map(|&(frame, value)| (queue.id.get(), frame, value)),
            );
        }
        points
    }
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> int32 {
        self.used.get() as int32
    }

    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        self.queues
            .get(index as usize)
            .map_or(null_mut(), |queue| queue.as_com_ref().unwrap().as_ptr())
    }

    unsafe fn addParameterData(
        &self,
        id: *const ParamID,
        index: *mut int32,
    ) -> *mut IParamValueQueue {
        let id = unsafe { *id };
        let Some(place) = self
            .queues
            .iter()
            .position(|queue| [id, kNoParamId].contains(&queue.id.get()))
        else {
            return null_mut();
        };
        self.queues[place].id.set(id);
        self.used.set(self.used.get().max(place + 1));
        unsafe {
            *index = place as int32;
            self.getParameterData(place as int32)
        }
    }
}
