//! Sends pixels to the X server.

use super::OwnWindow;
use crate::editor::window::system::Patch;
use anyhow::{Context, Result, ensure};
use baseview::WindowContext;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, Gcontext, ImageFormat, ImageOrder};

/// More than the header of a request takes.
const HEADER_BYTES: usize = 64;

/// What it has made on the server ends with the window's connection.
pub struct Blitter {
    own: OwnWindow,
    graphics: Gcontext,
    depth: u8,
}

impl Blitter {
    pub fn new(context: &WindowContext) -> Result<Self> {
        let own = OwnWindow::new(context).context("the window is not one of X11")?;
        let connection = &own.connection;
        let depth = connection.get_geometry(own.window)?.reply()?.depth;
        let is_usual = connection.setup().image_byte_order == ImageOrder::LSB_FIRST;
        ensure!(
            is_usual && matches!(depth, 24 | 32),
            "it needs OpenGL 3.2, or a screen with 24-bit colour"
        );
        let graphics = connection.generate_id()?;
        connection
            .create_gc(graphics, own.window, &CreateGCAux::new())?
            .check()?;
        Ok(Self {
            own,
            graphics,
            depth,
        })
    }

    /// A request has a greatest length, so a large patch goes in bands.
    pub fn put(&self, patch: &Patch) -> Result<()> {
        let connection = &self.own.connection;
        let most_pixels = (connection.maximum_request_bytes() - HEADER_BYTES) / size_of::<u32>();
        let rows = (most_pixels / patch.width).max(1);
        let tops = (patch.top..).step_by(rows);
        for (top, band) in tops.zip(patch.pixels.chunks(rows * patch.width)) {
            let left_pad = 0;
            let request = connection.put_image(
                ImageFormat::Z_PIXMAP,
                self.own.window,
                self.graphics,
                patch.width as u16,
                (band.len() / patch.width) as u16,
                patch.left as i16,
                top as i16,
                left_pad,
                self.depth,
                bytemuck::cast_slice(band),
            )?;
            request.ignore_error();
        }
        Ok(())
    }
}
