//! The strings of one key that has been played.

use super::attack::attack;
use super::bridge::{self, Bridge};
use super::lengthwise::Lengthwise;
use super::plate::Plate;
use super::scale::{self, HEADROOM, MOST_STRINGS, PARTS, Stringing};
use super::tuner::Strung;
use crate::designs::Wire;
use crate::exciter::{Blow, Pulse, Striker};
use crate::instruments::bowed::Wanted;
use crate::math::{Noise, pitch_hz};
use crate::modal::{Footing, Unison, UnisonDesign};
use crate::params::Settings;
use crate::player::{Action, Attack, Mechanism, Plucked, Voice, curves};
use crate::seam::Exciter;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};

/// The pitches that a string can sound, and the keys that have their own, which Tension can raise by an octave.
pub(super) const REACH: [f32; 2] = [-12.0, 123.0];
const KEYS: [f32; 2] = [-12.0, 111.0];
/// The share by which a bending wave's way to its pin is longer for each key up the bridge. Voicing.
const WAY_PER_KEY: f32 = 0.0023;
/// The mean square force of a loud string on the bridge. Voicing.
pub(super) const LOUD_N2: f32 = 400.0;

/// What the strings of `voice` sound.
pub(super) fn pitch(voice: &Voice, settings: &Settings) -> f32 {
    voice.pitch_folded(settings, KEYS).clamp(REACH[0], REACH[1])
}

/// The one string that a bow plays for `voice`. No tuner has stretched it, as its partials are harmonic.
pub(super) fn for_bow(voice: &Voice, settings: &Settings, stringing: &Stringing) -> Wanted {
    let pitch = pitch(voice, settings);
    let wire = settings.soundboard().scale.wire(voice.note.key_pitch);
    Wanted::new(
        pitch,
        1.0,
        stringing.design(pitch_hz(pitch), 1.0, wire).inharmonicity,
    )
}

#[derive(Zeroable)]
pub(super) struct KeyStrings {
    pub model: Unison<MOST_STRINGS, PARTS>,
    pub striker: Striker,
    pub lengthwise: Lengthwise,
    attack: Attack,
    action: Action,
    /// Where it stands on the bridge.
    pub station: usize,
    /// What it was strung with. Unison and Quality wait for the next note.
    string_count: usize,
    /// Of each, in kg/s.
    impedance: f32,
    wire: Wire,
    highest_hz: f32,
    /// What it was last tuned to, and the design that this led to.
    pitch: f32,
    stringing: Stringing,
    design: UnisonDesign,
    /// The share by which that would sound sharp.
    sharpness: f32,
    pub needs_intoning: bool,
}

impl KeyStrings {
    /// Strings the key of `voice`, at rest.
    pub fn string(&mut self, voice: &Voice, stringing: &Stringing) {
        let key_pitch = voice.note.key_pitch;
        self.model.still();
        self.striker = Striker::zeroed();
        self.lengthwise = Lengthwise::zeroed();
        self.station = bridge::station(key_pitch);
        self.string_count = stringing.string_count(key_pitch);
        self.highest_hz = stringing.highest_hz;
    }

    /// Whether its strings are those that a new note would get.
    pub fn suits(&self, key_pitch: f32, stringing: &Stringing) -> bool {
        self.string_count == stringing.string_count(key_pitch)
            && self.highest_hz == stringing.highest_hz
    }

    /// Strikes or plucks them, whether they ring or not. They must then stand, be intoned, and meet the stroke.
    pub fn sound(
        &mut self,
        voice: &Voice,
        settings: &Settings,
        stringing: &Stringing,
        noise: &mut Noise,
    ) {
        let note = &voice.note;
        let pitch = pitch(voice, settings);
        let design = settings.soundboard();
        self.impedance = scale::impedance(design, note.key_pitch);
        self.wire = design.scale.wire(note.key_pitch);
        self.lengthwise
            .string(design, note.key_pitch, self.string_count);
        self.action = Action::zeroed();
        let strings = Plucked {
            note,
            pitch,
            impedance: self.string_count as f32 * self.impedance,
            shortening: 1.0,
            length_m: scale::length_m(design, note.key_pitch),
        };
        let strung = self.string_count as f32 / scale::piano_strings(note.key_pitch) as f32;
        self.attack = attack(strings, strung, settings, noise);
        self.striker.start(self.attack.blow);
        self.aim(voice, pitch, stringing);
    }

