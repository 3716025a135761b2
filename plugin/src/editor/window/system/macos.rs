//! macOS.
#![allow(unsafe_code)]

use super::{Patch, Screen};
use anyhow::{Result, bail, ensure};
use baseview::WindowContext;
use baseview::gl::GlContext;
use raw_window_handle::WindowHandle;
use baseview::dpi::{LogicalPosition, NativeSize, PhysicalPosition};
use objc2::rc::{Retained, Weak};
use objc2::{ClassType, MainThreadMarker, sel};
use objc2_app_kit::{NSAutoresizingMaskOptions, NSScreen, NSTextField, NSView};
use objc2_foundation::{NSPoint, NSRect, NSSize, NSString};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::ffi::c_void;

/// `kCGLCPSwapInterval` in `CGLTypes.h`.
const SWAP_INTERVAL: i32 = 222;

/// The monitor with the active window, without its menu bar and Dock. Sizes are in points here.
pub fn screen() -> Option<Screen> {
    let screen = NSScreen::mainScreen(MainThreadMarker::new()?)?;
    let area = screen.visibleFrame().size;
    Some(Screen {
        size: NativeSize::new(area.width, area.height).cast(),
        density: Some(screen.backingScaleFactor()),
    })
}

/// baseview sends this message unasked. Where it is unknown, the exception would end the host.
pub fn check_version() -> Result<()> {
    let has_display_link = NSView::class().responds_to(sel!(displayLinkWithTarget:selector:));
    ensure!(has_display_link, "it needs macOS 14 or later");
    Ok(())
}

/// The window runs on the host's thread, which must not wait for the screen.
///
/// # Safety
/// `context` is current.
pub unsafe fn swap_without_waiting(context: &GlContext) {
    type GetContext = unsafe extern "C" fn() -> *mut c_void;
    type SetParameter = unsafe extern "C" fn(*mut c_void, i32, *const i32) -> i32;
    let get = context.get_proc_address(c"CGLGetCurrentContext");
    let set = context.get_proc_address(c"CGLSetParameter");
    // SAFETY: these are the functions' types in `OpenGL.h`, and null becomes `None`.
    unsafe {
        let get = std::mem::transmute::<*const c_void, Option<GetContext>>(get);
        let set = std::mem::transmute::<*const c_void, Option<SetParameter>>(set);
        if let (Some(get), Some(set)) = (get, set) {
            set(get(), SWAP_INTERVAL, &0);
        }
    }
}

/// The editor's view. AppKit itself stops the frames of a hidden view, and hands keys that the
/// editor ignores up to the host.
pub struct NativeWindow(Weak<NSView>);

impl NativeWindow {
    pub fn new(context: &WindowContext) -> Option<Self> {
        let RawWindowHandle::AppKit(handle) = context.window_handle().ok()?.as_raw() else {
            return None;
        };
        // SAFETY: the handle is that of a live view, and this is the main thread.
        Some(Self(Weak::new(unsafe { handle.ns_view.cast().as_ref() })))
    }

    /// Where the pointer was at the event that is being handled.
    pub fn pointer(&self) -> Option<PhysicalPosition<f64>> {
        let view = self.0.load()?;
        let window = view.window()?;
        let in_window = window.currentEvent()?.locationInWindow();
        let point = view.convertPoint_fromView(in_window, None);
        Some(LogicalPosition::new(point.x, point.y).to_physical(window.backingScaleFactor()))
    }

    pub fn begin_paint(&mut self) -> bool {
        true
    }

    pub fn listen_to_keys(&self, _listens: bool) {}

    pub fn return_focus(&self) {}

    pub fn pass_space(&self, _is_down: bool) {}
}

/// There is none. Every Mac has OpenGL, and a virtual one without it gets a [`Label`].
pub enum Blitter {}

impl Blitter {
    pub fn new(_: &WindowContext) -> Result<Self> {
        bail!("it needs OpenGL 3.2")
    }

    pub fn put(&self, _: &Patch) -> Result<()> {
        match *self {}
    }
}

/// Text in the host's view, in the editor's place. Dropping it takes it away.
pub struct Label(Retained<NSTextField>);

impl Label {
    pub fn new(parent: WindowHandle<'_>, size: NativeSize<u32>, text: &str) -> Option<Self> {
        let RawWindowHandle::AppKit(parent) = parent.as_raw() else {
            return None;
        };
        let text = NSString::from_str(text);
        let label = NSTextField::wrappingLabelWithString(&text, MainThreadMarker::new()?);
        let size = NSSize::new(size.width.into(), size.height.into());
        label.setFrame(NSRect::new(NSPoint::ZERO, size));
        label.setAutoresizingMask(
            NSAutoresizingMaskOptions::ViewWidthSizable
                | NSAutoresizingMaskOptions::ViewHeightSizable,
        );
        label.setDrawsBackground(true);
        // SAFETY: the host's view outlives the editor, and this is the main thread.
        let parent: &NSView = unsafe { parent.ns_view.cast().as_ref() };
        parent.addSubview(&label);
        Some(Self(label))
    }
}

impl Drop for Label {
    fn drop(&mut self) {
        self.0.removeFromSuperview();
    }
}
