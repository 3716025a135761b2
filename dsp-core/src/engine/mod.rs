//! Events and settings in, stereo out.

mod bus;
mod channel;
mod controls;
mod denormals;
mod event;
mod fader;
mod gate;
mod kernels;
mod key;
mod keyboard;
mod limiter;
mod resampler;
mod slot;
mod sounds;
mod strummer;
mod synth;
#[cfg(test)]
mod tests;
mod vibrato;
mod volume;

pub use event::{Event, Expression, NoteId, PlayedNote};
pub use kernels::Kernels;
pub use limiter::Limiting;

use crate::params::Settings;
use crate::player::Note;
use crate::scene::Scene;
use core::borrow::BorrowMut;
use denormals::Flush;
use fearless_simd::Level;
use limiter::Limiter;
use resampler::Resampler;
use sounds::Sounds;

const LOWEST_RATE_HZ: f32 = 1e3;
const HIGHEST_RATE_HZ: f32 = 1.536e6;

/// The state of an [`Engine`]: some megabytes, too many for a stack.
///
/// All zeroes are valid, so `bytemuck::zeroed_box()` or a zeroed static makes one in place.
#[derive(bytemuck::Zeroable)]
pub struct Memory {
    sounds: Sounds,
    resampler: Resampler,
    limiter: Limiter,
}

/// The four instruments, played by events and heard in stereo at any sample rate.
///
/// `M` holds the [`Memory`]: a `Box<Memory>` or a `&mut Memory`. No method allocates, locks or
/// panics, and all but [`new`](Self::new) and [`set_rate`](Self::set_rate) are fit for an audio
/// thread. The samples depend on the frames at which events and settings arrive, and not on how
/// the frames between them are divided into blocks.
pub struct Engine<M> {
    memory: M,
    level: Level,
}

impl<M: BorrowMut<Memory>> Engine<M> {
    /// Builds an engine in `memory`, with default settings. It takes some milliseconds.
    pub fn new(mut memory: M, rate_hz: f32, kernels: Kernels) -> Self {
        bytemuck::write_zeroes(memory.borrow_mut());
        memory.borrow_mut().sounds.prepare();
        let mut engine = Self {
            memory,
            level: kernels.0,
        };
        engine.set_rate(rate_hz);
        engine
    }

    /// Sets the sample rate, which is held between 1 and 1,536 kHz, and resets.
    pub fn set_rate(&mut self, rate_hz: f32) {
        let rate_hz = event::mend(rate_hz, LOWEST_RATE_HZ, HIGHEST_RATE_HZ, crate::RATE_HZ);
        let memory = self.memory.borrow_mut();
        memory.resampler.set_rate(rate_hz);
        memory.limiter = Limiter::new(rate_hz);
        self.reset();
    }

    /// Stops all sound at once and forgets notes, pedals and keyswitches. The settings stay.
    /// The same events then give the same samples as from a new engine.
    pub fn reset(&mut self) {
        let memory = self.memory.borrow_mut();
        memory.sounds.reset();
        memory.resampler.reset();
        memory.limiter.reset();
    }

    /// Takes new settings. Continuous ones glide there if anything sounds. With another instrument
    /// or design, this is [`change_sound`](Self::change_sound).
    pub fn set(&mut self, settings: &Settings) {
        self.memory.borrow_mut().sounds.set(settings);
    }

    /// Takes the settings of another sound, such as a preset's, for the notes to come. What rings
    /// dies away as it was, and still obeys its keys and pedals. One such sound is kept: when
    /// another takes its place, it fades within 50 ms.
    pub fn change_sound(&mut self, settings: &Settings) {
        self.memory.borrow_mut().sounds.change(settings);
    }

    /// Takes an event, which acts at the next frame.
    pub fn send(&mut self, event: Event) {
        self.send_with_id(event, NoteId::default());
    }

    /// The same for an event whose note has an `id`. Presses of one key with different ids are
    /// different notes, each with its own release, choke and expression. Other events ignore it.
    pub fn send_with_id(&mut self, event: Event, id: NoteId) {
        let _flush = Flush::begin();
        let memory = self.memory.borrow_mut();
        let was_silent = memory.sounds.is_silent();
        memory.sounds.send(self.level, event, id);
        if was_silent && !memory.sounds.is_silent() {
            memory.resampler.reset();
            memory.limiter.recover();
        }
    }

    /// Writes the next frames, as many as the shorter buffer holds. No sample passes full scale.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let frames = left.len().min(right.len());
        let left = &mut left[..frames];
        let right = &mut right[..frames];
        let Memory {
            sounds,
            resampler,
            limiter,
        } = self.memory.borrow_mut();
        let level = self.level;
        if sounds.is_silent() {
            left.fill(0.0);
            return right.fill(0.0);
        }
        let _flush = Flush::begin();
        resampler.pull(level, left, right, |left, right| {
            sounds.render(level, left, right)
        });
        limiter.process(left, right);
    }

    /// Whether the tail has ended: the output is exactly zero until the next note.
    pub fn is_silent(&self) -> bool {
        self.memory.borrow().sounds.is_silent()
    }

    /// Whether `note` is still alive: a key or a pedal holds it and the engine is not silent, or a
    /// string still rings as that note. A body, a spring or the room may ring on after it has ended.
    pub fn is_sounding(&self, note: Note) -> bool {
        self.memory.borrow().sounds.is_sounding(note, None)
    }

    /// The same for the one note that was sent with `id`.
    pub fn is_sounding_with_id(&self, note: Note, id: NoteId) -> bool {
        self.memory.borrow().sounds.is_sounding(note, Some(id))
    }

    /// The notes that it remembers as they stand now: up to 64, of which some may have died away.
    pub fn notes(&self) -> impl Iterator<Item = PlayedNote> + use<M> {
        self.memory.borrow().sounds.notes().into_iter().flatten()
    }

    /// How hard the limiter has worked since the last reset.
    pub fn limiting(&self) -> Limiting {
        self.memory.borrow().limiter.limiting()
    }

    /// What the limiter took off the last frame, for a meter. It is 0 while the limiter rests.
    pub fn limiter_reduction_db(&self) -> f32 {
        self.memory.borrow().limiter.reduction_db()
    }

    /// How often the output guard has had to mute and reset a model. Anything but zero is a bug.
    pub fn guard_resets(&self) -> u32 {
        self.memory.borrow().sounds.failures()
    }

    /// Pictures the chosen instrument. It costs about as much as a few dozen frames of sound.
    pub fn draw(&self, scene: &mut Scene) {
        self.memory.borrow().sounds.playing().draw(scene);
    }
}
