//! Which vector kernels the engine gets.

use dsp_core::Kernels;

/// Names a slower set of kernels than the processor's best, so that its cost can be measured.
const KERNELS_VARIABLE: &str = "TAUTLINE_KERNELS";

pub(super) fn kernels() -> Kernels {
    let Ok(wanted) = std::env::var(KERNELS_VARIABLE) else {
        return Kernels::best();
    };
    if let Some((_, kernels)) = Kernels::all().find(|(name, _)| name.eq_ignore_ascii_case(&wanted))
    {
        return kernels;
    }
    let names: Vec<_> = Kernels::all().map(|(name, _)| name).collect();
    eprintln!(
        "Tautline ignores {KERNELS_VARIABLE}={wanted}: this processor has {}",
        names.join(", ")
    );
    Kernels::best()
}
