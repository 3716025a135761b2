//! A client of MTS-ESP, by which one plugin in a project tunes all others.
//!
//! The master's maker installs a small library, whose tables all plugins in a process share.
#![allow(unsafe_code)]

use super::KEYS;
use crate::midi::CHANNELS;
use dsp_core::Note;
use libloading::Library;
use std::ffi::{c_char, c_schar};
use std::path::PathBuf;
use std::sync::LazyLock;

/// It is never unloaded, so its functions stay valid.
static INSTALLED: LazyLock<Option<(Library, Functions)>> = LazyLock::new(|| {
    let path = installed_path().filter(|path| path.is_file())?;
    // SAFETY: the file at this path is MTS-ESP's library, whose start-up only clears its tables.
    let library = unsafe { Library::new(path) }.ok()?;
    // SAFETY: likewise, so its functions have these types.
    let functions = unsafe { Functions::find(&library) }?;
    Some((library, functions))
});

fn installed_path() -> Option<PathBuf> {
    if cfg!(windows) {
        let common = std::env::var_os("CommonProgramFiles")?;
        Some(PathBuf::from(common).join("MTS-ESP").join("LIBMTS.dll"))
    } else if cfg!(target_os = "macos") {
        Some("/Library/Application Support/MTS-ESP/libMTS.dylib".into())
    } else {
        Some("/usr/local/lib/libMTS.so".into())
    }
}

/// A table has a frequency for each key, and lives as long as the library.
#[derive(Clone, Copy)]
struct Functions {
    register: extern "C" fn(),
    deregister: extern "C" fn(),
    has_master: extern "C" fn() -> bool,
    table: extern "C" fn() -> *const f64,
    is_filtered: extern "C" fn(c_char, c_schar) -> bool,
    /// The first versions lack them.
    by_channel: Option<ByChannel>,
}

#[derive(Clone, Copy)]
struct ByChannel {
    is_used: extern "C" fn(c_schar) -> bool,
    table: extern "C" fn(c_schar) -> *const f64,
    is_filtered: extern "C" fn(c_char, c_schar) -> bool,
}

impl Functions {
    /// # Safety
    /// `library` is MTS-ESP's, and outlives the result.
    unsafe fn find(library: &Library) -> Option<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let by_channel = || {
                Some(ByChannel {
                    is_used: *library.get(b"MTS_UseMultiChannelTuning").ok()?,
                    table: *library.get(b"MTS_GetMultiChannelTuningTable").ok()?,
                    is_filtered: *library.get(b"MTS_ShouldFilterNoteMultiChannel").ok()?,
                })
            };
            Some(Self {
                register: *library.get(b"MTS_RegisterClient").ok()?,
                deregister: *library.get(b"MTS_DeregisterClient").ok()?,
                has_master: *library.get(b"MTS_HasMaster").ok()?,
                table: *library.get(b"MTS_GetTuningTable").ok()?,
                is_filtered: *library.get(b"MTS_ShouldFilterNote").ok()?,
                by_channel: by_channel(),
            })
        }
    }
}

/// Its methods are fit for the audio thread, but for [`connect`](Self::connect) and `drop`.
pub struct Client(Functions);

impl Client {
    /// There is none unless the library is installed.
    pub fn connect() -> Option<Self> {
        INSTALLED
            .as_ref()
            .map(|&(_, functions)| Self::of(functions))
    }

    fn of(functions: Functions) -> Self {
        (functions.register)();
        Self(functions)
    }

    pub fn has_master(&self) -> bool {
        (self.0.has_master)()
    }

    /// The frequency that the master gives to `note`; `None` if it is to be silent.
    pub fn hz(&self, note: Note) -> Option<f64> {
        let key = usize::from(note.key) % KEYS;
        let channel = (note.channel % CHANNELS) as c_schar;
        let (table, is_filtered) = match self.0.by_channel {
            Some(own) if (own.is_used)(channel) => ((own.table)(channel), own.is_filtered),
            _ => ((self.0.table)(), self.0.is_filtered),
        };
        if table.is_null() || is_filtered(key as c_char, channel) {
            return None;
        }
        // SAFETY: the key is within the table. The master may write it at any time, from any thread.
        let hz = unsafe { table.add(key).read_volatile() };
        (hz.is_finite() && hz > 0.0).then_some(hz)
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        (self.0.deregister)();
    }
}

/// A master for one test's thread.
#[cfg(test)]
pub mod mock {
    use super::*;
    use std::cell::Cell;

    thread_local! {
        pub static IS_RUNNING: Cell<bool> = const { Cell::new(true) };
        pub static TABLE: Cell<[f64; KEYS]> = const { Cell::new([0.0; KEYS]) };
    }
    pub const FILTERED_KEY: u8 = 61;

    pub fn client() -> Client {
        extern "C" fn nothing() {}
        extern "C" fn has_master() -> bool {
            IS_RUNNING.get()
        }
        extern "C" fn table() -> *const f64 {
            TABLE.with(Cell::as_ptr).cast()
        }
        extern "C" fn is_filtered(key: c_char, _: c_schar) -> bool {
            key == FILTERED_KEY as c_char
        }
        Client::of(Functions {
            register: nothing,
            deregister: nothing,
            has_master,
            table,
            is_filtered,
            by_channel: None,
        })
    }
}
