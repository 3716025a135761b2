//! What the plugin tells a CLAP host, besides what nice-plug does.
#![allow(unsafe_code)]

use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_host_state};
use clap_sys::host::clap_host;
use std::ffi::CStr;
use std::ptr::NonNull;

/// The host of one instance, which outlives that instance and its editor.
#[derive(Clone, Copy)]
pub(super) struct Host(pub NonNull<clap_host>);

// SAFETY: CLAP says on which thread each of the host's functions may be called, and so does each method here.
unsafe impl Send for Host {}
// SAFETY: likewise.
unsafe impl Sync for Host {}

impl Host {
    /// # Safety
    /// `T` is the type of the extension `id`.
    pub unsafe fn extension<T>(&self, id: &CStr) -> Option<&T> {
        let host = self.0.as_ptr();
        // SAFETY: the host and its extensions stay valid until the instance is destroyed.
        unsafe {
            (*host).get_extension?(host, id.as_ptr())
                .cast::<T>()
                .as_ref()
        }
    }

    /// Tells the host that there is something to save. For the main thread.
    pub fn mark_changed(&self) {
        // SAFETY: the type goes with the id, and the function takes its own host.
        unsafe {
            let state = self.extension::<clap_host_state>(CLAP_EXT_STATE);
            if let Some(mark_dirty) = state.and_then(|state| state.mark_dirty) {
                mark_dirty(self.0.as_ptr());
            }
        }
    }

    /// Has the host read all values again. For the main thread.
    pub fn announce_values(&self) {
        // SAFETY: as in `mark_changed`.
        unsafe {
            let params = self.extension::<clap_host_params>(CLAP_EXT_PARAMS);
            if let Some(rescan) = params.and_then(|params| params.rescan) {
                rescan(self.0.as_ptr(), CLAP_PARAM_RESCAN_VALUES);
            }
        }
    }

    /// Asks for a call on the main thread. It is fit for the audio thread.
    pub fn request_callback(&self) {
        let host = self.0.as_ptr();
        // SAFETY: the host is valid, and the function takes its own host.
        unsafe {
            if let Some(request) = (*host).request_callback {
                request(host);
            }
        }
    }
}
