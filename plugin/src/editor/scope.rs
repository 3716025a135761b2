//! The spectrum and the output meter.

use super::canvas::{Canvas, area, grid, steps};
use super::theme::{BRASS, MIST, NIGHT, PAPER, RAISED, Type, VERMILION};
use super::widgets::describe;
use crate::link::{Frame, WINDOW};
use egui::{Align2, Color32, Mesh, Pos2, Rect, Role, Sense, pos2, remap_clamp, vec2};
use realfft::{RealFftPlanner, RealToComplex};
use std::f32::consts::TAU;
use std::sync::Arc;

/// The ends of the spectrum, and the bands between them.
const LOW_HZ: f32 = 30.0;
const HIGH_HZ: f32 = 20_000.0;
const BANDS: usize = 220;
/// The bottom of the spectrum and of the meter, from full scale.
const FLOOR_DB: f32 = -96.0;
const METER_FLOOR_DB: f32 = -60.0;
/// Slow enough for the eye to catch a peak.
const FALL_DB_PER_S: f32 = 70.0;
/// From here up, the engine's limiter is at work or nearly so.
const HOT_DB: f32 = -1.0;

#[derive(Clone, Copy, PartialEq)]
struct Levels {
    bands_db: [f32; BANDS],
    /// The left and the right.
    peaks_db: [f32; 2],
}

impl Levels {
    const SILENT: Self = Self {
        bands_db: [FLOOR_DB; BANDS],
        peaks_db: [FLOOR_DB; 2],
    };

    /// Lowers each by `fall_db`, but not below its `floor`.
    fn fall(&mut self, fall_db: f32, floor: &Self) {
        let levels = self.bands_db.iter_mut().chain(&mut self.peaks_db);
        let floors = floor.bands_db.iter().chain(&floor.peaks_db);
        for (level_db, floor_db) in levels.zip(floors) {
            *level_db = floor_db.max(*level_db - fall_db);
        }
    }
}

pub struct Scope {
    fft: Arc<dyn RealToComplex<f32>>,
    /// What the last frame held.
    heard: Levels,
    /// The same, falling slowly.
    shown: Levels,
    /// The highest peak since the readout was last clicked.
    highest_db: f32,
}

impl Default for Scope {
    fn default() -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(WINDOW);
        Self {
            fft,
            heard: Levels::SILENT,
            shown: Levels::SILENT,
            highest_db: FLOOR_DB,
        }
    }
}

fn decibels(gain: f32) -> f32 {
    (20.0 * gain.log10()).max(FLOOR_DB)
}

fn band_hz(band: f32) -> f32 {
    LOW_HZ * (HIGH_HZ / LOW_HZ).powf(band / (BANDS - 1) as f32)
}

/// Adds a brass line that fades to nothing at `reach` on either side, in four triangles.
fn add_stroke(mesh: &mut Mesh, ends: [Pos2; 2], reach: f32) {
    let side = reach * (ends[1] - ends[0]).normalized().rot90();
    let first = mesh.vertices.len() as u32;
    for end in ends {
        mesh.colored_vertex(end - side, Color32::TRANSPARENT);
        mesh.colored_vertex(end, BRASS);
        mesh.colored_vertex(end + side, Color32::TRANSPARENT);
    }
    for corner in [first, first + 1] {
        mesh.add_triangle(corner, corner + 1, corner + 3);
        mesh.add_triangle(corner + 1, corner + 4, corner + 3);
    }
}

impl Scope {
    pub fn rest(&mut self) {
        self.heard = Levels::SILENT;
    }

    pub fn hear(&mut self, frame: &Frame) {
        // A Hann window, scaled so that a full-scale sine reads 0 dB.
        let window =
            |index: usize| (1.0 - (TAU * index as f32 / WINDOW as f32).cos()) * 2.0 / WINDOW as f32;
        let mut input: Vec<_> = frame
            .samples
            .iter()
            .enumerate()
            .map(|(index, sample)| sample * window(index))
            .collect();
        let mut bins = self.fft.make_output_vec();
        if !frame.is_sounding || self.fft.process(&mut input, &mut bins).is_err() {
            return self.rest();
        }
        let level = |bin: usize| bins.get(bin).map_or(FLOOR_DB, |bin| decibels(bin.norm()));
        for (band, heard) in self.heard.bands_db.iter_mut().enumerate() {
            let [from, middle, to] = [-0.5, 0.0, 0.5]
                .map(|side| band_hz(band as f32 + side) * WINDOW as f32 / frame.rate_hz);
            // A band shows its strongest bin, or lies between two.
            let between = egui::lerp(
                level(middle as usize)..=level(middle as usize + 1),
                middle.fract(),
            );
            *heard = (from.ceil() as usize..=to as usize)
                .map(level)
                .fold(between, f32::max);
        }
        let peaks = frame.peaks.map(decibels);
        self.heard.peaks_db = peaks;
        self.highest_db = self.highest_db.max(peaks[0]).max(peaks[1]);
    }

    pub fn show(&mut self, canvas: &Canvas, spectrum: Rect, meter: Rect) {
        let fall_db = FALL_DB_PER_S * canvas.ui.input(|input| input.stable_dt);
        self.shown.fall(fall_db, &self.heard);
        // While it sounds, each frame brings a repaint.
        if self.heard == Levels::SILENT && self.shown != self.heard {
            canvas.ui.ctx().request_repaint_after_secs(1.0 / 30.0);
        }
        self.spectrum(canvas, spectrum);
        self.meter(canvas, meter);
    }

