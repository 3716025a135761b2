//! Runs the NEON kernels: builds the models' tests for 64-bit ARM, and runs them under qemu.

use crate::{setup, shell, toolchain};
use anyhow::{Result, ensure};
use std::env::consts::{ARCH, OS};

const TARGET: &str = "aarch64-unknown-linux-gnu";
const PACKAGES: [&str; 3] = [
    "gcc-aarch64-linux-gnu",
    "libc6-dev-arm64-cross",
    "qemu-user",
];

/// Emulation is about fifty times slower, so these are only the tests that turn on the kernels.
const SELECTIONS: [&str; 2] = [
    "--package dsp-core --features detect --lib -- fdtd:: modal:: waveguide:: math:: room:: twin bowed::",
    "--package measure --test fingerprints -- the_plain_instruments",
];

pub fn test() -> Result<()> {
    ensure!(
        (OS, ARCH) == ("linux", "x86_64"),
        "--arm needs Linux on x86-64, and this is {OS} on {ARCH}"
    );
    setup::system_packages(&PACKAGES)?;
    let folder = shell::target()?.join("arm");
    for selection in SELECTIONS {
        let mut cargo = shell::cargo("test --locked --release");
        toolchain::aim(&mut cargo, TARGET)?;
        cargo
            .arg("--target-dir")
            .arg(&folder)
            .args(selection.split(' '))
            .env(
                "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER",
                "aarch64-linux-gnu-gcc",
            )
            .env(
                "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER",
                "qemu-aarch64 -L /usr/aarch64-linux-gnu",
            );
        shell::run(&mut cargo)?;
    }
    Ok(())
}
