//! The host's bypass, in both formats.

use crate::support::midi::{off, on};
use crate::support::rig::{self, Rig};
use crate::support::vst3::{Cue, Plugin, note_off, note_on};
use dsp_core::Instrument::Yaybahar;
use dsp_core::Param;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass};

#[test]
fn one_parameter_is_declared_as_the_bypass() {
    let infos = Rig::of(Yaybahar).plugin.params();
    let bypasses = infos.iter().filter(|info| info.is_bypass);
    assert!(bypasses.map(|info| &info.name).eq(["Bypass"]));

    let plugin = Plugin::new();
    let infos = (0..Param::ALL.len()).map(|index| plugin.info(index));
    let bypasses = infos.filter(|info| info.flags & kIsBypass != 0);
    let declared: Vec<_> = bypasses
        .map(|info| (info.id, info.stepCount, info.flags))
        .collect();
    let id = plugin.id(Param::Bypass);
    assert_eq!(declared, [(id, 1, kCanAutomate | kIsBypass)]);
}

#[test]
fn it_fades_the_sound_and_what_arrives_meanwhile_counts() {
    let notes = [on(0.0, 0, 60), off(0.7, 0, 60), on(0.8, 0, 67)];
    let heard = rig::play(Yaybahar, &notes, 1.5);
    let mut clap = Rig::of(Yaybahar);
    let mut cues = rig::cues(&notes);
    cues.push((0.5, clap.set(Param::Bypass, 1.0)));
    cues.push((1.0, clap.set(Param::Bypass, 0.0)));
    let bypassed = clap.play(&cues, 1.5);

    let drop_db = |span: std::ops::Range<f64>| heard.level(span.clone()) - bypassed.level(span);
    assert!(drop_db(0.5..0.502) < 1.0 && drop_db(1.0..1.002) > 20.0);
    assert!(drop_db(0.54..0.56) > 60.0);
    assert!(
        bypassed
            .side(0, &(0.6..1.0))
            .iter()
            .all(|&sample| sample == 0.0)
    );
    let after = [&heard, &bypassed].map(|sound| sound.side(0, &(1.1..1.5)));
    assert!(
        after[0]
            .iter()
            .zip(after[1])
            .all(|(a, b)| (a - b).abs() < 1e-5)
    );

    let plugin = Plugin::of(Yaybahar);
    let cues = [
        (0.0, Cue::NoteOn(note_on(60, -1))),
        (0.5, plugin.point(Param::Bypass, 1.0)),
        (0.7, note_off(60, -1)),
        (0.8, Cue::NoteOn(note_on(67, -1))),
        (1.0, plugin.point(Param::Bypass, 0.0)),
    ];
    assert!(plugin.start(256).play(&cues, 1.5) == bypassed);
}

#[test]
fn a_project_keeps_it() {
    let mut restored = Rig::of(Yaybahar);
    restored.restore(&Rig::of(Yaybahar).with(Param::Bypass, 1.0).state());
    assert_eq!(restored.shown(Param::Bypass), "On");
    assert_eq!(restored.midi(&[on(0.0, 0, 60)], 0.2).onset(), None);
}
