//! Windows.
#![allow(unsafe_code)]

use super::{Patch, Screen};
use anyhow::{Context, Result};
use baseview::WindowContext;
use baseview::gl::GlContext;
use std::ffi::c_void;
use baseview::dpi::{NativeSize, PhysicalPosition};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::num::NonZeroIsize;
use std::ptr;
use windows_sys::Win32::Foundation::{HWND, POINT};
use windows_sys::Win32::Graphics::Gdi::{
    BITMAPINFO, BITMAPINFOHEADER, DIB_RGB_COLORS, ScreenToClient, SetDIBitsToDevice, GetDC, GetDeviceCaps, GetMonitorInfoW, LOGPIXELSX, MONITOR_DEFAULTTONEAREST, MONITORINFO,
    MonitorFromPoint, ReleaseDC,
};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, SetFocus, VK_SPACE};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetCursorPos, GetParent, IsWindowVisible, PostMessageW, WM_KEYDOWN, WM_KEYUP,
};

/// The system's dots in an inch at a density of 1.
const USUAL_DPI: f64 = 96.0;

/// The monitor under the pointer, without its taskbar.
pub fn screen() -> Option<Screen> {
    let mut pointer = POINT::default();
    let mut monitor = MONITORINFO {
        cbSize: size_of::<MONITORINFO>() as u32,
        ..MONITORINFO::default()
    };
    // SAFETY: each call only fills the struct that it is given, and the screen's device context is
    // released again.
    let dpi = unsafe {
        GetCursorPos(&mut pointer);
        if GetMonitorInfoW(
            MonitorFromPoint(pointer, MONITOR_DEFAULTTONEAREST),
            &mut monitor,
        ) == 0
        {
            return None;
        }
        let device = GetDC(ptr::null_mut());
        let dpi = GetDeviceCaps(device, LOGPIXELSX as i32);
        ReleaseDC(ptr::null_mut(), device);
        dpi
    };
    let area = monitor.rcWork;
    Some(Screen {
        size: NativeSize::new(
            area.right.abs_diff(area.left),
            area.bottom.abs_diff(area.top),
        ),
        density: (dpi > 0).then(|| f64::from(dpi) / USUAL_DPI),
    })
}

/// The window runs on the host's thread, which must not wait for the screen. By default it would.
///
/// # Safety
/// `context` is current.
pub unsafe fn swap_without_waiting(context: &GlContext) {
    type SetInterval = unsafe extern "system" fn(i32) -> i32;
    let set = context.get_proc_address(c"wglSwapIntervalEXT");
    // SAFETY: this is the function's type in WGL_EXT_swap_control, and null becomes `None`.
    unsafe {
        if let Some(set) = std::mem::transmute::<*const c_void, Option<SetInterval>>(set) {
            set(0);
        }
    }
}

/// The editor's window.
pub struct NativeWindow(NonZeroIsize);

impl NativeWindow {
    pub fn new(context: &WindowContext) -> Option<Self> {
        match context.window_handle().ok()?.as_raw() {
            RawWindowHandle::Win32(handle) => Some(Self(handle.hwnd)),
            _ => None,
        }
    }

    pub fn pointer(&self) -> Option<PhysicalPosition<f64>> {
        let mut at = POINT::default();
        // SAFETY: each call only fills the point, and the system checks a window's handle itself.
        let is_known =
            unsafe { GetCursorPos(&mut at) != 0 && ScreenToClient(self.handle(), &mut at) != 0 };
        is_known.then(|| PhysicalPosition::new(at.x, at.y).cast())
    }

    /// Before each picture. Returns whether the window and all that hold it are on the screen.
    pub fn begin_paint(&mut self) -> bool {
        // SAFETY: the system checks a window's handle itself.
        unsafe { IsWindowVisible(self.handle()) != 0 }
    }

    /// Keystrokes follow the focus alone.
    pub fn listen_to_keys(&self, _listens: bool) {}

    /// Gives the focus to the host's window, if the editor has it.
    pub fn return_focus(&self) {
        // SAFETY: the system checks a window's handle itself, and this is the window's thread.
        unsafe {
            let parent = GetParent(self.handle());
            if GetFocus() == self.handle() && !parent.is_null() {
                SetFocus(parent);
            }
        }
    }

    /// Hands the space bar on to the host's window.
    pub fn pass_space(&self, is_down: bool) {
        // One stroke of the key with scan code 0x39; and for its release, that it was down and goes up.
        let (message, flags) = match is_down {
            true => (WM_KEYDOWN, 0x0039_0001_u32),
            false => (WM_KEYUP, 0xC039_0001),
        };
        // SAFETY: the system checks a window's handle itself.
        unsafe {
            let parent = GetParent(self.handle());
            if !parent.is_null() {
                PostMessageW(parent, message, usize::from(VK_SPACE), flags as isize);
            }
        }
    }

    fn handle(&self) -> HWND {
        self.0.get() as HWND
    }
}

/// Puts pixels into the editor's window with GDI.
pub struct Blitter(NativeWindow);

impl Blitter {
    pub fn new(context: &WindowContext) -> Result<Self> {
        let window = NativeWindow::new(context).context("the window is not one of Windows")?;
        Ok(Self(window))
    }

    /// It does nothing while there is no screen, as on a remote desktop that is minimised.
    pub fn put(&self, patch: &Patch) -> Result<()> {
        let height = patch.pixels.len() / patch.width;
        let format = BITMAPINFO {
            bmiHeader: BITMAPINFOHEADER {
                biSize: size_of::<BITMAPINFOHEADER>() as u32,
                biWidth: patch.width as i32,
                // The top row comes first.
                biHeight: -(height as i32),
                biPlanes: 1,
                biBitCount: u32::BITS as u16,
                ..BITMAPINFOHEADER::default()
            },
            ..BITMAPINFO::default()
        };
        let (source_left, source_top, first_row) = (0, 0, 0);
        // SAFETY: `format` describes the pixels, and the device context is released again.
        unsafe {
            let device = GetDC(self.0.handle());
            SetDIBitsToDevice(
                device,
                patch.left as i32,
                patch.top as i32,
                patch.width as u32,
                height as u32,
                source_left,
                source_top,
                first_row,
                height as u32,
                patch.pixels.as_ptr().cast(),
                &format,
                DIB_RGB_COLORS,
            );
            ReleaseDC(self.0.handle(), device);
        }
        Ok(())
    }
}