    /// Gives each string its own footing on the bridge of `plate`.
    #[inline(always)]
    pub fn stand<S: Simd>(&mut self, simd: S, voice: &Voice, settings: &Settings, plate: &Plate) {
        let design = settings.soundboard();
        let key_pitch = voice.note.key_pitch;
        let footing = Footing {
            admittance: design.scale.at(design.pins.admittance, key_pitch)
                * plate.bridge_yielding(),
            echo: design.pins.echo,
            way: 1.0 + WAY_PER_KEY * key_pitch,
        };
        self.model.stand(simd, &self.design, footing);
    }

    #[inline(always)]
    pub fn meet_stroke<S: Simd>(&mut self, simd: S, voice: &Voice) {
        self.model.revive();
        self.tune(simd, voice, 0.0);
        self.model.open_port(simd, self.attack.place);
    }

    /// Follows the note and the knobs through the next tick. Returns the blow of a key that falls back.
    #[inline(always)]
    pub fn tick<S: Simd>(
        &mut self,
        simd: S,
        voice: &mut Voice,
        settings: &Settings,
        stringing: &Stringing,
    ) -> Option<Pulse> {
        let force_square = self.model.force_square(simd);
        if !self.striker.is_active() {
            self.model.drop_dead(simd, force_square);
        }
        let energy = force_square / LOUD_N2;
        let level = libm::sqrtf(energy);
        voice.report_level(level);
        self.lengthwise.tick(force_square);
        let pitch = pitch(voice, settings);
        if !voice.is_choked() && (pitch != self.pitch || *stringing != self.stringing) {
            self.aim(voice, pitch, stringing);
        }
        self.tune(simd, voice, curves::overload(energy));
        if voice.is_choked() {
            return None;
        }
        self.release(voice, settings, level)
    }

    /// Lets the damper and the jack meet strings that swing at `level` of loud ones.
    fn release(&mut self, voice: &Voice, settings: &Settings, level: f32) -> Option<Pulse> {
        let design = settings.soundboard();
        let mechanism = Mechanism {
            scale: &design.scale,
            knock: &design.knock,
            release: &design.release,
        };
        let noises = self.action.follow(mechanism, settings, &voice.note, level);
        // The shortest note must still get its stroke.
        if let Some(stroke) = noises.on_string.filter(|_| !self.striker.is_active()) {
            self.striker.start(Blow::Pluck(stroke));
        }
        noises.on_body
    }

    #[inline(always)]
    fn tune<S: Simd>(&mut self, simd: S, voice: &Voice, overload_per_s: f32) {
        let damper_per_s = voice.decay_per_s() + overload_per_s;
        let design = UnisonDesign {
            frequency_hz: self.design.frequency_hz / (1.0 + self.sharpness),
            decay_per_s: self.design.decay_per_s + damper_per_s,
            highest_hz: self.highest_hz.max(HEADROOM * self.design.frequency_hz),
            ..self.design
        };
        self.model.tune(simd, &design);
    }

    fn aim(&mut self, voice: &Voice, pitch: f32, stringing: &Stringing) {
        let note = &voice.note;
        self.pitch = pitch;
        self.stringing = *stringing;
        let hz = pitch_hz(pitch + stringing.stretch_st(note.key_pitch));
        self.design = stringing.design(hz, self.impedance, self.wire);
        self.needs_intoning = true;
        (self.model.members, self.model.member_count) =
            stringing.members(note.key_pitch, self.string_count, note.soft);
    }

    /// Finds how far the design's partials would sound sharp on `plate`, and tunes for that from the next tick.
    pub fn intone(&mut self, level: Level, plate: &Plate, bridge: &Bridge) {
        let strung = Strung {
            design: &self.design,
            model: &self.model,
            attack: &self.attack,
            node: bridge.node(self.station),
            pans: bridge.pans(self.station),
        };
        self.sharpness = dispatch!(level, simd => strung.sharpness(simd, plate));
        self.needs_intoning = false;
    }
}
