//! The sound that the keys play, and the one before it, which dies away as it was.

use super::event::{Event, NoteId, PlayedNote};
use super::synth::Synth;
use crate::math::smoothstep;
use crate::params::{Param, Settings};
use crate::player::{MAX_NOTES, Note};
use crate::{RATE_HZ, TICK};
use bytemuck::Zeroable;
use fearless_simd::Level;

/// The samples in which the outgoing sound fades when another needs its place: 50 ms.
const FADE: usize = RATE_HZ as usize / 20;
/// If a note cannot wait for that, the rest of the fade is worked out at once, in no more than these: 12 ms.
const HURRIED_FADE: usize = 8 * TICK;

/// Two synths take the roles of playing and outgoing in turn.
#[derive(Zeroable)]
pub(super) struct Sounds {
    synths: [Synth; 2],
    playing: usize,
    /// Whether a `next` sound waits for the outgoing one to fade, and the samples that are left of that.
    is_waiting: bool,
    next: Settings,
    fade_left: usize,
    /// The end of a hurried fade. Its first `remnant_left` samples have yet to be heard.
    remnant: [[f32; HURRIED_FADE]; 2],
    remnant_left: usize,
}

impl Sounds {
    pub fn prepare(&mut self) {
        self.synths.iter_mut().for_each(Synth::prepare);
    }

    pub fn reset(&mut self) {
        if self.is_waiting {
            self.take_turns();
        }
        self.synths.iter_mut().for_each(Synth::reset);
        self.remnant = Zeroable::zeroed();
        self.remnant_left = 0;
    }

    pub fn playing(&self) -> &Synth {
        &self.synths[self.playing % 2]
    }

    pub fn playing_mut(&mut self) -> &mut Synth {
        &mut self.synths[self.playing % 2]
    }

    fn outgoing(&self) -> &Synth {
        &self.synths[(self.playing + 1) % 2]
    }

    fn outgoing_mut(&mut self) -> &mut Synth {
        &mut self.synths[(self.playing + 1) % 2]
    }

    pub fn is_silent(&self) -> bool {
        self.synths.iter().all(Synth::is_silent) && self.remnant_left == 0
    }

    pub fn failures(&self) -> u32 {
        self.playing()
            .failures
            .saturating_add(self.outgoing().failures)
    }

    /// Another instrument or design is another sound. All else acts on what rings.
    pub fn set(&mut self, settings: &Settings) {
        let before = self.playing().asked();
        let is_another =
            settings.instrument() != before.instrument() || settings.design() != before.design();
        if is_another || self.is_waiting {
            return self.change(settings);
        }
        self.playing_mut().set(settings);
        self.share_set_up(settings);
    }

    /// Gives the notes to come `settings`, and leaves what rings as it is.
    pub fn change(&mut self, settings: &Settings) {
        self.next = *settings;
        if self.is_waiting {
            // The fade goes on.
        } else if self.playing().is_silent() {
            let stance = self.playing().stance();
            self.playing_mut().begin(settings, stance);
        } else if self.outgoing().is_silent() {
            self.take_turns();
        } else {
            self.is_waiting = true;
            self.fade_left = FADE;
        }
        self.share_set_up(settings);
    }

    /// The playing sound becomes the outgoing one, and the next begins in that one's place.
    fn take_turns(&mut self) {
        let (next, stance) = (self.next, self.playing().stance());
        self.outgoing_mut().begin(&next, stance);
        self.playing = (self.playing + 1) % 2;
        self.is_waiting = false;
    }

    /// Ends the outgoing sound's fade ahead of its time, for a note of the next.
    fn hurry(&mut self, level: Level) {
        let from = fade_gain(self.fade_left);
        let length = self.fade_left.min(HURRIED_FADE);
        let mut gains = (0..length)
            .rev()
            .map(|left| from * smoothstep(left as f32 / length as f32));
        let remnant = self.remnant.each_mut().map(|side| &mut side[..length]);
        let outgoing = &mut self.synths[(self.playing + 1) % 2];
        add(outgoing, level, remnant, || gains.next().unwrap_or(0.0));
        self.remnant_left = self.remnant_left.max(length);
        self.take_turns();
    }

