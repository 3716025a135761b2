//! The modes of a wooden body, from its design.
//!
//! It has hundreds of narrow ones, and each radiates with a strength and a sign of its own. Their sum
//! has peaks and dips a few tens of hertz apart, so the least change of pitch moves each partial's
//! level by its own amount. A [`Body`](super::Body) of them acts back; a [`Radiator`](super::Radiator) only radiates.

use crate::STEP_S;
use crate::designs;
use crate::math::{Noise, curve, power};
use core::f32::consts::{PI, TAU};

/// The share of the many modes' level that is left at the lowest frequencies. Voicing.
const LOW_MODES: f32 = 0.35;

/// The lowest of an envelope's octaves.
const ENVELOPE_FROM_HZ: f32 = 125.0;
const OCTAVES_TO_1_KHZ: f32 = 3.0;

pub(crate) struct BodyMode {
    /// ωk and σk.
    pub angle: f32,
    pub decay: f32,
    /// As in [`Modes`](super::Modes).
    pub shapes: [f32; 2],
    pub gains: [f32; 2],
}

impl BodyMode {
    /// `peaks` are heights in the sound, for each unit of shape.
    fn new(hz: f32, decay_per_s: f32, shapes: [f32; 2], peaks: [f32; 2]) -> Self {
        let decay = decay_per_s * STEP_S;
        Self {
            angle: TAU * hz * STEP_S,
            decay,
            shapes,
            // A mode of unit gain peaks at 1/2σk.
            gains: peaks.map(|peak| 2.0 * decay * peak),
        }
    }
}

/// The `count` modes of `body`.
pub(crate) fn body_modes(body: &designs::Body, count: usize) -> impl Iterator<Item = BodyMode> {
    let signature = body
        .signature
        .iter()
        .filter(|mode| mode.hz > 0.0)
        .map(|mode| {
            let shape = match mode.mass_kg {
                0.0 => 1.0,
                mass_kg => libm::sqrtf(STEP_S / mass_kg),
            };
            BodyMode::new(
                mode.hz,
                PI * mode.hz / mode.q,
                [shape, mode.rocking * shape],
                [mode.peak / shape; 2],
            )
        });
    let count = count - signature.clone().count();
    let even_hz = body.spacing_hz * count as f32;
    let thinned_hz = body.top_hz - body.from_hz - even_hz;
    let mut noise = Noise::seeded(body.seed);
    let many = (0..count).map(move |index| {
        let along = (index as f32 + 0.5 + 0.5 * noise.next()) / count as f32;
        let hz = body.from_hz + along * (even_hz + thinned_hz * along * along);
        let spacing_hz = (even_hz + 3.0 * thinned_hz * along * along) / count as f32;
        let decay_per_s = PI * hz / body.q + body.held_per_s;
        // Modes of mass m that lie Δf apart give a mean admittance of 1/4mΔf.
        let octaves = libm::log2f(hz / ENVELOPE_FROM_HZ);
        let admittance = body.admittance * power(body.admittance_rise, octaves - OCTAVES_TO_1_KHZ);
        let (shape, shapes) = match libm::sqrtf(4.0 * STEP_S * spacing_hz * admittance) {
            0.0 => (1.0, [1.0, 0.0]),
            shape => (
                shape,
                [1.0, body.rocking].map(|share| share * shape * noise.next_unit()),
            ),
        };
        // Peaks of this height pass white noise at its own level.
        let even = libm::sqrtf(2.0 * spacing_hz / decay_per_s);
        let heard = libm::hypotf(hz, LOW_MODES * body.smooth_hz) / libm::hypotf(hz, body.smooth_hz);
        let heard = heard * curve(octaves / (body.envelope.len() - 1) as f32, body.envelope);
        let common = libm::sqrtf(body.common) * noise.next_unit();
        let peaks = [(); 2].map(|()| {
            let share = common + libm::sqrtf(1.0 - body.common) * noise.next_unit();
            body.level * heard * even * share / shape
        });
        BodyMode::new(hz, decay_per_s, shapes, peaks)
    });
    signature.chain(many)
}
