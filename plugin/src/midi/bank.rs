//! The bank in which a program change chooses.

use super::cc;

/// What CC0 and CC32 last said, on any channel.
#[derive(Clone, Copy, Default)]
pub struct Bank {
    coarse: u8,
    fine: u8,
}

impl Bank {
    pub fn control(&mut self, number: u8, value: u8) {
        match number {
            cc::BANK => self.coarse = value,
            cc::BANK_FINE => self.fine = value,
            _ => {}
        }
    }

    /// Keyboards count their banks in either controller, so the two are added.
    pub fn number(self) -> usize {
        usize::from(self.coarse) + usize::from(self.fine)
    }

    pub fn program(self, number: u8) -> usize {
        128 * self.number() + usize::from(number)
    }
}
