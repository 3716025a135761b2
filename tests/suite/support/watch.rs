//! Catches what an audio thread must not do, even inside a loaded library.
//!
//! - Allocation: this program's `malloc` and its like stand in for the C library's.
//! - Locks: so do its `pthread_mutex_lock` and its like. A lock of Rust's own is a bare atomic
//!   until it is contended, and then a system call.
//! - System calls: Linux hands each one to a signal handler, by "syscall user dispatch".
#![allow(unsafe_code)]

use libc::{c_int, c_void, pthread_mutex_t, pthread_rwlock_t, siginfo_t, size_t, ucontext_t};
use std::cell::Cell;
use std::ffi::CStr;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// From `linux/prctl.h`.
const PR_SET_SYSCALL_USER_DISPATCH: c_int = 59;
const DISPATCH_OFF: usize = 0;
const DISPATCH_ON: usize = 1;
const ALLOW: u8 = 0;
const BLOCK: u8 = 1;
/// The length of the `syscall` instruction.
const SYSCALL_BYTES: i64 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offences {
    pub allocations: usize,
    pub locks: usize,
    /// The number of the first one. The watch for them ends there.
    pub system_call: Option<i64>,
}

thread_local! {
    /// `None` while this thread is not watched.
    static OFFENCES: Cell<Option<Offences>> = const { Cell::new(None) };
    /// The kernel reads it at each system call.
    static SELECTOR: Cell<u8> = const { Cell::new(ALLOW) };
}

/// Runs `call` on this thread, and tells what it did.
pub fn watch<T>(call: impl FnOnce() -> T) -> (T, Offences) {
    let selector = SELECTOR.with(Cell::as_ptr);
    // SAFETY: the handler has the signature that SA_SIGINFO asks for, and the selector lives as
    // long as the thread.
    let result = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = on_system_call as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGSYS, &action, std::ptr::null_mut());
        let is_on = libc::prctl(
            PR_SET_SYSCALL_USER_DISPATCH,
            DISPATCH_ON,
            0usize,
            0usize,
            selector,
        ) == 0;
        assert!(
            is_on,
            "the watch for system calls needs Linux 5.11 or later"
        );
        OFFENCES.set(Some(Offences::default()));
        selector.write_volatile(BLOCK);
        let result = call();
        selector.write_volatile(ALLOW);
        libc::prctl(
            PR_SET_SYSCALL_USER_DISPATCH,
            DISPATCH_OFF,
            0usize,
            0usize,
            0usize,
        );
        result
    };
    (result, OFFENCES.take().unwrap())
}

fn record(add: impl FnOnce(&mut Offences)) {
    if let Some(mut offences) = OFFENCES.get() {
        add(&mut offences);
        OFFENCES.set(Some(offences));
    }
}

/// Notes the call, and then has it made after all.
extern "C" fn on_system_call(_: c_int, _: *mut siginfo_t, context: *mut c_void) {
    SELECTOR.set(ALLOW);
    // SAFETY: the kernel gives the registers as they were at the call, which it has not made.
    let registers = unsafe { &mut (*context.cast::<ucontext_t>()).uc_mcontext.gregs };
    record(|offences| offences.system_call = Some(registers[libc::REG_RAX as usize]));
    registers[libc::REG_RIP as usize] -= SYSCALL_BYTES;
}

/// Defines a function of the allocator that counts, and then calls glibc's by its second name.
macro_rules! counted_allocator {
    ($name:ident, $real:ident, ($($argument:ident: $kind:ty),*) -> $result:ty) => {
        unsafe extern "C" {
            fn $real($($argument: $kind),*) -> $result;
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $kind),*) -> $result {
            record(|offences| offences.allocations += 1);
            // SAFETY: these are the caller's own arguments for that function.
            unsafe { $real($($argument),*) }
        }
    };
}

counted_allocator!(malloc, __libc_malloc, (size: size_t) -> *mut c_void);
counted_allocator!(calloc, __libc_calloc, (count: size_t, size: size_t) -> *mut c_void);
counted_allocator!(realloc, __libc_realloc, (old: *mut c_void, size: size_t) -> *mut c_void);
counted_allocator!(memalign, __libc_memalign, (alignment: size_t, size: size_t) -> *mut c_void);
counted_allocator!(free, __libc_free, (old: *mut c_void) -> ());

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(
    out: *mut *mut c_void,
    alignment: size_t,
    size: size_t,
) -> c_int {
    // SAFETY: the caller gives a place for the pointer.
    unsafe {
        *out = memalign(alignment, size);
        if (*out).is_null() { libc::ENOMEM } else { 0 }
    }
}

/// Defines a function that counts, and then calls the C library's of the same name.
macro_rules! counted_lock {
    ($name:ident, $symbol:expr, $lock:ty) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(lock: *mut $lock) -> c_int {
            static REAL: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());
            record(|offences| offences.locks += 1);
            // SAFETY: the symbol is that function, and this is the caller's own argument for it.
            unsafe {
                let real: unsafe extern "C" fn(*mut $lock) -> c_int =
                    std::mem::transmute(next_symbol(&REAL, $symbol));
                real(lock)
            }
        }
    };
}

fn next_symbol(cache: &AtomicPtr<c_void>, name: &CStr) -> *mut c_void {
    if cache.load(Relaxed).is_null() {
        // SAFETY: the name is a C string.
        cache.store(
            unsafe { libc::dlsym(libc::RTLD_NEXT, name.as_ptr()) },
            Relaxed,
        );
    }
    cache.load(Relaxed)
}

counted_lock!(pthread_mutex_lock, c"pthread_mutex_lock", pthread_mutex_t);
counted_lock!(
    pthread_rwlock_rdlock,
    c"pthread_rwlock_rdlock",
    pthread_rwlock_t
);
counted_lock!(
    pthread_rwlock_wrlock,
    c"pthread_rwlock_wrlock",
    pthread_rwlock_t
);

#[test]
fn the_watch_sees_each_kind_of_offence() {
    use std::hint::black_box;
    use std::sync::{Barrier, Mutex};
    assert_eq!(watch(|| black_box(2) + 2), (4, Offences::default()));
    assert_eq!(watch(|| drop(black_box(Box::new(1)))).1.allocations, 2);
    assert_eq!(
        watch(std::process::id),
        (
            std::process::id(),
            Offences {
                system_call: Some(libc::SYS_getpid),
                ..Offences::default()
            }
        )
    );

    let mut mutex = libc::PTHREAD_MUTEX_INITIALIZER;
    // SAFETY: the mutex is initialised.
    assert_eq!(
        watch(|| unsafe { libc::pthread_mutex_lock(&mut mutex) })
            .1
            .locks,
        1
    );

    let contended = Mutex::new(());
    let is_locked = Barrier::new(2);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let _held = contended.lock();
            is_locked.wait();
            std::thread::sleep(std::time::Duration::from_secs(1));
        });
        is_locked.wait();
        assert_eq!(
            watch(|| drop(contended.lock())).1.system_call,
            Some(libc::SYS_futex)
        );
    });
}
