//! The `tautline` command.

fn main() -> std::process::ExitCode {
    tautline::run_command()
}
