//! A plucked or hammered note on the waveguide, from its attack to its damper. All constants are voicing.

use super::string::{Ear, WaveguideString};
use super::stringing::Gauge;
use super::{Waveguide, lanes_of};
use crate::designs::{Manner, at_pitch};
use crate::math::pitch_hz;
use crate::params::{Param, Settings};
use crate::player::{Attack, Context, Mechanism, Plucked, Stray, curves};
use crate::waveguide::REACH;

/// The force of a hard pluck, and the wave of the hardest on the highest key.
pub(super) const FORCE_N: f32 = 1.0;
const LOUD_N: f32 = 5.0;
/// The most by which a player changes a stroke's force to keep its loudness.
const MOST_EVENING: f32 = 1.7;

impl Waveguide {
    /// What a stroke that has this `stray` does to each plane of `string`.
    fn attacks(&self, string: Plucked<'_>, settings: &Settings, stray: Stray) -> [Attack; 2] {
        let design = &self.choice.design;
        let manner = design.pluck.manner(settings);
        let manner = Manner {
            force: manner.force * at_pitch(design.scale.strength, string.note.key_pitch),
            ..manner
        };
        let attack = design.pluck.attack(&manner, string, settings, stray);
        // The string rolls across the tip as it slips, and so leaves each plane at a place of its own.
        [0, 1].map(|plane| Attack {
            blow: attack.blow.share(attack.shares[plane]),
            place: attack.place + 0.5 * attack.width * plane as f32,
            ..attack
        })
    }

    /// Strings the voice `index` with `gauge`, and plucks or strikes it.
    pub(super) fn pluck(&mut self, context: Context<'_>, index: usize, gauge: Gauge) {
        let settings = context.settings;
        let (stray, pressure) = self.fingers.next(&mut self.noise);
        let note = &self.voices[index].note;
        let pitch = self.voices[index].pitch_within(settings, REACH);
        let plucked = Plucked {
            note,
            pitch,
            impedance: gauge.impedance,
            shortening: gauge.shortening,
            length_m: 0.5 * gauge.speed / pitch_hz(pitch),
        };
        let design = &self.choice.design;
        let attacks = self.attacks(plucked, settings, stray);
        let mut string =
            WaveguideString::new(pitch, note.key_pitch, &design.strings, gauge, attacks);
        string.stray_st = design.hand.stray_st * settings.share(Param::Variation) * pressure;

        let ear = Ear::new(
            context.level,
            pitch,
            &self.body,
            &self.stringing,
            self.pickup_mix.value,
        );
        // A player hears how loud a stroke is at another place and angle, and makes up for that.
        let usual = Stray {
            angle: 0.0,
            place: 0.0,
            ..stray
        };
        let usual = string.power(&ear, &self.attacks(plucked, settings, usual));
        let evening = libm::sqrtf(usual / string.power(&ear, &attacks));
        let evening = evening.clamp(1.0 / MOST_EVENING, MOST_EVENING);
        for attack in &mut string.attacks {
            attack.blow = attack.blow.share(evening);
        }
        string.intone(&ear);
        string.settle();

        self.body
            .knocks
            .add(design.knock.pulse(&design.scale, settings, note));
        self.strings[index] = string;
        self.start_loops(index, string.attacks);
    }

    /// Moves such a voice on by a tick, in which its highest wave was `peak_n`.
    pub(super) fn follow_pluck(&mut self, context: Context<'_>, index: usize, peak_n: f32) {
        let (group, lanes) = lanes_of(index);
        let group = &mut self.groups[group];
        let voice = &mut self.voices[index];
        let string = &mut self.strings[index];
        let level = peak_n / FORCE_N;
        voice.tick(context);
        voice.report_level(level);
        string.peak_n = peak_n;
        if !voice.is_choked() {
            string.slide.tick();
            let pitch =
                voice.pitch_within(context.settings, REACH) + string.slide.fretted_offset_st();
            let pitch = pitch.clamp(REACH[0], REACH[1]);
            string.needs_intoning |= pitch != string.pitch;
            string.pitch = pitch;
            string.tick();
            let design = &self.choice.design;
            let mechanism = Mechanism {
                scale: &design.scale,
                knock: &design.knock,
                release: &design.release,
            };
            let noises = string
                .action
                .follow(mechanism, context.settings, &voice.note, level);
            if let Some(stroke) = noises.on_string {
                group.touch(lanes[0], stroke);
            }
            if let Some(fall) = noises.on_body {
                self.body.knocks.add(fall);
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
