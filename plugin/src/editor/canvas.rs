//! Drawing and pointing in design units.
//!
//! The editor is laid out once, at [`DESIGN`] size, and every length in it is in those units. A
//! canvas scales shapes and sets type afresh for the window's real size, so both stay sharp.

use super::theme::Type;
use egui::emath::TSTransform;
use egui::epaint::{Mesh, RectShape};
use egui::text::{LayoutJob, TextFormat, TextWrapping};
use egui::{
    Align2, Color32, Galley, Id, Pos2, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui, Vec2,
    vec2,
};
use std::f32::consts::TAU;
use std::sync::Arc;

/// The window's size at 100 %, in points.
pub const DESIGN: Vec2 = vec2(1200.0, 760.0);

pub struct Canvas<'a> {
    pub ui: &'a mut Ui,
    pub to_screen: TSTransform,
}

impl<'a> Canvas<'a> {
    /// A canvas whose design fills as much of `window` as it can, in the middle.
    pub fn fit(ui: &'a mut Ui, window: Rect) -> Self {
        let scale = (window.size() / DESIGN).min_elem().max(0.1);
        let corner = window.center() - 0.5 * scale * DESIGN;
        Self {
            ui,
            to_screen: TSTransform::new(corner.to_vec2().round(), scale),
        }
    }

    /// A canvas on the next `size` of a menu, dialog or list, with its origin at the top left.
    pub fn allocate(ui: &'a mut Ui, size: Vec2, scale: f32) -> Self {
        let (_, rect) = ui.allocate_space(size * scale);
        Self {
            ui,
            to_screen: TSTransform::new(rect.min.to_vec2(), scale),
        }
    }

    /// Points for each design unit.
    pub fn scale(&self) -> f32 {
        self.to_screen.scaling
    }

    /// One pixel of the screen, in design units.
    pub fn pixel(&self) -> f32 {
        1.0 / (self.scale() * self.ui.pixels_per_point())
    }

    pub fn interact(
        &self,
        rect: Rect,
        name: impl std::hash::Hash + std::fmt::Debug,
        sense: Sense,
    ) -> Response {
        self.ui
            .interact(self.to_screen * rect, Id::unique(name), sense)
    }

    /// Where the pointer holds or hovers over a widget.
    pub fn pointer(&self, response: &Response) -> Option<Pos2> {
        response
            .interact_pointer_pos()
            .or(response.hover_pos())
            .map(|at| self.to_screen.inverse() * at)
    }

    /// Runs `draw` with nothing reaching outside `rect`.
    pub fn clipped<T>(&mut self, rect: Rect, draw: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.ui.clip_rect();
        self.ui
            .set_clip_rect(outer.intersect(self.to_screen * rect));
        let result = draw(self);
        self.ui.set_clip_rect(outer);
        result
    }

    /// Runs `draw` with everything at `factor` times its size, about `anchor`.
    pub fn zoomed(&mut self, anchor: Pos2, factor: f32, draw: impl FnOnce(&mut Self)) {
        let outer = self.to_screen;
        self.to_screen = outer * TSTransform::new((1.0 - factor) * anchor.to_vec2(), factor);
        draw(self);
        self.to_screen = outer;
    }

