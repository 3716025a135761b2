//! Where the controllers of one MIDI channel stand.

use super::cc::{self, LONGEST_PORTAMENTO_S, USUAL_PORTAMENTO_S};
use super::rpn;
use super::sysex::Program;
use dsp_core::Expression;

/// The middle of a 14-bit value.
const CENTRE: f32 = 8192.0;
/// A wheel that is nearer than this to its centre, in steps, is at rest.
const CENTRE_TOLERANCE: f32 = 0.75;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Channel {
    /// From −1 to 1.
    pub wheel: f32,
    /// Set by RPN 0, in place of the parameter.
    pub bend_range_st: Option<f32>,
    /// Set by RPNs 1 and 2.
    pub fine_st: f32,
    pub coarse_st: f32,
    /// Set by RPNs 3 and 4.
    pub tuning_program: Option<Program>,
    tuning_bank: u8,
    /// All but the bend.
    pub expression: Expression,
    /// Whether its note began with CC74 at 0, which is then where that rests.
    pub timbre_rests_low: bool,
    /// From −1, left, to 1.
    pub pan: f32,
    /// The pedals. A depth runs from 0, up, to 1.
    pub sustain: f32,
    pub sostenuto: bool,
    pub soft: f32,
    portamento: bool,
    portamento_s: f32,
    rpn: [u8; 2],
    /// The coarse half of the last data entry.
    data: u8,
}

/// A registered parameter that concerns more than its own channel.
pub(super) enum Registered {
    BendRange(f32),
    /// MPE's configuration message, with the number of member channels.
    Zone(u8),
}

impl Channel {
    pub fn new() -> Self {
        Self {
            portamento_s: USUAL_PORTAMENTO_S,
            rpn: rpn::NULL,
            ..Self::default()
        }
    }

    /// Takes the pitch wheel, from 0 to 1. Both ends reach the whole range, and the centre is exact
    /// whether a host sends it as 8192/16383 or as a half.
    pub fn bend(&mut self, value: f32) {
        let steps = value * (2.0 * CENTRE - 1.0) - CENTRE;
        self.wheel = if steps.abs() < CENTRE_TOLERANCE {
            0.0
        } else if steps > 0.0 {
            steps / (CENTRE - 1.0)
        } else {
            steps / CENTRE
        };
    }

    /// Takes a controller, from 0 to 1.
    pub fn control(&mut self, number: u8, value: f32) -> Option<Registered> {
        let byte = (127.0 * value).round() as u8;
        let centred = if byte == 64 { 0.0 } else { 2.0 * value - 1.0 };
        let depth = f32::from(byte) / 127.0;
        match number {
            cc::MOD_WHEEL => self.expression.vibrato = value,
            // The later of the two counts, because some controllers send both.
            cc::BREATH => (self.expression.breath, self.expression.dynamics) = (value, 1.0),
            cc::EXPRESSION => (self.expression.breath, self.expression.dynamics) = (1.0, value),
            cc::PORTAMENTO_TIME => self.portamento_s = LONGEST_PORTAMENTO_S * value * value,
            // General MIDI's curve.
            cc::VOLUME => self.expression.volume_db = 40.0 * value.log10(),
            cc::PAN => self.pan = centred,
            cc::SUSTAIN => self.sustain = depth,
            cc::SOSTENUTO => self.sostenuto = byte >= 64,
            cc::SOFT => self.soft = depth,
            cc::PORTAMENTO => self.portamento = byte >= 64,
            cc::TIMBRE => self.expression.timbre = centred,
            cc::RPN => self.rpn[0] = byte,
            cc::RPN_FINE => self.rpn[1] = byte,
            cc::NRPN | cc::NRPN_FINE => self.rpn = rpn::NULL,
            cc::DATA => return self.enter(byte, None),
            cc::DATA_FINE => return self.enter(self.data, Some(byte)),
            _ => {}
        }
        None
    }

    /// As the MIDI association's RP-015 asks, the mix, the tuning and the bend range stay.
    pub fn reset_controllers(&mut self) {
        let volume_db = self.expression.volume_db;
        *self = Self {
            pan: self.pan,
            portamento_s: self.portamento_s,
            ..self.at_rest()
        };
        self.expression.volume_db = volume_db;
    }

    /// With all controllers at rest, and all that registered parameters have set.
    pub fn at_rest(&self) -> Self {
        Self {
            bend_range_st: self.bend_range_st,
            fine_st: self.fine_st,
            coarse_st: self.coarse_st,
            tuning_program: self.tuning_program,
            tuning_bank: self.tuning_bank,
            ..Self::new()
        }
    }

    /// Resets all but the choice of a registered parameter, whose data may still be coming.
    pub fn reset(&mut self) {
        *self = Self {
            rpn: self.rpn,
            data: self.data,
            ..Self::new()
        };
    }

    /// Puts controller `number` where it has no effect.
    pub fn withdraw(&mut self, number: u8) {
        if let Some(rest) = cc::rest(number) {
            self.control(number, rest);
        }
    }

    /// The glide that the portamento switch asks for, or zero.
    pub fn glide_s(&self) -> f32 {
        if self.portamento {
            self.portamento_s
        } else {
            0.0
        }
    }

    fn enter(&mut self, coarse: u8, fine: Option<u8>) -> Option<Registered> {
        self.data = coarse;
        let whole = f32::from(coarse);
        let part = f32::from(fine.unwrap_or(0));
        match self.rpn {
            rpn::BEND_RANGE => return Some(Registered::BendRange(whole + 0.01 * part)),
            rpn::FINE_TUNING => self.fine_st = (128.0 * whole + part - CENTRE) / CENTRE,
            rpn::COARSE_TUNING => self.coarse_st = whole - 64.0,
            rpn::TUNING_PROGRAM => {
                self.tuning_program = Some(Program {
                    bank: self.tuning_bank,
                    number: coarse,
                });
            }
            rpn::TUNING_BANK => self.tuning_bank = coarse,
            rpn::MPE_ZONE if fine.is_none() => return Some(Registered::Zone(coarse)),
            _ => {}
        }
        None
    }
}
