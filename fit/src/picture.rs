//! Draws the recorded notes' mean map, ours, and the mean of their differences.

use anyhow::{Result, anyhow};
use measure::BandMap;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::path::Path;

const FONT: &str = "sans-serif";
/// A level is black at the first of these, and white at the second.
const LEVELS_DB: [f64; 2] = [5.0, -60.0];
/// A difference has its full colour here.
const MOST_DB: f64 = 20.0;

/// From white at a `share` of 0 to `full` at 1.
fn tint(full: [u8; 3], share: f64) -> RGBColor {
    let [red, green, blue] =
        full.map(|full| (255.0 - share.clamp(0.0, 1.0) * f64::from(255 - full)) as u8);
    RGBColor(red, green, blue)
}

fn level_colour(level_db: f64) -> RGBColor {
    let [black_db, white_db] = LEVELS_DB;
    tint([0, 0, 0], (level_db - white_db) / (black_db - white_db))
}

fn difference_colour(difference_db: f64) -> RGBColor {
    let full = if difference_db > 0.0 {
        [213, 94, 0]
    } else {
        [0, 114, 178]
    };
    tint(full, difference_db.abs() / MOST_DB)
}

fn panel(
    area: &DrawingArea<BitMapBackend<'_>, Shift>,
    title: &str,
    map: &BandMap,
    colour: fn(f64) -> RGBColor,
) -> Result<()> {
    let mut chart = ChartBuilder::on(area)
        .caption(title, (FONT, 18))
        .margin(14)
        .x_label_area_size(40)
        .y_label_area_size(56)
        .build_cartesian_2d(0..BandMap::SPANS, -0.5..BandMap::BANDS as f64 - 0.5)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_labels(BandMap::SPANS + 1)
        .x_label_formatter(&|&edge| format!("{:.0}", 1e3 * BandMap::EDGES_S[edge]))
        .y_label_formatter(&|&band| format!("{:.0}", BandMap::band_hz(band as usize)))
        .x_desc("ms")
        .y_desc("Hz")
        .draw()?;
    for (band, cells) in map.0.iter().enumerate() {
        let cell = |(span, &value): (usize, &f64)| {
            let corners = [(span, band as f64 - 0.5), (span + 1, band as f64 + 0.5)];
            Rectangle::new(corners, colour(value).filled())
        };
        chart.draw_series(
            cells
                .iter()
                .enumerate()
                .filter(|cell| !cell.1.is_nan())
                .map(cell),
        )?;
    }
    Ok(())
}

pub fn draw([recorded, ours, difference]: [BandMap; 3], path: &Path) -> Result<()> {
    plotters::style::register_font(FONT, FontStyle::Normal, epaint_default_fonts::UBUNTU_LIGHT)
        .map_err(|_| anyhow!("a broken font"))?;
    let whole = BitMapBackend::new(path, (1380, 480)).into_drawing_area();
    whole.fill(&WHITE)?;
    let areas = whole.split_evenly((1, 3));
    panel(&areas[0], "Recorded", &recorded, level_colour)?;
    panel(&areas[1], "Ours", &ours, level_colour)?;
    let title = format!("Ours is louder (orange) or softer (blue), up to {MOST_DB} dB");
    panel(&areas[2], &title, &difference, difference_colour)?;
    Ok(whole.present()?)
}
