//! Painting with OpenGL 3.
#![allow(unsafe_code)]

use super::Painter;
use crate::editor::window::{plain, system};
use anyhow::{Context, Result, ensure};
use baseview::WindowContext;
use baseview::gl::GlContext;
use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, Rect, TextureId};
use egui_glow::glow::{self, HasContext};
use std::sync::Arc;

/// Framebuffers came with this version. glow panics on a function that the driver lacks.
const OLDEST_VERSION: u32 = 3;

/// It lives on the window's thread, and its context is current only from `begin` to `present`.
pub struct OpenGl {
    context: GlContext,
    painter: egui_glow::Painter,
    /// The pixels, since those of the window itself are lost at each swap.
    framebuffer: glow::Framebuffer,
    storage: glow::Renderbuffer,
    size: [u32; 2],
    density: f32,
}

impl OpenGl {
    pub fn new(window: &WindowContext) -> Result<Self> {
        let context = window.gl_context().context("the window has no OpenGL")?;
        // SAFETY: this is the window's thread, and the context is current for all of `load`.
        unsafe {
            context.make_current().map_err(plain)?;
            let loaded = Self::load(context.clone());
            context.make_not_current().map_err(plain)?;
            loaded
        }
    }

    /// # Safety
    /// `context` is current.
    unsafe fn load(context: GlContext) -> Result<Self> {
        // SAFETY: the caller's promise.
        unsafe {
            let gl =
                glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name));
            let version = gl.version().major;
            ensure!(version >= OLDEST_VERSION, "OpenGL {version} is too old");
            system::swap_without_waiting(&context);
            let framebuffer = gl.create_framebuffer().map_err(plain)?;
            let storage = gl.create_renderbuffer().map_err(plain)?;
            let dithers = true;
            let painter = egui_glow::Painter::new(Arc::new(gl), "", None, dithers)?;
            Ok(Self {
                context,
                painter,
                framebuffer,
                storage,
                size: [0; 2],
                density: 1.0,
            })
        }
    }
}

impl Painter for OpenGl {
    fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    /// Sends all drawing to the kept pixels.
    fn begin(&mut self, size: [u32; 2], density: f32) -> Result<()> {
        self.density = density;
        let gl = self.painter.gl();
        let [width, height] = size.map(|side| side.max(1) as i32);
        // SAFETY: this is the window's thread, and both objects are the context's own.
        unsafe {
            self.context.make_current().map_err(plain)?;
            gl.bind_framebuffer(glow::FRAMEBUFFER, Some(self.framebuffer));
            if std::mem::replace(&mut self.size, size) != size {
                let kind = glow::RENDERBUFFER;
                let storage = Some(self.storage);
                gl.bind_renderbuffer(kind, storage);
                gl.renderbuffer_storage(kind, glow::RGBA8, width, height);
                let color = glow::COLOR_ATTACHMENT0;
                gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, color, kind, storage);
            }
        }
        Ok(())
    }

    fn set_texture(&mut self, id: TextureId, delta: &ImageDelta) {
        self.painter.set_texture(id, delta);
    }

    fn free_texture(&mut self, id: TextureId) {
        self.painter.free_texture(id);
    }

    fn clear(&mut self) {
        self.painter.clear(self.size, [0.0, 0.0, 0.0, 1.0]);
    }

    fn paint(&mut self, meshes: &[ClippedPrimitive]) {
        self.painter
            .paint_primitives(self.size, self.density, meshes);
    }

    fn present(&mut self, _regions: &[Rect]) -> Result<()> {
        let gl = self.painter.gl();
        let [width, height] = self.size.map(|side| side as i32);
        let what = glow::COLOR_BUFFER_BIT;
        let filter = glow::NEAREST;
        // SAFETY: `begin` has made the context current.
        unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, None);
            gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, what, filter);
            self.context.swap_buffers().map_err(plain)?;
            self.context.make_not_current().map_err(plain)
        }
    }
}

impl Drop for OpenGl {
    /// Deleted while a host's own context is current, our objects' numbers would name the host's.
    fn drop(&mut self) {
        // SAFETY: as in `begin`. If the window is gone already, its objects end with the context.
        unsafe {
            if self.context.make_current().is_ok() {
                self.painter.gl().delete_framebuffer(self.framebuffer);
                self.painter.gl().delete_renderbuffer(self.storage);
                self.painter.destroy();
                let _ = self.context.make_not_current();
            }
        }
    }
}
