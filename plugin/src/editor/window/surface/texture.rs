//! A texture that the processor reads.

use egui::epaint::{ImageData, ImageDelta};
use egui::{Color32, ColorImage, Pos2, TextureWrapMode};
use glam::Vec4;

#[derive(Default)]
pub struct Texture {
    image: ColorImage,
    /// Whether it goes on beyond its edges by repeating, and not with the edge's colour.
    repeats: bool,
}

/// Red, green, blue and alpha, each from 0 to 255.
pub fn channels(color: Color32) -> Vec4 {
    Vec4::from_array(color.to_array().map(f32::from))
}

impl Texture {
    pub fn update(&mut self, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        self.repeats = delta.options.wrap_mode == TextureWrapMode::Repeat;
        let Some([left, top]) = delta.pos else {
            self.image = ColorImage::clone(patch);
            return;
        };
        for (row, pixels) in (top..).zip(patch.pixels.chunks(patch.width().max(1))) {
            let start = row * self.image.width() + left;
            self.image.pixels[start..][..pixels.len()].copy_from_slice(pixels);
        }
    }

    /// The colour at `uv`, between its four nearest texels. Each channel is from 0 to 1.
    pub fn sample(&self, uv: Pos2) -> Vec4 {
        let ([left, right], across) = self.neighbours(uv.x, self.image.width());
        let ([top, bottom], down) = self.neighbours(uv.y, self.image.height());
        let texel = |column: usize, row: usize| channels(self.image[(column, row)]);
        let upper = texel(left, top).lerp(texel(right, top), across);
        let lower = texel(left, bottom).lerp(texel(right, bottom), across);
        upper.lerp(lower, down) * (1.0 / 255.0)
    }

    /// The two texels around `share` of a side, and how far it lies toward the second.
    fn neighbours(&self, share: f32, side: usize) -> ([usize; 2], f32) {
        let side = side as i32;
        let place = share * side as f32 - 0.5;
        let first = place.floor();
        let wrapped = |texel: i32| match self.repeats {
            true => texel.rem_euclid(side) as usize,
            false => texel.clamp(0, side - 1) as usize,
        };
        let texels = [first as i32, (first + 1.0) as i32];
        (texels.map(wrapped), place - first)
    }
}
