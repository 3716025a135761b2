//! The C strings by which hosts name things.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};

/// Whether `text` is there, and the same as `expected`.
///
/// # Safety
/// `text` is null or ends in a zero.
pub unsafe fn is_text(text: *const c_char, expected: &CStr) -> bool {
    // SAFETY: the caller's promise.
    !text.is_null() && unsafe { CStr::from_ptr(text) } == expected
}
