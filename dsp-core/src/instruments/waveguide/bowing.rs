//! A bow on one of the waveguide's strings. All constants are voicing.

use super::string::{ST_PER_SHARE, WaveguideString, mounting};
use super::{Waveguide, lanes_of};
use crate::STEP_S;
use crate::instruments::bowed::{Levelled, Played, Wanted};
use crate::math::pitch_hz;
use crate::params::Settings;
use crate::player::{Attack, Context};
use crate::seam::Exciter;
use crate::waveguide::REACH;
use bytemuck::Zeroable;
use core::f32::consts::{PI, TAU};
use fearless_simd::{Level, Simd};
use num_complex::Complex32;

/// The bow swings the string mostly along the face, so it has a light hold on the body: its
/// shares of the bridge's motion normal to the face, and along it.
const DIRECTION: [f32; 2] = [0.35, 0.45];
/// 1/Q of the finger that stops a loop while it is bowed.
const FINGER_FRICTION: f32 = 0.006;

impl Waveguide {
    fn wanted(&self, index: usize) -> Wanted {
        let string = &self.strings[index];
        Wanted::new(
            string.pitch,
            string.mountings[0].impedance,
            self.stringing.inharmonicity * string.wire.stiffness,
        )
    }

    pub(super) fn levelled(&self, settings: &Settings, index: usize) -> Levelled {
        Levelled::new(
            self.strings[index].pitch,
            &self.voices[index].note,
            settings,
        )
    }

    /// Levels the note of the voice `index`: at once if it `is_new`.
    pub(super) fn even_out(
        &mut self,
        level: Level,
        settings: &Settings,
        index: usize,
        is_new: bool,
    ) {
        let note = self.levelled(settings, index);
        let (body, mix) = (&self.body, self.pickup_mix.value);
        let heard = |hz: f32| {
            let power = body.power(level, Complex32::cis(TAU * hz * STEP_S), DIRECTION);
            let picked = mix * self.stringing.pickup_level * DIRECTION[0];
            (1.0 - mix) * (1.0 - mix) * power + 2.0 * picked * picked
        };
        self.bows[index].levelling.weigh(note, is_new, heard);
    }

    /// Strings the voice `index`, and sets its bow on it.
    pub(super) fn bow(&mut self, context: Context<'_>, index: usize) {
        let settings = context.settings;
        let voice = &self.voices[index];
        let pitch = voice.pitch_within(settings, REACH);
        let key_pitch = voice.note.key_pitch;
        let gauge = self.stringing.gauge(&self.choice.design, key_pitch);
        self.strings[index] = WaveguideString::bowed(
            pitch,
            gauge,
            mounting(DIRECTION, gauge.impedance, key_pitch),
        );

        self.even_out(context.level, settings, index, true);
        let wanted = self.wanted(index);
        let (voice, bow) = (&self.voices[index], &mut self.bows[index]);
        bow.take_up(&self.choice.design.bow, pitch, &mut self.noise);
        bow.attack(context, voice, wanted, false);

        let attack = Attack {
            place: bow.fingering.place,
            ..Attack::zeroed()
        };
        self.start_loops(index, [attack; 2]);
        let (group, [lane, _]) = lanes_of(index);
        self.groups[group].give_to_bow(lane, self.bows[index].played);
    }

    /// Moves a bowed voice on by a tick. Its loop's highest wave was `level` of a loud one's.
    pub(super) fn follow_bow(&mut self, context: Context<'_>, index: usize, level: f32) {
        let settings = context.settings;
        let voice = &mut self.voices[index];
        voice.tick(context);
        if !self.bows[index].player.is_active() {
            voice.report_level(level);
        }
        if !voice.is_choked() {
            self.strings[index].pitch = voice.pitch_within(settings, REACH);
        }
        let wanted = self.wanted(index);
        let (voice, bow) = (&self.voices[index], &mut self.bows[index]);
        bow.tick(context, voice, wanted);

        let (group, [lane, _]) = lanes_of(index);
        let group = &mut self.groups[group];
        let finger_per_s =
            PI * FINGER_FRICTION * pitch_hz(wanted.pitch) * f32::from(bow.player.is_active());
        group.dampers_per_s.0[lane] =
            voice.decay_per_s() + bow.fingering.muting_per_s + finger_per_s;
        if bow.played == Played::OwnString {
            group.pitches.0[lane] = wanted.pitch + ST_PER_SHARE * bow.fingering.sharpening;
        } else {
            group.pitches.0[lane] = wanted.pitch;
        }
    }

    /// Lets the bows of the voices `bowed` act for a sample.
    #[inline(always)]
    pub(super) fn draw_bows<S: Simd>(&mut self, simd: S, bowed: &[usize]) {
        let groups = &mut self.groups;
        self.ensemble.meet_own_strings(
            #[inline(always)]
            |index| {
                let (group, [lane, _]) = lanes_of(index);
                groups[group].loops.bowed(lane).port()
            },
        );
        self.ensemble.step(simd, &mut self.bows);
        self.ensemble.push_own_strings(
            #[inline(always)]
            |index, force_n| {
                let (group, [lane, _]) = lanes_of(index);
                groups[group].loops.bowed(lane).push(force_n);
            },
        );
        for &index in bowed {
            let bow = &mut self.bows[index];
            if bow.stand_in_rings() {
                let (group, [lane, _]) = lanes_of(index);
                groups[group].stand_ins_n.0[lane] = bow.end_stand_in_sample(simd);
            }
        }
    }

    /// Puts each bow where its player wants it, on a loop that has been laid.
    pub(super) fn place_bows(&mut self, bowed: &[usize]) {
        for &index in bowed {
            let (group, [lane, _]) = lanes_of(index);
            let mut string = self.groups[group].loops.bowed(lane);
            string.move_bow(self.bows[index].fingering.place);
        }
    }
}
