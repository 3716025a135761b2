//! The look that all figures share.

use measure::{Signal, db};
use plotters::coord::Shift;
use plotters::coord::ranged1d::ValueFormatter;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use std::ops::Range;
use std::path::Path;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Area<'a> = DrawingArea<BitMapBackend<'a>, Shift>;
type Chart<'a, 'b, X = RangedCoordf64, Y = RangedCoordf64> =
    ChartContext<'a, BitMapBackend<'b>, Cartesian2d<X, Y>>;

pub const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which the colour-blind can tell apart.
pub const COLOURS: [RGBColor; 4] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
];

/// Draws `docs/images/NAME.png`, divided into `panels`: so many rows and columns.
pub fn figure(
    name: &str,
    size: (u32, u32),
    panels: (usize, usize),
    draw: impl FnOnce(&[Area<'_>]) -> Outcome,
) -> Outcome {
    plotters::style::register_font(FONT, FontStyle::Normal, epaint_default_fonts::UBUNTU_LIGHT)
        .map_err(|_| "a broken font")?;
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../docs/images/{name}.png"));
    let whole = BitMapBackend::new(&path, size).into_drawing_area();
    whole.fill(&WHITE)?;
    draw(&whole.split_evenly(panels))?;
    println!("docs/images/{name}.png");
    Ok(whole.present()?)
}

pub fn chart<'a, 'b, X, Y>(
    area: &'a Area<'b>,
    title: &str,
    x: (&str, X),
    y: (&str, Y),
) -> Outcome<Chart<'a, 'b, X::CoordDescType, Y::CoordDescType>>
where
    X: plotters::coord::ranged1d::AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    Y: plotters::coord::ranged1d::AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let mut chart = ChartBuilder::on(area)
        .caption(title, (FONT, 20))
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(56)
        .build_cartesian_2d(x.1, y.1)?;
    let number = |value: &f64| format!("{}", (value * 1000.0).round() / 1000.0);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(x.0)
        .y_desc(y.0)
        .label_style((FONT, 16))
        .x_labels(7)
        .y_labels(7)
        .x_label_formatter(&number)
        .y_label_formatter(&number);
    mesh.light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.08))
        .draw()?;
    Ok(chart)
}

/// 80 dB under the highest level, from black through red to pale yellow.
pub fn spectrogram(
    area: &Area<'_>,
    title: &str,
    sound: &Signal,
    times_s: Range<f64>,
    top_khz: f64,
    window_s: f64,
) -> Outcome {
    let chart = chart(area, title, ("s", times_s.clone()), ("kHz", 0.0..top_khz))?;
    let pixels = chart.plotting_area().strip_coord_spec();
    let (width, height) = pixels.dim_in_pixel();
    let column = |x: u32| {
        let time_s =
            times_s.start + (times_s.end - times_s.start) * f64::from(x) / f64::from(width);
        let spectrum = sound.part(time_s, time_s + window_s).spectrum(1.0);
        let level = |y: u32| {
            let hz = 1e3 * top_khz * f64::from(height - y) / f64::from(height);
            db(spectrum.powers[(hz / spectrum.bin_hz) as usize])
        };
        (0..height).map(level).collect::<Vec<_>>()
    };
    let levels: Vec<_> = (0..width).map(column).collect();
    let highest = levels.iter().flatten().copied().fold(f64::MIN, f64::max);
    for (x, levels) in (0..).zip(&levels) {
        for (y, level) in (0..).zip(levels) {
            // In steps of 2 dB, which keeps the file small.
            let heat = ((level - highest) / 2.0).round() / 40.0 + 1.0;
            let channel =
                |from: f64, to: f64| (255.0 * ((heat - from) / (to - from)).clamp(0.0, 1.0)) as u8;
            pixels.draw_pixel(
                (x, y),
                &RGBColor(
                    channel(0.05, 0.65),
                    channel(0.45, 1.0),
                    channel(0.0, 1.6).min(90).max(channel(0.7, 1.1)),
                ),
            )?;
        }
    }
    Ok(())
}
