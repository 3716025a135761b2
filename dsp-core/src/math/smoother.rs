//! Smoothing at the tick rate.

use crate::TICK_S;
use bytemuck::{Pod, cast};
use core::marker::PhantomData;

/// Two one-pole stages in a row: no overshoot, and no corner where a move begins.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
pub(crate) struct Smoother {
    first_stage: f32,
    value: f32,
}

impl Smoother {
    /// It snaps to a target this near, relative to the target's size, so that moves end.
    const ARRIVED: f32 = 1e-5;

    pub(crate) fn at(value: f32) -> Self {
        Self {
            first_stage: value,
            value,
        }
    }

    pub(crate) fn value(&self) -> f32 {
        self.value
    }

    /// Moves one tick toward `target`, with `time_s` as each stage's time constant.
    #[inline]
    pub(crate) fn follow(&mut self, target: f32, time_s: f32) -> f32 {
        if *self == Self::at(target) {
            return target;
        }
        let share = TICK_S / (time_s + TICK_S);
        self.first_stage += share * (target - self.first_stage);
        self.value += share * (self.first_stage - self.value);
        let is_near = |stage: f32| (stage - target).abs() < Self::ARRIVED * (1.0 + target.abs());
        if is_near(self.first_stage) && is_near(self.value) {
            *self = Self::at(target);
        }
        self.value
    }
}

/// A `T` of four numbers, such as a material, that moves as a [`Smoother`] does.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Smoothed<T>([Smoother; 4], PhantomData<T>);

impl<T: Pod> Smoothed<T> {
    pub(crate) fn at(value: T) -> Self {
        Self(cast::<T, [f32; 4]>(value).map(Smoother::at), PhantomData)
    }

    pub(crate) fn value(&self) -> T {
        cast(self.0.map(|each| each.value))
    }

    pub(crate) fn follow(&mut self, target: T, time_s: f32) -> T {
        for (each, target) in self.0.iter_mut().zip(cast::<T, [f32; 4]>(target)) {
            each.follow(target, time_s);
        }
        self.value()
    }
}
