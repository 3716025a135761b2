//! What CLAP and VST3 each need to know. Projects find the plugin by its ids, so they never change.

use super::Tautline;
use dsp_core::{Instrument, Param};
use nice_plug::prelude::{
    ClapFeature, ClapPlugin, RemoteControlsContext, RemoteControlsSection, Vst3Plugin,
    Vst3SubCategory,
};

/// The eight controls that change each instrument most, for a hardware controller's first pages.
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

impl ClapPlugin for Tautline {
    const CLAP_ID: &'static str = "tautline.tautline";
    const CLAP_DESCRIPTION: Option<&'static str> = Some(
        "Physical models of a shamisen, a yaybahar, strings on a soundboard and a waveguide string",
    );
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::Instrument,
        ClapFeature::Synthesizer,
        ClapFeature::Stereo,
    ];

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        let params = &self.shared.params;
        context.add_section("Instruments", |section| {
            for &instrument in Instrument::ALL {
                let controls = essentials(instrument);
                section.add_page(instrument.name(), |page| {
                    controls.iter().for_each(|&p| params.add_to_page(p, page))
                });
            }
        });
        context.add_section("Parts", |section| {
            for (name, group) in crate::params::groups() {
                section.add_page(name, |page| {
                    group
                        .iter()
                        .for_each(|&param| params.add_to_page(param, page))
                });
            }
        });
    }
}

impl Vst3Plugin for Tautline {
    const VST3_CLASS_ID: [u8; 16] = *b"TautlineStrings1";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[
        Vst3SubCategory::Instrument,
        Vst3SubCategory::Synth,
        Vst3SubCategory::Stereo,
    ];
}
