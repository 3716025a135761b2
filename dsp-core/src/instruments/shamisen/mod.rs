//! The shamisen of Lasickas (2020): three stiff strings, a bridge and a skin, rigidly joined, by
//! finite differences. It has the real instrument's size, a hollow body and two planes for each
//! string, and the bachi, finger and sawari that the thesis left as future work.

mod attack;
mod body;
mod body_design;
mod bowing;
mod cavity;
#[cfg(test)]
mod energy_tests;
mod finger;
mod frame;
mod muting;
mod playing;
mod sawari;
mod stay;
mod string;
mod stringing;
mod technique;
#[cfg(test)]
mod twin_tests;

pub(super) use body_design::{hit_place, listen_place};
pub(super) use stringing::open_keys;

use super::model::{Model, Target};
use crate::exciter::Pulse;
use crate::math::{Noise, interval_ratio};
use crate::player::{Context, IdleHand, Neck, Note, NoteState};
use crate::scene::{Scene, trace};
use crate::seam::Exciter;
use attack::Hit;
use body::Body;
use body_design::BodyDesign;
use bytemuck::Zeroable;
use fearless_simd::{Level, Simd, dispatch};
use string::{Move, ShamisenString};
use stringing::{STRINGS, Stringing};
use technique::{Alternation, Technique};

/// A finger's tap on the skin: its greatest impulse in N·s, and its length. Voicing.
const TAP_IMPULSE: f32 = 1.5e-3;
const TAP_S: f32 = 1e-3;
/// It lands in mid-skin, as ushirobachi does.
const TAP_PLACE: f32 = 1.0;
/// One string is intoned in so many ticks, which keeps the cost of a bend or a sweep even.
const TICKS_PER_INTONING: usize = 2;
/// What a display shows as 1, which a loud note reaches: T·u/L on a string, and the skin's displacement.
const DRAWN_STRING_N: f32 = 0.15;
const DRAWN_SKIN_M: f32 = 1.5e-5;

#[derive(Zeroable)]
pub(crate) struct Shamisen {
    strings: [ShamisenString; STRINGS],
    body: Body,
    stringing: Stringing,
    neck: Neck<STRINGS>,
    hand: IdleHand,
    alternation: Alternation,
    noise: Noise,
    /// Counts ticks, to give each string its turn to be intoned.
    turn: usize,
}

impl Shamisen {
    fn join(&mut self) {
        self.body
            .join(self.strings.each_ref().map(|string| &string.planes));
    }

    /// Follows the knobs and the notes through the next tick.
    fn tune(&mut self, context: Context<'_>, how: Move) {
        let Context {
            level, settings, ..
        } = context;
        self.stringing.follow(settings);
        let body_has_changed = self.body.follow(level, BodyDesign::new(settings));
        self.turn = (self.turn + 1) % (TICKS_PER_INTONING * STRINGS);
        self.hand.follow(
            self.strings
                .iter()
                .filter_map(ShamisenString::stopping_per_s),
        );
        for (index, string) in self.strings.iter_mut().enumerate() {
            string.idle_per_s = self.hand.decay_per_s;
            if how == Move::Glide {
                string.tick(context, &self.stringing);
            }
            string.aim(settings, &self.stringing, how);
            string.follow_bow(context);
            string.needs_intoning |= body_has_changed;
            let has_turn = how == Move::Jump || self.turn == TICKS_PER_INTONING * index;
            if string.needs_intoning && has_turn {
                string.intone(level, &self.body);
            }
            if body_has_changed {
                string.bow.levelling.forget();
            }
            let has_turn_to_level = self.turn == TICKS_PER_INTONING * index + 1;
            if has_turn_to_level && string.bow.needs_levelling(string.levelled(settings)) {
                string.even_out(level, settings, &self.body, false);
            }
            string.tune(settings, &self.stringing, how);
        }
        self.join();
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        for (step, (left, right)) in left.iter_mut().zip(&mut *right).enumerate() {
            for string in &mut self.strings {
                string.step(simd);
            }
            [*left, *right] = self.body.step(simd);
            let [low, middle, high] = &mut self.strings;
            self.body.connect(
                simd,
                step,
                [&mut low.planes, &mut middle.planes, &mut high.planes],
            );
        }
        self.body.frame.radiate(simd, left, right);
    }
}

impl Model for Shamisen {
    fn wake(&mut self, context: Context<'_>, seed: u64) {
        self.stringing = Stringing::new(context.settings);
        self.body.wake(
            context.settings.shamisen(),
            &BodyDesign::new(context.settings),
        );
        for (index, string) in self.strings.iter_mut().enumerate() {
            string.wake(index, &self.stringing, context.settings);
        }
        self.neck = Neck::zeroed();
        self.hand = IdleHand::zeroed();
        self.alternation = Alternation::RESTED;
        self.noise = Noise::seeded(seed);
        self.turn = 0;
        self.tune(context, Move::Jump);
    }

    fn play(&mut self, context: Context<'_>, note: NoteState) {
        self.stringing.tune(context.settings);
        self.play_key(context, note);
    }

    fn strike(&mut self, context: Context<'_>, target: Target, velocity: f32) {
        match target {
            Target::Surface(0) => {
                let tap = Pulse::new(-TAP_IMPULSE * velocity, TAP_S);
                self.body.hit(Hit {
                    blow: tap,
                    stay: Zeroable::zeroed(),
                    place: TAP_PLACE,
                });
            }
            Target::String(string) if usize::from(string) < STRINGS => {
                let string = usize::from(string);
                let note = NoteState::unkeyed(self.stringing.open[string], velocity);
                self.sound(context, string, note, Technique::Tataki);
            }
            _ => {}
        }
    }

    fn tick(&mut self, context: Context<'_>) {
        self.alternation.tick();
        self.tune(context, Move::Glide);
        self.return_from_slur(context);
    }

    fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        dispatch!(level, simd => self.run(simd, left, right));
    }

    fn is_driven(&self) -> bool {
        self.strings
            .iter()
            .any(|string| string.bow.player.is_active())
    }

    fn rings(&self, note: Note) -> bool {
        self.strings
            .iter()
            .any(|string| string.voice.plays(note) && !string.is_silent())
    }

    fn draw(&self, scene: &mut Scene) {
        for string in &self.strings {
            let shape = |along| {
                if string.bow.stand_in_rings() {
                    string.bow.stand_in_shape(along)
                } else {
                    string.shape(along) / DRAWN_STRING_N
                }
            };
            scene.add_bowed_string(
                string.pitch(),
                interval_ratio(-string.stop_st),
                shape,
                string.bow.picture(),
            );
        }
        let skin = &self.body.skin.surface;
        scene.surfaces[0] = trace(|along| trace(|across| skin.shape(across, along) / DRAWN_SKIN_M));
    }
}
