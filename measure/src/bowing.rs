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

/// The string under the bow, at one time.
struct Look {
    /// In a period.
    slips: f32,
    roughness: f32,
}

impl Look {
    const LIFTED: Self = Self {
        slips: 0.0,
        roughness: 1.0,
    };

    /// Whether the last two slips each came within a tenth of a period of their time.
    fn sings(&self) -> bool {
        self.roughness < 0.1
    }
}

/// Lets `seconds` pass, and looks at the string meanwhile.
fn watch(rig: &mut Rig, seconds: f64) -> Vec<Look> {
    let look = |_| {
        let scene = rig.wait(LOOK_S).scene();
        let bow = scene.bows().iter().find(|bow| bow.down);
        bow.map_or(Look::LIFTED, |bow| Look {
            slips: bow.slips,
            roughness: bow.roughness,
        })
    };
    (0..(seconds / LOOK_S) as usize).map(look).collect()
}

/// Watches the bow for `seconds`, and returns the time from which the string sang without a break.
pub fn settling_s(rig: &mut Rig, seconds: f64) -> f64 {
    watch(rig, seconds)
        .iter()
        .rposition(|look| !look.sings())
        .map_or(0.0, |last| (last + 1) as f64 * LOOK_S)
}

/// Bows `key`, and tells how the string moves once the attack is over.
pub fn bowed(rig: &mut Rig, key: u8) -> Motion {
    let looks = watch(rig.on(key, 100).wait(0.6), 0.15);
    rig.take();
    let slips = looks.iter().map(|look| look.slips).sum::<f32>() / looks.len() as f32;
    if looks.iter().all(Look::sings) {
        Motion::Sings
    } else if slips > 1.2 || looks.iter().all(|look| look.slips == 0.0) {
        Motion::Whistles
    } else {
        Motion::Scratches
    }
}
