//! The `tautline` command. `docs/command.md` describes it.

mod advice;
mod automation;
mod job;
mod lists;
mod midi_file;
mod options;
mod output;
mod render;
mod song;

use anyhow::Result;
use clap::Parser;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// Plays a shamisen, a yaybahar, strings on a soundboard or a waveguide string into a WAV or FLAC file.
#[derive(Parser)]
#[command(name = "tautline", version)]
enum Command {
    /// Play a MIDI file, or the instrument's demo tune, into a WAV or FLAC file
    Render(Box<options::Options>),
    /// List the parameters, with their ids, ranges and defaults
    Params {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// List the factory presets and your own
    Presets,
}

/// Runs the `tautline` command on this process's arguments.
pub fn run_command() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(options) => options.job().and_then(|job| render::run(&job)),
        Command::Params { json: true } => print(&lists::params_json()),
        Command::Params { json: false } => print(&lists::params()),
        Command::Presets => print(&lists::presets()),
    };
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    tell("error", &format!("{error:#}"));
    ExitCode::FAILURE
}

/// A reader such as `head` may leave early, which is no error.
fn print(text: &str) -> Result<()> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn warn(text: &str) {
    tell("warning", text);
}

fn tell(kind: &str, text: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {}", one_line(text));
}

/// Names in files may hold line breaks and a terminal's control codes.
fn one_line(text: &str) -> String {
    text.chars()
        .map(|letter| if letter.is_control() { ' ' } else { letter })
        .collect()
}
