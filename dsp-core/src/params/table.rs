//! The one declaration of every parameter. Hosts store ids, and automation as fractions of each
//! range, so ids, ranges, curves and the order of choices must never change.

use super::Instrument::{self, Shamisen, Soundboard, Waveguide, Yaybahar};
use super::{Range, Spec};

macro_rules! declare {
    ($($group:literal {
        $($variant:ident $id:literal $name:literal $instruments:expr, $values:expr, $help:literal;)*
    })*) => {
        /// A parameter. [`Param::spec`] tells all about it.
        ///
        /// Its number and its place may differ in another release, so store its [`id`](Spec::id).
        /// Bend Range and MPE are for whatever translates MIDI; the engine ignores them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $($(#[doc = $help] $variant,)*)*
        }

        impl Param {
            /// Every parameter, group by group. `param as usize` is its place here.
            pub const ALL: &'static [Self] = &[$($(Self::$variant,)*)*];
        }

        static SPECS: [Spec; COUNT] = [$($(Spec {
            id: $id,
            name: $name,
            group: $group,
            range: $values.range,
            unit: $values.unit,
            default: $values.default,
            instruments: $instruments,
            help: $help,
        },)*)*];
    };
}

pub(super) const COUNT: usize = Param::ALL.len();

impl Instrument {
    /// The name that a musician sees.
    pub fn name(self) -> &'static str {
        Param::Instrument
            .spec()
            .choice(self as usize)
            .unwrap_or_default()
    }
}

impl Param {
    /// The parameter's declaration.
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    /// The parameter with this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|param| param.spec().id == id)
    }
}

/// The part of a [`Spec`] that tells of its values.
struct Values {
    range: Range,
    unit: &'static str,
    default: f32,
}

const fn linear(min: f32, max: f32, unit: &'static str, default: f32) -> Values {
    Values {
        range: Range::Linear { min, max },
        unit,
        default,
    }
}

const fn log(min: f32, max: f32, unit: &'static str, default: f32) -> Values {
    Values {
        range: Range::Logarithmic { min, max },
        unit,
        default,
    }
}

const fn percent(default: f32) -> Values {
    linear(0.0, 100.0, "%", default)
}

const fn choice(names: &'static [&'static str], default: usize) -> Values {
    Values {
        range: Range::Choice(names),
        unit: "",
        default: default as f32,
    }
}

const ALL: &[Instrument] = Instrument::ALL;

