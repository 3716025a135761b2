//! Runs one instrument for the engine.

use super::gate::Gate;
use crate::instruments::Model;
use crate::player::Context;
use bytemuck::Zeroable;
use fearless_simd::Level;

#[derive(Zeroable)]
pub(super) struct InstrumentSlot {
    gate: Gate,
    /// How often it has woken.
    wakings: u64,
}

impl InstrumentSlot {
    pub fn is_awake(&self) -> bool {
        self.gate.is_awake()
    }

    /// Makes `model` ready for a note. One that is fading starts again from rest.
    pub fn wake(&mut self, model: &mut dyn Model, context: Context<'_>) {
        if self.gate.wake() {
            self.wakings += 1;
            model.wake(context, context.settings.seed(self.wakings));
        }
    }

    /// Drops its sound at once, for when that cannot be heard.
    pub fn still(&mut self) {
        self.gate = Gate::zeroed();
    }

    pub fn fade_out(&mut self) {
        self.gate.fade_out();
    }

    pub fn tick(&mut self, model: &mut dyn Model, context: Context<'_>) {
        if !self.is_awake() {
            return;
        }
        self.gate.tick(model.is_driven());
        model.tick(context);
    }

    /// Adds the model's next samples to the buffers. Returns false if it has failed.
    pub fn render(
        &mut self,
        model: &mut dyn Model,
        level: Level,
        left: &mut [f32],
        right: &mut [f32],
    ) -> bool {
        self.gate
            .render(left, right, |left, right| model.render(level, left, right))
    }
}
