//! Fills egui's triangles as a graphics card would.
//!
//! A pixel belongs to a triangle if its centre does. One on an edge goes to the triangle right of
//! it or below it, so that neighbours neither overlap nor leave a gap. egui smooths edges itself.

use super::texture::{Texture, channels};
use crate::editor::window::system::Patch;
use egui::epaint::Vertex;
use egui::{Mesh, Pos2, Rect, pos2};
use glam::Vec4;
use std::ops::Range;

const OPAQUE_BLACK: u32 = 0xff00_0000;

/// A picture, row by row from the top. A pixel is `0xffRRGGBB`.
#[derive(Default)]
pub struct Raster {
    pixels: Vec<u32>,
    size: [usize; 2],
    /// Pixels for each point.
    density: f32,
}

/// A rectangle of whole pixels.
struct Area {
    columns: Range<usize>,
    rows: Range<usize>,
}

/// Four values that change linearly over a triangle.
struct Gradient {
    origin: Pos2,
    at_origin: Vec4,
    per_column: Vec4,
    per_row: Vec4,
}

impl Gradient {
    fn through(corners: [Pos2; 3], values: [Vec4; 3]) -> Self {
        let first = corners[1] - corners[0];
        let second = corners[2] - corners[0];
        let twice_area = first.x * second.y - first.y * second.x;
        let along_first = (values[1] - values[0]) / twice_area;
        let along_second = (values[2] - values[0]) / twice_area;
        Self {
            origin: corners[0],
            at_origin: values[0],
            per_column: along_first * second.y - along_second * first.y,
            per_row: along_second * first.x - along_first * second.x,
        }
    }

    fn at(&self, column: usize, row: usize) -> Vec4 {
        let offset = pos2(column as f32 + 0.5, row as f32 + 0.5) - self.origin;
        self.at_origin + self.per_column * offset.x + self.per_row * offset.y
    }
}

/// The pixels of `limits` whose centres lie from `start` up to `end`.
fn covered(start: f32, end: f32, limits: &Range<usize>) -> Range<usize> {
    let pixel = |at: f32| ((at - 0.5).ceil() as usize).clamp(limits.start, limits.end);
    pixel(start)..pixel(end)
}

/// Where the edge from `top` to `bottom` is at the height `y`.
fn crossing(top: Pos2, bottom: Pos2, y: f32) -> f32 {
    top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y)
}

/// Lays `color`, whose alpha is premultiplied, over `pixel`.
#[inline(always)]
fn blend(pixel: u32, color: Vec4, dither: f32) -> u32 {
    /// Added to a small number, it leaves that number, rounded, in the low bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let kept = 1.0 - color.w * (1.0 / 255.0);
    let channel = |over: f32, shift: u32| {
        let under = (pixel >> shift & 0xff) as i32 as f32;
        let level = (over + kept * under + dither).clamp(0.0, 255.0);
        ((level + ROUNDER).to_bits() & 0xff) << shift
    };
    OPAQUE_BLACK | channel(color.x, 16) | channel(color.y, 8) | channel(color.z, 0)
}

/// Under half a level, in a pattern of eight pixels. Without it, a dark glow shows as rings.
#[inline(always)]
fn dither(column: i32, row: usize) -> f32 {
    (((5 * column + 3 * row as i32) & 7) as f32 - 3.5) * 0.125
}

impl Raster {
    pub fn resize(&mut self, size: [usize; 2], density: f32) {
        self.pixels.resize(size[0] * size[1], OPAQUE_BLACK);
        self.size = size;
        self.density = density;
    }

    pub fn clear(&mut self) {
        self.pixels.fill(OPAQUE_BLACK);
    }

    /// Paints what lies of `mesh` within `clip`. Both are in points.
    pub fn paint(&mut self, mesh: &Mesh, texture: &Texture, clip: Rect) {
        let clip = self.area(clip);
        for indices in mesh.triangles() {
            let vertices = indices.map(|index| mesh.vertices[index as usize]);
            self.fill(vertices, texture, &clip);
        }
    }

    /// A copy of `region`, which is in points, unless that has no pixels.
    pub fn cut(&self, region: Rect) -> Option<Patch> {
        let Area { columns, rows } = self.area(region);
        let line = |row: usize| &self.pixels[row * self.size[0]..][columns.clone()];
        let pixels = rows.clone().map(line).collect::<Vec<_>>().concat();
        (!pixels.is_empty()).then_some(Patch {
            left: columns.start,
            top: rows.start,
            width: columns.len(),
            pixels,
        })
    }

