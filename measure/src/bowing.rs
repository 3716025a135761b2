//! What a bowed string does.

use crate::Rig;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// More than one slip a period, or no sticking at all.
    Whistles,
    /// Helmholtz motion: one slip in each period.
    Sings,
    /// Slips that come late or at no steady time.
    Scratches,
}

/// The time between two looks at the string: less than any period that is tested.
const LOOK_S: f64 = 0.001;

/// Lets `seconds` pass, and returns the slips in a period and the roughness at each look.
fn watch(rig: &mut Rig, seconds: f64) -> Vec<(f32, f32)> {
    let look = |_| {
        rig.wait(LOOK_S)
            .scene()
            .bows()
            .iter()
            .find(|bow| bow.down)
            .map_or((0.0, 1.0), |bow| (bow.slips, bow.roughness))
    };
    (0..(seconds / LOOK_S) as usize).map(look).collect()
}

/// Whether the last two slips each came within a tenth of a period of their time.
fn sings(&(_, roughness): &(f32, f32)) -> bool {
    roughness < 0.1
}

/// Watches the bow for `seconds`, and returns the time from which the string sang without a break.
pub fn settling_s(rig: &mut Rig, seconds: f64) -> f64 {
    watch(rig, seconds)
        .iter()
        .rposition(|look| !sings(look))
        .map_or(0.0, |last| (last + 1) as f64 * LOOK_S)
}

/// Bows `key`, and tells how the string moves once the attack is over.
pub fn bowed(rig: &mut Rig, key: u8) -> Motion {
    let looks = watch(rig.on(key, 100).wait(0.6), 0.15);
    rig.take();
    let slips = looks.iter().map(|look| look.0).sum::<f32>() / looks.len() as f32;
    if looks.iter().all(sings) {
        Motion::Sings
    } else if slips > 1.2 || looks.iter().all(|look| look.0 == 0.0) {
        Motion::Whistles
    } else {
        Motion::Scratches
    }
}
