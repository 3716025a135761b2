//! Parameters that move during a render.

use crate::names::quote;
use crate::params::{self, text};
use anyhow::{Context, Result, ensure};
use dsp_core::Param;

#[derive(Clone, Copy)]
struct Point {
    time_s: f64,
    value: f32,
}

/// One parameter's values over time.
pub(super) struct Lane {
    pub param: Param,
    /// In order of time. There is at least one.
    points: Vec<Point>,
}

/// Splits `ID=REST`.
pub(super) fn assignment(typed: &str) -> Result<(Param, &str)> {
    let (id, rest) = typed
        .split_once('=')
        .context("it needs a parameter's id and an equals sign")?;
    Ok((params::find(id.trim())?, rest))
}

impl Lane {
    /// Reads `ID=SECONDS:VALUE,SECONDS:VALUE,...`.
    pub fn parse(typed: &str) -> Result<Self> {
        let (param, list) = assignment(typed)?;
        let point = |point: &str| {
            let shape = || {
                format!(
                    "{} is not SECONDS:VALUE; commas part the points, so decimals need a dot",
                    quote(point)
                )
            };
            let (time, value) = point.split_once(':').with_context(shape)?;
            let time_s = time
                .trim()
                .parse()
                .ok()
                .filter(|time_s: &f64| time_s.is_finite() && *time_s >= 0.0);
            let time_s = time_s
                .with_context(|| format!("{} is not a time in seconds, from 0 up", quote(time)))?;
            let value = text::parse_in_range(param, value)?;
            Ok(Point { time_s, value })
        };
        let points = list
            .trim_end()
            .trim_end_matches(',')
            .split(',')
            .map(point)
            .collect::<Result<Vec<_>>>()?;
        ensure!(
            points.is_sorted_by(|a, b| a.time_s <= b.time_s),
            "its times must not go backward"
        );
        Ok(Self { param, points })
    }

    /// The lane that strays from `value` by a demo's `offsets`.
    pub fn around(param: Param, value: f32, offsets: &[(f64, f32)]) -> Self {
        let points = [(0.0, 0.0)]
            .iter()
            .chain(offsets)
            .map(|&(time_s, offset)| Point {
                time_s,
                value: value + offset,
            });
        Self {
            param,
            points: points.collect(),
        }
    }

    /// A straight line joins two points, and a choice steps. The first and last values hold.
    pub fn at(&self, time_s: f64) -> f32 {
        let next = self.points.partition_point(|point| point.time_s <= time_s);
        let from = self.points[next.saturating_sub(1)];
        match self.points.get(next) {
            Some(to) if next > 0 && params::choices(self.param).is_none() => {
                let share = (time_s - from.time_s) / (to.time_s - from.time_s);
                from.value + (to.value - from.value) * share as f32
            }
            _ => from.value,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fuzz;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(fuzz::parser_cases())]

        #[test]
        fn a_damaged_lane_is_refused_or_in_range(bytes in fuzz::damaged("glide=0:0,1.5:20 ms,1.5:2000"), time_s in 0.0..3.0) {
            if let Ok(lane) = super::Lane::parse(&String::from_utf8_lossy(&bytes)) {
                let (min, max) = lane.param.spec().bounds();
                prop_assert!((min..=max).contains(&lane.at(time_s)));
            }
        }
    }
}
