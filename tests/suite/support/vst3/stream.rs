//! A stream of bytes in memory.

use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;
use std::sync::Mutex;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

pub struct Stream {
    cursor: Mutex<Cursor<Vec<u8>>>,
    /// The most bytes that one call moves.
    limit: usize,
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl Stream {
    pub fn new(bytes: &[u8], limit: usize) -> ComWrapper<Self> {
        ComWrapper::new(Self {
            cursor: Mutex::new(Cursor::new(bytes.into())),
            limit,
        })
    }

    pub fn pointer(stream: &ComWrapper<Self>) -> *mut IBStream {
        stream.as_com_ref().unwrap().as_ptr()
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.cursor.lock().unwrap().get_ref().clone()
    }
}

unsafe fn tell<T>(out: *mut T, value: T) -> tresult {
    if !out.is_null() {
        unsafe { out.write(value) };
    }
    kResultOk
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, count: int32, done: *mut int32) -> tresult {
        unsafe {
            let buffer = slice::from_raw_parts_mut(buffer.cast(), self.limit.min(count as usize));
            tell(
                done,
                self.cursor.lock().unwrap().read(buffer).unwrap() as int32,
            )
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, count: int32, done: *mut int32) -> tresult {
        unsafe {
            let buffer = slice::from_raw_parts(buffer.cast(), self.limit.min(count as usize));
            tell(
                done,
                self.cursor.lock().unwrap().write(buffer).unwrap() as int32,
            )
        }
    }

    unsafe fn seek(&self, place: int64, mode: int32, result: *mut int64) -> tresult {
        let to = [
            SeekFrom::Start(place as u64),
            SeekFrom::Current(place),
            SeekFrom::End(place),
        ][mode as usize];
        unsafe {
            tell(
                result,
                self.cursor.lock().unwrap().seek(to).unwrap() as int64,
            )
        }
    }

    unsafe fn tell(&self, place: *mut int64) -> tresult {
        unsafe { tell(place, self.cursor.lock().unwrap().position() as int64) }
    }
}
