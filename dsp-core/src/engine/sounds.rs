//! The sound that the keys play, and the one before it, which dies away as it was.

use super::event::{Event, NoteId, PlayedNote};
use super::synth::Synth;
use crate::math::smoothstep;
use crate::params::{Param, Settings};
use crate::player::{MAX_NOTES, Note};
use crate::{RATE_HZ, TICK};
use bytemuck::Zeroable;
use fearless_simd::Level;

/// The samples in which a sound fades when a later one takes its place: 50 ms.
const FADE: usize = RATE_HZ as usize / 20;

/// Three synths take the roles of playing, outgoing and fading in turn.
#[derive(Zeroable)]
pub(super) struct Sounds {
    synths: [Synth; 3],
    /// The one that plays. The one before it in the ring is outgoing, and the one before that fades.
    playing: usize,
    /// The samples that are left of that fade.
    fade_left: usize,
}

impl Sounds {
    pub fn prepare(&mut self) {
        self.synths.iter_mut().for_each(Synth::prepare);
    }

    pub fn reset(&mut self) {
        self.synths.iter_mut().for_each(Synth::reset);
        self.fade_left = 0;
    }

    /// The place of the synth that played so many changes ago.
    fn place(&self, changes_ago: usize) -> usize {
        (self.playing + self.synths.len() - changes_ago) % self.synths.len()
    }

    pub fn playing(&self) -> &Synth {
        &self.synths[self.place(0)]
    }

    pub fn playing_mut(&mut self) -> &mut Synth {
        &mut self.synths[self.place(0)]
    }

    fn outgoing(&self) -> &Synth {
        &self.synths[self.place(1)]
    }

    pub fn is_silent(&self) -> bool {
        self.synths.iter().all(Synth::is_silent)
    }

    pub fn failures(&self) -> u32 {
        let each = self.synths.iter().map(|synth| synth.failures);
        each.fold(0, u32::saturating_add)
    }

    /// Another instrument or design is another sound. All else acts on what rings.
    pub fn set(&mut self, settings: &Settings) {
        let before = self.playing().asked();
        if settings.instrument() != before.instrument() || settings.design() != before.design() {
            return self.change(settings);
        }
        self.playing_mut().set(settings);
        self.share_set_up(settings);
    }

    /// Gives the notes to come `settings`, and leaves what rings as it is.
    pub fn change(&mut self, settings: &Settings) {
        let stance = self.playing().stance();
        if !self.playing().is_silent() {
            self.playing = self.place(2);
            self.fade_left = FADE;
        }
        self.playing_mut().begin(settings, stance);
        self.share_set_up(settings);
    }

    /// Earlier sounds follow the few parameters that would leave them heard or out of tune.
    fn share_set_up(&mut self, settings: &Settings) {
        for changes_ago in [1, 2] {
            let synth = &mut self.synths[self.place(changes_ago)];
            let mut own = *synth.asked();
            for param in [Param::Bypass, Param::ReferencePitch] {
                own.set(param, settings.get(param));
            }
            synth.set(&own);
        }
    }

    /// The outgoing sound obeys its keys and the pedals, but begins nothing.
    pub fn send(&mut self, level: Level, event: Event, id: NoteId) {
        self.playing_mut().send(level, event, id);
        if self.outgoing().is_silent() {
            return;
        }
        let outgoing = &mut self.synths[self.place(1)];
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

    /// The playing sound's notes, and in the places that are left, the outgoing one's.
    pub fn notes(&self) -> [Option<PlayedNote>; MAX_NOTES] {
        let own = &self.playing().keyboard;
        let mut notes: [_; MAX_NOTES] = core::array::from_fn(|slot| own.played(slot));
        if !self.outgoing().is_silent() {
            let earlier = (0..MAX_NOTES)
                .filter_map(|slot| self.outgoing().keyboard.played(slot))
                .filter(|played| own.find(played.note, played.id).is_none());
            let free = notes.iter_mut().filter(|place| place.is_none());
            free.zip(earlier)
                .for_each(|(place, played)| *place = Some(played));
        }
        notes
    }

    pub fn render(&mut self, level: Level, left: &mut [f32], right: &mut [f32]) {
        self.playing_mut().render(level, left, right);
        let [outgoing, fading] = [1, 2].map(|changes_ago| self.place(changes_ago));
        add(&mut self.synths[outgoing], level, [left, right], || 1.0);
        add(&mut self.synths[fading], level, [left, right], || {
            self.fade_left = self.fade_left.saturating_sub(1);
            smoothstep(self.fade_left as f32 / FADE as f32)
        });
        if self.fade_left == 0 && !self.synths[fading].is_silent() {
            self.synths[fading].reset();
        }
    }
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
