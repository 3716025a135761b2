//! The shamisen of Lasickas (2020): three stiff strings, a bridge and a skin, rigidly joined, by
//! finite differences. It has the real instrument's size, and the bachi, finger and sawari that
//! the thesis left as future work.

mod body;
mod neck;
mod sawari;
mod string;
mod stringing;
mod technique;
#[cfg(test)]
mod tests;

pub(super) use stringing::open_keys;

use super::{Context, Model, Note, NoteHandle, Target};
use crate::contact::Pulse;
use crate::math::Noise;
use crate::params::Param;
use crate::scene::{Scene, trace};
use body::Body;
use fearless_simd::{Level, Simd, dispatch};
use string::ShamisenString;
use stringing::Stringing;
use technique::Technique;

const STRINGS: usize = 3;
/// Full scale for each newton of the skin's acceleration times its mass.
const LEVEL: f32 = 0.0825;
/// A slide takes this long, and this much more for each semitone.
const SLIDE_S: f32 = 0.05;
const SLIDE_S_PER_ST: f32 = 0.008;
/// With nothing to slide from, suri is struck a whole tone flat and slides up for this long.
const SCOOP: (f32, f32) = (-2.0, 0.14);
/// From the key to the hand's stopping the note in keshi.
const KESHI_S: f32 = 0.045;
/// Alternating strokes start downward again after a pause this long.
const PHRASE_S: f32 = 0.5;
/// A finger's tap on the skin: its greatest impulse in N·s, and its length.
const TAP: (f32, f32) = (1.5e-3, 1e-3);
/// What a display shows as 1: newtons of T·u/L on a string, and metres on the skin.
const DRAWN: (f32, f32) = (0.15, 1.5e-5);

#[derive(bytemuck::Zeroable)]
pub(crate) struct Shamisen {
    courses: [ShamisenString; STRINGS],
    body: Body,
    stringing: Stringing,
    noise: Noise,
    /// Whether the last stroke went down, and how long ago it was.
    went_down: bool,
    since_stroke_s: f32,
    /// The string whose turn it is to be intoned.
    turn: usize,
    /// Whether lifting the newest key goes back to one that is still down.
    slurred: bool,
}

impl Shamisen {
    /// Gives `hand` a string and sounds it. Without a `string`, the player chooses one.
    fn sound(
        &mut self,
        context: Context<'_>,
        hand: NoteHandle,
        technique: Technique,
        string: Option<usize>,
    ) {
        let open = &self.stringing.open;
        let pitch = hand.touch.key_pitch;
        let slides_on = if technique == Technique::Suri {
            neck::ringing(&self.courses, open, pitch)
        } else {
            None
        };
        let string = slides_on
            .or(string)
            .unwrap_or_else(|| neck::choose(&self.courses, open, pitch));
        let course = &mut self.courses[string];
        let step = course.pitch() - hand.touch.pitch;
        let slide = match (technique, slides_on) {
            (_, Some(_)) => (step, SLIDE_S + SLIDE_S_PER_ST * step.abs()),
            (Technique::Suri, None) => SCOOP,
            _ => (0.0, 0.0),
        };
        let jump = course.is_silent();
        // A slide on a string that has faded needs a light stroke to be heard.
        let stroke = match slides_on {
            None => Some(technique),
            Some(_) => (!course.carries(hand.touch.velocity)).then_some(Technique::Sukui),
        };
        course.take(hand, slide);
        course.aim(context, &self.stringing, jump);
        if let Some(stroke) = stroke {
            let attack = stroke.attack(
                &course.voice,
                course.stop_st,
                context.settings,
                &mut self.noise,
            );
            course.pluck(attack.stroke, attack.place);
            if let Some((blow, place)) = attack.hit {
                self.body.hit(blow, place);
            }
        }
        if technique == Technique::Keshi {
            course.keshi_s = KESHI_S;
        }
        dispatch!(context.level, simd => course.intone(simd, &self.body));
        course.finger(context, &self.stringing, jump);
        if stroke.is_some() {
            course.wait_for_finger();
        }
        self.join();
    }

    /// The chosen technique, with alternating strokes decided.
    fn next_stroke(&mut self, context: Context<'_>) -> Technique {
        let technique = context.settings.pick(Param::Technique, &Technique::ALL);
        if self.since_stroke_s > super::CHORD_S {
            self.went_down = technique != Technique::Alternate
                || !self.went_down
                || self.since_stroke_s > PHRASE_S;
        }
        self.since_stroke_s = 0.0;
        if technique == Technique::Alternate && !self.went_down {
            Technique::Sukui
        } else {
            technique
        }
    }

