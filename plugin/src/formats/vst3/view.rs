//! The editor as the host's `IPlugView`. The specification has all of it called on the UI thread.

use super::embedding::{Embedding, rect};
use super::ffi::{answer, guard, guard_or, yes_or_no};
use super::host::Host;
use super::keys;
use crate::editor::Opener;
use crate::formats::c_text::is_text;
use baseview::dpi::NativeSize;
use keyboard_types::KeyState;
use raw_window_handle::{
    AppKitWindowHandle, RawWindowHandle, Win32WindowHandle, WindowHandle, XcbWindowHandle,
};
use std::ffi::{CStr, c_void};
use std::ptr::{self, NonNull};
use std::rc::Rc;
use std::sync::Arc;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

/// The kind of window that this system has.
const PLATFORM: &CStr = cfg_select! {
    windows => c"HWND",
    target_os = "macos" => c"NSView",
    _ => c"X11EmbedWindowID",
};
/// No screen is wider or higher, and no texture can be.
const MAX_PIXELS: u32 = 16_384;

struct View(Rc<Embedding>);

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

pub fn create(opener: Arc<Opener>, host: Arc<Host>) -> Option<ComPtr<IPlugView>> {
    let embedding = Embedding::new(opener, host);
    let view = ComWrapper::new(View(embedding.clone())).to_com_ptr::<IPlugView>()?;
    // SAFETY: the view withdraws the pointer when it is dropped.
    unsafe { embedding.set_view(view.as_ptr()) };
    Some(view)
}

impl View {
    /// Some hosts keep the keyboard's focus, and offer each key before they use it themselves.
    fn offer_key(&self, state: KeyState, letter: char16, code: int16, modifiers: int16) -> tresult {
        guard(|| {
            let event = keys::event(state, letter, code, modifiers);
            yes_or_no(event.is_some_and(|event| self.0.offer_key(event)))
        })
    }
}

impl Drop for View {
    /// Some hosts release a view without removing it first.
    fn drop(&mut self) {
        // SAFETY: null is always allowed.
        unsafe { self.0.set_view(ptr::null_mut()) };
        guard_or((), || self.0.close());
    }
}

fn parent_window(parent: NonNull<c_void>) -> Option<RawWindowHandle> {
    if cfg!(target_os = "macos") {
        return Some(AppKitWindowHandle::new(parent).into());
    }
    // Elsewhere the pointer only carries a number.
    let number = parent.expose_provenance();
    if cfg!(windows) {
        Some(Win32WindowHandle::new(number.cast_signed()).into())
    } else {
        Some(XcbWindowHandle::new(number.try_into().ok()?).into())
    }
}

/// The size of `rect`. One that is inside out has none.
fn size_of_rect(rect: &ViewRect) -> NativeSize<u32> {
    let span = |from: i32, to: i32| to.saturating_sub(from).max(0) as u32;
    NativeSize::new(span(rect.left, rect.right), span(rect.top, rect.bottom))
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: the host's promise.
        yes_or_no(unsafe { is_text(platform, PLATFORM) })
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: the host's promise.
        let is_supported = unsafe { is_text(platform, PLATFORM) };
        match NonNull::new(parent).and_then(parent_window) {
            Some(parent) if is_supported => {
                // SAFETY: the host keeps its window until it has removed the view.
                let parent = unsafe { WindowHandle::borrow_raw(parent) };
                guard(|| yes_or_no(self.0.open(parent)))
            }
            _ => kInvalidArgument,
        }
    }

    unsafe fn removed(&self) -> tresult {
        guard(|| {
            self.0.close();
            kResultOk
        })
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host's promise. The new reference keeps it alive.
        let frame = unsafe { ComRef::from_raw(frame) };
        guard(|| {
            self.0.set_frame(frame.map(|frame| frame.to_com_ptr()));
            kResultOk
        })
    }

    unsafe fn getSize(&self, out: *mut ViewRect) -> tresult {
        // SAFETY: the host's promise.
        unsafe { answer(out, || Some(rect(self.0.opener.size()))) }
    }

    unsafe fn onSize(&self, new: *mut ViewRect) -> tresult {
        let is_possible = |size: &NativeSize<u32>| {
            [size.width, size.height]
                .iter()
                .all(|side| (1..=MAX_PIXELS).contains(side))
        };
        // SAFETY: the host's promise.
        match unsafe { new.as_ref() }
            .map(size_of_rect)
            .filter(is_possible)
        {
            Some(size) => guard(|| yes_or_no(self.0.resize(size))),
            None => kInvalidArgument,
        }
    }

    unsafe fn canResize(&self) -> tresult {
        yes_or_no(self.0.can_resize())
    }

    unsafe fn checkSizeConstraint(&self, proposed: *mut ViewRect) -> tresult {
        // SAFETY: the host's promise.
        let Some(proposed) = (unsafe { proposed.as_mut() }) else {
            return kInvalidArgument;
        };
        guard(|| {
            let size = self.0.opener.constrain(size_of_rect(proposed));
            proposed.right = proposed.left.saturating_add_unsigned(size.width);
            proposed.bottom = proposed.top.saturating_add_unsigned(size.height);
            kResultTrue
        })
    }

    /// The window gets the mouse from the system, so what comes here is the host's.
    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, letter: char16, code: int16, modifiers: int16) -> tresult {
        self.offer_key(KeyState::Down, letter, code, modifiers)
    }

    unsafe fn onKeyUp(&self, letter: char16, code: int16, modifiers: int16) -> tresult {
        self.offer_key(KeyState::Up, letter, code, modifiers)
    }

    unsafe fn onFocus(&self, _has_focus: TBool) -> tresult {
        kResultOk
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, density: f32) -> tresult {
        if !density.is_finite() || density <= 0.0 {
            return kInvalidArgument;
        }
        // There the system does the scaling, and sizes are in points.
        if cfg!(target_os = "macos") {
            return kResultFalse;
        }
        guard(|| {
            self.0.suggest_density(density.into());
            kResultOk
        })
    }
}
