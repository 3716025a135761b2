//! The plugin as hosts load it. Each format wraps one `Processor` and one `Opener`.

mod c_text;
pub mod clap;
pub mod vst3;

const NAME: &str = "Tautline";
const VENDOR: &str = "Tautline";
const VERSION: &str = env!("CARGO_PKG_VERSION");
