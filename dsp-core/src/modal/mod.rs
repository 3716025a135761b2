//! Things that vibrate, as sums of modes.

pub(crate) mod bank;
mod body;

pub(crate) use body::Body;
