//! A plucked or hammered note on the waveguide, from its attack to its damper.

use super::attack::{self, FORCE_N};
use super::string::WaveguideString;
use super::{Waveguide, lanes_of};
use crate::math::pitch_hz;
use crate::player::Context;
use crate::waveguide::REACH;

impl Waveguide {
    /// Strings the voice `index`, and plucks or strikes it.
    pub(super) fn pluck(&mut self, context: Context<'_>, index: usize) {
        let note = &self.voices[index].note;
        let pitch = self.voices[index].pitch_within(context.settings, REACH);
        let set = &self.choice.design.strings;
        let gauge = self.stringing.gauge(set, note.key_pitch);
        let attacks = attack::attacks(
            context.settings,
            note,
            pitch_hz(pitch),
            gauge,
            &mut self.noise,
        );

        let string = &mut self.strings[index];
        *string = WaveguideString::new(pitch, note.key_pitch, set, gauge, attacks);
        string.intone(
            context.level,
            &self.body,
            &self.stringing,
            self.pickup_mix.value,
        );
        string.settle();
        self.start_loops(index, attacks);
    }

    /// Moves such a voice on by a tick, in which its highest wave was `peak_n`.
    pub(super) fn follow_pluck(&mut self, context: Context<'_>, index: usize, peak_n: f32) {
        let (group, lanes) = lanes_of(index);
        let group = &mut self.groups[group];
        let voice = &mut self.voices[index];
        let string = &mut self.strings[index];
        voice.tick(context);
        voice.report_level(peak_n / FORCE_N);
        if !voice.is_choked() {
            let pitch = voice.pitch_within(context.settings, REACH);
            string.needs_intoning |= pitch != string.pitch;
            string.pitch = pitch;
            string.tick();
            let is_damped = voice.note.damper > 0.0;
            if !core::mem::replace(&mut string.is_damped, is_damped) && is_damped {
                let landing = attack::landing(context.settings, &voice.note, peak_n);
                group.touch(lanes[0], landing);
            }
        }
        let overload_per_s = attack::overload_per_s(peak_n);
        for (lane, pitch) in lanes.into_iter().zip(string.pitches()) {
            group.pitches.0[lane] = pitch;
            group.dampers_per_s.0[lane] = voice.decay_per_s() + overload_per_s;
        }
    }
}
