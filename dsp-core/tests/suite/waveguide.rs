use crate::worst;
use dsp_core::{Instrument, Kernels, Param};
use measure::{Rig, hz};

#[test]
fn every_key_is_within_a_cent_at_any_rate_and_damping() {
    for (rate_hz, damping) in [
        (44_100.0, 50.0),
        (48_000.0, 0.0),
        (96_000.0, 100.0),
        (192_000.0, 25.0),
        (88_200.0, 75.0),
    ] {
        let mut rig = Rig::with(Instrument::Waveguide, rate_hz, Kernels::best());
        rig.set(Param::Damping, damping);
        assert!(
            worst(
                "waveguide cents",
                (28..=100).map(|key| (key, rig.play(key, 100, 0.5).mono().plucked_cents(key)))
            ) < 1.0
        );
    }
}

#[test]
fn high_partials_die_sooner_and_stiffness_stretches_them() {
    let mut rig = Rig::new(Instrument::Waveguide);
    let [pure, stiff] = [0.0, 70.0].map(|stiffness| {
        rig.set(Param::Stiffness, stiffness)
            .play(57, 100, 0.9)
            .mono()
    });
    assert!(pure.t60_s(12.0 * hz(57)) < 0.3 * pure.t60_s(hz(57)));
    let stretch = |note: &measure::Signal| {
        note.spectrum(1.0).peak(6.0 * hz(57), 60.0).0
            / note.spectrum(1.0).peak(hz(57), 20.0).0
            / 6.0
    };
    assert!(
        (stretch(&pure) - 1.0).abs() < 2e-4 && stretch(&stiff) > 1.005,
        "{} {}",
        stretch(&pure),
        stretch(&stiff)
    );
}

#[test]
fn a_bend_is_smooth() {
    for key in [28, 52, 76] {
        let mut rig = Rig::new(Instrument::Waveguide);
        rig.set(Param::Hardness, 20.0).on(key, 100).wait(0.2);
        (0..100).for_each(|step| {
            _ = rig
                .express(key, |expression| expression.bend = 0.12 * step as f32)
                .wait(0.004)
        });
        let sound = rig.take().mono();
        assert!(
            sound
                .part(0.2, 0.6)
                .click_db(sound.part(0.1, 0.2).level_db())
                < -60.0,
            "key {key}"
        );
    }
}

#[test]
fn the_highest_keys_follow_tension_to_its_end() {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.set(Param::Tension, 12.0);
    let errors = (96..=100).map(|key| {
        (
            key,
            rig.play(key, 100, 0.2)
                .mono()
                .part(0.01, 0.2)
                .cents(key + 12),
        )
    });
    assert!(worst("waveguide cents at the top", errors) < 5.0);
}
