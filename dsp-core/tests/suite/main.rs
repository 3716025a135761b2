//! The instruments as a musician meets them, through the public interface.

mod effects;
mod engine;
mod exciters;
mod old_work;
mod places;
mod player;
mod playing;
mod shamisen;
mod soundboard;
mod waveguide;
mod yaybahar;

/// The largest magnitude among `values`, with its label; printed, for the manual's figures.
fn worst<L: std::fmt::Debug>(what: &str, values: impl IntoIterator<Item = (L, f64)>) -> f64 {
    let (label, value) = values
        .into_iter()
        .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        .expect("some values");
    println!("{what}: {value:.2} at {label:?}");
    value.abs()
}
