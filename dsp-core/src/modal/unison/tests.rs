use super::*;
use crate::seam::StringModel;
use crate::{Kernels, TICK};
use fearless_simd::dispatch;

const BASS: UnisonDesign = UnisonDesign {
    frequency_hz: 65.0,
    inharmonicity: 1e-4,
    impedance: 5.0,
    decay_per_s: 0.5,
    treble_decay_s: 1e-6,
    highest_hz: 10_000.0,
};

#[test]
fn modes_that_have_died_are_not_missed_and_come_back_for_a_stroke() {
    dispatch!(Kernels::best().0, simd => {
        let [mut whole, mut thinned] = [(); 2].map(|()| {
            let mut string = bytemuck::zeroed_box::<Unison<1, 10>>();
            string.members = [Member { tightness: 1.0, coupling: 1.0, touch: 1.0 }];
            string.member_count = 1;
            string
        });
        for _stroke in 0..2 {
            for string in [&mut whole, &mut thinned] {
                string.revive();
                string.tune(simd, &BASS);
                string.open_port(simd, 0.12);
                string.step_with(simd, |_| 1.0);
                string.pull(simd);
            }
            assert_eq!(thinned.part_count, whole.part_count);
            let mut power = 0.0;
            let mut error = 0.0;
            for _ in 0..1400 {
                thinned.drop_dead(simd, thinned.force_square(simd));
                for _ in 0..TICK {
                    let force = whole.step(simd, 0.0).reduce_sum();
                    power += force * force;
                    error += (thinned.step(simd, 0.0).reduce_sum() - force).powi(2);
                }
            }
            assert!(error < 1e-6 * power, "{error} of {power}");
            assert!(2 * thinned.part_count < whole.part_count);
        }
    });
}
