//! Installs the plugin, and proves that the installed copy plays.

use crate::{bundle, shell};
use anyhow::{Context, Result, ensure};
use dsp_core::Settings;
use std::env;
use std::path::{Path, PathBuf};
use test_host::{Cue, Plugin, TAUTLINE};

const RATE_HZ: u32 = 48_000;
/// Long enough for the default instrument's last note to die.
const TAIL_S: f64 = 2.0;

#[derive(clap::Args)]
pub struct Options {
    /// Install into the vst3 and clap folders of DIR, in place of your own plugin folders
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

pub fn run(options: Options) -> Result<()> {
    let home = || env::home_dir().context("there is no home folder; give --prefix");
    let [vst3, clap] = match options.prefix {
        Some(prefix) => below(env::consts::OS, &std::path::absolute(prefix)?),
        None => user_folders(
            env::consts::OS,
            &home()?,
            env::var_os("LOCALAPPDATA").map(PathBuf::from),
        ),
    };
    let built = bundle::release()?;
    let (vst3, clap) = (replace(&built.vst3, &vst3)?, replace(&built.clap, &clap)?);
    let demo = shell::target()?.join("demo.wav");
    play_demo(&clap, &demo).context("the installed plugin does not play")?;
    println!("Installed {}\nInstalled {}", vst3.display(), clap.display());
    println!("The installed CLAP played the demo to {}", demo.display());
    println!("The command is {}", built.command.display());
    Ok(())
}

/// The folders that the VST3 and CLAP specifications give to one user's plugins.
fn user_folders(system: &str, home: &Path, local_app_data: Option<PathBuf>) -> [PathBuf; 2] {
    let local = local_app_data.unwrap_or_else(|| home.join("AppData").join("Local"));
    match system {
        "macos" => below(system, &home.join("Library/Audio/Plug-Ins")),
        "windows" => below(system, &local.join("Programs").join("Common")),
        _ => [".vst3", ".clap"].map(|name| home.join(name)),
    }
}

fn below(system: &str, prefix: &Path) -> [PathBuf; 2] {
    if matches!(system, "macos" | "windows") {
        ["VST3", "CLAP"]
    } else {
        ["vst3", "clap"]
    }
    .map(|name| prefix.join(name))
}

/// Puts `bundle` in `folder`. The old one goes only once the new one is whole, and is never written
/// over, which would crash a host that has it loaded.
fn replace(bundle: &Path, folder: &Path) -> Result<PathBuf> {
    let (path, draft) = (
        folder.join(bundle.file_name().unwrap_or_default()),
        folder.join(".Tautline.part"),
    );
    shell::create_folder(folder)?;
    shell::remove(&draft)?;
    let placed = shell::copy(bundle, &draft).and_then(|()| shell::remove(&path));
    let placed = placed.and_then(|()| Ok(std::fs::rename(&draft, &path)?));
    shell::remove(&draft).and(placed).map(|()| path)
}

fn play_demo(clap: &Path, wav: &Path) -> Result<()> {
    let tune = assets::demo(Settings::default().instrument())?;
    let cues: Vec<_> = tune
        .messages
        .iter()
        .map(|&(time_s, bytes)| (time_s, Cue::Midi(bytes)))
        .collect();
    let mut plugin = Plugin::new(&test_host::load(clap)?, TAUTLINE)?;
    let mut audio = plugin.start(RATE_HZ.into(), 512)?;
    let [left, right] = audio.play(&cues, tune.length_s + TAIL_S)?;
    plugin.stop(audio);
    ensure!(
        left.iter().any(|sample| sample.abs() > 0.01),
        "its demo is silent"
    );

    let sample_format = hound::SampleFormat::Float;
    let spec = hound::WavSpec {
        channels: 2,
        sample_rate: RATE_HZ,
        bits_per_sample: 32,
        sample_format,
    };
    let mut writer = hound::WavWriter::create(wav, spec)?;
    left.into_iter()
        .zip(right)
        .flat_map(<[f32; 2]>::from)
        .try_for_each(|sample| writer.write_sample(sample))?;
    Ok(writer.finalize()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_gets_its_own_folders() {
        let folders = |system, local: Option<&str>| {
            user_folders(system, Path::new("home"), local.map(PathBuf::from))
        };
        assert_eq!(
            folders("linux", None),
            ["home/.vst3", "home/.clap"].map(PathBuf::from)
        );
        let mac = [
            "home/Library/Audio/Plug-Ins/VST3",
            "home/Library/Audio/Plug-Ins/CLAP",
        ];
        assert_eq!(folders("macos", None), mac.map(PathBuf::from));
        let windows = ["local/Programs/Common/VST3", "local/Programs/Common/CLAP"];
        assert_eq!(
            folders("windows", Some("local")),
            windows.map(PathBuf::from)
        );
    }
}