    fn spectrum(&self, canvas: &Canvas, rect: Rect) {
        describe(
            &canvas.interact(rect, "spectrum", Sense::hover()),
            Role::Image,
            "Spectrum",
            None,
        );
        canvas.fill(rect, 5.0, NIGHT);
        let plot = Rect::from_min_max(rect.min + vec2(3.0, 3.0), rect.max - vec2(3.0, 16.0));
        for (hz, name) in [(100.0, "100 Hz"), (1e3, "1 kHz"), (1e4, "10 kHz")] {
            let x = plot.left() + plot.width() * (hz / LOW_HZ).log(HIGH_HZ / LOW_HZ);
            canvas.line([pos2(x, plot.top()), pos2(x, plot.bottom())], 1.0, RAISED);
            canvas.text(
                pos2(x, plot.bottom() + 7.5),
                Align2::CENTER_CENTER,
                name,
                Type::SMALL,
                MIST,
            );
        }
        for y in steps(3)
            .skip(1)
            .map(|share| egui::lerp(plot.y_range(), share))
        {
            canvas.line([pos2(plot.left(), y), pos2(plot.right(), y)], 1.0, RAISED);
        }
        let height = |along: f32| {
            let band = (along * (BANDS - 1) as f32).round() as usize;
            1.0 - self.shown.bands_db[band].min(0.0) / FLOOR_DB
        };
        let point = |along: f32, up: f32| plot.lerp_inside(vec2(along, 1.0 - up));
        canvas.add(grid([BANDS - 1, 1], |along, up| {
            (
                point(along, up * height(along)),
                BRASS.gamma_multiply(0.08 + 0.6 * up * height(along)),
            )
        }));
        // Piece by piece, since the mitres of one line would overshoot its sharp peaks.
        let crest: Vec<_> = steps(BANDS - 1)
            .map(|along| point(along, height(along)))
            .collect();
        let mut mesh = Mesh::default();
        for &[from, to] in crest.array_windows() {
            if from.y.min(to.y) < plot.bottom() - 0.01 {
                add_stroke(&mut mesh, [from, to], canvas.pixel().max(1.0));
            }
        }
        canvas.add(mesh);
    }

    fn meter(&mut self, canvas: &Canvas, rect: Rect) {
        let response = canvas.interact(rect, "meter", Sense::CLICK);
        if response.clicked() {
            self.highest_db = FLOOR_DB;
        }
        let text = if self.highest_db > FLOOR_DB {
            format!("{:.1} dB", self.highest_db)
        } else {
            "– dB".into()
        };
        describe(&response, Role::Meter, "Peak", Some(&text));
        response.on_hover_text("The output's highest peak; click to clear it.");
        let ink = |level_db: f32, usual| if level_db > HOT_DB { VERMILION } else { usual };
        canvas.text(rect.left_top(), Align2::LEFT_TOP, "Peak", Type::LABEL, MIST);
        canvas.text(
            rect.right_top(),
            Align2::RIGHT_TOP,
            &text,
            Type::VALUE,
            ink(self.highest_db, PAPER),
        );
        for (side, (name, &level_db)) in
            ["L", "R"].into_iter().zip(&self.shown.peaks_db).enumerate()
        {
            let bar = area(
                rect.left() + 12.0,
                rect.top() + 23.0 + 13.0 * side as f32,
                rect.width() - 12.0,
                7.0,
            );
            canvas.text(
                pos2(rect.left(), bar.center().y),
                Align2::LEFT_CENTER,
                name,
                Type::FINGER,
                MIST,
            );
            canvas.fill(bar, 2.0, NIGHT);
            if level_db > METER_FLOOR_DB {
                let right = remap_clamp(level_db, METER_FLOOR_DB..=0.0, bar.x_range());
                canvas.fill(bar.with_max_x(right), 2.0, ink(level_db, BRASS));
            }
        }
        let scale = area(
            rect.left() + 12.0,
            rect.top() + 46.0,
            rect.width() - 12.0,
            0.0,
        );
        for (anchor, level_db) in [
            (Align2::LEFT_TOP, METER_FLOOR_DB),
            (Align2::CENTER_TOP, 0.5 * METER_FLOOR_DB),
            (Align2::RIGHT_TOP, 0.0),
        ] {
            canvas.text(
                anchor.pos_in_rect(&scale),
                anchor,
                &level_db.to_string(),
                Type::FINGER,
                MIST,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_peaks_at_its_frequency_and_level() {
        for hz in [110.0, 1000.0, 9000.0] {
            let samples =
                std::array::from_fn(|index| 0.25 * (TAU * hz * index as f32 / 48_000.0).sin());
            let mut scope = Scope::default();
            scope.hear(&Frame {
                scene: Default::default(),
                is_sounding: true,
                samples,
                rate_hz: 48_000.0,
                peaks: [0.0; 2],
                reduction_db: 0.0,
            });
            let (band, level_db) = scope
                .heard
                .bands_db
                .into_iter()
                .enumerate()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap();
            // Within half a bin or a band, and within a Hann window's scalloping loss of 1.42 dB.
            assert!(
                (band_hz(band as f32) - hz).abs() < 6.0 + 0.02 * hz,
                "{hz} Hz shows at {}",
                band_hz(band as f32)
            );
            assert!(
                (-13.5..-12.0).contains(&level_db),
                "{hz} Hz reads {level_db} dB"
            );
        }
    }
}
