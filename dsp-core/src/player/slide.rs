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

    /// The same as [`offset_st`](Self::offset_st) on a neck with frets, where the pitch moves in steps.
    pub(crate) fn fretted_offset_st(&self) -> f32 {
        match self.offset_st() {
            0.0 => 0.0,
            offset_st => {
                let fret_st = self.from_st / libm::roundf(self.from_st.abs()).max(1.0);
                fret_st * libm::roundf(offset_st / fret_st)
            }
        }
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
