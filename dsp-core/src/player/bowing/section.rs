//! Several bows that are worked out side by side, through a part of a tick.
//!
//! Each gives just what it would as an [`Exciter`](crate::seam::Exciter), in less time.

use super::BowPlayer;
use super::drive::Drive;
use super::hair::Hair;
use crate::exciter::Bowing;
use crate::math::Noise;
use crate::math::columns::{Columns, ROWS};
use crate::seam::Port;

#[derive(bytemuck::Zeroable)]
pub(crate) struct BowSection {
    drives: Columns<Drive>,
    hairs: Columns<Hair>,
    /// In this sample.
    bowings: Columns<Bowing>,
    /// In this step.
    ports: Columns<Port>,
    forces_n: Columns<f32>,
    noises: [Noise; ROWS],
}

impl BowSection {
    pub(crate) const SEATS: usize = ROWS;

    /// Takes over the bow of `player`.
    pub(crate) fn take(&mut self, seat: usize, player: &BowPlayer) {
        self.drives.set(seat, player.arm.drive);
        self.hairs.set(seat, player.hair);
        self.noises[seat % ROWS] = player.noise;
    }

    /// Gives it back after so many `samples`.
    pub(crate) fn give_back(&self, seat: usize, player: &mut BowPlayer, samples: usize) {
        player.arm.drive = self.drives.get(seat);
        player.hair = self.hairs.get(seat);
        player.noise = self.noises[seat % ROWS];
        player.intonation.count_samples(samples);
    }

    #[inline(always)]
    pub(crate) fn begin_sample(&mut self) {
        // Apart from the rest, which would not compile to vectors beside numbers of 64 bits.
        let mut randoms = [0.0; ROWS];
        for (random, noise) in randoms.iter_mut().zip(&mut self.noises) {
            *random = noise.next();
        }
        for (seat, random) in randoms.into_iter().enumerate() {
            let mut hair = self.hairs.get(seat);
            let mut drive = self.drives.get(seat);
            let roughness = hair.next_roughness(random);
            self.bowings.set(seat, drive.next(roughness));
            self.hairs.set(seat, hair);
            self.drives.set(seat, drive);
        }
    }

    /// Shows a bow its string's port for the next step.
    #[inline(always)]
    pub(crate) fn meet(&mut self, seat: usize, port: Port) {
        // A bow does not read the displacement, so the compiler can drop the work for it.
        let port = Port {
            displacement_m: 0.0,
            compliance: 0.0,
            ..port
        };
        self.ports.set(seat, port);
    }

    /// Shows all bows the same ports as before, with new `velocities`.
    #[inline(always)]
    pub(crate) fn meet_again(&mut self, velocities: [f32; ROWS]) {
        for (seat, velocity) in velocities.into_iter().enumerate() {
            let port = self.ports.get(seat);
            self.ports.set(seat, Port { velocity, ..port });
        }
    }

    /// Moves the bows on by a step.
    #[inline(always)]
    pub(crate) fn step(&mut self) {
        for seat in 0..ROWS {
            let mut hair = self.hairs.get(seat);
            let force_n = hair.force(
                self.ports.get(seat),
                self.bowings.get(seat),
                self.drives.get(seat).samples_per_s,
            );
            self.hairs.set(seat, hair);
            self.forces_n.set(seat, force_n);
        }
    }

    /// A bow's force in its last step.
    #[inline(always)]
    pub(crate) fn force_n(&self, seat: usize) -> f32 {
        self.forces_n.get(seat)
    }
}
