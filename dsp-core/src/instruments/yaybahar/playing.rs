//! From a key to a bow, a pluck or a mallet on the yaybahar.

use super::mallet::Mallet;
use super::resonators::Part;
use super::string::STRINGS;
use super::{VOICES_PER_STRING, Yaybahar};
use crate::STEP_S;
use crate::math::Noise;
use crate::params::{ExciterKind, Param, Settings};
use crate::player::{
    BowPlayer, Choice, Context, NoteState, Slurs, StringState, Style, Voice, make_room,
};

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
enum Action {
    Bow,
    Pluck,
    Mallet(Part),
}

impl Action {
    fn chosen(settings: &Settings) -> Self {
        let actions = [
            Self::Bow,
            Self::Pluck,
            Self::Mallet(Part::Spring),
            Self::Mallet(Part::Drum),
        ];
        match settings.exciter() {
            ExciterKind::Own => settings.pick(Param::YaybaharAction, &actions),
            ExciterKind::Bow => Self::Bow,
            _ => Self::Pluck,
        }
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
                note: voice.note,
                open_pitch: self.open[string],
                rings: voice.sounding,
            }
        })
    }

    pub(super) fn play_key(&mut self, context: Context<'_>, note: NoteState) {
        self.return_from_slurs(context, Some(&note));
        let strings = self.string_states(context);
        let pitch = note.key_pitch;
        match Action::chosen(context.settings) {
            Action::Bow => {
                let style = bowing_style(context.settings);
                let bounces = BowPlayer::would_bounce(context.settings);
                match style.choose(&strings, &note) {
                    Choice::Slur(string)
                        if !bounces && self.strings[self.live[string]].can_slur() =>
                    {
                        self.neck.slur(&style, &strings, string);
                        self.slur(string, note);
                    }
                    Choice::Slur(string) | Choice::Stroke(string) => {
                        self.neck.stroke(&style, &strings, string);
                        self.bow(context, string, note);
                    }
                    Choice::Wait => self.neck.wait(&style, &note),
                }
            }
            Action::Pluck => match DOUBLE_STOP.choose(&strings, &note) {
                Choice::Slur(string) | Choice::Stroke(string) => {
                    self.neck.stroke(&DOUBLE_STOP, &strings, string);
                    self.pluck(context, string, note);
                }
                Choice::Wait => self.neck.wait(&DOUBLE_STOP, &note),
            },
            Action::Mallet(part) => {
                // Neighbouring keys strike opposite sides.
                let side = libm::roundf(pitch) as usize;
                self.mallet(context.settings, side, part, &note);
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
                && self.strings[self.live[back.string]].can_slur()
            {
                self.slur(back.string, back.note);
            }
        }
        let strings = self.string_states(context);
        if arriving.is_none()
            && let Some(note) = self.neck.take_latecomer(&strings, context.notes)
        {
            self.play_key(context, note);
        }
    }

    fn slur(&mut self, string: usize, note: NoteState) {
        let index = self.live[string];
        let from_st = self.voices[index].note.pitch - note.pitch;
        self.strings[index].slur(from_st);
        self.voices[index].take_note(note);
    }

    /// Begins a stroke on `string` as it is: at rest, ringing, or still under the bow.
    fn bow(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        let last = &self.voices[self.live[string]];
        let rings = last.sounding && !last.is_choked();
        if rings {
            let index = self.live[string];
            self.strings[index].shift(last.note.pitch - note.pitch);
            self.voices[index].take_note(note);
        } else {
            self.start_voice(context, string, note);
        }
        let index = self.live[string];
        self.strings[index].bow(context, &self.voices[index], &self.body, rings);
        self.tune(context, index);
    }

    pub(super) fn pluck(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        self.neck.forget(&DOUBLE_STOP, string);
        self.start_voice(context, string, note);
        let index = self.live[string];
        self.strings[index].pluck(
            &self.voices[index],
            context.settings,
            &mut Noise::seeded(self.seed),
        );
        self.tune(context, index);
    }

    /// Gives `note` a new voice of `string`, at rest, while the last one is choked.
    fn start_voice(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        self.voices[self.live[string]].steal();
        let first = string * VOICES_PER_STRING;
        let own_voices = &mut self.voices[first..][..VOICES_PER_STRING];
        let index = first + make_room(own_voices, context.notes, 1);
        self.live[string] = index;
        self.seed += 1;

        self.voices[index] = Voice::new(note);
        self.strings[index].start(
            string,
            &self.voices[index],
            context.settings,
            Noise::seeded(self.seed),
        );
    }

    /// Plans the next tick of the voice `index`.
    pub(super) fn tune(&mut self, context: Context<'_>, index: usize) {
        let string = &mut self.strings[index];
        let voice = &mut self.voices[index];
        string.tick(context, voice, self.bridge, &self.body);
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
