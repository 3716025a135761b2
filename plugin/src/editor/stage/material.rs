//! What the instruments are made of, and how the stage's one lamp lights it.

use crate::editor::theme::rgb;
use egui::{Color32, ColorImage, Context, Pos2, TextureHandle, TextureOptions, pos2};
use glam::{Vec3, vec3};
use std::f32::consts::TAU;

/// Above and to the left of the viewer. In design units: right, up from the window's top, and out of the screen.
const LAMP: Vec3 = vec3(380.0, 260.0, 760.0);
/// Where highlights are seen from, likewise.
const EYE: Vec3 = vec3(680.0, -250.0, 1100.0);
/// The share of a colour that shows where the lamp does not reach, and what the floor adds from below.
const AMBIENT: f32 = 0.27;
const BOUNCE: f32 = 0.42;

/// Which way a wood's grain runs in its instrument's own space.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    None,
    AlongX,
    AlongY,
}

#[derive(Clone, Copy)]
pub struct Material {
    pub color: Color32,
    /// The strength of its highlight, from 0 to 1.
    pub gloss: f32,
    pub grain: Grain,
}

impl Material {
    pub const ROSEWOOD: Self = Self::wood(0x8e3a26, 0.3);
    pub const QUINCE: Self = Self::wood(0xb4622e, 0.25);
    pub const WALNUT: Self = Self::wood(0x875433, 0.2);
    pub const SPRUCE: Self = Self::wood(0xe6b676, 0.1);
    pub const EBONY: Self = Self::wood(0x2c2422, 0.07);
    pub const IVORY: Self = Self::plain(0xeee2c6, 0.14);
    pub const SKIN: Self = Self::plain(0xdfd0ae, 0.04);
    pub const GOLD: Self = Self::plain(0xd9a441, 0.7);
    pub const STEEL: Self = Self::plain(0x98a1ae, 0.7);

    pub const fn plain(color: u32, gloss: f32) -> Self {
        Self {
            color: rgb(color),
            gloss,
            grain: Grain::None,
        }
    }

    const fn wood(color: u32, gloss: f32) -> Self {
        Self {
            color: rgb(color),
            gloss,
            grain: Grain::AlongX,
        }
    }

    pub const fn upright(self) -> Self {
        Self {
            grain: Grain::AlongY,
            ..self
        }
    }

    /// Where a point of an instrument lies in the [`grain`] picture.
    pub fn grain_at(&self, point: Vec3) -> Pos2 {
        let (along, across) = if self.grain == Grain::AlongY {
            (point.y, point.x)
        } else {
            (point.x, point.y)
        };
        pos2(along / 900.0, (across + point.z) / 230.0)
    }

    /// `color` at `point`, on a surface with this `normal`, by Blinn's (1977) model.
    pub fn light(&self, color: Color32, point: Vec3, normal: Vec3) -> Color32 {
        let to_lamp = (LAMP - point).normalize();
        let halfway = (to_lamp + (EYE - point).normalize()).normalize();
        let bounce = BOUNCE * normal.dot(vec3(-0.35, -0.93, 0.1)).max(0.0);
        let diffuse = AMBIENT + bounce + (1.03 - AMBIENT) * normal.dot(to_lamp).max(0.0);
        let highlight = 255.0 * self.gloss * normal.dot(halfway).max(0.0).powi(28);
        let [red, green, blue] = [(color.r(), 1.0), (color.g(), 0.95), (color.b(), 0.86)]
            .map(|(channel, warmth)| (f32::from(channel) * diffuse + highlight * warmth) as u8);
        Color32::from_rgba_premultiplied(red, green, blue, color.a())
    }
}

/// A grey picture of wood grain that repeats both ways: growth rings that wander, and fine pores.
pub fn grain(context: &Context) -> TextureHandle {
    const SIZE: [usize; 2] = [128, 512];
    let pixels = (0..SIZE[0] * SIZE[1]).map(|index| {
        let along = (index % SIZE[0]) as f32 / SIZE[0] as f32;
        let across = (index / SIZE[0]) as f32 / SIZE[1] as f32;
        let wander = 1.9 * noise(along, across, [3, 5]) + 0.5 * noise(along, across, [7, 17]);
        let ring = (0.5 + 0.5 * (TAU * (31.0 * across + wander)).sin()).powi(2);
        let dark = 0.085 * ring
            + 0.13 * noise(along, across, [2, 13])
            + 0.11 * noise(along, across, [24, 230]);
        Color32::from_gray((255.0 * (1.04 - dark)) as u8)
    });
    context.load_texture(
        "grain",
        ColorImage::new(SIZE, pixels.collect()),
        TextureOptions::LINEAR_REPEAT,
    )
}

/// Smooth noise from 0 to 1 on a lattice of `cells` that repeats.
pub fn noise(x: f32, y: f32, cells: [u32; 2]) -> f32 {
    let x = x * cells[0] as f32;
    let y = y * cells[1] as f32;
    let corner = |right: u32, down: u32| {
        let seed = (x as u32 + right) % cells[0] * 7919
            + (y as u32 + down) % cells[1] * 104_729
            + cells[1];
        // Knuth's multiplicative hash, twice.
        let hash = seed.wrapping_mul(2_654_435_761);
        ((hash ^ (hash >> 15)).wrapping_mul(2_654_435_761) >> 16) as f32 / 65_535.0
    };
    let ease = |share: f32| share * share * (3.0 - 2.0 * share);
    let row = |down| egui::lerp(corner(0, down)..=corner(1, down), ease(x.fract()));
    egui::lerp(row(0)..=row(1), ease(y.fract()))
}
