//! The C strings by which hosts name things.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char};

/// Whether `text` is there, and the same as `expected`.
///
/// # Safety
/// `text` is null or ends in a zero.
pub unsafe fn is_text(text: *const c_char, expected: &CStr) -> bool {
    // SAFETY: the caller's promise.
    !text.is_null() && unsafe { CStr::from_ptr(text) } == expected
}

/// # Safety
/// `text` is null or ends in a zero.
pub unsafe fn read_text(text: *const c_char) -> Option<String> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| {
        unsafe { CStr::from_ptr(text) }
            .to_string_lossy()
            .into_owned()
    })
}

/// A zero within `text` becomes a space.
pub fn to_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}
