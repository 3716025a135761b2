//! Strings as travelling waves (Geng, after Smith), sixteen side by side.
//!
//! The wave equation K·y″ = ε·ÿ is solved by y = y_r(t − x/c) + y_l(t + x/c): two delay lines,
//! joined by a reflection at each end. The nut only inverts, so one buffer holds both lines, end
//! to end, and the loss and stiffness of a whole round trip are gathered at the bridge:
//!
//! ```text
//! ┌→ line to the nut → line to the bridge → fraction → stiffness → loss → bridge ┐
//! └──────────────────────────────────────────────────────────────────────────────┘
//! ```
//!
//! The waves are waves of slope, so what arrives at a rigid bridge is the force on it.

mod design;
mod strings;
#[cfg(test)]
mod tests;

pub(crate) use design::{Design, REACH};
pub(crate) use strings::WaveguideStrings;
