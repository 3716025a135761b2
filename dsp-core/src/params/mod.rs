//! The parameters: their one declaration, and a set of values for them.

mod choices;
mod instrument;
mod settings;
mod spec;
mod table;

pub(crate) use choices::FIRST_KEYSWITCH;
pub use instrument::Instrument;
pub use settings::Settings;
pub use spec::{Range, Spec};
pub use table::Param;
