//! The design's own few strings: a key takes one of them, and stops what that one had.
//!
//! Each stroke still gets a voice of its own, so that the string's last note can die under the finger.

use super::plucking::FORCE_N;
use super::{Waveguide, lanes_of};
use crate::designs::Touch;
use crate::params::{Param, Settings};
use crate::player::{Choice, Context, Neck, NoteState, Slide, Slur, StringState, Style, curves};
use bytemuck::Zeroable;

const MOST_STRINGS: usize = 6;
/// A string under this share of a new note's level has faded: a slide along it ends in a tap. Voicing.
const FADED: f32 = 0.1;

#[derive(Clone, Copy, Zeroable)]
struct NeckString {
    /// The note that it was last given, and the voice that has or had it.
    note: NoteState,
    voice: usize,
}

#[derive(Zeroable)]
pub(super) struct Fretboard {
    strings: [NeckString; MOST_STRINGS],
    neck: Neck<MOST_STRINGS>,
}

impl Waveguide {
    /// The voice that still sounds the note of `string`.
    fn voice_on(&self, string: usize) -> Option<usize> {
        let NeckString { note, voice } = self.fretboard.strings[string];
        let own = &self.voices[voice];
        (note.is_keyed() && own.sounding && own.note.serial == note.serial).then_some(voice)
    }

    /// The open pitches of the strings that have notes on them.
    pub(super) fn stopped_strings(&self) -> impl Iterator<Item = f32> + use<> {
        let neck = self.choice.design.strings.neck;
        let is_stopped: [bool; MOST_STRINGS] =
            core::array::from_fn(|string| self.voice_on(string).is_some());
        neck.into_iter()
            .zip(is_stopped)
            .filter_map(|(open, is_stopped)| is_stopped.then_some(open))
    }

    /// Brings the strings' notes up to date. Returns them as the player sees them, and how many they are.
    fn string_states(&mut self, context: Context<'_>) -> ([StringState; MOST_STRINGS], usize) {
        for string in &mut self.fretboard.strings {
            string.note.follow(context.notes);
        }
        let set = &self.choice.design.strings;
        let reference_st = context.settings.reference_st();
        let states = core::array::from_fn(|string| StringState {
            note: self.fretboard.strings[string].note,
            open_pitch: set.neck[string] + reference_st,
            rings: self.voice_on(string).is_some(),
        });
        (states, set.open_strings().len())
    }

    /// Plays `note` on the design's own strings.
    pub(super) fn play_fretted(&mut self, context: Context<'_>, note: NoteState) {
        if !self.choice.design.strings.open_strings().is_empty() {
            return self.play_in(Style::by_legato(context.settings), context, note);
        }
        for index in 0..self.voices.len() {
            let voice = &self.voices[index];
            if voice.sounding && !voice.is_choked() && voice.note.key_pitch == note.key_pitch {
                self.stop(index, &note);
            }
        }
        self.play_free(context, note);
    }

    fn play_in(&mut self, style: Style, context: Context<'_>, note: NoteState) {
        let (states, count) = self.string_states(context);
        let strings = &states[..count];
        match style.choose(strings, &note) {
            Choice::Slur(string) => {
                self.fretboard.neck.slur(&style, strings, string);
                self.slur(context, string, note);
            }
            Choice::Stroke(string) => {
                self.fretboard.neck.stroke(&style, strings, string);
                self.stroke(context, string, note);
            }
            Choice::Wait => self.fretboard.neck.wait(&style, &note),
        }
    }

    /// Plays a key that is down and has no string, once its turn has come.
    pub(super) fn play_owed(&mut self, context: Context<'_>) {
        if !self.fretboard.neck.owes_any() {
            return;
        }
        let style = Style::by_legato(context.settings);
        let (states, count) = self.string_states(context);
        let (strings, neck) = (&states[..count], &mut self.fretboard.neck);
        let melody = 0;
        if count == 0 || !is_fretted(context.settings) {
            *neck = Neck::zeroed();
        } else if let Some(back) = neck.take_return(&style, strings, melody, context.notes, None) {
            self.slur(context, back.string, back.note);
        } else if let Some(note) = neck.take_latecomer(strings, context.notes) {
            // A slur would take the string of a note in its own chord.
            self.play_in(Style::DETACHED, context, note);
        }
    }

    fn stroke(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        if let Some(index) = self.voice_on(string) {
            self.stop(index, &note);
        }
        let design = &self.choice.design;
        let open = design.strings.neck[string];
        let gauge = self.stringing.gauge_on(design, open, note.key_pitch);
        let voice = self.new_voice(context, note);
        self.fretboard.strings[string] = NeckString { note, voice };
        self.pluck(context, voice, gauge);
    }

    /// A finger lands on the string of the voice `index`, to pluck it for `note`.
    fn stop(&mut self, index: usize, note: &NoteState) {
        if !self.bows[index].is_bowed() {
            let swing = libm::sqrtf((self.strings[index].peak_n / FORCE_N).min(1.0));
            self.touch(
                index,
                self.choice.design.hand.landing,
                swing * self.strength(note),
            );
        }
        self.voices[index].steal();
    }

    /// Plays `note` with the left hand.
    fn slur(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        let Some(index) = self.voice_on(string) else {
            return self.stroke(context, string, note);
        };
        let (hand, strength) = (self.choice.design.hand, self.strength(&note));
        let from = self.voices[index].note;
        let own = &mut self.strings[index];
        let from_st = from.pitch + own.slide.fretted_offset_st() - note.pitch;
        let has_faded = own.peak_n < FADED * FORCE_N * strength;
        let (slide, touch) = match Slur::between(&from, &note) {
            Slur::HammerOn => (Slide::default(), Some(hand.hammer_on)),
            Slur::PullOff => (Slide::default(), Some(hand.pull_off)),
            Slur::Slide => (
                Slide::along_neck(from_st),
                has_faded.then_some(hand.hammer_on),
            ),
        };
        own.slide = slide;
        self.voices[index].take_note(note);
        self.fretboard.strings[string].note = note;
        if let Some(touch) = touch {
            self.touch(index, touch, strength);
        }
    }

    /// The share of the hardest stroke that `note` has.
    fn strength(&self, note: &NoteState) -> f32 {
        curves::loudness(note.velocity) * self.choice.design.scale.volume(note)
    }

    fn touch(&mut self, index: usize, touch: Touch, share: f32) {
        let (group, lanes) = lanes_of(index);
        let string = &self.strings[index];
        for (plane, lane) in lanes.into_iter().enumerate() {
            let share = share * string.attacks[0].shares[plane];
            self.groups[group].touch(lane, touch.stroke(share, string.mountings[plane].impedance));
        }
    }
}

pub(super) fn is_fretted(settings: &Settings) -> bool {
    settings.acts(Param::Stringing) && settings.is_on(Param::Stringing)
}
