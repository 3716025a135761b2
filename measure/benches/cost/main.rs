//! What the built plugin costs, as ratios of times that are taken by turns.
//!
//! Arguments choose what is measured: instruments by their names, and rows by a word of theirs.

mod instance;
mod loads;
mod table;
mod timing;
mod yardstick;

use dsp_core::{ExciterKind, Instrument, Param, Settings};
use instance::{Instance, Stream, USUAL};
use loads::{SHORT, STORM_S, loud, plain, storm};
use table::Table;
use timing::{Blocks, jitter, mean, quantile, ratio, turns};

fn yardstick() -> Blocks {
    yardstick::run(USUAL.block, 1.0)
}

fn cost(settings: &Settings) -> f64 {
    ratio(|| loud(settings, USUAL), yardstick)
}

/// What `effect` at 50 % adds to the stated load.
fn added(instrument: Instrument, effect: Param) -> f64 {
    let total = |amount: f32| {
        loud(&plain(instrument, &[(effect, amount)]), USUAL)
            .iter()
            .sum::<f64>()
    };
    let gaps = turns(|| (total(50.0) - total(0.0)) / yardstick().iter().sum::<f64>());
    quantile(gaps, 0.5)
}

fn costs(table: &Table) {
    let with =
        |param: Param, value: f32| move |instrument| cost(&plain(instrument, &[(param, value)]));
    table.row("Stated load", |instrument| cost(&plain(instrument, &[])));
    table.row(
        "Bowed",
        with(Param::Exciter, f32::from(ExciterKind::Bow as u8)),
    );
    table.row("48 keys under the pedal", |instrument| {
        ratio(|| loads::pedalled(&plain(instrument, &[])), yardstick)
    });
    table.row("The room adds", |instrument| added(instrument, Param::Room));
    table.row("The send adds", |instrument| {
        added(instrument, Param::SpringSend)
    });
    table.row("Quality Eco", with(Param::Quality, 0.0));
    table.row("Quality High", with(Param::Quality, 2.0));
    table.row("Slowest factory preset", |instrument| {
        let presets = measure::presets().filter(|(_, rig)| rig.settings.instrument() == instrument);
        presets
            .map(|(_, rig)| cost(&rig.settings))
            .fold(0.0, f64::max)
    });
    table.row("Silent", |instrument| {
        ratio(
            || Instance::new(&plain(instrument, &[]), USUAL).play(&[], 1.0),
            yardstick,
        )
    });
    table.row("Every knob sweeping", |instrument| {
        let storm = mean(&storm(&plain(instrument, &[]), true));
        storm / mean(&yardstick::run(SHORT.block, 2.0))
    });
}

fn ratios(table: &Table) {
    let usual = |instrument| move || loud(&plain(instrument, &[]), USUAL);
    table.row("192 kHz over 44.1 kHz", |instrument| {
        let stream = Stream {
            rate_hz: 192_000.0,
            block: 512,
        };
        ratio(|| loud(&plain(instrument, &[]), stream), usual(instrument))
    });
    table.row("A dying tail over a loud second", |instrument| {
        ratio(|| loads::dying(instrument), usual(instrument))
    });
    table.row("Ten instances over one", |instrument| {
        ratio(|| loads::ten(&plain(instrument, &[])), usual(instrument))
    });
    table.row("The slowest instance over the median", |instrument| {
        let costs = turns(|| mean(&usual(instrument)()) / mean(&yardstick()));
        quantile(costs.clone(), 1.0) / quantile(costs, 0.5)
    });
    table.row("Worst block over the mean, chords", |instrument| {
        jitter(storm(&plain(instrument, &[]), false))
    });
    table.row(
        "Worst block over the mean, chords and knobs",
        |instrument| jitter(storm(&plain(instrument, &[]), true)),
    );
    table.row("Worst block over the mean, yardstick", |_| {
        jitter(yardstick::run(SHORT.block, STORM_S))
    });
}

fn main() {
    let table = Table::from_arguments();
    table.line("Yardsticks", |instrument| instrument.name().into());
    table.line("---", |_| "---".into());
    costs(&table);
    ratios(&table);
    let yardstick_s = quantile(turns(|| yardstick().iter().sum()), 0.5);
    println!("\nA yardstick is {:.1} ms", 1e3 * yardstick_s);
}
