//! The parameter table as hosts and people meet it.

mod host;
mod meanings;
pub mod text;
mod units;

pub use host::HostParams;
pub use meanings::{keyswitch_meaning, meanings};

use crate::names;
use anyhow::Result;
use dsp_core::{Param, Range};

/// The parameters that release 0.1 did not have, oldest first.
const ADDED: [Param; 11] = [
    Param::BowStroke,
    Param::Body,
    Param::Unison,
    Param::Detune,
    Param::Exciter,
    Param::SpringSend,
    Param::Room,
    Param::RoomSize,
    Param::Keyswitches,
    Param::VelocityCurve,
    Param::Bypass,
];

/// The value of `param` in a state or a preset that does not name it. It is the default, but work
/// from before there was a room gets none.
pub fn when_absent(param: Param) -> f32 {
    match param {
        Param::Room => 0.0,
        _ => param.spec().default,
    }
}

/// Whether `param` belongs to a player's keyboard, ensemble and computer more than to a sound. A
/// preset leaves it alone, unless someone has written it into the file.
pub fn is_set_up(param: Param) -> bool {
    use Param::*;
    matches!(
        param,
        Mpe | BendRange | ReferencePitch | Quality | Keyswitches | VelocityCurve | Bypass
    )
}

/// The parameters as hosts list them. Ardour stores a lane by its parameter's place in this list, so
/// new ones come last.
pub fn in_host_order() -> impl Iterator<Item = Param> {
    let first = Param::ALL
        .iter()
        .copied()
        .filter(|param| !ADDED.contains(param));
    first.chain(ADDED)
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

/// The names that `param` chooses from; `None` if it is continuous.
pub fn choices(param: Param) -> Option<&'static [&'static str]> {
    match param.spec().range {
        Range::Choice(names) => Some(names),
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
