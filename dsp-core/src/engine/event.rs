//! What a player does.

use crate::instruments::Target;
use crate::player::Note;

/// Tells apart notes of one channel and key that overlap, as a host's note ids do. See
/// [`Engine::send_with_id`](crate::Engine::send_with_id). The default is that of a note without one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub struct NoteId(pub u64);

/// A note that the engine remembers. See [`Engine::notes`](crate::Engine::notes).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PlayedNote {
    /// Its name in events.
    pub note: Note,
    /// The id with which it was sent.
    pub id: NoteId,
    /// Whether its key is down.
    pub is_pressed: bool,
    /// Whether its key or a pedal holds it.
    pub is_held: bool,
    /// Its own, without its channel's.
    pub expression: Expression,
}

/// What a player does to one note while it sounds. Values out of range are mended.
///
/// Start from the default: a zeroed one has no dynamics, and is silent.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable)]
#[non_exhaustive]
pub struct Expression {
    /// Added to the pitch, in semitones.
    pub bend: f32,
    /// From 0 to 1, which is half a semitone each way.
    pub vibrato: f32,
    /// From 0 to 1. It adds bow force; on a string that is not bowed, it adds vibrato.
    pub pressure: f32,
    /// From −1 to 1. It moves the bow or the pluck; upward is toward the bridge, and brighter.
    pub timbre: f32,
    /// From 0, which is silent, to 1, the default. It scales the speed of this note's bow, or else
    /// its level by the square.
    pub dynamics: f32,
    /// This note's level, from minus infinity to 12 dB.
    pub volume_db: f32,
    /// A wind player's, from 0 to 1, the default. It acts as the dynamics do, but at 0 it only stops
    /// a bow, and the tail rings on. The Breath parameter can keep it from notes that are not bowed.
    pub breath: f32,
}

impl Default for Expression {
    fn default() -> Self {
        Self {
            bend: 0.0,
            vibrato: 0.0,
            pressure: 0.0,
            timbre: 0.0,
            dynamics: 1.0,
            volume_db: 0.0,
            breath: 1.0,
        }
    }
}

impl Expression {
    /// Two full MPE bends.
    const MAX_BEND_ST: f32 = 96.0;
    /// A gain of 4, the most in CLAP and VST3.
    const MAX_VOLUME_DB: f32 = 12.0412;

    /// Both at once. Bends, timbres and volumes add, dynamics and breaths multiply, and of the rest the greater counts.
    pub fn and(self, other: Self) -> Self {
        let both = Self {
            bend: self.bend + other.bend,
            vibrato: self.vibrato.max(other.vibrato),
            pressure: self.pressure.max(other.pressure),
            timbre: self.timbre + other.timbre,
            dynamics: self.dynamics * other.dynamics,
            volume_db: self.volume_db + other.volume_db,
            breath: self.breath * other.breath,
        };
        both.mended()
    }

    pub(super) fn mended(self) -> Self {
        Self {
            bend: mend(self.bend, -Self::MAX_BEND_ST, Self::MAX_BEND_ST, 0.0),
            vibrato: mend(self.vibrato, 0.0, 1.0, 0.0),
            pressure: mend(self.pressure, 0.0, 1.0, 0.0),
            timbre: mend(self.timbre, -1.0, 1.0, 0.0),
            dynamics: mend(self.dynamics, 0.0, 1.0, 1.0),
            breath: mend(self.breath, 0.0, 1.0, 1.0),
            volume_db: match self.volume_db {
                f32::NEG_INFINITY => f32::NEG_INFINITY,
                volume_db => mend(volume_db, f32::MIN, Self::MAX_VOLUME_DB, 0.0),
            },
        }
    }
}

/// `value` within its bounds, or `otherwise` if it is not finite.
pub(super) fn mend(value: f32, min: f32, max: f32, otherwise: f32) -> f32 {
    if value.is_finite() {
        value.clamp(min, max)
    } else {
        otherwise
    }
}

/// Something that happens at the start of the next frame that the engine processes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A key goes down. Pressed twice, it needs two releases.
    NoteOn {
        /// The note's name in later events.
        note: Note,
        /// In semitones, with a fraction: 69 is the Reference Pitch.
        pitch: f32,
        /// From 0 to 1. Zero releases the key.
        velocity: f32,
        /// The expression with which it starts.
        expression: Expression,
    },
    /// A key comes up.
    NoteOff(Note),
    /// A key comes up, at a speed that is known. A fast release stops a bowed string, which would
    /// else ring on.
    Release {
        /// The note's name.
        note: Note,
        /// From 0 to 1. Up to the 0.5 of a keyboard that does not sense it, this is a plain `NoteOff`.
        velocity: f32,
    },
    /// A note ends at once, whatever the pedal does.
    Choke(Note),
    /// A note's expression changes. It reaches a released note that still rings, too.
    Express(Note, Expression),
    /// The sustain pedal of a channel moves.
    Pedal {
        /// From 0 to 15.
        channel: u8,
        /// Whether it is down.
        down: bool,
    },
    /// The sustain pedal moves, and its depth is known. From half way it holds notes as `Pedal` does,
    /// and on the soundboard it lifts the dampers by degrees.
    HalfPedal {
        /// From 0 to 15.
        channel: u8,
        /// From 0, up, to 1.
        depth: f32,
    },
    /// The sostenuto pedal moves. It holds the notes whose keys are down as it goes down.
    Sostenuto {
        /// From 0 to 15.
        channel: u8,
        /// Whether it is down.
        down: bool,
    },
    /// The soft pedal moves. The soundboard's later notes are softer and darker.
    SoftPedal {
        /// From 0 to 15.
        channel: u8,
        /// From 0, up, to 1.
        depth: f32,
    },
    /// Every key of a channel comes up. The pedal still holds what it held.
    ReleaseAll {
        /// From 0 to 15.
        channel: u8,
    },
    /// Every note ends, and all sound fades within 30 ms, tails too.
    Silence,
    /// The ways of playing return from what keyswitches chose to what the parameters say.
    ResetKeyswitches,
    /// The glide time in seconds that a portamento switch asks for. Zero leaves it to the Glide
    /// parameter.
    Portamento(f32),
    /// A mixer's fader, after the instrument and besides its Output.
    Mix {
        /// A factor from 0 to 4.
        gain: f32,
        /// From −1, left, to 1.
        pan: f32,
    },
    /// A part is struck directly, as from a display. A part that the instrument lacks is ignored.
    Strike {
        /// The part.
        target: Target,
        /// From 0 to 1.
        velocity: f32,
    },
    /// The controllers of a channel move. They act on its notes besides each one's own expression.
    ExpressChannel {
        /// From 0 to 15.
        channel: u8,
        /// For all its notes.
        all: Expression,
        /// For those whose keys are down. A note keeps what it had as its key came up, as in MPE.
        pressed: Expression,
    },
    /// A note that sounds is tuned by so many semitones more.
    Retune(Note, f32),
    /// The tempo that a tremolo can follow, in beats a minute. It is 120 until one is sent, and a reset keeps it.
    Tempo(f32),
}
