//! Parameters as a host shows and moves them.

use crate::support::midi::on;
use crate::support::rig::{Rig, cues, play, steady};
use dsp_core::Instrument::{self, Shamisen, Waveguide};
use dsp_core::Param;
use test_host::Cue;

#[test]
fn automation_retunes_a_ringing_string_from_its_own_frame() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::of(instrument);
        let sound = rig.play(
            &[
                cues(&[on(0.0, 0, 60)])[0],
                (0.101, rig.set(Param::Tension, -5.0)),
            ],
            1.8,
        );
        let span_s = steady(instrument, 0.2);
        assert!(
            (sound.pitch(span_s, 55.0) - 55.0).abs() < 0.1,
            "{instrument:?}"
        );
        let plain = play(instrument, &[on(0.0, 0, 60)], 0.11);
        assert!(sound.side(0, &(0.0..0.101)) == plain.side(0, &(0.0..0.101)));
        assert!(sound.side(0, &(0.101..0.11)) != plain.side(0, &(0.101..0.11)));
    }
}

#[test]
fn modulation_sounds_but_is_not_saved() {
    let mut rig = Rig::of(Waveguide);
    let score = [
        (0.0, Cue::Modulation(rig.id(Param::Tension), 0.125)),
        cues(&[on(0.0, 0, 60)])[0],
    ];
    rig.play(&score, 0.5).assert_pitch(0.06..0.46, 63.0);
    assert_eq!(rig.state()["params"]["tension"]["f32"], 0.0);
}

#[test]
fn each_has_its_group_and_unit_and_text_that_reads_back() {
    let mut rig = Rig::of(Shamisen);
    let infos = rig.plugin.params();
    assert_eq!(infos.len(), Param::ALL.len());
    for spec in Param::ALL.iter().map(|param| param.spec()) {
        let info = infos.iter().find(|info| info.name == spec.name).unwrap();
        assert_eq!(info.group, spec.group);
        assert!(
            (info.default / info.max - f64::from(spec.to_fraction(spec.default))).abs() < 1e-6,
            "{}",
            spec.id
        );
        for value in (0..=2000).map(|step| info.max * f64::from(step) / 2000.0) {
            let text = rig.plugin.to_text(info.id, value).unwrap();
            let back = rig.plugin.to_value(info.id, &text).unwrap();
            assert_eq!(rig.plugin.to_text(info.id, back).unwrap(), text);
            assert!(text.ends_with(spec.unit), "{text}");
            assert!(
                (back - value).abs() <= if spec.is_whole { 0.5001 } else { 0.003 },
                "{}: {text}",
                spec.id
            );
        }
    }
}

#[test]
fn typed_values_are_read_as_people_type_them() {
    let mut rig = Rig::of(Shamisen);
    let mut read = |param, text| {
        let value = rig.plugin.to_value(rig.id(param), text)?;
        rig.plugin.to_text(rig.id(param), value)
    };
    for text in ["-1.5", " −1,5 ST ", "-1.50st"] {
        assert_eq!(read(Param::Tension, text).unwrap(), "-1.50 st");
    }
    assert_eq!(read(Param::Tension, "99").unwrap(), "+12.00 st");
    assert_eq!(read(Param::Instrument, "YAYBAHAR").unwrap(), "Yaybahar");
    assert_eq!(
        ["", "NaN", "inf", "loud"].map(|text| read(Param::Output, text)),
        [None, None, None, None]
    );
}

#[test]
fn remote_pages_suit_each_instrument_and_reach_every_parameter() {
    let mut rig = Rig::of(Shamisen);
    let pages = rig.plugin.pages();
    for (instrument, (name, ids)) in Instrument::ALL.iter().zip(&pages) {
        let acts = |param: &&Param| {
            ids.contains(&rig.id(**param)) && param.spec().instruments.contains(instrument)
        };
        assert_eq!(
            (name.as_str(), Param::ALL.iter().filter(acts).count()),
            (instrument.name(), 8)
        );
    }
    assert!(
        Param::ALL
            .iter()
            .all(|&param| pages.iter().any(|(_, ids)| ids.contains(&rig.id(param))))
    );
}
