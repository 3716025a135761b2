//! Which parts of the window have changed since its last picture.
//!
//! While a note sounds, the strings and the meters move and most of the window does not. Only what
//! lies in a changed region is turned into triangles and drawn again.

use egui::epaint::ClippedShape;
use egui::{Rect, Shape};
use std::sync::Arc;

/// How far a smoothed edge or the corner of a line reaches beyond a shape's bounds, in points.
const FRINGE: f32 = 3.0;
/// Regions that are nearer than this are drawn as one, in points.
const NEAR: f32 = 12.0;

struct Drawn {
    shape: ClippedShape,
    /// All that it can colour.
    bounds: Rect,
}

/// The shapes of the last picture, back to front.
#[derive(Default)]
pub struct Picture(Vec<Drawn>);

impl Picture {
    /// Becomes a picture of `shapes`, and gives the regions in which that differs. They lie apart.
    pub fn replace(&mut self, shapes: Vec<ClippedShape>) -> Vec<Rect> {
        let old = std::mem::take(&mut self.0);
        self.0.reserve(shapes.len());
        let mut by_bounds: Vec<_> = old
            .iter()
            .map(|drawn| sort_key(drawn.bounds))
            .zip(0..)
            .collect();
        by_bounds.sort_unstable();
        let mut regions = Vec::new();
        // Shapes are paired in their order, so one that has only moved to the front counts as changed.
        let mut next = 0;
        for shape in shapes {
            let is_at = |place: &usize| is_same(&old[*place].shape, &shape);
            if next < old.len() && is_at(&next) {
                let bounds = old[next].bounds;
                self.0.push(Drawn { shape, bounds });
                next += 1;
                continue;
            }
            let bounds = bounds_of(&shape);
            let key = sort_key(bounds);
            let later = &by_bounds[by_bounds.partition_point(|&entry| entry <= (key, next))..];
            let alike = later.iter().take_while(|(other, _)| *other == key);
            match alike.map(|&(_, place)| place).find(is_at) {
                Some(place) => {
                    for gone in &old[next..place] {
                        add(&mut regions, gone.bounds);
                    }
                    next = place + 1;
                }
                None => add(&mut regions, bounds),
            }
            self.0.push(Drawn { shape, bounds });
        }
        for gone in &old[next..] {
            add(&mut regions, gone.bounds);
        }
        regions
    }

    /// The shapes that show in `region`, each clipped to it.
    pub fn within(&self, region: Rect) -> impl Iterator<Item = ClippedShape> {
        let touching = move |drawn: &&Drawn| drawn.bounds.intersects(region);
        self.0.iter().filter(touching).map(move |drawn| {
            let mut shape = drawn.shape.clone();
            shape.clip_rect = shape.clip_rect.intersect(region);
            shape
        })
    }
}

fn is_same(one: &ClippedShape, other: &ClippedShape) -> bool {
    let is_shared = match (&one.shape, &other.shape) {
        (Shape::Mesh(one), Shape::Mesh(other)) => Arc::ptr_eq(one, other),
        _ => false,
    };
    let frame = |shape: &ClippedShape| (shape.clip_rect, shape.transform_after_tessellation);
    frame(one) == frame(other) && (is_shared || one.shape == other.shape)
}

fn bounds_of(shape: &ClippedShape) -> Rect {
    let bounds = shape.transform_after_tessellation * shape.shape.visual_bounding_rect();
    bounds.expand(FRINGE).intersect(shape.clip_rect.expand(1.0))
}

fn sort_key(rect: Rect) -> u128 {
    bytemuck::cast([rect.min.x, rect.min.y, rect.max.x, rect.max.y])
}

/// Adds `rect`, joined with every region that it comes near.
fn add(regions: &mut Vec<Rect>, mut rect: Rect) {
    if !rect.is_positive() {
        return;
    }
    let is_near = |one: Rect, other: &Rect| one.expand(NEAR).intersects(*other);
    while let Some(place) = regions.iter().position(|region| is_near(rect, region)) {
        rect = rect.union(regions.swap_remove(place));
    }
    regions.push(rect);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz;
    use egui::{Color32, Pos2, pos2, vec2};
    use proptest::prelude::*;

    /// Squares on a line, each with its place and its shade.
    fn squares(list: &[(u8, u8)]) -> Vec<ClippedShape> {
        let square = |&(place, shade): &(u8, u8)| {
            let rect = Rect::from_min_size(pos2(30.0 * f32::from(place), 0.0), vec2(40.0, 40.0));
            let color = Color32::from_gray(shade);
            ClippedShape::new(Rect::EVERYTHING, Shape::rect_filled(rect, 0.0, color))
        };
        list.iter().map(square).collect()
    }

    fn layers_at(shapes: impl IntoIterator<Item = ClippedShape>, at: Pos2) -> Vec<Shape> {
        let shapes = shapes.into_iter().map(|clipped| clipped.shape);
        shapes
            .filter(|shape| shape.visual_bounding_rect().contains(at))
            .collect()
    }

    #[test]
    fn a_change_among_still_shapes_damages_only_its_own_place() {
        let mut picture = Picture::default();
        picture.replace(squares(&[(0, 1), (5, 1), (9, 1)]));
        let changed = squares(&[(0, 1), (5, 2), (5, 3), (9, 1)]);
        assert_eq!(picture.replace(changed.clone()), [bounds_of(&changed[1])]);
        assert_eq!(picture.replace(changed), []);
    }

    proptest! {
        #![proptest_config(fuzz::seeded(300))]

        #[test]
        fn drawing_the_regions_gives_the_whole_new_picture(
            lists in prop::array::uniform2(prop::collection::vec((0..12u8, 0..2u8), 0..12)),
        ) {
            let [old, new] = lists.map(|list| squares(&list));
            let mut picture = Picture::default();
            picture.replace(old.clone());
            let regions = picture.replace(new.clone());
            for at in (0..80).map(|step| pos2(5.0 * step as f32 + 2.0, 20.0)) {
                let shown = match regions.iter().find(|region| region.contains(at)) {
                    Some(&region) => layers_at(picture.within(region), at),
                    None => layers_at(old.clone(), at),
                };
                prop_assert_eq!(shown, layers_at(new.clone(), at));
            }
        }
    }
}
