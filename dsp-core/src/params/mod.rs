//! The parameters: their one declaration, and a set of values for them.

mod declare;
mod design;
mod exciter;
mod instrument;
mod keyswitches;
mod settings;
mod spec;
mod table;

pub(crate) use exciter::Articulation;
pub use exciter::ExciterKind;
pub use instrument::Instrument;
pub use settings::Settings;
pub use spec::{Range, Spec};
pub use table::Param;
