//! The unit of cost.

use crate::timing::{Blocks, clock};
use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use std::hint::black_box;

const MODES: usize = 3000;

/// A plain bank of 3,000 two-pole resonators, eight at a time, as a C compiler
/// vectorises it for the processor at hand.
pub fn run(block: usize, seconds: f64) -> Blocks {
    #[repr(align(64))]
    struct Bank([[f32; MODES]; 6]);
    let mut bank = Box::new(Bank([[0.0; MODES]; 6]));
    let [a1, a2, input, output, now, before] = &mut bank.0;
    for mode in 0..MODES {
        a1[mode] = 2.0 * 0.9999 * (0.01 + 2.5 * mode as f32 / MODES as f32).cos();
        a2[mode] = -0.9999 * 0.9999;
        input[mode] = 1e-3;
        output[mode] = 1.0;
    }
    let mut timed = |number: usize| {
        let start_s = clock();
        dispatch!(Level::new(), simd => for sample in number * block..(number + 1) * block {
            let force = black_box(f32::from(sample % 997 == 0));
            let mut sum = f32x8::splat(simd, 0.0);
            for start in (0..MODES).step_by(8) {
                let eight = |numbers: &[f32; MODES]| f32x8::from_slice(simd, &numbers[start..start + 8]);
                let current = eight(now);
                let next = eight(a1).mul_add(current, eight(a2).mul_add(eight(before), eight(input) * force));
                sum += eight(output) * next;
                current.store_slice(&mut before[start..start + 8]);
                next.store_slice(&mut now[start..start + 8]);
            }
            black_box(sum.reduce_sum());
        });
        clock() - start_s
    };
    let blocks = (seconds * measure::RATE_HZ / block as f64).round() as usize;
    (0..blocks).map(&mut timed).collect()
}
