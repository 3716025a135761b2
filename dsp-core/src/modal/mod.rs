//! Things that vibrate, as sums of modes.

pub(crate) mod bank;
mod body;
mod body_modes;
mod cascade;
mod dense_body;
mod membrane;
mod mode_table;
mod radiator;
mod spring;
mod string;
mod string_modes;
#[cfg(test)]
mod tests;
mod unison;

pub(crate) use body::{BODY_PARTS, Body, Modes, Response, Symmetric};
pub(crate) use body_modes::body_modes;
pub(crate) use cascade::Cascade;
pub(crate) use dense_body::{DenseBody, DenseTable};
pub(crate) use membrane::{DRUM_GROUPS, Membrane, MembraneTable, SPEED as SKIN_SPEED, Shape};
pub(crate) use mode_table::{BodyScale, ModeTable};
pub(crate) use radiator::Radiator;
pub(crate) use spring::{SPRING_GROUPS, Spring, SpringTable};
pub(crate) use string::{Losses, ModalString, Resolution};
pub(crate) use string_modes::{Bridge, BridgeBar, CoupledString};
pub(crate) use unison::{Footing, Member, Unison, UnisonDesign};
