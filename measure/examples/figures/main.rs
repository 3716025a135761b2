//! Redraws the manual's plots from the engine.

mod plot;

use dsp_core::bench::{BowSetting, bow_setting};
use dsp_core::{Instrument, Param, Settings};
use measure::{Motion, RECORDED, Rig, Timbre, bowed, preset};
use plot::{COLOURS, FONT, Outcome, chart, figure, spectrogram};
use plotters::prelude::*;

fn main() -> Outcome {
    [
        tuning,
        shamisen_timbre,
        shamisen_notes,
        waveguide_notes,
        soundboard_notes,
        schelleng,
        springs,
    ]
    .iter()
    .try_for_each(|draw: &fn() -> Outcome| draw())
}

fn tuning() -> Outcome {
    figure("tuning", (1000, 520), (2, 2), |areas| {
        for ((area, &instrument), colour) in areas.iter().zip(Instrument::ALL).zip(COLOURS) {
            let mut rig = Rig::new(instrument);
            let mut cents = |key: u8| match instrument {
                Instrument::Yaybahar => rig.play(key, 100, 1.5).mono().bowed_cents(key),
                _ => rig.play(key, 100, 0.5).mono().plucked_cents(key),
            };
            // The soundboard is stretched at its ends.
            let reach = if instrument == Instrument::Soundboard {
                25.0
            } else {
                5.0
            };
            let mut chart = chart(
                area,
                instrument.name(),
                ("MIDI key", 18.0..111.0),
                ("cents", -reach..reach),
            )?;
            chart.draw_series(
                instrument
                    .keys()
                    .map(|key| Circle::new((f64::from(key), cents(key)), 3, colour.filled())),
            )?;
        }
        Ok(())
    })
}

fn shamisen_timbre() -> Outcome {
    /// A title, the axis, the figure, and the bounds around the trend.
    type Panel = (
        &'static str,
        [f64; 2],
        fn(&Timbre) -> f64,
        fn(f64) -> [f64; 2],
    );
    let panels: [Panel; 5] = [
        (
            "Level at 50 ms, dB",
            [-14.0, 0.0],
            |timbre| timbre.level_50ms_db,
            |trend| [trend - 3.0, trend + 3.0],
        ),
        (
            "Centroid of 30 ms, Hz",
            [500.0, 2300.0],
            |timbre| timbre.centroid_hz,
            |trend| [0.75 * trend, 1.25 * trend],
        ),
        (
            "Share above 2 kHz, dB",
            [-20.0, 0.0],
            |timbre| timbre.treble_db,
            |trend| [trend - 4.0, trend + 4.0],
        ),
        (
            "Non-harmonic share",
            [0.0, 0.6],
            |timbre| timbre.non_harmonic,
            |trend| [0.5 * trend, 2.0 * trend],
        ),
        (
            "Share below 0.7 f0, dB",
            [-60.0, 0.0],
            |timbre| timbre.thump_db,
            |trend| [-60.0, trend + 6.0],
        ),
    ];
    let mut rig = Rig::new(Instrument::Shamisen);
    let notes: Vec<_> = (48..=78)
        .map(|key| (key, rig.play(key, 100, 0.55).mono()))
        .collect();
    let timbres: Vec<_> = notes
        .iter()
        .map(|(key, note)| (*key, Timbre::of(note, *key)))
        .collect();
    for (key, timbre) in timbres.iter().filter(|(key, _)| key % 12 == 0) {
        println!("key {key}: {timbre:.2?}");
    }
    figure("shamisen-timbre", (1100, 600), (2, 3), |areas| {
        let band = |bounds: &dyn Fn(u8) -> [f64; 2]| {
            let edge = |side: usize| {
                (48..=78)
                    .map(|key| (f64::from(key), bounds(key)[side]))
                    .collect::<Vec<_>>()
            };
            Polygon::new(
                edge(0)
                    .into_iter()
                    .chain(edge(1).into_iter().rev())
                    .collect::<Vec<_>>(),
                BLACK.mix(0.1),
            )
        };
        let dot =
            |key: u8, value: f64| Circle::new((f64::from(key), value), 3, COLOURS[0].filled());
        for (area, (title, [low, high], figure, bounds)) in areas.iter().zip(panels) {
            let mut chart = chart(area, title, ("MIDI key", 47.0..79.0), ("", low..high))?;
            chart.draw_series([band(&|key| bounds(figure(&Timbre::trend(key))))])?;
            chart.draw_series(
                timbres
                    .iter()
                    .map(|(key, timbre)| dot(*key, figure(timbre))),
            )?;
            chart.draw_series(RECORDED.map(|(key, timbre)| {
                Cross::new(
                    (f64::from(key), figure(&timbre)),
                    6,
                    COLOURS[1].stroke_width(3),
                )
            }))?;
        }
        let mut chart = chart(
            &areas[5],
            "Level at 500 ms, dB",
            ("MIDI key", 47.0..79.0),
            ("", -60.0..0.0),
        )?;
        chart.draw_series([band(&|_| [-45.0, -20.0])])?;
        chart.draw_series(
            notes
                .iter()
                .map(|(key, note)| dot(*key, Timbre::level_db(note, 0.5))),
        )?;
        Ok(())
    })
}

