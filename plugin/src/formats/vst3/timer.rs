//! A timer on the host's UI thread. Only hosts on X11 have, or need to have, one.

use super::ffi::guard_or;
use std::rc::Rc;
use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::kResultOk;
use vst3::{Class, ComPtr, ComWrapper};

/// Shorter than the editor's frames, so that a drag reaches the host step by step.
const INTERVAL_MS: u64 = 10;

/// It ticks until it is dropped.
pub struct Timer {
    run_loop: ComPtr<IRunLoop>,
    /// Some hosts take no reference of their own.
    handler: ComPtr<ITimerHandler>,
}

struct Handler(Rc<dyn Fn()>);

impl Class for Handler {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Handler {
    unsafe fn onTimer(&self) {
        // The host may close the editor, and so free this handler, from within the tick.
        let tick = self.0.clone();
        guard_or((), || tick());
    }
}

impl Timer {
    pub fn start(run_loop: ComPtr<IRunLoop>, tick: impl Fn() + 'static) -> Option<Self> {
        let handler = ComWrapper::new(Handler(Rc::new(tick))).to_com_ptr::<ITimerHandler>()?;
        // SAFETY: the handler lives until `drop` has withdrawn it.
        let result = unsafe { run_loop.registerTimer(handler.as_ptr(), INTERVAL_MS) };
        (result == kResultOk).then(|| Self { run_loop, handler })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the references keep both objects alive.
        unsafe { self.run_loop.unregisterTimer(self.handler.as_ptr()) };
    }
}
