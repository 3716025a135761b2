//! A timer on the host's UI thread. Only hosts on X11 have, or need to have, one.
//!
//! A run loop offers timers and watches files. DawDreamer accepts a timer and never fires it, so the
//! loop is also given a file that becomes readable at the same pace. Either one is enough.

use super::ffi::guard_or;
use std::cell::Cell;
use std::fs::File;
use std::io::Read;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::kResultOk;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

/// Shorter than the editor's frames, so that a drag reaches the host step by step.
const INTERVAL_MS: u64 = 10;

/// It ticks until it is dropped.
pub struct Timer {
    run_loop: ComPtr<IRunLoop>,
    /// Each is there if the host has accepted it. Some hosts take no reference of their own.
    timer: Option<ComPtr<ITimerHandler>>,
    reader: Option<ComPtr<IEventHandler>>,
}

struct Handler {
    tick: Box<dyn Fn()>,
    /// This very object, without a reference of its own.
    itself: Cell<*mut ITimerHandler>,
    timer_file: Option<File>,
}

impl Class for Handler {
    type Interfaces = (ITimerHandler, IEventHandler);
}

impl Handler {
    fn tick(&self) {
        if let Some(mut timer_file) = self.timer_file.as_ref() {
            // This empties the file. It fails if that was empty already.
            let _ = timer_file.read(&mut [0; size_of::<u64>()]);
        }
        // The host may close the editor from within the tick, and need not hold a reference itself.
        // SAFETY: the pointer is to `self`, which is alive now.
        let _reference = unsafe { ComRef::from_raw(self.itself.get()) }.map(|own| own.to_com_ptr());
        guard_or((), || (self.tick)());
    }
}

impl ITimerHandlerTrait for Handler {
    unsafe fn onTimer(&self) {
        self.tick();
    }
}

impl IEventHandlerTrait for Handler {
    unsafe fn onFDIsSet(&self, _file: FileDescriptor) {
        self.tick();
    }
}

impl Timer {
    pub fn start(run_loop: ComPtr<IRunLoop>, tick: impl Fn() + 'static) -> Option<Self> {
        let (timer_file, descriptor) = timer_file().unzip();
        let handler = ComWrapper::new(Handler {
            tick: Box::new(tick),
            itself: Cell::default(),
            timer_file,
        });
        handler.itself.set(handler.as_com_ref()?.as_ptr());
        let timer = handler.to_com_ptr::<ITimerHandler>().filter(|timer| {
            // SAFETY: the handler lives until `drop` has withdrawn it, and through any tick that is then running.
            unsafe { run_loop.registerTimer(timer.as_ptr(), INTERVAL_MS) == kResultOk }
        });
        let reader = handler.to_com_ptr::<IEventHandler>().filter(|reader| {
            // SAFETY: likewise, and the handler keeps the file open.
            let watch =
                |file| unsafe { run_loop.registerEventHandler(reader.as_ptr(), file) == kResultOk };
            descriptor.is_some_and(watch)
        });
        (timer.is_some() || reader.is_some()).then_some(Self {
            run_loop,
            timer,
            reader,
        })
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the references keep all three objects alive.
        unsafe {
            if let Some(timer) = &self.timer {
                self.run_loop.unregisterTimer(timer.as_ptr());
            }
            if let Some(reader) = &self.reader {
                self.run_loop.unregisterEventHandler(reader.as_ptr());
            }
        }
    }
}

/// A file that becomes readable after every interval and never blocks, and its descriptor.
#[cfg(target_os = "linux")]
fn timer_file() -> Option<(File, FileDescriptor)> {
    use std::os::fd::FromRawFd;
    let interval = libc::timespec {
        tv_sec: 0,
        tv_nsec: INTERVAL_MS as libc::c_long * 1_000_000,
    };
    let pace = libc::itimerspec {
        it_interval: interval,
        it_value: interval,
    };
    // SAFETY: the descriptor is new, so the file is its only owner, and `pace` outlives its call.
    unsafe {
        let descriptor = libc::timerfd_create(
            libc::CLOCK_MONOTONIC,
            libc::TFD_NONBLOCK | libc::TFD_CLOEXEC,
        );
        let file = (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?;
        let is_set = libc::timerfd_settime(descriptor, 0, &pace, std::ptr::null_mut()) == 0;
        is_set.then_some((file, descriptor))
    }
}

#[cfg(not(target_os = "linux"))]
fn timer_file() -> Option<(File, FileDescriptor)> {
    None
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use std::rc::Rc;
    use vst3::Steinberg::tresult;

    /// It takes no references.
    #[derive(Default)]
    struct RunLoop(Cell<(*mut IEventHandler, FileDescriptor)>);

    impl Class for RunLoop {
        type Interfaces = (IRunLoop,);
    }

    impl IRunLoopTrait for RunLoop {
        unsafe fn registerEventHandler(&self, reader: *mut IEventHandler, file: i32) -> tresult {
            self.0.set((reader, file));
            kResultOk
        }
        unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
            kResultOk
        }
        unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
            kResultOk
        }
        unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
            kResultOk
        }
    }

    #[test]
    fn a_handler_outlives_the_tick_that_drops_its_timer() {
        let host = ComWrapper::new(RunLoop::default());
        let timer = Rc::new(Cell::new(None));
        let (own, run_loop) = (timer.clone(), host.clone());
        let was_open = Rc::new(Cell::new(false));
        let is_open = was_open.clone();
        timer.set(Timer::start(host.to_com_ptr().unwrap(), move || {
            own.take();
            is_open.set(unsafe { libc::fcntl(run_loop.0.get().1, libc::F_GETFD) } >= 0);
        }));
        let (reader, file) = host.0.get();
        unsafe { ComRef::from_raw(reader).unwrap().onFDIsSet(file) };
        assert!(was_open.get() && Rc::strong_count(&timer) == 1);
    }
}
