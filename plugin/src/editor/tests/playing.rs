use super::*;
use egui::vec2;
use egui_kittest::kittest::NodeT;

/// Well above a tail, and well below a note.
const AUDIBLE: f32 = 0.005;

fn is_lit(rig: &Rig, name: &str) -> bool {
    rig.node(name).accesskit_node().toggled() == Some(egui::accesskit::Toggled::True)
}

#[test]
fn a_key_sounds_while_the_mouse_holds_it_and_a_slide_changes_it() {
    let mut rig = Rig::new();
    rig.pull("C4", Vec2::ZERO);
    assert!(rig.audio.run(0.1) > AUDIBLE);
    assert_eq!(rig.audio.scene().held_keys, 1 << 60);
    let next = rig.node("D#4").rect().center();
    rig.window.hover_at(next);
    rig.settle();
    rig.audio.run(0.05);
    assert_eq!(rig.audio.scene().held_keys, 1 << 63);
    rig.press(next, false);
    rig.audio.run(0.05);
    assert_eq!(rig.audio.scene().held_keys, 0);
}

#[test]
fn a_click_that_is_over_before_the_next_block_still_sounds_and_ends() {
    let mut rig = Rig::new();
    rig.click("C4");
    assert!(rig.audio.run(0.1) > AUDIBLE);
    assert_eq!(rig.audio.scene().held_keys, 0);
}

#[test]
fn a_click_that_an_idle_host_has_left_never_sounds() {
    let mut rig = Rig::new();
    rig.click("C4");
    rig.wait(1.0);
    assert_eq!(rig.audio.run(0.1), 0.0);
}

#[test]
fn the_front_of_a_key_is_louder_than_its_back() {
    let [back, front] = [-36.0, 6.0].map(|down| {
        let mut rig = Rig::of("Waveguide");
        rig.press(rig.node("C4").rect().center() + vec2(-6.0, down), true);
        rig.audio.run(0.1)
    });
    assert!(front > 2.0 * back && back > 0.0, "{back} and {front}");
}

#[test]
fn a_keyswitch_makes_no_sound_and_lights_up() {
    let mut rig = Rig::new();
    rig.click("Keyswitch Hajiki");
    assert_eq!(rig.audio.run(0.05), 0.0);
    rig.settle();
    assert!(is_lit(&rig, "Keyswitch Hajiki") && !is_lit(&rig, "Keyswitch Tataki"));

    rig.click("Exciter");
    rig.click("Hammer");
    rig.audio.run(0.05);
    rig.settle();
    assert!(!is_lit(&rig, "Keyswitch Hajiki"));
}

#[test]
fn keyswitches_that_are_moved_or_off_leave_their_keys_to_play() {
    for choice in ["From C-1", "Off"] {
        let mut rig = Rig::new();
        rig.click("Keyswitches");
        rig.click(choice);
        rig.click("D#1");
        assert!(rig.audio.run(0.1) > AUDIBLE && !rig.has("Keyswitch Hajiki"));
    }
}

#[test]
fn the_lamp_shows_what_the_limiter_takes_and_then_goes_out() {
    let mut rig = Rig::of("Waveguide");
    let strum_at = |rig: &mut Rig, output_db: f32| {
        rig.host.automate(Param::Output, output_db);
        rig.drag("String E2", vec2(0.0, 120.0));
        for _ in 0..4 {
            rig.audio.run(0.05);
            rig.window.step();
        }
        rig.shown("Limiter")
    };
    assert_eq!(strum_at(&mut rig, -12.0), "At rest");
    let shown = strum_at(&mut rig, 12.0);
    let shown_db: f32 = shown.trim_end_matches(" dB").parse().unwrap();
    let taken_db = rig.audio.parts().0.engine.limiting().reduction_db;
    assert!(
        taken_db > 1.0 && (shown_db + taken_db).abs() < 0.3,
        "{shown} for {taken_db}"
    );
    rig.wait(2.0);
    assert_eq!(rig.shown("Limiter"), "At rest");
}

#[test]
fn every_kind_of_part_sounds_when_it_is_clicked() {
    let parts = [
        ("Shamisen", &["String 1", "String 3", "Skin"][..]),
        (
            "Yaybahar",
            &[
                "String 1",
                "String 2",
                "Left spring",
                "Right spring",
                "Left drum",
                "Right drum",
            ],
        ),
        ("Soundboard", &["String C4", "Plate"]),
        ("Waveguide", &["String E2", "String E4"]),
    ];
    for (instrument, names) in parts {
        for name in names {
            let mut rig = Rig::of(instrument);
            rig.click(name);
            assert!(rig.audio.run(0.2) > AUDIBLE, "{name} of the {instrument}");
        }
    }
}

#[test]
fn the_bow_map_tells_what_the_string_does() {
    for (force, verdict) in [(2.0, "Whistling"), (50.0, "Singing"), (100.0, "Scratching")] {
        let mut rig = Rig::of("Yaybahar");
        assert_eq!(rig.shown("Bow map"), "Bow lifted");
        rig.host.automate(Param::BowForce, force);
        rig.pull("G3", Vec2::ZERO);
        for seconds in [1.0, 0.05] {
            rig.audio.run(seconds);
            rig.window.step();
        }
        assert_eq!(rig.shown("Bow map"), verdict);
    }
}

#[test]
fn a_strum_plays_every_string_and_lets_go_by_itself() {
    let mut rig = Rig::of("Waveguide");
    rig.drag("String E2", vec2(0.0, 120.0));
    rig.audio.run(0.05);
    assert_eq!(
        rig.audio.scene().held_keys,
        [40, 45, 50, 55, 59, 64].iter().map(|key| 1 << key).sum()
    );
    rig.settle();
    assert!(is_lit(&rig, "A2") && !is_lit(&rig, "B2"));
    rig.wait(3.0);
    rig.audio.run(0.05);
    assert_eq!(rig.audio.scene().held_keys, 0);
}

#[test]
fn panic_ends_all_sound_and_the_meter_keeps_the_peak() {
    let mut rig = Rig::of("Waveguide");
    rig.click("String E2");
    let mut peak = 0f32;
    for _ in 0..10 {
        peak = peak.max(rig.audio.run(0.02));
        rig.window.step();
    }
    rig.click("Panic");
    rig.audio.run(0.1);
    assert!(rig.audio.run(1.0) < 1e-5, "not 100 dB down");
    assert!(rig.audio.parts().0.engine.is_silent());
    assert_eq!(rig.shown("Peak"), format!("{:.1} dB", 20.0 * peak.log10()));
}

#[test]
fn closing_the_window_releases_its_keys() {
    let mut rig = Rig::new();
    rig.pull("C4", Vec2::ZERO);
    rig.audio.run(0.05);
    let Rig {
        window, mut audio, ..
    } = rig;
    drop(window);
    audio.run(0.05);
    assert_eq!(audio.scene().held_keys, 0);
}
