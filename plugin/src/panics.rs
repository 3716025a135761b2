//! Keeps a panic from the host. One that reached a system's or a host's callback would abort it.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `call`, and gives `None` if it panics.
pub fn catch<T>(call: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(call)).ok()
}
