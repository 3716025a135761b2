//! Painting with the processor alone.
//!
//! The one software renderer for egui on crates.io is three versions of egui behind, and softbuffer
//! leaves a thread running on Windows, which a plugin that is unloaded cannot afford.

use super::Painter;
use super::raster::Raster;
use super::texture::Texture;
use crate::editor::window::system::Blitter;
use anyhow::Result;
use baseview::WindowContext;
use egui::epaint::{ImageDelta, Primitive};
use egui::{ClippedPrimitive, Rect, TextureId};
use std::collections::HashMap;

/// Room for the type at any size of the window.
const MAX_TEXTURE_SIDE: usize = 4096;

pub struct Software {
    raster: Raster,
    textures: HashMap<TextureId, Texture>,
    blitter: Blitter,
}

impl Software {
    pub fn new(window: &WindowContext) -> Result<Self> {
        Ok(Self {
            raster: Raster::default(),
            textures: HashMap::new(),
            blitter: Blitter::new(window)?,
        })
    }
}

impl Painter for Software {
    fn max_texture_side(&self) -> usize {
        MAX_TEXTURE_SIDE
    }

    fn begin(&mut self, size: [u32; 2], density: f32) -> Result<()> {
        self.raster.resize(size.map(|side| side as usize), density);
        Ok(())
    }

    fn set_texture(&mut self, id: TextureId, delta: &ImageDelta) {
        self.textures.entry(id).or_default().update(delta);
    }

    fn free_texture(&mut self, id: TextureId) {
        self.textures.remove(&id);
    }

    fn clear(&mut self) {
        self.raster.clear();
    }

    fn paint(&mut self, meshes: &[ClippedPrimitive]) {
        for clipped in meshes {
            if let Primitive::Mesh(mesh) = &clipped.primitive
                && let Some(texture) = self.textures.get(&mesh.texture_id)
            {
                self.raster.paint(mesh, texture, clipped.clip_rect);
            }
        }
    }

    fn present(&mut self, regions: &[Rect]) -> Result<()> {
        let mut patches = regions.iter().filter_map(|&region| self.raster.cut(region));
        patches.try_for_each(|patch| self.blitter.put(&patch))
    }
}
