//! From a key to a bow, a pluck or a mallet on the yaybahar.

use super::mallet::Mallet;
use super::resonators::Part;
use super::string::{OPEN_KEYS, STRINGS};
use super::{VOICES_PER_STRING, Yaybahar};
use crate::STEP_S;
use crate::math::Noise;
use crate::params::{Param, Settings};
use crate::player::{
    Choice, Context, NoteHandle, NoteState, Slurs, StringState, Style, Voice, make_room,
};
use fearless_simd::dispatch;

/// Each string carries its own melody, and a key within a quarter tone of an open string reaches it.
const DOUBLE_STOP: Style = Style {
    slurs: Slurs::FromNearest,
    widest_slur_st: 0.0,
    tolerance_st: 0.5,
    repeats_on_same_string: true,
};
/// With Overlap on Auto, a step up to a fourth is slurred.
const AUTO: Style = Style {
    widest_slur_st: 5.5,
    ..DOUBLE_STOP
};
const SLUR: Style = Style {
    widest_slur_st: f32::INFINITY,
    ..DOUBLE_STOP
};

/// What a key does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Bow,
    Pluck,
    Mallet(Part),
}

impl Action {
    pub fn chosen(settings: &Settings) -> Self {
        let actions = [
            Self::Bow,
            Self::Pluck,
            Self::Mallet(Part::Spring),
            Self::Mallet(Part::Drum),
        ];
        settings.pick(Param::YaybaharAction, &actions)
    }
}

fn bowing_style(settings: &Settings) -> Style {
    settings.pick(Param::Overlap, &[AUTO, SLUR, DOUBLE_STOP])
}

impl Yaybahar {
    /// The strings, with any keys that have come up since the last tick.
    fn string_states(&mut self, context: Context<'_>) -> [StringState; STRINGS] {
        core::array::from_fn(|string| {
            let voice = &mut self.voices[self.live[string]];
            voice.note.follow(context.notes);
            StringState {
                note: voice.note.state,
                open_pitch: OPEN_KEYS[string],
                rings: voice.sounding,
            }
        })
    }

    pub(super) fn play_key(&mut self, context: Context<'_>, note: NoteHandle) {
        self.return_from_slurs(context, Some(&note.state));
        let strings = self.string_states(context);
        let pitch = note.state.key_pitch;
        match Action::chosen(context.settings) {
            Action::Bow => {
                let style = bowing_style(context.settings);
                match style.choose(&strings, pitch) {
                    Choice::Slur(string) if self.strings[self.live[string]].is_bowed => {
                        self.neck.slur(&style, string);
                        self.slur(string, note);
                    }
                    Choice::Slur(string) | Choice::Stroke(string) => {
                        self.neck.stroke(&style, &strings, string);
                        self.attack(context, string, note, Action::Bow);
                    }
                }
            }
            Action::Pluck => {
                let (Choice::Slur(string) | Choice::Stroke(string)) =
                    DOUBLE_STOP.choose(&strings, pitch);
                self.pluck(context, string, note);
            }
            Action::Mallet(part) => {
                // Neighbouring keys strike opposite sides.
                let side = libm::roundf(pitch) as usize;
                self.mallet(context.settings, side, part, &note.state);
            }
        }
    }

    pub(super) fn return_from_slurs(&mut self, context: Context<'_>, arriving: Option<&NoteState>) {
        if !self.neck.owes_any() {
            return;
        }
        let style = bowing_style(context.settings);
        for melody in 0..STRINGS {
            let strings = self.string_states(context);
            if let Some(back) =
                self.neck
                    .take_return(&style, &strings, melody, context.notes, arriving)
            {
                self.slur(back.string, back.note);
            }
        }
    }

    fn slur(&mut self, string: usize, note: NoteHandle) {
        let index = self.live[string];
        let from_st = self.voices[index].note.state.pitch - note.state.pitch;
        self.strings[index].slur(from_st);
        self.voices[index].take_note(note);
    }

    pub(super) fn pluck(&mut self, context: Context<'_>, string: usize, note: NoteHandle) {
        self.neck.forget(&DOUBLE_STOP, string);
        self.attack(context, string, note, Action::Pluck);
    }

    /// Starts `note` on a new voice of `string`, while the last one is choked.
    fn attack(&mut self, context: Context<'_>, string: usize, note: NoteHandle, action: Action) {
        let settings = context.settings;
        self.voices[self.live[string]].steal();
        let first = string * VOICES_PER_STRING;
        let own_voices = &mut self.voices[first..][..VOICES_PER_STRING];
        let index = first + make_room(own_voices, context.notes, 1);
        self.live[string] = index;
        self.seed += 1;

        let voice = &mut self.voices[index];
        *voice = Voice::new(note);
        let fresh = &mut self.strings[index];
        fresh.start(string, voice, settings);
        if action == Action::Bow {
            fresh.bow(&note.state, settings, Noise::seeded(self.seed));
        } else {
            fresh.pluck(&note.state, settings);
        }
        dispatch!(context.level, simd => fresh.tick(simd, voice, settings, self.bridge));
    }

    pub(super) fn mallet(
        &mut self,
        settings: &Settings,
        side: usize,
        part: Part,
        note: &NoteState,
    ) {
        // The resonators have yet to run the block that began this long ago.
        let delay_s = self.gathered as f32 * STEP_S;
        Mallet {
            part,
            side,
            delay_s,
        }
        .strike(&mut self.resonators, settings, note);
    }
}
