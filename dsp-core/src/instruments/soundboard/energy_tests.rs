//! The energy of the soundboard that ships.

use super::Soundboard;
use crate::instruments::model::Model;
use crate::params::{Param, Settings};
use crate::player::{Context, NoteHandle, NoteTable};
use crate::{Kernels, TICK};
use bytemuck::Zeroable;

/// The time by which every hammer has left.
const ATTACK_TICKS: usize = 10;

#[test]
fn a_chord_and_its_plate_lose_energy_in_every_tick() {
    // The longest decays, on clamped steel: as near to no loss as the knobs go.
    let mut settings = Settings::default();
    settings.set(Param::Damping, 0.0);
    settings.set(Param::DecayLow, 40.0);
    settings.set(Param::DecayHigh, 20.0);
    settings.set(Param::PlateMaterial, 1.0);
    settings.set(Param::PlateEdges, 1.0);
    let notes = NoteTable::zeroed();
    let context = Context {
        level: Kernels::best().0,
        settings: &settings,
        notes: &notes,
        pedal: true,
    };
    let mut soundboard = bytemuck::zeroed_box::<Soundboard>();
    soundboard.wake(context, 1);
    let chord = [40.0, 52.0, 59.0, 68.0, 83.0];
    for pitch in chord {
        soundboard.sound(context, NoteHandle::unkeyed(pitch, 0.8));
    }
    let mut before_j = f64::MAX;
    for tick in 0..350 {
        soundboard.render(context.level, &mut [0.0; TICK], &mut [0.0; TICK]);
        let strings = soundboard.strings[..chord.len()].iter();
        let plate_j = soundboard.plate.model.surface.energy_j();
        let energy_j = plate_j + strings.map(|string| string.model.energy_j()).sum::<f64>();
        if tick > ATTACK_TICKS {
            assert!(plate_j > 0.0 && energy_j < before_j, "in tick {tick}");
        }
        before_j = energy_j;
        soundboard.tick(context);
    }
}
