//! From a key to a technique on one of the shamisen's strings.

use super::Shamisen;
use super::muting::Muting;
use super::string::Move;
use super::stringing::STRINGS;
use super::technique::Technique;
use crate::params::ExciterKind;
use crate::player::{BowPlayer, Choice, Context, NoteState, Slide, StringState, Style};

/// With nothing to slide from, suri is struck a whole tone flat and slides up for this long. Voicing.
const SCOOP_ST: f32 = -2.0;
const SCOOP_S: f32 = 0.14;
/// Under a bow, the finger changes place in this time where it does not slide. Voicing.
const BOWED_SLUR_S: f32 = 0.018;

impl Shamisen {
    fn string_states(&self) -> [StringState; STRINGS] {
        core::array::from_fn(|index| StringState {
            note: self.strings[index].voice.note,
            open_pitch: self.stringing.open[index],
            rings: !self.strings[index].is_silent(),
        })
    }

    pub(super) fn play_key(&mut self, context: Context<'_>, note: NoteState) {
        self.play_in(Style::by_legato(context.settings), context, note);
    }

    fn play_in(&mut self, style: Style, context: Context<'_>, note: NoteState) {
        // Keys may have come up since the last tick.
        for string in &mut self.strings {
            string.voice.note.follow(context.notes);
        }
        let strings = self.string_states();
        match style.choose(&strings, &note) {
            Choice::Slur(string) => {
                self.neck.slur(&style, &strings, string);
                self.slur(context, string, note);
            }
            Choice::Stroke(string) => {
                self.neck.stroke(&style, &strings, string);
                match context.settings.exciter() {
                    ExciterKind::Bow => self.bow(context, string, note, None),
                    ExciterKind::Own => {
                        let technique = self.alternation.next(context.settings);
                        self.sound(context, string, note, technique);
                    }
                    _ => self.sound(context, string, note, Technique::Tataki),
                }
            }
            Choice::Wait => self.neck.wait(&style, &note),
        }
    }

    pub(super) fn return_from_slur(&mut self, context: Context<'_>) {
        if self.neck.owes_any() {
            self.play_owed(context);
        }
        if context.settings.exciter() == ExciterKind::Bow
            && self.neck.has_left_out()
            && let Some(note) = self
                .neck
                .take_left_out(&self.string_states(), context.notes)
        {
            self.play_in(Style::DETACHED, context, note);
        }
    }

    fn play_owed(&mut self, context: Context<'_>) {
        let style = Style::by_legato(context.settings);
        let strings = self.string_states();
        let melody = 0;
        if let Some(back) = self
            .neck
            .take_return(&style, &strings, melody, context.notes, None)
        {
            self.slur(context, back.string, back.note);
        } else if let Some(note) = self.neck.take_latecomer(&strings, context.notes) {
            // A slur would take the string of a note in its own chord.
            self.play_in(Style::DETACHED, context, note);
        }
    }

    /// Plays `note` with the left hand.
    fn slur(&mut self, context: Context<'_>, string: usize, note: NoteState) {
        let from = &self.strings[string].voice.note;
        let technique = Technique::legato(from, &note);
        if context.settings.exciter() != ExciterKind::Bow {
            return self.sound(context, string, note, technique);
        }
        let from_st = self.strings[string].pitch() - note.pitch;
        let slur = match technique {
            Technique::Suri => Slide::along_neck(from_st),
            _ => Slide::new(from_st, BOWED_SLUR_S),
        };
        self.bow(context, string, note, Some(slur));
    }

    /// Bows `note` on `string`. In a `slur` the stroke carries on, if it can.
    fn bow(&mut self, context: Context<'_>, string: usize, note: NoteState, slur: Option<Slide>) {
        let settings = context.settings;
        let string = &mut self.strings[string];
        let how = string.next_move();
        let slur =
            slur.filter(|_| string.bow.player.can_slur() && !BowPlayer::would_bounce(settings));
        string.take_note(note, slur.unwrap_or_default());
        if slur.is_none() {
            let pitch = string.sounding_pitch(settings);
            string
                .bow
                .take_up(&settings.shamisen().bow, pitch, &mut self.noise);
        }
        string.aim(settings, &self.stringing, how);
        string.even_out(context.level, settings, &self.body, slur.is_none());
        if slur.is_none() {
            string.start_bow(context, how == Move::Glide);
        } else {
            string.follow_bow(context);
        }
        string.intone(context.level, &self.body);
        string.tune(settings, &self.stringing, how);
        self.join();
    }

    /// Sounds `note` on `string`; or, if it is a slide, on the string that it can slide along.
    pub(super) fn sound(
        &mut self,
        context: Context<'_>,
        string: usize,
        note: NoteState,
        technique: Technique,
    ) {
        if technique != Technique::Suri {
            return self.start(context, string, note, Slide::default(), Some(technique));
        }
        let Some(sliding) = Style::LEGATO.sliding(&self.string_states(), note.key_pitch) else {
            let scoop = Slide::new(SCOOP_ST, SCOOP_S);
            return self.start(context, string, note, scoop, Some(technique));
        };
        let from_st = self.strings[sliding].pitch() - note.pitch;
        let slide = Slide::along_neck(from_st);
        // A slide on a string that has faded needs a light stroke to be heard.
        // Loudness goes about as the square of the velocity.
        let velocity = note.velocity * libm::sqrtf(note.volume);
        let has_faded = !self.strings[sliding].carries(velocity);
        let stroke = has_faded.then_some(Technique::Sukui);
        self.start(context, sliding, note, slide, stroke);
    }

    /// Gives `note` to a string, sends the finger there, and starts the `stroke` if there is one.
    fn start(
        &mut self,
        context: Context<'_>,
        string: usize,
        note: NoteState,
        slide: Slide,
        stroke: Option<Technique>,
    ) {
        let settings = context.settings;
        let string = &mut self.strings[string];
        let how = string.next_move();
        let from_st = string.pitch() - note.pitch;
        string.bow.lift();
        string.take_note(note, slide);
        string.aim(settings, &self.stringing, how);
        if let Some(technique) = stroke
            && let Some(hit) = string.pluck(technique, from_st, settings, &mut self.noise)
        {
            self.body.hit(hit);
        }
        if stroke == Some(Technique::Keshi) {
            string.muting = Muting::keshi();
        }
        string.intone(context.level, &self.body);
        string.tune(settings, &self.stringing, how);
        if stroke.is_some() {
            string.wait_for_finger();
        }
        self.join();
    }
}
