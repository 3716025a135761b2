//! Felt, which stiffens as it is squeezed: F = K·η³ for a squeeze η > 0.
//!
//! The force in a step is K·ηⁿ·ηⁿ·(ηⁿ⁺¹ + ηⁿ⁻¹)/2. Its work is exactly the change of K·(ηⁿ⁺¹ηⁿ)²/4,
//! which is never negative, so it is stable at any stiffness; and it is linear in ηⁿ⁺¹, so nothing iterates.

#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(crate) struct Felt {
    /// The squeeze one and two steps ago, or zero if there was none.
    past: [f32; 2],
}

impl Felt {
    /// The force that parts the sides. `free` is the squeeze that they would reach without it,
    /// `compliance` how far a newton parts them, and `stiffness` is K in N/m³.
    #[inline(always)]
    pub(crate) fn force(&mut self, free: f32, compliance: f32, stiffness: f32) -> f32 {
        let [now, before] = self.past;
        let spring = 0.5 * stiffness * now * now;
        let newtons = (spring * (free + before) / (1.0 + spring * compliance)).max(0.0);
        self.past = [(free - compliance * newtons).max(0.0), now];
        newtons
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::STEP_S;

    /// A mass on a cubic spring stays for 3.708·(m/Kv²)^¼ · (½)^¼, and leaves as fast as it came.
    #[test]
    fn a_harder_blow_on_a_wall_is_shorter_by_the_root_of_its_speed() {
        let (mass_kg, stiffness) = (0.008, 1e11);
        for speed in [0.25, 1.0, 4.0] {
            let mut felt = Felt { past: [0.0; 2] };
            let (mut place, mut velocity, mut steps) = (0.0, speed, 0);
            while place >= 0.0 {
                let force = felt.force(
                    place + velocity * STEP_S,
                    STEP_S * STEP_S / mass_kg,
                    stiffness,
                );
                velocity -= force * STEP_S / mass_kg;
                place += velocity * STEP_S;
                steps += 1;
            }
            let analytic_s = 3.708 * (0.5 * mass_kg / (stiffness * speed * speed)).powf(0.25);
            assert!((steps as f32 * STEP_S / analytic_s - 1.0).abs() < 0.03);
            assert!((velocity / speed + 1.0).abs() < 1e-3);
        }
    }
}
