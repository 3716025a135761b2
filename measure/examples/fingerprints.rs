//! Rewrites the stored fingerprints from the present sound, and names those that have changed.
//!
//! Run it only for a change of sound that is meant.

use dsp_core::Kernels;
use measure::{Fingerprint, fingerprint_folder, fingerprinted};
use std::{fs, io};

fn main() -> io::Result<()> {
    fs::create_dir_all(fingerprint_folder())?;
    for (file, mut rig) in fingerprinted(Kernels::best()) {
        let path = fingerprint_folder().join(&file);
        let new = Fingerprint::take(&mut rig).to_string();
        match fs::read_to_string(&path) {
            Ok(old) if old == new => continue,
            Ok(_) => println!("{file} has changed"),
            Err(_) => println!("{file} is new"),
        }
        fs::write(path, new)?;
    }
    Ok(())
}
