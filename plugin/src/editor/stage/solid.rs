//! Lit solids in perspective, painted back to front as egui meshes.
//!
//! In an instrument's own space x runs to the right, y away from the viewer and z out of its face.

use super::material::{Grain, Material};
use crate::editor::canvas::{Canvas, grid, steps};
use egui::epaint::{Mesh, Vertex};
use egui::{Color32, Pos2, Shape, Stroke, TextureId};
use glam::{Mat3, Vec2, Vec3, vec3};
use std::f32::consts::PI;

/// From the viewer to the instrument, in design units: a long lens, for a mild perspective.
const DISTANCE: f32 = 2000.0;

/// An instrument's space, placed on the stage.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub canvas: &'a Canvas<'a>,
    pub grain: TextureId,
    pub origin: Pos2,
    pub turn: Mat3,
}

impl View<'_> {
    /// The view of a space at `origin` that is turned by `yaw_deg` in its own plane, and leans back by `tilt_deg`.
    pub fn posed(self, origin: Pos2, tilt_deg: f32, yaw_deg: f32) -> Self {
        let turn = Mat3::from_rotation_x(-tilt_deg.to_radians())
            * Mat3::from_rotation_z(yaw_deg.to_radians());
        Self {
            origin,
            turn,
            ..self
        }
    }

    pub fn at(&self, point: Vec3) -> Pos2 {
        let seen = self.turn * point;
        self.origin + egui::vec2(seen.x, -seen.y) * DISTANCE / (DISTANCE - seen.z)
    }

    pub fn trace(&self, outline: &[Vec2], height: f32) -> Vec<Pos2> {
        outline
            .iter()
            .map(|point| self.at(point.extend(height)))
            .collect()
    }

    /// A line drawn on a surface.
    pub fn line(&self, points: impl IntoIterator<Item = Vec3>, width: f32, color: Color32) {
        self.canvas
            .line(points.into_iter().map(|point| self.at(point)), width, color);
    }

    /// A closed line drawn on a surface.
    pub fn inlay(&self, outline: &[Vec2], height: f32, width: f32, color: Color32) {
        self.canvas.add(Shape::closed_line(
            self.trace(outline, height),
            Stroke::new(width, color),
        ));
    }

    /// A curved sheet of `cells`, whose point and colour at each pair of shares `vertex` gives.
    pub fn sheet(
        &self,
        cells: [usize; 2],
        material: Material,
        vertex: impl Fn(f32, f32) -> (Vec3, Color32),
    ) {
        let [rows, columns] = cells;
        let mut points = Vec::with_capacity((rows + 1) * (columns + 1));
        let mut mesh = grid(cells, |row, column| {
            let (point, color) = vertex(row, column);
            points.push(point);
            (self.at(point), color)
        });
        let index = |row: usize, column: usize| row.min(rows) * (columns + 1) + column.min(columns);
        for (place, vertex) in mesh.vertices.iter_mut().enumerate() {
            let row = place / (columns + 1);
            let column = place % (columns + 1);
            let down =
                points[index(row + 1, column)] - points[index(row.saturating_sub(1), column)];
            let across =
                points[index(row, column + 1)] - points[index(row, column.saturating_sub(1))];
            let normal = self.turn * down.cross(across).normalize_or(Vec3::Z);
            let staged = self.turn * points[place] + vec3(self.origin.x, -self.origin.y, 0.0);
            // A sheet shows whichever face is turned to the viewer. The margin keeps silhouettes from flipping.
            vertex.color = material.light(
                vertex.color,
                staged,
                if normal.z < -0.3 { -normal } else { normal },
            );
            if material.grain != Grain::None {
                vertex.uv = material.grain_at(points[place]);
            }
        }
        if material.grain != Grain::None {
            mesh.texture_id = self.grain;
        }
        let border = (0..columns)
            .map(|column| index(0, column))
            .chain((0..rows).map(|row| index(row, columns)));
        let border = border.chain((1..=columns).rev().map(|column| index(rows, column)));
        let border: Vec<_> = border
            .chain((1..=rows).rev().map(|row| index(row, 0)))
            .collect();
        feather(&mut mesh, &border, self.canvas.pixel());
        self.canvas.add(mesh);
    }

    /// A flat face, coloured by the share of the way from its middle to its edge, which it must see all of.
    pub fn face(
        &self,
        outline: &[Vec2],
        height: f32,
        material: Material,
        color: impl Fn(f32) -> Color32,
    ) {
        let middle = outline.iter().sum::<Vec2>() / outline.len() as f32;
        let rings = (middle.distance(outline[0]) as usize / 16).clamp(1, 8);
        self.sheet([rings, outline.len()], material, |out, around| {
            (
                middle.lerp(nth(outline, around), out).extend(height),
                color(out),
            )
        });
    }

    /// The side of an upright solid, as far as the viewer sees it.
    pub fn wall(&self, outline: &[Vec2], [bottom, top]: [f32; 2], material: Material) {
        let count = outline.len();
        let is_seen = |index: usize| {
            let [from, to] = [index, index + 1].map(|index| outline[index % count]);
            let corner = self.at(from.extend(top));
            let along = self.at(to.extend(top)) - corner;
            let down = self.at(from.extend(bottom)) - corner;
            along.x * down.y - along.y * down.x > 0.0
        };
        for start in (0..count).filter(|&index| is_seen(index) && !is_seen(index + count - 1)) {
            let length = (0..count).take_while(|step| is_seen(start + step)).count();
            self.sheet([length, 2], material, |along, up| {
                let point = outline[(start + (along * length as f32).round() as usize) % count];
                // Less light reaches the foot of a wall.
                let color = Color32::BLACK.lerp_to_gamma(material.color, 0.7 + 0.3 * up);
                (point.extend(egui::lerp(bottom..=top, up)), color)
            });
        }
    }

    /// An upright solid with a flat top, whose edge catches the light.
    pub fn block(&self, outline: &[Vec2], heights: [f32; 2], material: Material) {
        self.wall(outline, heights, material);
        self.face(outline, heights[1], material, |_| material.color);
        self.inlay(
            outline,
            heights[1],
            0.8,
            material
                .color
                .lerp_to_gamma(Color32::WHITE, 0.35)
                .gamma_multiply(0.4),
        );
    }

    /// A round rod, whose middle and radius at each share of its length `spine` gives.
    pub fn rod(&self, segments: usize, material: Material, spine: impl Fn(f32) -> (Vec3, f32)) {
        let to_viewer = self.turn.transpose() * Vec3::Z;
        self.sheet(
            [segments, facets(spine(0.5).1)],
            material,
            |along, around| {
                let (middle, radius) = spine(along);
                let heading = spine((along + 0.01).min(1.0)).0 - spine((along - 0.01).max(0.0)).0;
                let side = to_viewer.cross(heading).normalize_or(Vec3::Y);
                let front = heading.cross(side).normalize_or(to_viewer);
                let (sine, cosine) = (PI * around).sin_cos();
                (
                    middle + radius * (front * sine - side * cosine),
                    material.color,
                )
            },
        );
    }

    /// A straight rod whose radius runs from the first of `radii` to the second.
    pub fn peg(&self, [from, to]: [Vec3; 2], radii: [f32; 2], material: Material) {
        let segments = (from.distance(to) as usize / 60).max(1);
        self.rod(segments, material, |along| {
            (from.lerp(to, along), egui::lerp(radii[0]..=radii[1], along))
        });
    }

    pub fn ball(&self, centre: Vec3, radius: f32, material: Material) {
        let right = self.turn.transpose() * Vec3::X;
        self.rod(facets(radius), material, |along| {
            let (sine, cosine) = (PI * (0.02 + 0.96 * along)).sin_cos();
            (centre - radius * cosine * right, radius * sine)
        });
    }

    /// The soft shadow of `outline` on the plane at `height`.
    pub fn shadow(&self, outline: &[Vec2], height: f32, blur: f32, strength: f32) {
        const LAYERS: usize = 3;
        let edge: Vec<_> = self
            .trace(outline, height)
            .iter()
            .map(|&at| at + blur * egui::vec2(0.2, 0.25))
            .collect();
        let middle = edge.iter().fold(Pos2::ZERO, |sum, at| sum + at.to_vec2()) / edge.len() as f32;
        let color = Color32::BLACK.gamma_multiply(strength / LAYERS as f32);
        for layer in steps(LAYERS).skip(1) {
            let mut mesh = grid([1, edge.len()], |out, around| {
                (middle.lerp(nth(&edge, around), out), color)
            });
            let border: Vec<_> = (edge.len() + 1..2 * edge.len() + 1).collect();
            feather(&mut mesh, &border, blur * layer);
            self.canvas.add(mesh);
        }
    }
}