declare! {
    "Main" {
        Instrument "instrument" "Instrument" ALL,
            choice(&["Shamisen", "Yaybahar", "Soundboard", "Waveguide"], 0),
            "The instrument that the keys play.";
        Tension "tension" "Tension" ALL, linear(-12.0, 12.0, "st", 0.0),
            "String tension, shown as the change of pitch that it makes.";
        Damping "damping" "Damping" ALL, percent(50.0),
            "How fast the strings lose their energy; 50 % is natural.";
    }
    "Bow" {
        BowForce "bow_force" "Bow Force" ALL, percent(50.0),
            "From airy, through a clean tone at 50 %, to raucous.";
        BowSpeed "bow_speed" "Bow Speed" ALL, percent(50.0),
            "How fast the bow moves: quiet and dark to loud and bright.";
        BowPosition "bow_position" "Bow Position" ALL, percent(50.0),
            "From bright and glassy by the bridge to soft and hollow over the fingerboard.";
        Rosin "rosin" "Rosin" ALL, percent(30.0),
            "The noise of the hair on the string.";
        BowStroke "bow_stroke" "Bow Stroke" ALL, choice(&["Sustained", "Tremolo", "Spiccato"], 0),
            "One long bow, quick short ones, or a single bounce; keyswitches override it.";
    }
    "Stroke" {
        Exciter "exciter" "Exciter" ALL, choice(&["Own", "Bow", "Plectrum", "Finger", "Hammer"], 0),
            "What a key plays the string with; Own is the instrument's.";
        Technique "technique" "Technique" &[Shamisen],
            choice(&["Tataki", "Sukui", "Alternate", "Hajiki", "Uchi", "Suri", "Keshi"], 0),
            "How a key sounds the string; keyswitches override it.";
        Legato "legato" "Legato" &[Shamisen], choice(&["Off", "On"], 0),
            "Overlapping keys are played by the left hand: hajiki, uchi or suri.";
        YaybaharAction "yaybahar_action" "Played By" &[Yaybahar],
            choice(&["Bow", "Pluck", "Spring Mallet", "Drum Mallet"], 0),
            "What a key does; keyswitches override it.";
        Overlap "overlap" "Overlap" &[Yaybahar], choice(&["Auto", "Slur", "Double Stop"], 0),
            "What a second key does; Auto slurs steps, and takes chords and leaps on two strings.";
        SoundboardAction "soundboard_action" "Struck By" &[Soundboard], choice(&["Hammer", "Pluck"], 0),
            "A felt hammer or a plucking finger.";
        PluckPosition "pluck_position" "Pluck Position" ALL, percent(50.0),
            "Where the string is plucked or struck, from the bridge to its middle.";
        Hardness "hardness" "Hardness" ALL, percent(50.0),
            "The hardness of plectrum, hammer or mallet: mellow to bright.";
        BachiHit "bachi_hit" "Skin Hit" &[Shamisen], percent(50.0),
            "How hard the bachi lands on the skin after the string.";
        BachiPlace "bachi_place" "Bachi Place" &[Shamisen], percent(70.0),
            "From maebachi, quiet and clicky by the neck, to ushirobachi, loud in mid-skin.";
        Variation "variation" "Variation" ALL, percent(30.0),
            "How much strokes differ and a bowed note wanders; each render is still the same.";
    }
    "Strings" {
        Sawari "sawari" "Sawari" &[Shamisen], percent(50.0),
            "The buzz of the lowest string on its ridge, from none to rattling.";
        OpenStrings "open_strings" "Open Strings" &[Shamisen],
            choice(&["Honchoshi", "Niagari", "Sansagari"], 0),
            "The tuning of the open strings: C3 F3 C4, C3 G3 C4 or C3 F3 B flat 3.";
        StringMaterial "string_material" "String Material" &[Shamisen],
            choice(&["Silk", "Nylon", "Tetron", "Steel"], 0),
            "What the strings are made of, which sets their stiffness and their ring.";
        StringGauge "string_gauge" "String Gauge" &[Shamisen], log(60.0, 160.0, "%", 100.0),
            "The strings' thickness; thick ones drive the skin harder and die sooner.";
        Stiffness "stiffness" "Stiffness" &[Soundboard, Waveguide], percent(30.0),
            "From pure harmonics to the stretched partials of wire and bells.";
        Unison "unison" "Unison" &[Soundboard], choice(&["One String", "Two Strings", "Three Strings"], 2),
            "The strings of each key; the bass has fewer, as on a piano.";
        Detune "detune" "Detune" &[Soundboard], linear(0.0, 30.0, "ct", 1.5),
            "How far the strings of a unison lie apart: from still, through a living tone, to honky-tonk.";
        DecayLow "decay_low" "Bass Decay" &[Soundboard], log(0.2, 40.0, "s", 7.0),
            "The time in which a string's own losses take 60 dB off a partial at 100 Hz; the board takes more at first.";
        DecayHigh "decay_high" "Treble Decay" &[Soundboard], log(0.05, 20.0, "s", 1.0),
            "The same time at 4 kHz; it is never longer than Bass Decay.";
        Release "release" "Release" ALL, log(0.03, 30.0, "s", 0.2),
            "The time in which the hand or damper takes 60 dB off a released string; after the bow, five times as long.";
    }
    "Springs" {
        SpringMix "spring_mix" "Spring Mix" &[Yaybahar], percent(35.0),
            "From the string and bridge alone to the drums alone.";
        SpringSend "spring_send" "Spring Send" &[Shamisen, Soundboard, Waveguide], percent(0.0),
            "How much of the sound goes through the yaybahar's springs and drums.";
        SpringSize "spring_size" "Spring Size" ALL, log(70.0, 200.0, "%", 100.0),
            "Larger springs echo more slowly and chirp lower.";
        SpringDecay "spring_decay" "Spring Decay" ALL, log(0.3, 30.0, "s", 4.0),
            "The time in which the springs' low sound falls by 60 dB.";
    }
    "Skin" {
        SkinTension "skin_tension" "Skin Tension" ALL, percent(50.0),
            "From slack and deep to tight and bright.";
        SkinDamping "skin_damping" "Skin Damping" ALL, percent(50.0),
            "From a ringing skin to a dead one.";
        DrumShape "drum_shape" "Drum Shape" ALL, choice(&["Round", "Square"], 0),
            "The shape of the two drums.";
    }
    "Body" {
        Body "body" "Body" &[Waveguide], choice(&["Classical Guitar", "Steel Guitar", "Harp", "Koto", "Solid Body"], 0),
            "The body on which the strings end, with the strings that belong to it.";
        BodySize "body_size" "Body Size" &[Shamisen, Waveguide], percent(50.0),
            "From a small body to a large one; on the shamisen, from thin-necked to Tsugaru.";
        BridgeMass "bridge_mass" "Bridge Mass" &[Shamisen], log(0.3, 6.0, "g", 0.9),
            "A light bridge is bright; a heavy one is mellow.";
        PickupMix "pickup_mix" "Pickup Mix" &[Waveguide], percent(0.0),
            "From the body, driven by the bridge, to a pickup under the string.";
        PickupPosition "pickup_position" "Pickup Position" &[Waveguide], linear(2.0, 50.0, "%", 10.0),
            "The pickup's distance from the bridge, as a share of the string.";
    }
    "Plate" {
        PlateMaterial "plate_material" "Plate Material" &[Soundboard], choice(&["Wood", "Steel", "Glass"], 0),
            "Wood is warm and dry; steel and glass ring on.";
        PlateSize "plate_size" "Plate Size" &[Soundboard], log(0.3, 1.5, "m", 0.9),
            "The plate's length; it is 0.8 times as wide.";
        PlateThickness "plate_thickness" "Plate Thickness" &[Soundboard], log(2.0, 12.0, "mm", 4.0),
            "A thick plate has fewer and higher resonances.";
        PlateEdges "plate_edges" "Plate Edges" &[Soundboard], choice(&["Supported", "Clamped"], 0),
            "Clamped edges raise the plate's low resonances.";
    }
    "Output" {
        ListenPosition "listen_position" "Listen Position" &[Shamisen, Soundboard], percent(50.0),
            "Where along the skin or plate the sound is heard.";
        Width "width" "Width" ALL, linear(0.0, 200.0, "%", 100.0),
            "The stereo image, from mono to wider than natural.";
        Room "room" "Room" ALL, percent(20.0),
            "How much of the room is heard: from none, through a close microphone, to the back row.";
        RoomSize "room_size" "Room Size" ALL, log(0.3, 6.0, "s", 1.0),
            "From a booth to a church, shown as the time in which its middle frequencies fall by 60 dB.";
        Output "output" "Output" ALL, linear(-60.0, 12.0, "dB", 0.0),
            "The level of the whole instrument.";
        Quality "quality" "Quality" ALL, choice(&["Eco", "Standard", "High"], 1),
            "Trades grid and mode counts for processor time, at the same pitch and level.";
        Bypass "bypass" "Bypass" ALL, choice(&["Off", "On"], 0),
            "The host's bypass: it fades the sound out, while keys and controllers still count.";
    }
    "Playing" {
        BendRange "bend_range" "Bend Range" ALL, linear(0.0, 48.0, "st", 2.0),
            "How far the pitch wheel bends each way.";
        VibratoRate "vibrato_rate" "Vibrato Rate" ALL, log(1.0, 12.0, "Hz", 5.5),
            "The speed of the vibrato that the mod wheel brings in.";
        Glide "glide" "Glide" ALL, linear(0.0, 2000.0, "ms", 0.0),
            "The time in which each note slides from the one before.";
        ReferencePitch "reference_pitch" "Reference Pitch" ALL, linear(380.0, 500.0, "Hz", 440.0),
            "The pitch of A4; it moves every note of any scale alike.";
        Mpe "mpe" "MPE" ALL, choice(&["Off", "On"], 0),
            "Channel 1 leads, and channels 2 to 16 carry one note each with a bend of 48 semitones.";
        Keyswitches "keyswitches" "Keyswitches" &[Shamisen, Yaybahar], choice(&["From C1", "From C-1", "Off"], 0),
            "Where the keys lie that choose a way of playing and make no sound.";
        VelocityCurve "velocity_curve" "Velocity Curve" ALL, linear(-100.0, 100.0, "%", 0.0),
            "Above 0, soft playing sounds louder, for a heavy keyboard; below 0, softer, for a light one.";
    }
}