    /// An earlier sound follows the few parameters that would leave it heard or out of tune.
    fn share_set_up(&mut self, settings: &Settings) {
        for synth in &mut self.synths {
            let mut own = *synth.asked();
            for param in [Param::Bypass, Param::ReferencePitch] {
                own.set(param, settings.get(param));
            }
            synth.set(&own);
        }
    }

    /// The outgoing sound obeys its keys and the pedals, but begins nothing.
    pub fn send(&mut self, level: Level, event: Event, id: NoteId) {
        if self.is_waiting && matches!(event, Event::NoteOn { .. } | Event::Strike { .. }) {
            self.hurry(level);
        }
        self.playing_mut().send(level, event, id);
        if self.outgoing().is_silent() {
            return;
        }
        let outgoing = self.outgoing_mut();
        match event {
            Event::NoteOn { note, velocity, .. } if velocity <= 0.0 => {
                outgoing.send(level, Event::NoteOff(note), id)
            }
            Event::NoteOn { .. } | Event::Strike { .. } => {}
            _ => outgoing.send(level, event, id),
        }
    }

    pub fn is_sounding(&self, note: Note, id: Option<NoteId>) -> bool {
        self.playing().is_sounding(note, id) || self.outgoing().is_sounding(note, id)
    }

    /// The playing sound's notes, and in the places that are left, those that await a strum and the outgoing sound's.
    pub fn notes(&self) -> [Option<PlayedNote>; MAX_NOTES] {
        let own = &self.playing().keyboard;
        let mut notes: [_; MAX_NOTES] = core::array::from_fn(|slot| own.played(slot));
        let unplayed = self
            .synths
            .iter()
            .flat_map(|synth| synth.strummer.unplayed());
        let slots = if self.outgoing().is_silent() {
            0
        } else {
            MAX_NOTES
        };
        let earlier = (0..slots).filter_map(|slot| self.outgoing().keyboard.played(slot));
        for other in unplayed.chain(earlier) {
            let is_same =
                |played: &&mut PlayedNote| (played.note, played.id) == (other.note, other.id);
            if let Some(played) = notes.iter_mut().flatten().find(is_same) {
                played.is_pressed |= other.is_pressed;
                played.is_held |= other.is_held;
            } else if let Some(place) = notes.iter_mut().find(|place| place.is_none()) {
                *place = Some(other);
            }
        }
        notes
    }

    pub fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        self.playing_mut().render(level, left, right);
        let outgoing = &mut self.synths[(self.playing + 1) % 2];
        add(outgoing, level, [left, right], || {
            self.fade_left = self.fade_left.saturating_sub(1);
            if self.is_waiting {
                fade_gain(self.fade_left)
            } else {
                1.0
            }
        });
        if self.is_waiting && (self.fade_left == 0 || self.outgoing().is_silent()) {
            self.take_turns();
        }
        if self.remnant_left > 0 {
            self.add_remnant([left, right]);
        }
    }

    fn add_remnant(&mut self, mix: [&mut [f32]; 2]) {
        let length = mix[0].len().min(self.remnant_left);
        for (mix, remnant) in mix.into_iter().zip(&mut self.remnant) {
            for (mix, own) in mix.iter_mut().zip(remnant.iter_mut()).take(length) {
                *mix += core::mem::take(own);
            }
            remnant.rotate_left(length);
        }
        self.remnant_left -= length;
    }
}

fn fade_gain(samples_left: usize) -> f32 {
    smoothstep(samples_left as f32 / FADE as f32)
}

/// Adds the next samples of `synth` to `mix`, each at the next `gain`.
fn add(synth: &mut Synth, level: Level, mix: [&mut [f32]; 2], mut gain: impl FnMut() -> f32) {
    let [left, right] = mix;
    for (left, right) in left.chunks_mut(TICK).zip(right.chunks_mut(TICK)) {
        if synth.is_silent() {
            return;
        }
        let mut own = [[0.0; TICK]; 2];
        let [own_left, own_right] = own.each_mut().map(|side| &mut side[..left.len()]);
        synth.render(level, own_left, own_right);
        for (index, (left, right)) in left.iter_mut().zip(right).enumerate() {
            let gain = gain();
            *left += gain * own_left[index];
            *right += gain * own_right[index];
        }
    }
}
