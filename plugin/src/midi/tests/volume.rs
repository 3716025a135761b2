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
    let (voice_id, channel, key) = named(-1, 1).parts();
    for &instrument in Instrument::ALL {
        let mut rig = Rig::new(instrument);
        let [whole, half] = [1.0, 0.5].map(|gain| {
            rig.send(named(60, 1).on());
            rig.send(NoteEvent::PolyVolume {
                timing: 0,
                voice_id,
                channel,
                key,
                gain,
            });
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
