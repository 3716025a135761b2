//! A finger on its way to a note: a slide, a slur or a glide.

use crate::TICK_S;
use crate::math::smoothstep;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
pub(crate) struct Slide {
    /// Where it starts, relative to the note.
    from_st: f32,
    length_s: f32,
    elapsed_s: f32,
}

impl Slide {
    pub(crate) fn new(from_st: f32, length_s: f32) -> Self {
        Self {
            from_st,
            length_s,
            elapsed_s: 0.0,
        }
    }

    pub(crate) fn tick(&mut self) {
        self.elapsed_s += TICK_S;
    }

    /// How far the finger now is from the note.
    pub(crate) fn offset_st(&self) -> f32 {
        if self.elapsed_s < self.length_s {
            self.from_st * (1.0 - smoothstep(self.elapsed_s / self.length_s))
        } else {
            0.0
        }
    }
}
