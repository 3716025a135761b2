//! macOS.

use super::Screen;
use baseview::WindowContext;
use nice_plug::editor::dpi::NativeSize;
use objc2::MainThreadMarker;
use objc2_app_kit::NSScreen;

/// The monitor with the active window, without its menu bar and Dock. Sizes are in points here.
pub fn screen() -> Option<Screen> {
    let screen = NSScreen::mainScreen(MainThreadMarker::new()?)?;
    let area = screen.visibleFrame().size;
    Some(Screen {
        size: NativeSize::new(area.width, area.height).cast(),
        density: Some(screen.backingScaleFactor()),
    })
}

/// The editor's view. AppKit itself stops the frames of a hidden view, and hands keys that the
/// editor ignores up to the host, so nothing is left to do.
pub struct NativeWindow;

impl NativeWindow {
    pub fn new(_: &WindowContext) -> Option<Self> {
        Some(Self)
    }

    pub fn begin_paint(&mut self) -> bool {
        true
    }

    pub fn listen_to_keys(&self, _listens: bool) {}

    pub fn return_focus(&self) {}

    pub fn pass_space(&self, _is_down: bool) {}
}
