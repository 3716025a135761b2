//! Values as text, in the units shown, and back.

use super::{choices, is_logarithmic, units};
use crate::names::{self, quote};
use anyhow::{Result, bail, ensure};
use dsp_core::Param;

/// `value` with its unit, such as `+2.00 st`, or the name of a choice. [`parse`] reads it back.
pub fn show(param: Param, value: f32) -> String {
    let spec = param.spec();
    let value = spec.mend(value);
    if let Some(name) = spec.choice(value as usize) {
        return name.to_owned();
    }
    // Rounding can carry into another digit, as from 9.996 to 10.0. Adding zero clears the sign of −0.
    let value = round(value, decimals(param, value)) + 0.0;
    let sign = if value > 0.0 && spec.bounds().0 < 0.0 {
        "+"
    } else {
        ""
    };
    let decimals = decimals(param, value) as usize;
    with_unit(param, format!("{sign}{value:.decimals$}"))
}

fn with_unit(param: Param, number: String) -> String {
    match param.spec().unit {
        "" => number,
        unit => format!("{number} {unit}"),
    }
}

/// The values that `param` takes, such as `-12 to 12 st` or `Off, On`.
pub fn range(param: Param) -> String {
    let (min, max) = param.spec().bounds();
    choices(param).map_or_else(
        || with_unit(param, format!("{min} to {max}")),
        |names| names.join(", "),
    )
}

/// `value` to two more decimals than are shown. That removes the error of a trip through a host's
/// fraction of the range, so 0 dB is 0 dB, and a preset gives the same samples as in the command.
pub fn tidy(param: Param, value: f32) -> f32 {
    round(value, decimals(param, value) + 2)
}

/// Enough for about a thousand steps: three significant digits on a wide logarithmic range.
fn decimals(param: Param, value: f32) -> i32 {
    if param.spec().is_whole {
        return 0;
    }
    let (min, max) = param.spec().bounds();
    let size = if is_logarithmic(param) && max > 4.0 * min {
        value * 1.0001
    } else {
        0.2 * (max - min)
    };
    (2 - size.log10().floor() as i32).clamp(0, 3)
}

fn round(value: f32, decimals: i32) -> f32 {
    let scale = 10f64.powi(decimals);
    ((f64::from(value) * scale).round() / scale) as f32
}

/// Reads a number, with any unit of its kind or none, or a choice. A number may lie outside the range.
pub fn parse(param: Param, text: &str) -> Result<f32> {
    let spec = param.spec();
    let text = text.trim();
    if let Some(names) = choices(param) {
        // A host reads back what it was shown, even for a spare place.
        if let Some(index) = (0..)
            .map_while(|index| spec.choice(index))
            .position(|name| name == text)
        {
            return Ok(index as f32);
        }
        let index = text
            .parse()
            .ok()
            .filter(|&index: &usize| index < names.len());
        let pick = || names::pick(&format!("{} choice", spec.id), text, names);
        return Ok(index.map_or_else(pick, Ok)? as f32);
    }
    let (digits, unit) = units::split(text);
    let advice = || format!("{} goes from {}", spec.id, range(param));
    let Some(value) = number(digits)? else {
        bail!("{} is not a number; {}", quote(text), advice());
    };
    if unit.is_empty() {
        return Ok(value as f32);
    }
    if let Some(value) = units::convert(value, unit, spec.unit) {
        return Ok(value as f32);
    }
    match (units::quantity(unit), units::quantity(spec.unit)) {
        (Some(typed), Some(own)) => bail!("{} is {typed}, not {own}; {}", quote(text), advice()),
        _ => bail!(
            "{} is no unit that Tautline knows; {}",
            quote(unit),
            advice()
        ),
    }
}

/// Like [`parse`], but a value outside the range is an error.
pub fn parse_in_range(param: Param, text: &str) -> Result<f32> {
    let value = parse(param, text)?;
    let (min, max) = param.spec().bounds();
    ensure!(
        (min..=max).contains(&value),
        "{} is out of range; {} goes from {}",
        quote(text),
        param.spec().id,
        range(param)
    );
    ensure!(
        !param.spec().is_whole || value.fract() == 0.0,
        "{} is not a whole number, as {} must be",
        quote(text),
        param.spec().id
    );
    Ok(value)
}

/// A number, unless its comma could mean two things; `None` for anything else.
fn number(text: &str) -> Result<Option<f64>> {
    let text = text.trim();
    let value = names::decimal(text);
    let doubtful = text
        .split_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0");
    ensure!(
        value.is_none() || !doubtful,
        "{} may have a decimal comma or a thousands comma; use a point",
        quote(text)
    );
    Ok(value)
}
