//! The parameter table as hosts and people meet it.

mod host;
pub mod text;
mod units;

pub use host::{HostParams, Stored};

use crate::names;
use anyhow::Result;
use dsp_core::{Param, Range};

/// The parameters as hosts list them. Ardour stores a lane by its parameter's place in this list, so
/// new ones come last.
pub fn in_host_order() -> impl Iterator<Item = Param> {
    let mut all = Param::ALL.to_vec();
    all.sort_by_key(|param| param.spec().added);
    all.into_iter()
}

/// The parameter with this id or name, in any letter case.
pub fn find(typed: &str) -> Result<Param> {
    let all = || Param::ALL.iter().copied();
    let found = all().find(|param| names::same(param.spec().id, typed));
    found
        .or_else(|| all().find(|param| names::same(param.spec().name, typed)))
        .ok_or_else(|| {
            names::unknown(
                "parameter",
                typed,
                all().map(|param| param.spec().id),
                "`tautline params` lists them",
            )
        })
}

/// The names that `param` chooses from, without its spare places; `None` if it is continuous.
pub fn choices(param: Param) -> Option<&'static [&'static str]> {
    match param.spec().range {
        Range::Choice(names) => Some(&names[..param.spec().meanings.len()]),
        _ => None,
    }
}

/// The parameters, group by group.
pub fn groups() -> impl Iterator<Item = (&'static str, &'static [Param])> {
    Param::ALL
        .chunk_by(|a, b| a.spec().group == b.spec().group)
        .map(|group| (group[0].spec().group, group))
}

pub fn is_logarithmic(param: Param) -> bool {
    matches!(param.spec().range, Range::Logarithmic { .. })
}
