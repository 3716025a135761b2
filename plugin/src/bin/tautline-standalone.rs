//! Tautline in a window of its own.

fn main() -> std::process::ExitCode {
    tautline::run_standalone()
}
