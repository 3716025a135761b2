//! How the strings that no key plays are stopped.
//!
//! They are strings like the others on the same bridge, and answer them through it. On a piano each
//! has a damper of its own. Elsewhere one hand stops them all, as it stops the last note.

/// Zeroed, it is off the strings.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct IdleHand {
    pub decay_per_s: f32,
}

impl IdleHand {
    /// Takes the decay rates with which the notes that sound are being stopped. With none, it stays as it is.
    pub(crate) fn follow(&mut self, stopping_per_s: impl Iterator<Item = f32>) {
        self.decay_per_s = stopping_per_s.reduce(f32::min).unwrap_or(self.decay_per_s);
    }
}
