//! CC7, CC11 and the volume expression.

use super::*;
use measure::hz;

#[test]
fn a_channel_fades_to_silence_and_leaves_the_other_alone() {
    for (&instrument, number) in Instrument::ALL.iter().flat_map(|i| [(i, 7), (i, 11)]) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Damping, 20.0);
        // They are too far apart to slur, and neither sets an open string of the shamisen ringing.
        let [plain, faded] = [false, true].map(|fades| {
            rig.on(0, 61).wait(0.1).on(1, 68).wait(0.1);
            for value in (0..128).rev() {
                rig.cc(1, number, if fades { value } else { 127 })
                    .wait(0.002);
            }
            rig.wait(0.6).take().mono().part(0.75, 1.05)
        });
        let [kept_db, faded_db] =
            [61, 68].map(|key| faded.partial_db(hz(key)) - plain.partial_db(hz(key)));
        assert!(
            kept_db.abs() < 1.0 && faded_db < -35.0,
            "{instrument:?}, CC{number}: {kept_db:.1} and {faded_db:.1} dB"
        );
    }
}

#[test]
fn a_volume_expression_of_a_half_is_6_db_down() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let [whole, half] = [1.0, 0.5].map(|gain| {
            rig.send(named(60, 1).on());
            rig.send(named(-1, 1).express(NoteExpression::Volume, gain));
            rig.wait(0.3)
                .send(named(60, 1).off())
                .take()
                .level_db(0.0, 0.3)
        });
        assert!(
            (whole - half - 6.02).abs() < 0.2,
            "{instrument:?}: {whole} {half}"
        );
    }
}

/// A note that is all but silent, on a second channel at full volume.
fn whisper(rig: &mut Rig) -> &mut Rig {
    rig.midi(&[0x91, 91, 1])
}

#[test]
fn a_steady_volume_is_a_plain_level_whatever_a_louder_channel_does() {
    use Instrument::{Shamisen, Soundboard, Waveguide};
    for instrument in [Shamisen, Soundboard, Waveguide] {
        // Own, Bow and Hammer.
        for exciter in [0.0, 1.0, 4.0] {
            let mut rig = Rig::new(instrument);
            rig.set(Param::Exciter, exciter).set(Param::Variation, 0.0);
            let mut levels_db = |volume, is_joined| {
                rig.cc(0, 7, volume).cc(0, 64, 127).on(0, 60).wait(0.3);
                if is_joined {
                    whisper(&mut rig);
                }
                let sound = rig.wait(0.5).take().mono();
                [0.3, 0.65].map(|from_s| sound.part(from_s, from_s + 0.15).partial_db(hz(60)))
            };
            let full = levels_db(127, false);
            let alone = levels_db(64, false);
            let joined = levels_db(64, true);
            for ((full, alone), joined) in full.into_iter().zip(alone).zip(joined) {
                assert!(
                    (full - alone - 11.9).abs() < 1.0 && (joined - alone).abs() < 1.0,
                    "{instrument:?}, {exciter}: {full:.1}, {alone:.1} and {joined:.1} dB"
                );
            }
        }
    }
}

#[test]
fn a_note_that_must_raise_the_common_gain_does_so_gradually() {
    let mut rig = Rig::new(Instrument::Soundboard);
    let [alone, joined] = [false, true].map(|is_joined| {
        rig.cc(0, 64, 127)
            .on(0, 60)
            .wait(0.1)
            .cc(0, 7, 64)
            .wait(0.3);
        if is_joined {
            whisper(&mut rig);
        }
        rig.wait(0.1).take().level_db(0.4, 0.404)
    });
    assert!(joined - alone < 3.0, "{alone:.1} and {joined:.1} dB");
}

#[test]
fn a_note_that_has_died_away_does_not_hinder_a_later_fade() {
    let mut rig = Rig::new(Instrument::Waveguide);
    rig.set(Param::Room, 100.0).set(Param::Release, 0.05);
    rig.on(1, 72).wait(0.1).off(1, 72).on(0, 48).wait(4.0);
    let sound = rig.on(0, 55).wait(0.2).cc(0, 7, 0).wait(0.4).take();
    assert!(sound.level_db(4.5, 4.7) < -120.0);
}

#[test]
fn a_faded_tail_does_not_come_back_with_another_channels_note() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Room, 60.0).set(Param::SpringMix, 60.0);
        rig.set(Param::SpringSend, 60.0);
        rig.on(0, 60).wait(0.3).cc(0, 7, 0).wait(0.2);
        let sound = whisper(&mut rig).wait(0.3).take().mono();
        let [before, after] =
            [0.1, 0.55].map(|from_s| sound.part(from_s, from_s + 0.2).partial_db(hz(60)));
        assert!(
            after < before - 40.0,
            "{instrument:?}: {before:.1} and {after:.1} dB"
        );
    }
}

#[test]
fn a_muted_bow_can_be_turned_up_after_another_channels_note() {
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Exciter, 1.0);
        rig.on(0, 60).wait(0.6).cc(0, 7, 0).wait(0.2);
        let sound = whisper(&mut rig).wait(0.3).cc(0, 7, 127).wait(0.5).take();
        let change_db = sound.level_db(1.4, 1.6) - sound.level_db(0.4, 0.6);
        assert!(change_db.abs() < 3.0, "{instrument:?}: {change_db:.1} dB");
    }
}

#[test]
fn a_swell_of_the_dynamics_leaves_another_channel_alone() {
    let mut rig = Rig::new(Instrument::Soundboard);
    let [steady, swollen] = [20, 127].map(|value| {
        whisper(rig.cc(0, 64, 127).cc(1, 11, 20).on(0, 60)).wait(0.3);
        rig.cc(1, 11, value).wait(0.4).take().level_db(0.5, 0.7)
    });
    assert!(
        (swollen - steady).abs() < 0.5,
        "{steady:.1} and {swollen:.1} dB"
    );
}
