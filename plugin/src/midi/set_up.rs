//! What a controller sends once, as it is plugged in, and a project must therefore keep.

use super::CHANNELS;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct SetUp {
    /// The member channels of MPE's two zones.
    pub lower_members: u8,
    pub upper_members: u8,
    /// What RPN 0 has set on each channel.
    pub bend_ranges_st: [Option<f32>; CHANNELS as usize],
    /// The two parameters that it overrides, as they stood. Each takes over again when it moves.
    pub mpe: bool,
    pub bend_range_st: f32,
}

impl SetUp {
    /// Whether it holds anything that the parameters alone would not give.
    pub fn is_from_midi(&self) -> bool {
        let usual_members = if self.mpe { CHANNELS - 1 } else { 0 };
        self.lower_members != usual_members
            || self.upper_members != 0
            || self.bend_ranges_st.iter().any(Option::is_some)
    }
}
