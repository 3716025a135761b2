//! The window's pixels. They are kept from one picture to the next, so that only changes are drawn.

mod opengl;
mod raster;
mod software;
mod texture;

use super::damage::Picture;
use anyhow::Result;
use baseview::WindowContext;
use egui::emath::GuiRounding;
use egui::epaint::ImageDelta;
use egui::{ClippedPrimitive, Context, FullOutput, Pos2, Rect, TextureId, vec2};

/// What turns egui's triangles into pixels.
#[derive(Clone, Copy, PartialEq)]
pub enum Renderer {
    OpenGl,
    /// The processor, for a remote desktop, a virtual machine or a missing driver.
    Software,
}

/// A renderer with its pixels. For each picture it gets `begin` first, and `present` last.
trait Painter {
    fn max_texture_side(&self) -> usize;
    /// `size` is in pixels, and `density` is the pixels in a point.
    fn begin(&mut self, size: [u32; 2], density: f32) -> Result<()>;
    fn set_texture(&mut self, id: TextureId, delta: &ImageDelta);
    fn free_texture(&mut self, id: TextureId);
    fn clear(&mut self);
    fn paint(&mut self, meshes: &[ClippedPrimitive]);
    /// Puts at least these `regions`, in points, on the screen.
    fn present(&mut self, regions: &[Rect]) -> Result<()>;
}

pub struct Surface {
    painter: Box<dyn Painter>,
    /// What the pixels show, and its size in pixels and its pixels for a point.
    picture: Picture,
    size: [u32; 2],
    density: f32,
    /// Whether the system has lost some of what the window showed.
    is_exposed: bool,
}

impl Surface {
    pub fn new(window: &WindowContext, renderer: Renderer) -> Result<Self> {
        let painter: Box<dyn Painter> = match renderer {
            Renderer::OpenGl => Box::new(opengl::OpenGl::new(window)?),
            Renderer::Software => Box::new(software::Software::new(window)?),
        };
        Ok(Self {
            painter,
            picture: Picture::default(),
            size: [0; 2],
            density: 0.0,
            is_exposed: false,
        })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    /// Has the next picture go to the screen whole.
    pub fn expose(&mut self) {
        self.is_exposed = true;
    }

    /// Shows what a pass has painted, in a window of `size` pixels.
    pub fn show(&mut self, egui: &Context, output: &mut FullOutput, size: [u32; 2]) -> Result<()> {
        let density = output.pixels_per_point;
        let textures = &mut output.textures_delta;
        let is_new = (self.size, self.density) != (size, density) || !textures.is_empty();
        self.size = size;
        self.density = density;
        self.painter.begin(size, density)?;
        for (id, deltas) in textures.set.drain() {
            for delta in deltas {
                self.painter.set_texture(id, &delta);
            }
        }

        let whole = Rect::from_min_size(Pos2::ZERO, vec2(size[0] as f32, size[1] as f32) / density);
        let mut regions = self.picture.replace(std::mem::take(&mut output.shapes));
        if is_new {
            regions = vec![whole];
            self.painter.clear();
        }
        for region in &regions {
            let shapes = self.picture.within(region.round_to_pixels(density));
            let meshes = egui.tessellate(shapes.collect(), density);
            self.painter.paint(&meshes);
        }
        for id in textures.free.drain() {
            self.painter.free_texture(id);
        }

        if std::mem::take(&mut self.is_exposed) {
            regions = vec![whole];
        }
        self.painter.present(&regions)
    }
}
