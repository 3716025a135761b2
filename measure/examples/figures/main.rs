//! Redraws the manual's plots from the engine.

mod plot;

use dsp_core::bench::{BowSetting, bow_setting};
use dsp_core::{Instrument, Param, Settings};
use measure::{Motion, Rig, bowed, preset};
use plot::{COLOURS, FONT, Outcome, chart, figure, spectrogram};
use plotters::prelude::*;

fn main() -> Outcome {
    [
        tuning,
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
