//! A plucked or hammered note on the waveguide, from its attack to its damper. All constants are voicing.

use super::string::WaveguideString;
use super::{Waveguide, lanes_of};
use crate::exciter::Stroke;
use crate::math::pitch_hz;
use crate::params::{Param, Settings};
use crate::player::{Attack, Context, NoteState, Plucked, curves};
use crate::waveguide::REACH;

/// The force of a hard pluck, and the wave of the hardest on the highest key.
pub(super) const FORCE_N: f32 = 1.0;
const LOUD_N: f32 = 5.0;
/// A damper presses with this share of a fresh note's force, lands in this time and settles in that.
const DAMPER_FORCE: f32 = 0.13;
const DAMPER_LANDS_S: f32 = 2.5e-3;
const DAMPER_SETTLES_S: f32 = 0.03;
/// With a longer Release than this it lands ever more gently.
const FIRM_RELEASE_S: f32 = 0.2;

impl Waveguide {
    /// Strings the voice `index`, and plucks or strikes it.
    pub(super) fn pluck(&mut self, context: Context<'_>, index: usize) {
        let note = &self.voices[index].note;
        let pitch = self.voices[index].pitch_within(context.settings, REACH);
        let set = &self.choice.design.strings;
        let gauge = self.stringing.gauge(set, note.key_pitch);
        let plucked = Plucked {
            note,
            pitch,
            impedance: gauge.impedance,
            shortening: 1.0,
            length_m: 0.5 * gauge.speed / pitch_hz(pitch),
        };
        let design = &self.choice.design.pluck;
        let attack = design.attack(
            &design.manner(context.settings),
            plucked,
            context.settings,
            &mut self.noise,
        );
        // The string rolls across the tip as it slips, and so leaves each plane at a place of its own.
        let attacks = [0, 1].map(|plane| Attack {
            blow: attack.blow.share(attack.shares[plane]),
            place: attack.place + 0.5 * attack.width * plane as f32,
            ..attack
        });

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
                let landing = landing(context.settings, &voice.note, peak_n);
                group.touch(lanes[0], landing);
            }
        }
        let overload_per_s = overload_per_s(peak_n);
        for (lane, pitch) in lanes.into_iter().zip(string.pitches()) {
            group.pitches.0[lane] = pitch;
            group.dampers_per_s.0[lane] = voice.decay_per_s() + overload_per_s;
        }
    }
}

/// The decay rate that holds a string whose highest wave is `peak_n`, should it be pumped.
pub(super) fn overload_per_s(peak_n: f32) -> f32 {
    let share = peak_n / LOUD_N;
    curves::overload(share * share)
}

/// The push of the damper that ends `note`, whose highest wave is now `peak_n`. A faint string is
/// stopped gently, and notes by turns from either side, so that a lifted pedal gives no one great thump.
fn landing(settings: &Settings, note: &NoteState, peak_n: f32) -> Stroke {
    let firmness = (FIRM_RELEASE_S / settings.get(Param::Release)).min(1.0);
    let side = if note.serial.is_multiple_of(2) {
        1.0
    } else {
        -1.0
    };
    let plucked_n = FORCE_N * curves::loudness(note.velocity) * note.volume;
    let force_n = side * DAMPER_FORCE * libm::sqrtf(plucked_n * peak_n) * firmness;
    Stroke {
        draw_s: DAMPER_LANDS_S,
        ..Stroke::finger(force_n, DAMPER_SETTLES_S)
    }
}