    fn area(&self, rect: Rect) -> Area {
        let span = |from: f32, to: f32, side: usize| {
            let pixel = |at: f32| ((at * self.density).round() as usize).min(side);
            pixel(from)..pixel(to.max(from))
        };
        Area {
            columns: span(rect.left(), rect.right(), self.size[0]),
            rows: span(rect.top(), rect.bottom(), self.size[1]),
        }
    }

    fn fill(&mut self, mut vertices: [Vertex; 3], texture: &Texture, clip: &Area) {
        vertices.sort_unstable_by(|one, other| one.pos.y.total_cmp(&other.pos.y));
        let corners = vertices.map(|vertex| vertex.pos * self.density);
        let [top, middle, bottom] = corners;
        let rows = covered(top.y, bottom.y, &clip.rows);
        let bounds = Rect::from_points(&corners);
        if rows.is_empty() || covered(bounds.left(), bounds.right(), &clip.columns).is_empty() {
            return;
        }

        // Most triangles take one white texel throughout.
        let uv = vertices[0].uv;
        let is_textured = vertices.iter().any(|vertex| vertex.uv != uv);
        let tint = match is_textured {
            true => Vec4::ONE,
            false => texture.sample(uv),
        };
        let colors = vertices.map(|vertex| channels(vertex.color) * tint);
        let colors = Gradient::through(corners, colors);
        let uvs = vertices.map(|vertex| Vec4::new(vertex.uv.x, vertex.uv.y, 0.0, 0.0));
        let uvs = Gradient::through(corners, uvs);

        for row in rows {
            let y = row as f32 + 0.5;
            let long_edge = crossing(top, bottom, y);
            let short_edge = match y < middle.y {
                true => crossing(top, middle, y),
                false => crossing(middle, bottom, y),
            };
            let left = long_edge.min(short_edge);
            let right = long_edge.max(short_edge);
            let columns = covered(left, right, &clip.columns);
            let first_color = colors.at(columns.start, row);
            let first_uv = uvs.at(columns.start, row);
            let color = |step: i32| first_color + colors.per_column * step as f32;
            let dither = |step: i32| dither(columns.start as i32 + step, row);
            let span = &mut self.pixels[row * self.size[0]..][columns.clone()];
            if is_textured {
                for (pixel, step) in span.iter_mut().zip(0..) {
                    let uv = first_uv + uvs.per_column * step as f32;
                    let texel = texture.sample(pos2(uv.x, uv.y));
                    *pixel = blend(*pixel, color(step) * texel, dither(step));
                }
            } else {
                for (pixel, step) in span.iter_mut().zip(0..) {
                    *pixel = blend(*pixel, color(step), dither(step));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::epaint::ImageDelta;
    use egui::{Color32, ColorImage, TextureOptions, vec2};

    fn white() -> Texture {
        let mut texture = Texture::default();
        let image = ColorImage::filled([1, 1], Color32::WHITE);
        texture.update(&ImageDelta::full(image, TextureOptions::LINEAR));
        texture
    }

    fn painted(mesh: &Mesh, clip: Rect) -> Raster {
        let mut raster = Raster::default();
        raster.resize([40, 40], 2.0);
        raster.paint(mesh, &white(), clip);
        raster
    }

    #[test]
    fn a_fan_of_triangles_colours_each_pixel_once() {
        let mut mesh = Mesh::default();
        let faint = Color32::from_rgb_additive(50, 0, 0);
        // Its middle and four of its spokes run through centres of pixels.
        let middle = pos2(10.25, 10.25);
        mesh.colored_vertex(middle, faint);
        for spoke in 0..24 {
            let angle = spoke as f32 * std::f32::consts::TAU / 24.0;
            mesh.colored_vertex(middle + 30.0 * vec2(angle.cos(), angle.sin()), faint);
            mesh.add_triangle(0, 1 + spoke, 1 + (spoke + 1) % 24);
        }
        let raster = painted(&mesh, Rect::EVERYTHING);
        assert_eq!(raster.pixels, [0xff32_0000; 1600]);
    }

    #[test]
    fn nothing_is_painted_beyond_the_clip() {
        let mut mesh = Mesh::default();
        let large = Rect::from_center_size(Pos2::ZERO, vec2(1e3, 1e3));
        mesh.add_colored_rect(large, Color32::WHITE);
        let clip = Rect::from_min_size(pos2(-5.0, 3.0), vec2(7.0, 100.0));
        let raster = painted(&mesh, clip);
        let lit = raster.pixels.iter().filter(|&&pixel| pixel == u32::MAX);
        assert_eq!(lit.count(), 4 * 34);
        assert_eq!(raster.cut(clip).unwrap().pixels, [u32::MAX; 4 * 34]);
    }
}
