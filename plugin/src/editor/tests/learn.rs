use super::*;

const BADGE: &str = "Sawari controller";

fn choose(rig: &mut Rig, item: &str) {
    rig.node("Sawari").click_secondary();
    rig.settle();
    rig.click(item);
}

#[test]
fn a_learned_controller_turns_the_knob_and_shows_its_badge_until_it_is_forgotten() {
    let mut rig = Rig::new();
    assert!(!rig.has(BADGE));
    choose(&mut rig, "MIDI learn");
    assert_eq!(rig.shown(BADGE), "Move a CC");
    for (number, value, shown) in [(21, 127, "100.0 %"), (22, 64, "100.0 %"), (21, 0, "0.0 %")] {
        rig.audio.control(number, value);
        rig.settle();
        assert_eq!([rig.shown(BADGE), rig.shown("Sawari")], ["CC 21", shown]);
    }
    rig.reopen();
    assert_eq!(rig.shown(BADGE), "CC 21");

    choose(&mut rig, "Forget CC 21");
    rig.audio.control(21, 127);
    rig.settle();
    assert!(!rig.has(BADGE));
    assert_eq!(
        (rig.shown("Sawari").as_str(), rig.host.take_calls()),
        ("0.0 %", vec![])
    );
}

#[test]
fn cancelling_or_closing_the_window_leaves_the_next_controller_alone() {
    for give_up in [
        |rig: &mut Rig| choose(rig, "Cancel MIDI learn"),
        Rig::reopen,
    ] {
        let mut rig = Rig::new();
        choose(&mut rig, "MIDI learn");
        give_up(&mut rig);
        rig.audio.control(1, 127);
        rig.settle();
        assert!(!rig.has(BADGE));
        assert_eq!(rig.value(Param::Sawari), Param::Sawari.spec().default);
    }
}