    /// Paints what `draw` painted at the last pass, unless `key` or the window's size has changed.
    /// So `draw` must depend on nothing else, and must neither set text nor take input.
    pub fn cached<K: PartialEq + Send + Sync + 'static>(
        &self,
        name: impl std::hash::Hash + std::fmt::Debug,
        key: K,
        draw: impl FnOnce(),
    ) {
        let id = Id::unique(("cached", name));
        let key = (key, self.to_screen, self.pixel());
        let kept: Option<Arc<(_, Vec<Shape>)>> = self.ui.data(|data| data.get_temp(id));
        if let Some((_, shapes)) = kept.as_deref().filter(|(old_key, _)| key.eq(old_key)) {
            return self.ui.painter().extend(shapes.iter().cloned());
        }
        let layer = self.ui.layer_id();
        let first = self.ui.graphics_mut(|all| all.entry(layer).next_idx().0);
        draw();
        let shapes: Vec<_> = self.ui.graphics_mut(|all| {
            let added = all.entry(layer).all_entries().skip(first);
            added.map(|clipped| clipped.shape.clone()).collect()
        });
        self.ui
            .data_mut(|data| data.insert_temp(id, Arc::new((key, shapes))));
    }

    pub fn add(&self, shape: impl Into<Shape>) {
        let mut shape = shape.into();
        shape.transform(self.to_screen);
        self.ui.painter().add(shape);
    }

    pub fn fill(&self, rect: Rect, radius: f32, color: Color32) {
        self.add(Shape::rect_filled(rect, radius, color));
    }

    pub fn outline(&self, rect: Rect, radius: f32, color: Color32) {
        self.add(Shape::rect_stroke(
            rect,
            radius,
            Stroke::new(1.0, color),
            StrokeKind::Inside,
        ));
    }

    /// A rectangle whose edge fades over `blur`.
    pub fn blurred(&self, rect: Rect, radius: f32, blur: f32, color: Color32) {
        self.add(RectShape::filled(rect, radius, color).with_blur_width(blur));
    }

    /// A rectangle that shades from its top to its bottom.
    pub fn gradient(&self, rect: Rect, top: Color32, bottom: Color32) {
        self.add(Shape::gradient_rect(
            rect,
            egui::Direction::TopDown,
            [top, bottom],
        ));
    }

    pub fn line(&self, points: impl IntoIterator<Item = Pos2>, width: f32, color: Color32) {
        let points: Vec<_> = points.into_iter().collect();
        let stroke = Stroke::new(width, color);
        self.add(match points[..] {
            [from, to] => Shape::line_segment([from, to], stroke),
            _ => Shape::line(points, stroke),
        });
    }

    pub fn disc(&self, centre: Pos2, radius: f32, color: Color32) {
        self.add(Shape::circle_filled(centre, radius, color));
    }

    pub fn ring(&self, centre: Pos2, radius: f32, width: f32, color: Color32) {
        self.add(Shape::circle_stroke(
            centre,
            radius,
            Stroke::new(width, color),
        ));
    }

    /// An ellipse of `color` that fades smoothly from its middle to nothing.
    pub fn glow(&self, centre: Pos2, radii: Vec2, color: Color32) {
        self.add(grid([8, 32], |out, around| {
            let fade = (1.0 - out * out).powi(2);
            (
                centre + out * radii * Vec2::angled(TAU * around),
                color.gamma_multiply(fade),
            )
        }));
    }

    /// Lays out one line of text, cut short with an ellipsis if it is wider than `width`.
    fn layout_line(&self, text: &str, face: Type, color: Color32, width: f32) -> Arc<Galley> {
        let font_id = face.font(self.scale());
        let extra_letter_spacing = face.tracking * self.scale();
        let format = TextFormat {
            font_id,
            extra_letter_spacing,
            color,
            ..TextFormat::default()
        };
        let mut job = LayoutJob::single_section(text.into(), format);
        job.wrap = TextWrapping::truncate_at_width(width * self.scale());
        job.break_on_newline = false;
        self.ui.painter().layout_job(job)
    }

    pub fn text_width(&self, text: &str, face: Type) -> f32 {
        self.layout_line(text, face, Color32::WHITE, f32::INFINITY)
            .size()
            .x
            / self.scale()
    }

    pub fn text(&self, at: Pos2, anchor: Align2, text: &str, face: Type, color: Color32) {
        self.place(
            at,
            anchor,
            self.layout_line(text, face, color, f32::INFINITY),
        );
    }

    /// One line of text that stays within `rect`.
    pub fn text_in(&self, rect: Rect, anchor: Align2, text: &str, face: Type, color: Color32) {
        self.place(
            anchor.pos_in_rect(&rect),
            anchor,
            self.layout_line(text, face, color, rect.width()),
        );
    }

    /// Text broken into lines of at most `width`. [`Self::place`] draws it.
    pub fn paragraph(&self, text: &str, face: Type, color: Color32, width: f32) -> Arc<Galley> {
        self.ui.painter().layout(
            text.into(),
            face.font(self.scale()),
            color,
            width * self.scale(),
        )
    }

    pub fn place(&self, at: Pos2, anchor: Align2, galley: Arc<Galley>) {
        let corner = anchor.anchor_size(self.to_screen * at, galley.size()).min;
        self.ui.painter().galley(corner, galley, Color32::WHITE);
    }
}

/// The rectangle with this top left corner and size.
pub const fn area(left: f32, top: f32, width: f32, height: f32) -> Rect {
    Rect {
        min: Pos2::new(left, top),
        max: Pos2::new(left + width, top + height),
    }
}

/// `count + 1` even steps from 0 to 1.
pub fn steps(count: usize) -> impl DoubleEndedIterator<Item = f32> + Clone {
    (0..=count).map(move |step| step as f32 / count as f32)
}

/// A mesh of `rows` by `columns` cells. `vertex` takes shares of each, and its results are stored row by row.
pub fn grid(
    [rows, columns]: [usize; 2],
    mut vertex: impl FnMut(f32, f32) -> (Pos2, Color32),
) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.reserve_vertices((rows + 1) * (columns + 1));
    mesh.reserve_triangles(2 * rows * columns);
    for row in steps(rows) {
        for column in steps(columns) {
            let (at, color) = vertex(row, column);
            mesh.colored_vertex(at, color);
        }
    }
    let stride = columns as u32 + 1;
    for corner in (0..rows as u32 * stride).filter(|corner| corner % stride != stride - 1) {
        mesh.add_triangle(corner, corner + 1, corner + stride);
        mesh.add_triangle(corner + 1, corner + stride + 1, corner + stride);
    }
    mesh
}
