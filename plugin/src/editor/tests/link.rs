use crate::link::{Remote, WINDOW};
use crate::processor::Processor;
use dsp_core::{Param, Target};

/// The frames that an eager window gets in `seconds`.
fn count_frames(audio: &mut Processor, remote: &Remote, seconds: f32) -> usize {
    let blocks = (seconds * super::RATE_HZ) as usize / super::BLOCK;
    (0..blocks)
        .filter(|_| (audio.run(1e-3), remote.frame()).1.is_some())
        .count()
}

#[test]
fn nothing_is_drawn_for_a_closed_window() {
    let mut audio = Processor::activated();
    drop(Remote::new(audio.link.clone()));
    audio.parts().0.engine.send(dsp_core::Event::Strike {
        target: Target::String(0),
        velocity: 1.0,
    });
    assert!(audio.run(0.2) > 0.0);
    assert!(!audio.link.has_frame());
}

#[test]
fn silence_sends_one_frame_for_each_change() {
    let mut audio = Processor::activated();
    let remote = Remote::new(audio.link.clone());
    assert_eq!(count_frames(&mut audio, &remote, 1.0), 1);
    audio.shared.params.set_fraction(Param::Instrument, 1.0);
    assert_eq!(count_frames(&mut audio, &remote, 1.0), 1);
}

#[test]
fn sound_sends_sixty_frames_a_second_and_ends_at_rest() {
    let mut audio = Processor::activated();
    let remote = Remote::new(audio.link.clone());
    remote.press(48, 1.0);
    assert!((59..=61).contains(&count_frames(&mut audio, &remote, 1.0)));
    remote.panic();
    let last = (0..100)
        .filter_map(|_| (audio.run(1e-3), remote.frame()).1)
        .last();
    assert!(!last.unwrap().is_sounding);
    assert_eq!(count_frames(&mut audio, &remote, 1.0), 0);
}

#[test]
fn a_frame_holds_the_latest_samples_in_order_at_any_rate() {
    for (rate_hz, stride) in [(44_100.0, 1), (96_000.0, 2), (192_000.0, 4)] {
        let mut audio = Processor::activated();
        let remote = Remote::new(audio.link.clone());
        remote.press(48, 1.0);
        audio.run(0.01);
        remote.frame();
        let (player, feed) = audio.parts();
        feed.set_rate(rate_hz);
        let ramp: Vec<_> = (0..5 * WINDOW + 77).map(|index| index as f32).collect();
        feed.show(player, &Default::default(), &ramp, &ramp);
        let frame = remote.frame().unwrap();
        assert_eq!(
            (frame.rate_hz, frame.samples[WINDOW - 1]),
            (rate_hz / stride as f32, ramp[ramp.len() - 1])
        );
        assert!(
            frame.samples[..WINDOW - 1]
                .array_windows()
                .all(|[a, b]| b - a == stride as f32)
        );
    }
}

#[test]
fn a_flood_of_clicks_while_the_host_is_idle_leaves_no_key_down() {
    let mut audio = Processor::activated();
    let remote = Remote::new(audio.link.clone());
    for key in (0..128).cycle().take(1000) {
        remote.press(key, 0.8);
        remote.release(key);
    }
    audio.run(0.02);
    assert_eq!(audio.scene().held_keys, 0);
}