fn shamisen_notes() -> Outcome {
    let notes = [
        ("C3 without sawari", 48, 0.0),
        ("C3", 48, 50.0),
        ("G4, which wakes the low string", 67, 50.0),
        ("C5", 72, 50.0),
    ];
    figure("shamisen-notes", (1100, 640), (2, 2), |areas| {
        areas
            .iter()
            .zip(notes)
            .try_for_each(|(area, (title, key, sawari))| {
                let note = Rig::new(Instrument::Shamisen)
                    .set(Param::Sawari, sawari)
                    .wait(0.04)
                    .play(key, 100, 1.1);
                spectrogram(area, title, &note.mono(), 0.0..1.0, 10.0, 0.03)
            })
    })
}

fn waveguide_notes() -> Outcome {
    let notes = [
        ("Nylon Guitar", 55),
        ("Steel Guitar", 50),
        ("Celtic Harp", 60),
        ("Koto", 66),
        ("Fingered Bass", 40),
        ("Steel Banjo", 61),
    ];
    preset_notes("plucked-notes", &notes)
}

fn soundboard_notes() -> Outcome {
    let notes = [
        ("Parlour Piano", 60),
        ("Harpsichord", 60),
        ("Concert Harp", 60),
        ("Hammered Dulcimer", 67),
    ];
    preset_notes("soundboard-notes", &notes)
}

/// A key of each preset, which is released after 1.7 s.
fn preset_notes(name: &str, notes: &[(&str, u8)]) -> Outcome {
    let rows = notes.len() / 2;
    figure(name, (1100, 320 * rows as u32), (rows, 2), |areas| {
        areas
            .iter()
            .zip(notes)
            .try_for_each(|(area, &(name, key))| {
                let note = preset(name)
                    .wait(0.06)
                    .on(key, 100)
                    .wait(1.7)
                    .off(key)
                    .wait(0.4)
                    .take();
                spectrogram(
                    area,
                    &format!("{name}, key {key}"),
                    &note.left(),
                    0.0..2.0,
                    6.0,
                    0.05,
                )
            })
    })
}

fn schelleng() -> Outcome {
    let mut rig = Rig::new(Instrument::Yaybahar);
    let point = |settings: &Settings| {
        let BowSetting { place, share } = bow_setting(settings, 100.0 / 127.0);
        (f64::from(place), f64::from(share / place))
    };
    let usual = |position: u8| {
        let mut settings = Settings::default();
        settings.set(Param::BowPosition, position.into());
        point(&settings)
    };
    let mut points = Vec::new();
    for (position, force) in (0..=100).step_by(5).flat_map(|position| {
        (0..=100)
            .step_by(3)
            .map(move |force| (position as f32, force as f32))
    }) {
        let motion = bowed(
            rig.set(Param::BowPosition, position)
                .set(Param::BowForce, force),
            50,
        );
        points.push((motion, point(&rig.settings)));
    }
    figure("schelleng", (800, 560), (1, 1), |areas| {
        let x = (
            "Distance from the bridge, as a share of the string",
            (0.055..0.22).log_scale(),
        );
        let y = ("Force, in units of 2Zv/Δμ", (0.05..60.0).log_scale());
        let mut chart = chart(&areas[0], "How the string moves under the bow, on D3", x, y)?;
        let of = |wanted: Motion| {
            points
                .iter()
                .filter(move |(motion, _)| *motion == wanted)
                .map(|(_, point)| *point)
        };
        let scratch = |point| Cross::new(point, 3, COLOURS[1].stroke_width(2));
        let sing = |point| Circle::new(point, 3, COLOURS[2].filled());
        let whistle = |point| TriangleMarker::new(point, 4, COLOURS[0]);
        chart
            .draw_series(of(Motion::Scratches).map(scratch))?
            .label("Scratches")
            .legend(|(x, y)| Cross::new((x + 8, y), 3, COLOURS[1].stroke_width(2)));
        chart
            .draw_series(of(Motion::Sings).map(sing))?
            .label("Sings")
            .legend(|(x, y)| Circle::new((x + 8, y), 3, COLOURS[2].filled()));
        chart
            .draw_series(of(Motion::Whistles).map(whistle))?
            .label("Whistles")
            .legend(|(x, y)| TriangleMarker::new((x + 8, y), 4, COLOURS[0]));
        let limit = chart.draw_series(LineSeries::new(
            [0.055, 0.22].map(|place| (place, 1.0 / place)),
            BLACK,
        ))?;
        limit
            .label("Schelleng's maximum")
            .legend(|(x, y)| PathElement::new([(x, y), (x + 16, y)], BLACK));
        let bold = BLACK.stroke_width(3);
        chart
            .draw_series(LineSeries::new((0..=100).map(usual), bold))?
            .label("Bow Force at 50 %")
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], bold));
        Ok(chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerLeft)
            .label_font((FONT, 16))
            .background_style(WHITE)
            .draw()?)
    })
}

fn springs() -> Outcome {
    let mut rig = Rig::new(Instrument::Yaybahar);
    let bowed = rig
        .on(50, 100)
        .wait(0.7)
        .on(53, 100)
        .off(50)
        .wait(0.7)
        .off(53)
        .wait(1.2)
        .take()
        .mono();
    let mut struck = rig
        .choose(Param::YaybaharAction, "Spring Mallet")
        .set(Param::Hardness, 100.0)
        .set(Param::SkinDamping, 100.0)
        .play(60, 127, 1.3)
        .mono();
    struck.samples.splice(0..0, [0.0; 441]);
    figure("springs", (1100, 460), (1, 2), |areas| {
        spectrogram(
            &areas[0],
            "A mallet on a spring: its chirps",
            &struck,
            0.0..1.2,
            6.0,
            0.012,
        )?;
        spectrogram(
            &areas[1],
            "A slur, and the springs ringing on",
            &bowed,
            0.0..2.5,
            6.0,
            0.04,
        )
    })
}
