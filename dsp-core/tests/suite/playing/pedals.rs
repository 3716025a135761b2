//! The pedals that work on every instrument.

use dsp_core::{Event, Instrument, Param};
use measure::{Rig, hz};

fn rig(instrument: Instrument) -> Rig {
    let mut rig = Rig::new(instrument);
    rig.set(Param::SpringMix, 0.0).set(Param::Sawari, 0.0);
    rig
}

fn sostenuto(down: bool) -> Event {
    Event::Sostenuto { channel: 0, down }
}

#[test]
fn a_pedal_that_comes_late_catches_what_still_rings_and_one_that_dips_damps_it() {
    for &instrument in Instrument::ALL {
        let level_db = |rig: &mut Rig| rig.wait(0.6).take().level_db(0.6, 0.8);
        let mut rig = rig(instrument);
        let early = level_db(rig.on(57, 100).wait(0.2).pedal(true).off(57));
        let never = level_db(rig.on(57, 100).wait(0.2).off(57));
        let [just_late, late] = [0.005, 0.05]
            .map(|late_s| level_db(rig.on(57, 100).wait(0.2).off(57).wait(late_s).pedal(true)));
        let dipped = level_db(
            rig.pedal(true)
                .on(57, 100)
                .off(57)
                .wait(0.2)
                .pedal(false)
                .wait(0.02)
                .pedal(true),
        );
        let case =
            format!("{instrument:?}: {early:.0} {just_late:.0} {late:.0} {dipped:.0} {never:.0}");
        println!("{case}");
        assert!((just_late - early).abs() < 4.0, "{case}");
        assert!(late > early - 20.0 && late > never + 10.0, "{case}");
        assert!(dipped < early - 15.0, "{case}");
    }
}

#[test]
fn a_pedal_long_after_a_key_starts_no_bow() {
    let mut rig = rig(Instrument::Yaybahar);
    let sound = rig
        .on(57, 100)
        .wait(0.3)
        .off(57)
        .wait(0.3)
        .pedal(true)
        .wait(1.0)
        .take();
    assert!(sound.level_db(1.4, 1.6) < sound.level_db(0.55, 0.6));
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down_until_it_lifts() {
    for &instrument in Instrument::ALL {
        let mut rig = rig(instrument);
        let held = rig.play(50, 100, 1.0).mono();
        rig.on(50, 100)
            .wait(0.1)
            .send(sostenuto(true))
            .off(50)
            .wait(0.05);
        rig.on(70, 100)
            .wait(0.1)
            .off(70)
            .wait(0.75)
            .send(sostenuto(false));
        let sound = rig.wait(1.0).take().mono();
        let late = sound.part(0.8, 1.0);
        assert!(
            (late.level_db() - held.part(0.8, 1.0).level_db()).abs() < 3.0,
            "{instrument:?}"
        );
        assert!(
            late.partial_db(hz(70)) < sound.part(0.15, 0.25).partial_db(hz(70)) - 30.0,
            "{instrument:?}"
        );
        assert!(
            sound.part(1.8, 2.0).level_db() < late.level_db() - 30.0,
            "{instrument:?}"
        );
    }
}
