//! `tautline render` and its options.

use crate::support::built::Workspace;
use crate::support::midi::{self, melody, off, on};
use dsp_core::Instrument;

fn workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&[on(0.0, 0, 60), off(2.0, 0, 60)]));
    workspace
}

#[test]
fn each_instrument_plays_its_demo_to_the_end_of_its_tail() {
    for instrument in Instrument::ALL {
        let sound = Workspace::new().render(&format!(
            "--instrument {}",
            instrument.name().to_lowercase()
        ));
        let music_s = assets::demo(*instrument).unwrap().length_s;
        assert!(
            sound.rate_hz == 48_000.0 && (music_s..music_s + 20.0).contains(&sound.seconds()),
            "{instrument:?}"
        );
        assert!(
            (-36.0..-12.0).contains(&sound.level(0.0..music_s)) && sound.is_within_full_scale(),
            "{instrument:?}"
        );
        assert!(
            sound.sides.iter().all(|side| side.ends_with(&[0.0; 16])),
            "{instrument:?}"
        );
    }
}

#[test]
fn rate_and_tail_set_the_length() {
    for rate_hz in [8_000, 44_100, 192_000] {
        let sound = workspace().render(&format!(
            "in.mid --instrument waveguide --rate {rate_hz} --tail 0.25"
        ));
        assert_eq!((sound.rate_hz, sound.seconds()), (rate_hz.into(), 2.25));
        sound.assert_pitch(0.06..0.46, 60.0);
    }
}

#[test]
fn the_block_changes_no_sample_even_with_automation() {
    let workspace = Workspace::new();
    workspace.write("in.mid", midi::file(&melody(&[60, 67, 52], 0.103)));
    for instrument in Instrument::ALL {
        let options = "--automate tension=0:0,0.11:3,0.3:-2 --automate spring_decay=0:1,1:0.3 --automate output=0.1:0,0.2:-6";
        let options = format!(
            "in.mid {options} --automate instrument=0:{}",
            instrument.name()
        );
        let [first, rest @ ..] = [1, 37, 512, 65_536]
            .map(|block| workspace.render(&format!("{options} --block {block}")));
        assert!(rest.iter().all(|other| *other == first), "{instrument:?}");
    }
}

#[test]
fn automation_holds_ramps_and_jumps() {
    let sound = workspace().render(
        "in.mid --instrument waveguide --set damping=0 --set pickup_mix=100 --automate tension=0.5:-2,1.5:2,1.5:7st",
    );
    sound.assert_pitch(0.06..0.46, 58.0);
    assert!((sound.pitch(0.95..1.09, 60.0) - 60.0).abs() < 0.1);
    sound.assert_pitch(1.65..2.0, 67.0);
}

#[test]
fn values_are_in_the_units_shown() {
    let workspace = workspace();
    let plain = workspace.render("in.mid");
    let changed = workspace.render("in.mid --set output=-12dB --set Output=-6,0");
    assert!((changed.level(0.0..1.0) - plain.level(0.0..1.0) + 6.0).abs() < 0.05);
    workspace
        .render("in.mid --set instrument=Waveguide --set reference-pitch=415.305")
        .assert_pitch(0.06..0.46, 59.0);
    assert!(
        workspace
            .run("render in.mid -o out.wav --set decay_low=9")
            .1
            .contains("decay_low does nothing on the Shamisen")
    );
}

#[test]
fn a_parameter_that_the_other_settings_leave_idle_is_named() {
    let workspace = workspace();
    let is_named = |options: &str| {
        let line = format!("render in.mid -o out.wav --set bow_force=40 {options}");
        let (_, warnings) = workspace.run(line.trim_end());
        warnings.contains("bow_force does nothing")
    };
    assert!(is_named(""));
    assert!(!is_named("--set exciter=bow"));
    assert!(!is_named("--automate exciter=0:Finger,0.1:Bow"));
}

#[test]
fn params_lists_every_parameter() {
    let (text, _) = Workspace::new().run("params");
    assert!(
        dsp_core::Param::ALL
            .iter()
            .all(|param| text.contains(param.spec().id) && text.contains(param.spec().help))
    );
}

#[cfg(unix)]
mod unix {
    use super::*;
    use std::fs;
    use std::process::{Command, Stdio};

    #[test]
    fn a_link_and_a_name_that_is_not_unicode_are_kept() {
        use std::os::unix::ffi::OsStrExt;
        let workspace = workspace();
        workspace.write("real.wav", "old");
        std::os::unix::fs::symlink("real.wav", workspace.path("out.wav")).unwrap();
        workspace.render("in.mid");
        assert!(
            workspace.path("out.wav").is_symlink()
                && fs::read(workspace.path("real.wav"))
                    .unwrap()
                    .starts_with(b"RIFF")
        );
        if cfg!(target_os = "linux") {
            let name = std::ffi::OsStr::from_bytes(b"caf\xe9 $(x) *.wav");
            assert!(
                workspace
                    .command("render in.mid -o")
                    .arg(name)
                    .status()
                    .unwrap()
                    .success()
            );
            assert!(workspace.path("").join(name).is_file());
        }
    }

    #[test]
    fn an_interrupted_render_leaves_the_old_file_and_no_other() {
        let workspace = Workspace::new();
        workspace.write(
            "in.mid",
            midi::file(&[on(0.0, 0, 60), off(10_000.0, 0, 60)]),
        );
        workspace.write("out.wav", "old");
        let child = workspace
            .command("render in.mid -o out.wav --instrument yaybahar")
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let has_begun = |_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            workspace.files().len() > 2
        };
        let began = (0..3000).any(has_begun);
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            began
                && !output.status.success()
                && String::from_utf8_lossy(&output.stderr).contains("interrupted")
        );
        assert_eq!(workspace.files(), ["in.mid", "out.wav"]);
        assert_eq!(fs::read(workspace.path("out.wav")).unwrap(), b"old");
    }

    /// The hour's samples would fill 230 MB.
    #[test]
    #[cfg(target_os = "linux")]
    fn an_hour_renders_in_little_memory() {
        let workspace = Workspace::new();
        workspace.write(
            "in.mid",
            midi::file(&[
                on(0.0, 0, 60),
                off(0.1, 0, 60),
                on(3599.0, 0, 60),
                off(3600.0, 0, 60),
            ]),
        );
        let script =
            r#"ulimit -d 40000 && exec "$0" render in.mid -o out.wav --rate 8000 --tail 0"#;
        let mut shell = Command::new("sh");
        shell
            .args(["-c", script])
            .arg(crate::support::built::program())
            .current_dir(workspace.path(""));
        assert!(shell.status().unwrap().success());
        assert_eq!(
            hound::WavReader::open(workspace.path("out.wav"))
                .unwrap()
                .duration(),
            3600 * 8000
        );
    }
}
