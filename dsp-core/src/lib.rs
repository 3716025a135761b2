//! Tautline's four instruments as physical models: a shamisen, a yaybahar, strings on a
//! soundboard, and a waveguide string.
//!
//! The crate is `no_std` and never allocates. An [`Engine`] lives in [`Memory`] that the caller
//! provides, takes [`Settings`] and [`Event`]s, and fills stereo buffers.
//!
//! ```
//! use dsp_core::{Engine, Event, Expression, Kernels, Memory, Note, Param, Settings};
//!
//! let memory: Box<Memory> = bytemuck::zeroed_box();
//! let mut engine = Engine::new(memory, 48_000.0, Kernels::best());
//!
//! let mut settings = Settings::default();
//! settings.set(Param::Sawari, 80.0);
//! engine.set(&settings);
//!
//! let note = Note { channel: 0, key: 48 };
//! engine.send(Event::NoteOn { note, pitch: 48.0, velocity: 0.8, expression: Expression::default() });
//!
//! let mut left = [0.0; 4800];
//! let mut right = [0.0; 4800];
//! engine.process(&mut left, &mut right);
//! assert!(left.iter().any(|sample| sample.abs() > 0.05));
//! ```
#![no_std]
#![warn(missing_docs)]

#[cfg(test)]
extern crate std;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;
mod contact;
mod designs;
mod engine;
mod exciter;
mod fdtd;
mod instruments;
mod math;
mod modal;
mod params;
mod player;
mod room;
mod scene;
mod seam;
#[cfg(test)]
mod tests;
mod waveguide;

pub use engine::{Engine, Event, Expression, Kernels, Limiting, Memory, NoteId, PlayedNote};
pub use instruments::Target;
pub use params::{ExciterKind, Instrument, Param, Range, Settings, Spec};
pub use player::Note;
pub use scene::{BowScene, Scene, StringScene};

/// The rate at which every model runs, whatever the host's, so that grids, timbre and cost stay
/// the same in every project. All four papers use it.
const RATE_HZ: f32 = 44_100.0;
/// The time step, `k` in the papers.
const STEP_S: f32 = 1.0 / RATE_HZ;
/// Samples between two updates of the models' coefficients.
const TICK: usize = 64;
/// The time between two such updates.
const TICK_S: f32 = TICK as f32 * STEP_S;
