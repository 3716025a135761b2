//! A port on one of the sixteen strings.
//!
//! Two waves pass a point: w_out on its way to the nut, and w_in on its way back. Its velocity is
//! (w_in − w_out)/2Z. A force F launches F/2Z each way, which takes F from w_out and adds it to w_in.
//!
//! The port touches only the buffer, before the waves [`arrive`](WaveguideStrings::arrive). Its
//! displacement holds for as long as every sample since the string's start has passed through it.

use super::WaveguideStrings;
use super::kernel::whole_samples;
use crate::STEP_S;
use crate::math::LANES;
use crate::seam::{Contact, Port, StringModel};
use bytemuck::Zeroable;
use fearless_simd::Simd;

/// A bow's outward wave is this share of a period old, so that it stays in the loop when that is
/// tuned an octave up. Where it lies changes only how soon the bridge hears of it.
const BOWED_AGE: f32 = 0.25;

#[derive(Clone, Copy, Zeroable)]
pub(super) struct PortState {
    /// From the bridge, as a share of the string.
    place: f32,
    /// 1/2Z, in m/s per N.
    mobility: f32,
    /// For a bow: the ages of the two waves. The inward one is the share `older` of a sample older still.
    bowed: Ages,
    older: f32,
    /// The displacement after the last step, and after the one before.
    now_m: f32,
    before_m: f32,
}

/// The ages in samples of the two waves at a port.
#[derive(Clone, Copy, Zeroable)]
pub(super) struct Ages {
    pub outward: usize,
    pub inward: usize,
}

/// One string of a group.
pub(crate) struct Loop<'a> {
    group: &'a mut WaveguideStrings,
    lane: usize,
}

/// The same for a bow, which must come nearer to an end than the filters let a port come to the
/// bridge, and must glide. So it stands that far from the nut instead, where it makes the same
/// motion, and its inward wave lies between two samples.
pub(crate) struct BowedLoop<'a>(Loop<'a>);

impl WaveguideStrings {
    pub(crate) fn bowed(&mut self, lane: usize) -> BowedLoop<'_> {
        BowedLoop(self.string(lane))
    }

    pub(crate) fn string(&mut self, lane: usize) -> Loop<'_> {
        Loop {
            group: self,
            lane: lane % LANES,
        }
    }
}

impl Loop<'_> {
    /// Puts the port at `place` of the way from the bridge, on a string of `impedance` kg/s.
    pub(super) fn open_port(&mut self, place: f32, impedance: f32) -> Ages {
        let state = &mut self.group.ports[self.lane];
        state.place = place;
        state.mobility = 0.5 / impedance;
        state.bowed.outward = (BOWED_AGE * self.group.design.period.0[self.lane]) as usize;
        self.ages(place)
    }

    /// Tells the port that the string stands still, with the slope `nut_n` on the nut's side of it.
    pub(super) fn hold_aside(&mut self, nut_n: f32, ages: Ages) {
        let state = &mut self.group.ports[self.lane];
        state.now_m = nut_n * (ages.inward - ages.outward) as f32 * state.mobility * STEP_S;
        state.before_m = state.now_m;
    }

    /// The nut's side has its true length, to the nearest sample. The filters take some of the
    /// bridge's side, so on a high string the port cannot come as near to the bridge as asked.
    #[inline(always)]
    fn ages(&self, place: f32) -> Ages {
        let period = self.group.design.period.0[self.lane];
        let oldest = whole_samples(self.group.delay.value.0[self.lane]);
        let nut_side = ((1.0 - place) * period + 0.5) as usize;
        let from_bridge = (0.5 * place * period) as usize + 1;
        let inward = (from_bridge + nut_side).min(oldest);
        let outward = inward.saturating_sub(nut_side).max(1);
        Ages { outward, inward }
    }

    #[inline(always)]
    fn wave(&mut self, age: usize) -> &mut f32 {
        self.group.waves.at_mut(self.lane, age)
    }
}

impl StringModel for Loop<'_> {
    #[inline(always)]
    fn step_with<S: Simd>(&mut self, _: S, mut contact: impl Contact) {
        let PortState {
            place,
            mobility,
            before_m,
            now_m,
            ..
        } = self.group.ports[self.lane];
        let ages = self.ages(place);
        let velocity = (*self.wave(ages.inward) - *self.wave(ages.outward)) * mobility;
        // The velocity is the displacement's centred difference, so a collision keeps the energy.
        let port = Port {
            displacement_m: before_m + 2.0 * STEP_S * velocity,
            compliance: 2.0 * STEP_S * mobility,
            velocity,
            mobility,
            step_s: STEP_S,
        };
        let newtons = contact.force(port);
        let state = &mut self.group.ports[self.lane];
        state.before_m = now_m;
        state.now_m = port.displacement_m + port.compliance * newtons;
        *self.wave(ages.outward) -= newtons;
        *self.wave(ages.inward) += newtons;
    }
}

impl BowedLoop<'_> {
    /// Puts the bow at `place` of the way from the nut.
    pub(crate) fn move_bow(&mut self, place: f32) {
        let Loop { group, lane } = &mut self.0;
        let state = &mut group.ports[*lane];
        let oldest = whole_samples(group.delay.value.0[*lane]).max(3);
        let round_trip = (place * group.design.period.0[*lane])
            .min(oldest as f32 - 2.0)
            .max(1.0);
        let whole = round_trip as usize;
        let outward = state.bowed.outward.min(oldest - 1 - whole).max(1);
        state.bowed = Ages {
            outward,
            inward: outward + whole,
        };
        state.older = round_trip - whole as f32;
    }

    /// The port in this sample. It does not know its displacement, which a bow does not read.
    #[inline(always)]
    pub(crate) fn port(&mut self) -> Port {
        let string = &mut self.0;
        let PortState {
            bowed,
            older,
            mobility,
            ..
        } = string.group.ports[string.lane];
        let newer = 1.0 - older;
        let inward_n = newer * *string.wave(bowed.inward) + older * *string.wave(bowed.inward + 1);
        Port {
            velocity: (inward_n - *string.wave(bowed.outward)) * mobility,
            // With this mobility, the force's work is just what the three waves gain.
            mobility: mobility * (1.0 - newer * older),
            step_s: STEP_S,
            ..Port::zeroed()
        }
    }

    /// Takes the bow's force at that port.
    #[inline(always)]
    pub(crate) fn push(&mut self, newtons: f32) {
        let string = &mut self.0;
        let PortState { bowed, older, .. } = string.group.ports[string.lane];
        *string.wave(bowed.outward) -= newtons;
        *string.wave(bowed.inward) += (1.0 - older) * newtons;
        *string.wave(bowed.inward + 1) += older * newtons;
    }
}
