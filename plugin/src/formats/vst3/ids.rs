//! The numbers by which a host names parameters. Projects store them, so they never change.
//!
//! VST3 has no events for MIDI's controllers. It sends them as parameters too.

use crate::midi::{CHANNELS, Message, cc};
use dsp_core::Param;
use vst3::Steinberg::Vst::ParamID;

/// VST3 counts these two on from MIDI's 128 controllers.
const PRESSURE: u8 = 128;
const BEND: u8 = 129;
const PER_CHANNEL: u32 = BEND as u32 + 1;
pub const CONTROLLER_COUNT: usize = CHANNELS as usize * PER_CHANNEL as usize;
/// Ids from here up belong to the host.
const RESERVED: ParamID = 1 << 31;
const FIRST_CONTROLLER: ParamID = RESERVED - CONTROLLER_COUNT as u32;
/// The parameters that choose [programs](super::programs).
pub const MENU_PROGRAM: ParamID = FIRST_CONTROLLER - 1;
pub const MIDI_PROGRAM: ParamID = FIRST_CONTROLLER - 2;

/// A hash of the parameter's own id, the same that CLAP hosts get.
pub fn of(param: Param) -> ParamID {
    let mix = |hash: u32, byte: u8| hash.wrapping_mul(31).wrapping_add(byte.into());
    param.spec().id.bytes().fold(0, mix) % RESERVED
}

pub fn param(id: ParamID) -> Option<Param> {
    Param::ALL.iter().copied().find(|&param| of(param) == id)
}

/// One controller of one channel.
#[derive(Clone, Copy)]
pub struct Controller {
    channel: u8,
    number: u8,
}

impl Controller {
    pub fn new(channel: i16, number: i16) -> Option<Self> {
        let channel = u8::try_from(channel)
            .ok()
            .filter(|&channel| channel < CHANNELS)?;
        let number = u8::try_from(number).ok().filter(|&number| number <= BEND)?;
        Some(Self { channel, number })
    }

    /// They are counted channel by channel.
    pub fn at(index: usize) -> Option<Self> {
        (index < CONTROLLER_COUNT).then_some(Self {
            channel: (index / PER_CHANNEL as usize) as u8,
            number: (index % PER_CHANNEL as usize) as u8,
        })
    }

    pub fn with_id(id: ParamID) -> Option<Self> {
        Self::at(id.checked_sub(FIRST_CONTROLLER)? as usize)
    }

    pub fn id(self) -> ParamID {
        FIRST_CONTROLLER + PER_CHANNEL * u32::from(self.channel) + u32::from(self.number)
    }

    pub fn title(self) -> String {
        let channel = self.channel + 1;
        match self.number {
            PRESSURE => format!("MIDI Ch. {channel} Channel Pressure"),
            BEND => format!("MIDI Ch. {channel} Pitch Bend"),
            number => format!("MIDI Ch. {channel} CC {number}"),
        }
    }

    /// The value at which it has no effect, if it has one.
    pub fn rest(self) -> Option<f32> {
        match self.number {
            PRESSURE => Some(0.0),
            BEND => Some(0.5),
            number => cc::rest(number),
        }
    }

    /// The message that moves it to `value`, from 0 to 1.
    pub fn message(self, value: f32) -> Message {
        let channel = self.channel;
        match self.number {
            PRESSURE => Message::Pressure { channel, value },
            BEND => Message::Bend { channel, value },
            number => Message::Controller {
                channel,
                number,
                value,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_things_share_an_id() {
        for &one in Param::ALL {
            assert_eq!(param(of(one)), Some(one));
            assert!(of(one) < MIDI_PROGRAM, "{one:?}");
        }
    }
}
