//! What a note loses on its way in a glide.

use crate::{Miss, Rig};
use dsp_core::Param;

/// The level of a note that has glided for 100 ms, beside that of a plain one.
pub fn glide_misses(rig: &mut Rig) -> Vec<Miss> {
    let miss = |(from, to): (u8, u8)| {
        let [glided_db, plain_db] = [100.0, 0.0].map(|glide| {
            rig.set(Param::Glide, glide)
                .on(from, 1)
                .off(from)
                .wait(0.05);
            rig.play(to, 100, 0.3).level_db(0.2, 0.35)
        });
        Miss::within(
            format!("a glide from {from} to {to}, dB"),
            glided_db - plain_db,
            0.0,
            9.0,
        )
    };
    [(72, 60), (48, 60), (48, 76), (76, 52)].map(miss).into()
}
