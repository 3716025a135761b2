//! Keeps the standalone program's state from one run to the next, as a host's project would.

use crate::files;
use crate::preferences::SettingsFolder;
use crate::shared::{Shared, state};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

const FILE: &str = "standalone.json";
/// Where a file that cannot be read is put, so that it is not overwritten.
const UNREAD: &str = "standalone unread.json";
/// Four Scala files at their own limit fit, with their escapes.
const MAX_MIB: u64 = 32;
/// The most that a crash loses.
const PAUSE: Duration = Duration::from_secs(2);

static KEPT: Mutex<Option<Kept>> = Mutex::new(None);

struct Kept {
    shared: Arc<Shared>,
    path: PathBuf,
    /// The state when it was last read or written.
    text: String,
}

/// Gives `shared` the last run's state, and keeps its changes from now on.
pub fn begin(shared: &Arc<Shared>, folder: &SettingsFolder) -> Result<()> {
    let path = folder.file(FILE)?;
    let mut outcome = Ok(());
    if path.exists()
        && let Err(error) = load(shared, &path)
    {
        let cause = format!("{}: {error:#}", path.display());
        let aside =
            files::move_unless_taken(&path, &folder.file(UNREAD)?).context(cause.clone())?;
        let name = aside.file_name().unwrap_or_default().display();
        outcome = Err(anyhow::anyhow!("{cause}. It is kept as {name}"));
    }
    *KEPT.lock().unwrap_or_else(PoisonError::into_inner) = Some(Kept {
        text: to_text(shared),
        shared: shared.clone(),
        path,
    });
    thread::spawn(|| {
        loop {
            thread::sleep(PAUSE);
            save();
        }
    });
    outcome
}

/// Writes the state if it has changed.
pub fn save() {
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(kept) = kept.as_mut() else { return };
    let text = to_text(&kept.shared);
    if text != kept.text {
        if let Err(error) = files::write(&kept.path, &text) {
            let path = kept.path.display();
            eprintln!("warning: the sound was not kept: cannot write {path}: {error}");
        }
        kept.text = text;
    }
}

fn load(shared: &Shared, path: &Path) -> Result<()> {
    let text = files::decode(&files::read(path, MAX_MIB)?)?;
    let is_fit = state::load(shared, serde_json::from_str(&text)?);
    ensure!(is_fit, "it is damaged, or from a later version");
    Ok(())
}

fn to_text(shared: &Shared) -> String {
    serde_json::to_string_pretty(&state::save(shared)).unwrap_or_default()
}
