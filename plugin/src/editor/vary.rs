//! Moves a sound a little at random, and keeps it playable and in tune.

use crate::params::choices;
use dsp_core::{Param, Settings};
use std::ops::RangeInclusive;

/// The farthest that a knob moves at once, as a share of its travel.
const STEP: f32 = 0.1;

/// The fractions of its knob within which `param` roams, if it does.
fn span(param: Param) -> Option<RangeInclusive<f32>> {
    use Param::*;
    match param {
        _ if param.spec().is_set_up || choices(param).is_some() => None,
        // The pitch, the timing, and the place in the mix.
        Tension | Detune | Glide | Vibrato | VibratoDelay | VibratoRate => None,
        Attack | TremoloRate | Output | Width => None,
        // The string sings between these.
        BowForce => Some(0.35..=0.7),
        // Beyond it, stretched partials blur the pitch.
        Stiffness => Some(0.05..=0.5),
        // Beyond it, an instrument loses its dampers.
        Release => Some(0.1..=0.5),
        _ => Some(0.1..=0.85),
    }
}

/// Knobs that do not act stay, and so do those at zero, which mostly means off. One that lies
/// beyond its span can only move toward it.
pub fn vary(settings: &Settings, random: &mut fastrand::Rng) -> Settings {
    let mut varied = *settings;
    for &param in Param::ALL {
        let spec = param.spec();
        let is_free = settings.acts(param) && settings.get(param) != 0.0;
        let Some(span) = span(param).filter(|_| is_free) else {
            continue;
        };
        let now = spec.to_fraction(settings.get(param));
        let lowest = (now - STEP).max(span.start().min(now));
        let highest = (now + STEP).min(span.end().max(now));
        let fraction = egui::lerp(lowest..=highest, random.f32());
        varied.set(param, spec.at_fraction(fraction));
    }
    varied
}
