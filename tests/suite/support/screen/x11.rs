//! A host's window on X11. Input comes through the XTEST extension, as from real devices.

use super::{Button, Key};
use std::ffi::c_void;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::present::{self, ConnectionExt as _};
use x11rb::protocol::xproto::*;
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;

pub struct HostWindow {
    connection: RustConnection,
    root: Window,
    window: Window,
    /// How often the host has had the space bar.
    pub spaces: usize,
    /// How many frames the editor has asked the screen for, since [`Self::watch_editor`].
    pub frames: usize,
}

fn keycode(key: Key) -> u8 {
    match key {
        Key::Space => 65,
        Key::Enter => 36,
        Key::Shift => 50,
        Key::Three => 12,
    }
}

impl HostWindow {
    pub fn new([width, height]: [u32; 2]) -> Self {
        let (connection, _) = x11rb::connect(None).unwrap();
        let root = connection.setup().roots[0].root;
        let window = connection.generate_id().unwrap();
        let wishes = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        let class = WindowClass::INPUT_OUTPUT;
        connection
            .create_window(
                0,
                window,
                root,
                0,
                0,
                width as u16,
                height as u16,
                0,
                class,
                0,
                &wishes,
            )
            .unwrap();
        let mut made = Self {
            connection,
            root,
            window,
            spaces: 0,
            frames: 0,
        };
        made.set_visible(true);
        made
    }

    pub fn handle(&self) -> *mut c_void {
        std::ptr::without_provenance_mut(self.window as usize)
    }

    pub fn set_visible(&mut self, is_visible: bool) {
        if is_visible {
            self.connection.map_window(self.window).unwrap();
            let focus = self.connection.set_input_focus(
                InputFocus::PARENT,
                self.window,
                x11rb::CURRENT_TIME,
            );
            focus.unwrap().check().unwrap();
        } else {
            self.connection
                .unmap_window(self.window)
                .unwrap()
                .check()
                .unwrap();
        }
    }

    pub fn resize(&mut self, [width, height]: [u32; 2]) {
        let size = ConfigureWindowAux::new().width(width).height(height);
        self.connection
            .configure_window(self.window, &size)
            .unwrap()
            .check()
            .unwrap();
    }

    fn children(&self, window: Window) -> Vec<Window> {
        self.connection
            .query_tree(window)
            .unwrap()
            .reply()
            .unwrap()
            .children
    }

    pub fn editor_size(&self) -> [u32; 2] {
        let geometry = self.connection.get_geometry(self.children(self.window)[0]);
        let geometry = geometry.unwrap().reply().unwrap();
        [geometry.width.into(), geometry.height.into()]
    }

    /// Red, green and blue of each pixel in a `row` of the editor, as the screen shows it.
    pub fn row(&self, row: u32) -> Vec<[u8; 3]> {
        let width = self.editor_size()[0] as u16;
        let format = ImageFormat::Z_PIXMAP;
        let image = self
            .connection
            .get_image(format, self.root, 0, row as i16, width, 1, u32::MAX);
        let bytes = image.unwrap().reply().unwrap().data;
        bytes.chunks(4).map(|bgr| [bgr[2], bgr[1], bgr[0]]).collect()
    }

    /// Clicks, when the editor's last news of the pointer is that it has left.
    pub fn click_unannounced(&mut self) {
        let editor = self.children(self.window)[0];
        let leave = LeaveNotifyEvent {
            response_type: LEAVE_NOTIFY_EVENT,
            event: editor,
            event_x: 600,
            event_y: 5,
            ..Default::default()
        };
        let sent = self
            .connection
            .send_event(false, editor, EventMask::NO_EVENT, leave);
        sent.unwrap().check().unwrap();
        self.button(Button::Left, true);
        self.button(Button::Left, false);
    }

    /// The windows on the screen that stand by themselves and are shown.
    pub fn top_levels(&self) -> usize {
        let is_shown = |&window: &Window| {
            let attributes = self
                .connection
                .get_window_attributes(window)
                .unwrap()
                .reply();
            attributes.is_ok_and(|attributes| attributes.map_state == MapState::VIEWABLE)
        };
        self.children(self.root)
            .into_iter()
            .filter(is_shown)
            .count()
    }

    /// baseview has the Present extension announce each of its frames, to all who listen.
    pub fn watch_editor(&mut self) {
        let id = self.connection.generate_id().unwrap();
        let editor = self.children(self.window)[0];
        let listening =
            self.connection
                .present_select_input(id, editor, present::EventMask::COMPLETE_NOTIFY);
        listening.unwrap().check().unwrap();
    }

    /// Takes the events that wait.
    pub fn pump(&mut self) {
        while let Some(event) = self.connection.poll_for_event().unwrap() {
            match event {
                Event::KeyPress(press) if press.detail == keycode(Key::Space) => self.spaces += 1,
                Event::PresentCompleteNotify(_) => self.frames += 1,
                _ => {}
            }
        }
    }

    /// The window is at the screen's corner.
    pub fn point(&mut self, [x, y]: [i16; 2]) {
        self.fake(MOTION_NOTIFY_EVENT, 0, [x, y]);
    }

    pub fn button(&mut self, button: Button, is_down: bool) {
        let number = match button {
            Button::Left => 1,
            Button::Right => 3,
        };
        self.fake(
            if is_down {
                BUTTON_PRESS_EVENT
            } else {
                BUTTON_RELEASE_EVENT
            },
            number,
            [0, 0],
        );
    }

    pub fn key(&mut self, key: Key, is_down: bool) {
        self.fake(
            if is_down {
                KEY_PRESS_EVENT
            } else {
                KEY_RELEASE_EVENT
            },
            keycode(key),
            [0, 0],
        );
    }

    fn fake(&self, kind: u8, detail: u8, [x, y]: [i16; 2]) {
        let input =
            self.connection
                .xtest_fake_input(kind, detail, x11rb::CURRENT_TIME, self.root, x, y, 0);
        input.unwrap().check().unwrap();
    }
}
