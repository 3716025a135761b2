//! Lists the files in the folders beside it, so that a new preset, scale or demo is compiled in by being there.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable =
        |name| env::var_os(name).ok_or_else(|| io::Error::other(format!("{name} is not set")));
    let assets = PathBuf::from(variable("CARGO_MANIFEST_DIR")?);
    for (folder, extension) in [("presets", "toml"), ("scales", "scl"), ("demos", "txt")] {
        println!("cargo::rerun-if-changed={}", assets.join(folder).display());
        let mut paths = Vec::new();
        for entry in fs::read_dir(assets.join(folder))? {
            paths.push(entry?.path());
        }
        paths.retain(|path| path.extension().is_some_and(|found| found == extension));
        paths.sort();
        let row = |path: &Path| {
            format!(
                "({:?}, include_str!({path:?})),",
                path.file_stem().unwrap_or_default()
            )
        };
        let rows: String = paths.iter().map(|path| row(path)).collect();
        fs::write(
            Path::new(&variable("OUT_DIR")?).join(format!("{folder}.rs")),
            format!("&[{rows}]"),
        )?;
    }
    Ok(())
}
