//! The design that each instrument is built to.

use super::{Instrument, Param, Settings};
use crate::designs::{self, Design, MENU};

/// In the order of the Body menu.
static BODIES: [&designs::Waveguide; 5] = [
    &designs::CLASSICAL_GUITAR,
    &designs::STEEL_GUITAR,
    &designs::HARP,
    &designs::KOTO,
    &designs::SOLID_BODY,
];

impl Settings {
    /// Whether entry `index` of the choice `param` is of use now. A design is only so on its own instrument.
    pub fn offers(&self, param: Param, index: usize) -> bool {
        let is_own = || match MENU[index - 1] {
            Design::Shamisen(_) => self.instrument() == Instrument::Shamisen,
            Design::Yaybahar(_) => self.instrument() == Instrument::Yaybahar,
            Design::Soundboard(_) => self.instrument() == Instrument::Soundboard,
            Design::Waveguide(_) => self.instrument() == Instrument::Waveguide,
        };
        index < param.spec().meanings.len() && (param != Param::Design || index == 0 || is_own())
    }

    /// What the Design menu has chosen in place of the standard one.
    pub(crate) fn design(&self) -> Option<Design> {
        #[cfg(feature = "bench")]
        if let Some(&trial) = self.trial {
            return Some(trial);
        }
        let index = self.get(Param::Design) as usize;
        (index > 0 && self.offers(Param::Design, index)).then(|| MENU[index - 1])
    }

    pub(crate) fn shamisen(&self) -> &'static designs::Shamisen {
        match self.design() {
            Some(Design::Shamisen(design)) => design,
            _ => &designs::SHAMISEN,
        }
    }

    pub(crate) fn yaybahar(&self) -> &'static designs::Yaybahar {
        match self.design() {
            Some(Design::Yaybahar(design)) => design,
            _ => &designs::YAYBAHAR,
        }
    }

    pub(crate) fn soundboard(&self) -> &'static designs::Soundboard {
        match self.design() {
            Some(Design::Soundboard(design)) => design,
            _ => &designs::SOUNDBOARD,
        }
    }

    pub(crate) fn waveguide(&self) -> &'static designs::Waveguide {
        match self.design() {
            Some(Design::Waveguide(design)) => design,
            _ => self.pick(Param::Body, &BODIES),
        }
    }
}