    /// Plays `hand` with the left hand if it overlaps the last note, and tells whether it did.
    fn slur(&mut self, context: Context<'_>, hand: NoteHandle, returning: bool) -> bool {
        let ringing = neck::ringing(&self.courses, &self.stringing.open, hand.touch.key_pitch);
        let Some(string) = ringing.filter(|_| context.settings.get(Param::Legato) > 0.0) else {
            return false;
        };
        let from = self.courses[string].voice.hand.touch;
        if from.pressed != returning {
            self.sound(
                context,
                hand,
                neck::legato(&from, &hand.touch),
                Some(string),
            );
        }
        from.pressed != returning
    }

    fn has_lifted_slur(&self) -> bool {
        let newest = self
            .courses
            .iter()
            .map(|course| course.voice.hand.touch)
            .max_by_key(|touch| touch.serial);
        self.slurred && newest.is_some_and(|touch| !touch.pressed)
    }

    fn join(&mut self) {
        self.body
            .join(self.courses.each_ref().map(|course| course.wire.end().1));
    }

    #[inline(always)]
    fn update<S: Simd>(&mut self, simd: S, context: Context<'_>, waking: bool) {
        self.stringing.follow(context.settings);
        let changed = self.body.follow(simd, context.settings);
        self.turn = (self.turn + 1) % (2 * STRINGS);
        for (string, course) in self.courses.iter_mut().enumerate() {
            if !waking {
                course.tick(simd, context, &self.stringing);
            }
            course.aim(context, &self.stringing, waking);
            course.needs_intoning |= changed;
            // One string in every other tick, which keeps the cost of a bend or a sweep even.
            if course.needs_intoning && (waking || self.turn == 2 * string) {
                course.intone(simd, &self.body);
            }
            course.finger(context, &self.stringing, waking);
        }
        self.join();
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            for course in &mut self.courses {
                course.step(simd);
            }
            let heard = self.body.step(simd);
            let [low, middle, high] = &mut self.courses;
            self.body
                .connect(simd, [&mut low.wire, &mut middle.wire, &mut high.wire]);
            *left = LEVEL * heard[0];
            *right = LEVEL * heard[1];
        }
    }
}

impl Model for Shamisen {
    fn wake(&mut self, context: Context<'_>, seed: u64) {
        self.stringing = Stringing::new(context.settings);
        self.body.wake(context.settings);
        for (string, course) in self.courses.iter_mut().enumerate() {
            course.wake(string, &self.stringing);
        }
        self.noise = Noise::seeded(seed);
        self.since_stroke_s = f32::MAX;
        self.turn = 0;
        self.slurred = false;
        dispatch!(context.level, simd => self.update(simd, context, true));
    }

    fn play(&mut self, context: Context<'_>, hand: NoteHandle) {
        self.courses
            .iter_mut()
            .for_each(|course| course.voice.hand.follow(context.touches));
        // A slur that has ended since the last tick still owes its return to the key that is down.
        let owes_return = self.has_lifted_slur();
        if self.slur(context, hand, false) {
            self.slurred = true;
        } else {
            let technique = self.next_stroke(context);
            self.sound(context, hand, technique, None);
            self.slurred = owes_return;
        }
    }

    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32) {
        match target {
            Target::Surface(0) => self
                .body
                .hit(Pulse::new(-TAP.0 * velocity, TAP.1, 0.0), 1.0),
            Target::String(string) if usize::from(string) < STRINGS => {
                let hand = NoteHandle::open(self.stringing.open[usize::from(string)], velocity);
                self.sound(context, hand, Technique::Tataki, Some(usize::from(string)));
            }
            _ => {}
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        self.since_stroke_s += crate::TICK_S;
        dispatch!(context.level, simd => self.update(simd, context, false));
        // In a trill, lifting the upper finger goes back to the key that is still down.
        if self.has_lifted_slur() {
            let hands = self.courses.each_ref().map(|course| course.voice.hand);
            self.slurred = NoteHandle::waiting(context.touches, &hands)
                .is_some_and(|hand| self.slur(context, hand, true));
        }
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn rings(&self, note: Note) -> bool {
        self.courses
            .iter()
            .any(|course| course.voice.plays(note) && !course.is_silent())
    }

    fn draw(&self, scene: &mut Scene) {
        for course in &self.courses {
            scene.add_string(
                course.pitch(),
                libm::exp2f(-course.stop_st / 12.0),
                |along| course.wire.shape(along) / DRAWN.0,
            );
        }
        scene.surfaces[0] =
            trace(|along| trace(|across| self.body.board.surface.shape(across, along) / DRAWN.1));
    }
}
