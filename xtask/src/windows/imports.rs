//! Checks that a Windows binary needs no runtime that the user would have to install.
//!
//! Running it proves nothing of this, because Wine has Visual C++'s runtime built in.

use crate::shell;
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

/// How the names of Visual C++'s redistributable libraries begin, and those of MinGW's.
const RUNTIMES: [&str; 6] = ["vcruntime", "vcomp", "msvcp", "msvcr", "concrt", "lib"];

/// The C library that is part of Windows.
const SYSTEM_C_LIBRARY: &str = "msvcrt.dll";

pub(super) fn check(binary: &Path) -> Result<()> {
    let mut objdump = Command::new("x86_64-w64-mingw32-objdump");
    objdump.arg("--private-headers").arg(binary);
    let headers = shell::read(objdump.env("LC_ALL", "C"))?;
    check_headers(&headers).with_context(|| binary.display().to_string())?;
    eprintln!("{} needs no Visual C++ or MinGW runtime", binary.display());
    Ok(())
}

fn check_headers(headers: &str) -> Result<()> {
    let mut imports: Vec<_> = headers
        .lines()
        .filter_map(|line| line.trim().strip_prefix("DLL Name: "))
        .map(str::to_lowercase)
        .collect();
    ensure!(!imports.is_empty(), "objdump shows no import table");
    imports.retain(|library| is_runtime(library));
    ensure!(
        imports.is_empty(),
        "it needs {}, which Windows does not come with",
        imports.join(", ")
    );
    Ok(())
}

fn is_runtime(library: &str) -> bool {
    library != SYSTEM_C_LIBRARY && RUNTIMES.iter().any(|start| library.starts_with(start))
}

#[cfg(test)]
mod tests {
    use super::check_headers;

    const SYSTEM: &str = "\tDLL Name: KERNEL32.dll\n\tDLL Name: msvcrt.dll\n";

    #[test]
    fn a_runtime_is_refused_by_its_name() {
        assert!(check_headers(SYSTEM).is_ok());
        for runtime in [
            "VCRUNTIME140.dll",
            "MSVCR120.dll",
            "libgcc_s_seh-1.dll",
            "libwinpthread-1.dll",
        ] {
            let error = check_headers(&format!("{SYSTEM}\tDLL Name: {runtime}\n")).unwrap_err();
            assert!(error.to_string().contains(&runtime.to_lowercase()));
        }
    }

    #[test]
    fn headers_without_imports_prove_nothing() {
        assert!(check_headers("file format pei-x86-64").is_err());
    }
}
