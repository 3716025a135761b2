//! The edge between the host's C++ and Rust: panics, results, pointers and text.

use crate::panics::catch;
use std::ffi::c_char;
use vst3::Steinberg::Vst::{String128, TChar};
use vst3::Steinberg::{kInternalError, kInvalidArgument, kResultFalse, kResultTrue, tresult};

/// The most of a host's text that is read.
const MAX_TEXT_UNITS: usize = 128;

/// Runs `call`, and answers a panic with an error code.
pub fn guard(call: impl FnOnce() -> tresult) -> tresult {
    guard_or(kInternalError, call)
}

/// Runs `call`, and answers a panic with `fallback`.
pub fn guard_or<T>(fallback: T, call: impl FnOnce() -> T) -> T {
    catch(call).unwrap_or(fallback)
}

pub fn yes_or_no(is_so: bool) -> tresult {
    if is_so { kResultTrue } else { kResultFalse }
}

/// Writes what `value` gives to `out`. A null `out`, or `None`, is an invalid argument.
///
/// # Safety
/// `out` is null or fit to be written. It need not hold a value yet.
pub unsafe fn answer<T>(out: *mut T, value: impl FnOnce() -> Option<T>) -> tresult {
    if out.is_null() {
        return kInvalidArgument;
    }
    guard(|| match value() {
        Some(value) => {
            // SAFETY: the caller's promise.
            unsafe { out.write_unaligned(value) };
            kResultTrue
        }
        None => kInvalidArgument,
    })
}

/// The item of `items` at a host's `index`, which may be negative.
pub fn at<T>(items: impl IntoIterator<Item = T>, index: i32) -> Option<T> {
    items.into_iter().nth(usize::try_from(index).ok()?)
}

/// Fills an array with as many of `units` as leave room for the zero at the end.
fn terminated<T: Copy + Default, const SIZE: usize>(units: impl Iterator<Item = T>) -> [T; SIZE] {
    let mut text = [T::default(); SIZE];
    for (place, unit) in text[..SIZE - 1].iter_mut().zip(units) {
        *place = unit;
    }
    text
}

pub fn utf8<const SIZE: usize>(text: &str) -> [c_char; SIZE] {
    terminated(text.bytes().map(|byte| byte as c_char))
}

pub fn utf16<const SIZE: usize>(text: &str) -> [TChar; SIZE] {
    terminated(text.encode_utf16())
}

pub fn from_string128(text: &String128) -> String {
    // SAFETY: the array is as long as the most that is read.
    unsafe { read_utf16(text.as_ptr()) }.unwrap_or_default()
}

/// # Safety
/// `text` is null, ends in a zero, or has 128 units.
pub unsafe fn read_utf16(text: *const TChar) -> Option<String> {
    if text.is_null() {
        return None;
    }
    // SAFETY: the caller's promise. Reading stops at the zero.
    let units = (0..MAX_TEXT_UNITS).map(|index| unsafe { text.add(index).read() });
    String::from_utf16(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_code() {
        assert_eq!(guard(|| panic!("a bug")), kInternalError);
        let mut out = 7;
        // SAFETY: it points to a live number.
        let result = unsafe { answer(&raw mut out, || panic!("a bug")) };
        assert_eq!((result, out), (kInternalError, 7));
    }

    #[test]
    fn long_text_is_cut_and_still_ends_in_a_zero() {
        assert_eq!(utf16::<4>("strings"), [115, 116, 114, 0]);
        assert_eq!(from_string128(&[65; 128]), "A".repeat(128));
    }
}
