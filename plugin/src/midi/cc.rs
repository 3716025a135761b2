//! Controller numbers, from the MIDI 1.0 specification.

pub const BANK: u8 = 0;
pub const MOD_WHEEL: u8 = 1;
pub const BREATH: u8 = 2;
pub const PORTAMENTO_TIME: u8 = 5;
pub const DATA: u8 = 6;
pub const VOLUME: u8 = 7;
pub const PAN: u8 = 10;
pub const EXPRESSION: u8 = 11;
pub const BANK_FINE: u8 = 32;
pub const DATA_FINE: u8 = 38;
pub const SUSTAIN: u8 = 64;
pub const PORTAMENTO: u8 = 65;
pub const SOSTENUTO: u8 = 66;
pub const SOFT: u8 = 67;
pub const TIMBRE: u8 = 74;
const DATA_INCREMENT: u8 = 96;
pub const NRPN_FINE: u8 = 98;
pub const NRPN: u8 = 99;
pub const RPN_FINE: u8 = 100;
pub const RPN: u8 = 101;
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_CONTROLLERS: u8 = 121;
/// The four mode messages above it release all notes too.
pub const ALL_NOTES_OFF: u8 = 123;

/// The glide with the portamento switch on and no time sent: quick, but plain to hear.
pub const USUAL_PORTAMENTO_S: f32 = 0.1;
/// The glide at the top of CC5, as at the top of the Glide parameter.
pub const LONGEST_PORTAMENTO_S: f32 = 2.0;

/// Whether MIDI learn may take this controller. The others are parts of longer messages, or must
/// keep their meaning for notes to end.
pub fn is_learnable(number: u8) -> bool {
    !matches!(number, BANK | DATA | BANK_FINE | DATA_FINE | SUSTAIN | DATA_INCREMENT..=RPN | ALL_SOUND_OFF..)
}

/// The value, from 0 to 1, at which a controller has no effect. One that means nothing to the
/// instrument, or is part of a longer message, has none.
pub fn rest(number: u8) -> Option<f32> {
    match number {
        BREATH | EXPRESSION | VOLUME => Some(1.0),
        PAN | TIMBRE => Some(0.5),
        PORTAMENTO_TIME => Some((USUAL_PORTAMENTO_S / LONGEST_PORTAMENTO_S).sqrt()),
        MOD_WHEEL | SUSTAIN | PORTAMENTO | SOSTENUTO | SOFT => Some(0.0),
        _ => None,
    }
}