/// The flat pieces in which half a round of this radius still looks round.
fn facets(radius: f32) -> usize {
    if radius < 3.5 { 4 } else { 8 }
}

/// The point of a closed outline at `share` of the way round.
fn nth<T: Copy>(outline: &[T], share: f32) -> T {
    outline[(share * outline.len() as f32).round() as usize % outline.len()]
}

/// Fades a mesh out over `width` beyond its `border`. egui smooths the edges of its own shapes so, but not of meshes.
fn feather(mesh: &mut Mesh, border: &[usize], width: f32) {
    let corners: Vec<_> = border.iter().map(|&index| mesh.vertices[index]).collect();
    let count = corners.len();
    let first = mesh.vertices.len();
    let at = |index: usize| corners[index % count].pos;
    let area: f32 = (0..count)
        .map(|index| (at(index) - at(0)).rot90().dot(at(index + 1) - at(0)))
        .sum();
    for (index, corner) in corners.iter().enumerate() {
        let heading = (at(index + 1) - at(index)).normalized()
            + (at(index) - at(index + count - 1)).normalized();
        let out = -area.signum() * width * heading.normalized().rot90();
        mesh.vertices.push(Vertex {
            pos: corner.pos + out,
            color: Color32::TRANSPARENT,
            ..*corner
        });
        let next = (index + 1) % count;
        mesh.add_triangle(
            border[index] as u32,
            border[next] as u32,
            (first + index) as u32,
        );
        mesh.add_triangle(
            border[next] as u32,
            (first + next) as u32,
            (first + index) as u32,
        );
    }
}
