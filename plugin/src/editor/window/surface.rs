//! The window's pixels. They are kept from one picture to the next, so that only changes are drawn.
#![allow(unsafe_code)]

use super::damage::Picture;
use baseview::gl::GlContext;
use baseview::{HandlerError, WindowContext};
use egui::emath::GuiRounding;
use egui::{Context, FullOutput, Pos2, Rect, vec2};
use egui_glow::Painter;
use egui_glow::glow::{self, HasContext};
use std::error::Error;
use std::sync::Arc;

/// It lives on the window's thread, and makes its OpenGL context current only for each call.
pub struct Surface {
    context: GlContext,
    painter: Painter,
    /// The pixels, since those of the window itself are lost at each swap.
    framebuffer: glow::Framebuffer,
    storage: glow::Renderbuffer,
    /// What they show, and its size in pixels and its pixels for a point.
    picture: Picture,
    size: [u32; 2],
    density: f32,
}

impl Surface {
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let failure = |cause: &str| HandlerError::from_boxed(Box::<dyn Error>::from(cause));
        let context = window.gl_context();
        let context = context.ok_or_else(|| failure("the window has no OpenGL"))?;
        // SAFETY: this is the window's thread, and every call is made while its context is current.
        unsafe {
            context.make_current()?;
            let gl =
                glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name));
            let framebuffer = gl.create_framebuffer().map_err(|cause| failure(&cause))?;
            let storage = gl.create_renderbuffer().map_err(|cause| failure(&cause))?;
            let dithers = true;
            let painter = Painter::new(Arc::new(gl), "", None, dithers)?;
            context.make_not_current()?;
            Ok(Self {
                context,
                painter,
                framebuffer,
                storage,
                picture: Picture::default(),
                size: [0; 2],
                density: 0.0,
            })
        }
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    /// Shows what a pass has painted, in a window of `size` pixels.
    pub fn show(
        &mut self,
        egui: &Context,
        output: &mut FullOutput,
        size: [u32; 2],
    ) -> Result<(), HandlerError> {
        // SAFETY: as in `new`.
        unsafe { self.context.make_current() }?;
        let density = output.pixels_per_point;
        let textures = &mut output.textures_delta;
        let is_new = (self.size, self.density) != (size, density) || !textures.is_empty();
        for (id, deltas) in textures.set.drain() {
            for delta in deltas {
                self.painter.set_texture(id, &delta);
            }
        }
        self.density = density;
        self.bind(size);

        let mut regions = self.picture.replace(std::mem::take(&mut output.shapes));
        if is_new {
            let points = vec2(size[0] as f32, size[1] as f32) / density;
            regions = vec![Rect::from_min_size(Pos2::ZERO, points)];
            self.painter.clear(size, [0.0, 0.0, 0.0, 1.0]);
        }
        for region in regions {
            let shapes = self.picture.within(region.round_to_pixels(density));
            let meshes = egui.tessellate(shapes.collect(), density);
            self.painter.paint_primitives(size, density, &meshes);
        }
        for id in textures.free.drain() {
            self.painter.free_texture(id);
        }

        self.copy_to_window();
        self.context.swap_buffers()?;
        // SAFETY: as in `new`.
        Ok(unsafe { self.context.make_not_current() }?)
    }

    /// Sends all drawing to the kept pixels, which take `size`.
    fn bind(&mut self, size: [u32; 2]) {
        let gl = self.painter.gl();
        let [width, height] = size.map(|side| side.max(1) as i32);
        // SAFETY: the caller has made the context current, and both objects are its own.
        unsafe {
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
    }

    fn copy_to_window(&self) {
        let gl = self.painter.gl();
        let [width, height] = self.size.map(|side| side as i32);
        let what = glow::COLOR_BUFFER_BIT;
        let filter = glow::NEAREST;
        // SAFETY: as in `bind`.
        unsafe {
            gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, None);
            gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, what, filter);
        }
    }
}

impl Drop for Surface {
    /// Deleted while a host's own context is current, our objects' numbers would name the host's.
    fn drop(&mut self) {
        // SAFETY: as in `new`. If the window is gone already, its objects end with the context.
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
