//! Pages of eight knobs for a hardware controller.

use crate::params::{HostParams, groups};
use dsp_core::{Instrument, Param};
use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

/// The eight controls that change each instrument most.
fn essentials(instrument: Instrument) -> [Param; 8] {
    use Param::*;
    match instrument {
        self::Instrument::Shamisen => [
            Tension,
            Damping,
            Sawari,
            PluckPosition,
            Hardness,
            BachiHit,
            SkinTension,
            Output,
        ],
        self::Instrument::Yaybahar => [
            Tension,
            Damping,
            BowForce,
            BowSpeed,
            BowPosition,
            SpringMix,
            SpringDecay,
            Output,
        ],
        self::Instrument::Soundboard => [
            Tension,
            Damping,
            Hardness,
            PluckPosition,
            Stiffness,
            DecayLow,
            PlateSize,
            Output,
        ],
        _ => [
            Tension,
            Damping,
            Hardness,
            PluckPosition,
            Stiffness,
            BodySize,
            PickupMix,
            Output,
        ],
    }
}

/// Adds a page for each instrument, and then one for each group of parameters.
pub fn add(params: &HostParams, context: &mut impl RemoteControlsContext) {
    context.add_section("Instruments", |section| {
        for &instrument in Instrument::ALL {
            add_page(params, section, instrument.name(), &essentials(instrument));
        }
    });
    context.add_section("Parts", |section| {
        for (name, group) in groups() {
            add_page(params, section, name, group);
        }
    });
}

fn add_page(
    params: &HostParams,
    section: &mut impl RemoteControlsSection,
    name: &str,
    knobs: &[Param],
) {
    section.add_page(name, |page| {
        for &param in knobs {
            params.add_to_page(param, page);
        }
    });
}
