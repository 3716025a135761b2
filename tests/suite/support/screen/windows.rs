//! A host's window on Windows. Input goes through the system, as from real devices.
#![allow(unsafe_code)]

use super::{Button, Key, Screen};
use std::ffi::c_void;
use std::ptr::{null, null_mut};
use std::sync::{Mutex, PoisonError};
use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::*;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

/// So that an editor that paints without pause cannot hold the host for ever.
const MESSAGES_AT_ONCE: usize = 20;

/// Runs `test` while no other has the screen, with empty folders for presets and settings.
pub fn on_screen(_: Screen, test: impl FnOnce()) {
    static SCREEN: Mutex<()> = Mutex::new(());
    let _turn = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    let home = tempfile::tempdir().unwrap();
    for name in ["TAUTLINE_PRESETS", "TAUTLINE_SETTINGS"] {
        // SAFETY: on Windows, any thread may change the environment.
        unsafe { std::env::set_var(name, home.path()) };
    }
    test();
}

pub struct HostWindow {
    window: HWND,
    /// How often the host has had the space bar.
    pub spaces: usize,
    /// How many frames the editor has been asked for.
    pub frames: usize,
    /// A held key repeats. Wine forgets one that does not, when the focus moves.
    holds_shift: bool,
}

impl HostWindow {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let class = WNDCLASSW {
            lpfnWndProc: Some(DefWindowProcW),
            lpszClassName: w!("Host"),
            ..Default::default()
        };
        let window = unsafe {
            // From the second time on, the class is there already.
            RegisterClassW(&class);
            let style = WS_POPUP | WS_CLIPCHILDREN;
            let name = class.lpszClassName;
            CreateWindowExW(
                0,
                name,
                name,
                style,
                0,
                0,
                width as i32,
                height as i32,
                null_mut(),
                null_mut(),
                null_mut(),
                null(),
            )
        };
        assert!(!window.is_null());
        let mut made = Self {
            window,
            spaces: 0,
            frames: 0,
            holds_shift: false,
        };
        made.set_visible(true);
        made
    }

    pub fn handle(&self) -> *mut c_void {
        self.window
    }

    pub fn set_visible(&mut self, is_visible: bool) {
        unsafe {
            ShowWindow(self.window, if is_visible { SW_SHOW } else { SW_HIDE });
            if is_visible {
                SetForegroundWindow(self.window);
            }
        }
    }

    pub fn resize(&mut self, [width, height]: [u32; 2]) {
        unsafe { MoveWindow(self.window, 0, 0, width as i32, height as i32, 1) };
    }

    fn editor(&self) -> HWND {
        unsafe { GetWindow(self.window, GW_CHILD) }
    }

    pub fn editor_size(&self) -> [u32; 2] {
        let mut rect = RECT::default();
        unsafe { GetClientRect(self.editor(), &mut rect) };
        [rect.right as u32, rect.bottom as u32]
    }

    /// Red, green and blue of each pixel in a `row` of the editor, as the screen shows it.
    pub fn row(&self, row: u32) -> Vec<[u8; 3]> {
        let width = self.editor_size()[0] as i32;
        unsafe {
            let screen = GetDC(null_mut());
            let copy = CreateCompatibleDC(screen);
            let bitmap = CreateCompatibleBitmap(screen, width, 1);
            SelectObject(copy, bitmap);
            BitBlt(copy, 0, 0, width, 1, screen, 0, row as i32, SRCCOPY);
            let pixel = |column| GetPixel(copy, column, 0).to_le_bytes()[..3].try_into().unwrap();
            let pixels = (0..width).map(pixel).collect();
            DeleteDC(copy);
            DeleteObject(bitmap);
            ReleaseDC(null_mut(), screen);
            pixels
        }
    }

    /// Clicks, when the editor's last news of the pointer is that it has left.
    pub fn click_unannounced(&mut self) {
        const WM_MOUSELEAVE: u32 = 0x02a3;
        for message in [WM_MOUSELEAVE, WM_LBUTTONDOWN, WM_LBUTTONUP] {
            unsafe { SendMessageW(self.editor(), message, 0, 0) };
        }
    }

    /// How many of the screen's frames the editor's window waits for, each time that it shows one.
    pub fn swap_interval(&self) -> i32 {
        unsafe {
            let device = GetDC(self.editor());
            let context = wglCreateContext(device);
            assert!(wglMakeCurrent(device, context) != 0);
            let get = wglGetProcAddress(c"wglGetSwapIntervalEXT".as_ptr().cast()).unwrap();
            let interval = get() as i32;
            wglMakeCurrent(null_mut(), null_mut());
            wglDeleteContext(context);
            interval
        }
    }

    /// The editor's messages pass through this thread anyway.
    pub fn watch_editor(&mut self) {}

    /// Takes the messages that wait.
    pub fn pump(&mut self) {
        let mut message = MSG::default();
        for _ in 0..MESSAGES_AT_ONCE {
            if unsafe { PeekMessageW(&mut message, null_mut(), 0, 0, PM_REMOVE) } == 0 {
                break;
            }
            let is_editors = message.hwnd == self.editor();
            match message.message {
                WM_KEYDOWN if !is_editors && message.wParam == usize::from(VK_SPACE) => {
                    self.spaces += 1
                }
                WM_PAINT if is_editors => self.frames += 1,
                _ => {}
            }
            unsafe {
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
    }

    /// The window is at the screen's corner.
    pub fn point(&mut self, [x, y]: [i16; 2]) {
        if self.holds_shift {
            self.key(Key::Shift, true);
        }
        unsafe { SetCursorPos(x.into(), y.into()) };
    }

    pub fn button(&mut self, button: Button, is_down: bool) {
        let flags = match (button, is_down) {
            (Button::Left, true) => MOUSEEVENTF_LEFTDOWN,
            (Button::Left, false) => MOUSEEVENTF_LEFTUP,
            (Button::Right, true) => MOUSEEVENTF_RIGHTDOWN,
            (Button::Right, false) => MOUSEEVENTF_RIGHTUP,
        };
        unsafe { mouse_event(flags, 0, 0, 0, 0) };
    }

    pub fn key(&mut self, key: Key, is_down: bool) {
        let code = match key {
            Key::Space => VK_SPACE,
            Key::Enter => VK_RETURN,
            Key::Shift => VK_SHIFT,
            Key::Three => VK_3,
        };
        self.holds_shift = is_down && code == VK_SHIFT;
        unsafe {
            let scan_code = MapVirtualKeyW(code.into(), MAPVK_VK_TO_VSC);
            keybd_event(
                code as u8,
                scan_code as u8,
                if is_down { 0 } else { KEYEVENTF_KEYUP },
                0,
            );
        }
    }
}

impl Drop for HostWindow {
    fn drop(&mut self) {
        unsafe { DestroyWindow(self.window) };
    }
}
