//! X11, and XWayland.

mod blitter;
mod first_frame;

pub use blitter::Blitter;

use super::Screen;
use baseview::gl::GlContext;
use first_frame::FirstFrame;
use baseview::{PlatformHandle, WindowContext};
use baseview::dpi::{NativeSize, PhysicalPosition};
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ConnectionExt as _, EventMask, InputFocus,
    KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyPressEvent, Keysym, MapState, Window,
};
use x11rb::xcb_ffi::XCBConnection;

/// `Xft.dpi` at a density of 1.
const USUAL_DPI: f64 = 96.0;
/// No host nests its windows deeper than this.
const MAX_DEPTH: usize = 64;

const SPACE: Keysym = 0x20;

/// The monitor under the pointer.
pub fn screen() -> Option<Screen> {
    let (connection, number) = x11rb::connect(None).ok()?;
    let whole = connection.setup().roots.get(number)?;
    let size = monitor_under_pointer(&connection, whole.root).unwrap_or(NativeSize::new(
        whole.width_in_pixels,
        whole.height_in_pixels,
    ));
    let resources = x11rb::resource_manager::new_from_default(&connection).ok()?;
    // baseview reads it as a whole number too.
    let dpi = resources.get_value::<u32>("Xft.dpi", "").ok().flatten();
    Some(Screen {
        size: size.cast(),
        density: dpi
            .filter(|&dpi| dpi > 0)
            .map(|dpi| f64::from(dpi) / USUAL_DPI),
    })
}

fn monitor_under_pointer(connection: &impl Connection, root: Window) -> Option<NativeSize<u16>> {
    let pointer = connection.query_pointer(root).ok()?.reply().ok()?;
    let monitors = connection
        .randr_get_monitors(root, true)
        .ok()?
        .reply()
        .ok()?
        .monitors;
    let spans = |start: i16, length: u16, at: i16| {
        (0..i32::from(length)).contains(&(i32::from(at) - i32::from(start)))
    };
    let monitor = monitors.iter().find(|monitor| {
        spans(monitor.x, monitor.width, pointer.root_x)
            && spans(monitor.y, monitor.height, pointer.root_y)
    })?;
    Some(NativeSize::new(monitor.width, monitor.height))
}

/// The window's thread may wait for the screen, as it is not the host's.
#[allow(unsafe_code)]
pub unsafe fn swap_without_waiting(_: &GlContext) {}

/// baseview's window, on baseview's connection: each connection chooses the events that it gets.
struct OwnWindow {
    connection: XCBConnection,
    /// It keeps that connection open.
    _owner: PlatformHandle,
    window: Window,
}

impl OwnWindow {
    #[allow(unsafe_code)]
    fn new(context: &WindowContext) -> Option<Self> {
        let owner = context.platform_handle();
        let RawWindowHandle::Xcb(handle) = owner.window_handle().ok()?.as_raw() else {
            return None;
        };
        let RawDisplayHandle::Xcb(display) = owner.display_handle().ok()?.as_raw() else {
            return None;
        };
        // SAFETY: it is a live XCB connection for as long as `owner`, which is dropped after this
        // wrapper. The wrapper is told not to close it.
        let connection =
            unsafe { XCBConnection::from_raw_xcb_connection(display.connection?.as_ptr(), false) };
        Some(Self {
            connection: connection.ok()?,
            _owner: owner,
            window: handle.window.get(),
        })
    }
}

/// The editor's window. A request that fails means that it is gone, and so is ignored.
pub struct NativeWindow {
    own: OwnWindow,
    first_frame: Option<FirstFrame>,
}

impl NativeWindow {
    pub fn new(context: &WindowContext) -> Option<Self> {
        let own = OwnWindow::new(context)?;
        Some(Self {
            first_frame: FirstFrame::new(own.window),
            own,
        })
    }

    pub fn pointer(&self) -> Option<PhysicalPosition<f64>> {
        let request = self.own.connection.query_pointer(self.own.window);
        let pointer = request.ok()?.reply().ok()?;
        Some(PhysicalPosition::new(pointer.win_x, pointer.win_y).cast())
    }

    /// Before each picture. Returns whether the window and all that hold it are on the screen.
    pub fn begin_paint(&mut self) -> bool {
        self.first_frame = None;
        let attributes = self.own
            .connection
            .get_window_attributes(self.own.window)
            .ok()
            .and_then(|cookie| cookie.reply().ok());
        attributes.is_none_or(|attributes| attributes.map_state == MapState::VIEWABLE)
    }

    /// X gives a keystroke to the window under the pointer if that lies within the focused one and
    /// listens. So leaving the focus to the host is not enough.
    pub fn listen_to_keys(&self, listens: bool) {
        let _ = self.own.select_keys(listens);
    }

    /// Gives the focus to the host's window, if the editor has it.
    pub fn return_focus(&self) {
        let _ = self.own.focus_top_level();
    }

    /// Hands the space bar on to the host's window.
    pub fn pass_space(&self, is_down: bool) {
        let _ = self.own.send_space(is_down);
    }

}

impl OwnWindow {
    fn send_space(&self, is_down: bool) -> Result<(), ReplyError> {
        let setup = self.connection.setup();
        let count = setup.max_keycode - setup.min_keycode + 1;
        let layout = self
            .connection
            .get_keyboard_mapping(setup.min_keycode, count)?
            .reply()?;
        let mut keys = layout
            .keysyms
            .chunks(layout.keysyms_per_keycode.max(1).into());
        let Some(place) = keys.position(|symbols| symbols[0] == SPACE) else {
            return Ok(());
        };
        let top_level = self.top_level()?;
        let event = KeyPressEvent {
            response_type: if is_down {
                KEY_PRESS_EVENT
            } else {
                KEY_RELEASE_EVENT
            },
            detail: setup.min_keycode + place as u8,
            root: self.connection.query_tree(top_level)?.reply()?.root,
            event: top_level,
            same_screen: true,
            ..KeyPressEvent::default()
        };
        // With no mask, it goes to the program that made the window.
        self.connection
            .send_event(false, top_level, EventMask::NO_EVENT, event)?
            .check()
    }

    fn select_keys(&self, listens: bool) -> Result<(), ReplyError> {
        let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
        let events = self
            .connection
            .get_window_attributes(self.window)?
            .reply()?
            .your_event_mask;
        let events = if listens {
            events | keys
        } else {
            events.remove(keys)
        };
        let change = ChangeWindowAttributesAux::new().event_mask(events);
        self.connection
            .change_window_attributes(self.window, &change)?
            .check()
    }

    fn focus_top_level(&self) -> Result<(), ReplyError> {
        if self.connection.get_input_focus()?.reply()?.focus != self.window {
            return Ok(());
        }
        let top_level = self.top_level()?;
        self.connection
            .set_input_focus(InputFocus::PARENT, top_level, x11rb::CURRENT_TIME)?
            .check()
    }

    /// The host's window that the window manager looks after, which it marks with `WM_STATE`.
    /// Without a manager, it is the one just below the root.
    fn top_level(&self) -> Result<Window, ReplyError> {
        let wm_state = self
            .connection
            .intern_atom(false, b"WM_STATE")?
            .reply()?
            .atom;
        let mut window = self.window;
        for _ in 0..MAX_DEPTH {
            let tree = self.connection.query_tree(window)?.reply()?;
            let mark = self
                .connection
                .get_property(false, window, wm_state, AtomEnum::ANY, 0, 0)?
                .reply()?;
            if mark.type_ != x11rb::NONE || tree.parent == tree.root {
                break;
            }
            window = tree.parent;
        }
        Ok(window)
    }
}
