//! The one declaration of every parameter. Hosts store ids, and automation as fractions of each
//! range, so ids, ranges, curves and the order of choices must never change.
//!
//! Each has its variant, id, name and instruments, its [`Spec`] as `declare.rs` builds it, and its help.

use super::Instrument::{self, Shamisen, Soundboard, Waveguide, Yaybahar};
use super::declare::{AT_ONCE, choice, declare, linear, log, menu, percent};
use super::{Articulation, ExciterKind, Settings, Spec};
use crate::designs::{MEANINGS, NAMES};

const ALL: &[Instrument] = Instrument::ALL;
/// The smoothing of what changes the length of a string's grid: it takes longer, as a peg does.
const PEG_S: f32 = 0.02;

fn has_own_exciter(now: &Settings) -> bool {
    now.exciter() == ExciterKind::Own
}

fn is_struck(now: &Settings) -> bool {
    now.exciter() != ExciterKind::Bow
}

/// A keyswitch can take up the yaybahar's bow, with any stroke, at any time.
fn may_bow(now: &Settings) -> bool {
    !is_struck(now) || (has_own_exciter(now) && now.instrument() == Yaybahar)
}

fn may_draw(now: &Settings) -> bool {
    may_bow(now) && (now.instrument() == Yaybahar || now.articulation() != Articulation::Spiccato)
}

fn may_tremolo(now: &Settings) -> bool {
    may_bow(now) && (now.instrument() == Yaybahar || now.articulation() == Articulation::Tremolo)
}

/// A keyboard's action gives the same stroke each time.
fn may_vary(now: &Settings) -> bool {
    may_bow(now) || now.instrument() != Soundboard || now.soundboard().pluck.variation != [0.0; 4]
}

fn has_springs(now: &Settings) -> bool {
    now.instrument() == Yaybahar || now.is_on(Param::SpringSend)
}

fn has_skin(now: &Settings) -> bool {
    has_springs(now) || now.instrument() == Shamisen
}

fn has_neck(now: &Settings) -> bool {
    let is_fretted = now.is_on(Param::Stringing) && is_struck(now);
    now.instrument() == Shamisen
        || (is_fretted && !now.waveguide().strings.open_strings().is_empty())
}

fn has_designs(now: &Settings) -> bool {
    (1..MEANINGS.len()).any(|index| now.offers(Param::Design, index))
}

declare! {
    "Main" {
        Instrument "instrument" "Instrument" ALL, menu!(0;
                "Shamisen": "A Japanese lute with three strings, a skin and a buzz",
                "Yaybahar": "Two bowed strings that sound through long springs and drums",
                "Soundboard": "A string for every key on one plate: pianos, harps and dulcimers",
                "Waveguide": "Strings on a wooden body: guitars, harps and the koto",
            ),
            "The instrument that the keys play.";
        Tension "tension" "Tension" ALL, linear(-12.0, 12.0, "st", 0.0).smoothed(PEG_S),
            "String tension, shown as the change of pitch that it makes.";
        Damping "damping" "Damping" ALL, percent(50.0),
            "How fast the strings lose their energy; 50 % is natural.";
    }
    "Bow" {
        BowForce "bow_force" "Bow Force" ALL, percent(50.0).when(may_bow),
            "From airy, through a clean tone at 50 %, to raucous.";
        BowSpeed "bow_speed" "Bow Speed" ALL, percent(50.0).when(may_bow),
            "How fast the bow moves: quiet and dark to loud and bright.";
        BowPosition "bow_position" "Bow Position" ALL, percent(50.0).when(may_bow),
            "From bright and glassy by the bridge to soft and hollow over the fingerboard.";
        Rosin "rosin" "Rosin" ALL, percent(30.0).when(may_bow),
            "The noise of the hair on the string.";
        BowStroke "bow_stroke" "Bow Stroke" ALL, menu!(0;
                "Sustained": "One long bow, for as long as the key is held",
                "Tremolo": "Quick short strokes, back and forth",
                "Spiccato": "The bow bounces once for each key",
            ).added(1).when(may_bow),
            "One long bow, quick short ones, or a single bounce; keyswitches override it.";
    }
    "Stroke" {
        Exciter "exciter" "Exciter" ALL, menu!(0;
                "Own": "The way in which this instrument is usually played",
                "Bow": "A bow, which sings for as long as the key is held",
                "Plectrum": "A thin, hard pick: bright and quick",
                "Finger": "The pad of a finger: round and soft",
                "Hammer": "A felt hammer, as in a piano",
            ).added(5),
            "What a key plays the string with; Own is the instrument's.";
        Technique "technique" "Technique" &[Shamisen], menu!(0;
                "Tataki": "The usual stroke: down through the string and onto the skin",
                "Sukui": "A softer upstroke that misses the skin",
                "Alternate": "Downstrokes and upstrokes by turns, for fast lines",
                "Hajiki": "A finger of the left hand plucks, like a pull-off",
                "Uchi": "A finger of the left hand taps, like a hammer-on",
                "Suri": "The last note slides to this one",
                "Keshi": "A short stroke that the hand stops at once",
            ).when(has_own_exciter),
            "How a key sounds the string; keyswitches override it.";
        Legato "legato" "Legato" &[Shamisen, Waveguide], menu!(0;
                "Off": "Every key gets a stroke of its own",
                "On": "A key that overlaps the last is tapped, pulled off or slid to",
            ).when(has_neck),
            "Overlapping keys are played by the left hand: hammered on, pulled off or slid to.";
        YaybaharAction "yaybahar_action" "Played By" &[Yaybahar], menu!(0;
                "Bow": "A key bows a string",
                "Pluck": "A key plucks a string: pizzicato",
                "Spring Mallet": "A key strikes a spring: a chirp with no pitch",
                "Drum Mallet": "A key strikes a drum: a thud with no pitch",
            ).when(has_own_exciter),
            "What a key does; keyswitches override it.";
        Overlap "overlap" "Overlap" &[Yaybahar], menu!(0;
                "Auto": "Steps are slurred; chords and leaps take the other string",
                "Slur": "A second key carries on in the same bow, on the same string",
                "Double Stop": "A second key sounds with the first, on the other string",
            ).when(may_bow),
            "What a second key does; Auto slurs steps, and takes chords and leaps on two strings.";
        SoundboardAction "soundboard_action" "Struck By" &[Soundboard], menu!(0;
                "Hammer": "Struck, as on a piano or a dulcimer",
                "Pluck": "Plucked, as on a harp or a harpsichord",
            ).when(has_own_exciter),
            "A felt hammer or a plucking finger.";
        PluckPosition "pluck_position" "Pluck Position" ALL,
            percent(50.0).smoothed(AT_ONCE).when(is_struck),
            "Where the string is plucked or struck, from the bridge to its middle.";
        Hardness "hardness" "Hardness" ALL, percent(50.0).smoothed(AT_ONCE).when(is_struck),
            "The hardness of plectrum, hammer or mallet: mellow to bright.";
        BachiHit "bachi_hit" "Skin Hit" &[Shamisen],
            percent(50.0).smoothed(AT_ONCE).when(has_own_exciter),
            "How hard the bachi lands on the skin after the string.";
        BachiPlace "bachi_place" "Bachi Place" &[Shamisen],
            percent(70.0).smoothed(AT_ONCE).when(has_own_exciter),
            "From maebachi, quiet and clicky by the neck, to ushirobachi, loud in mid-skin.";
        Variation "variation" "Variation" ALL,
            percent(30.0).when(may_vary),
            "How much strokes differ and a bowed note wanders; each render is still the same.";
    }
    "Strings" {
        Sawari "sawari" "Sawari" &[Shamisen], percent(50.0),
            "The buzz of the lowest string on its ridge, from none to rattling.";
        OpenStrings "open_strings" "Open Strings" &[Shamisen], menu!(0;
                "Honchoshi": "The home tuning: on a Root of C, it is C, F and C",
                "Niagari": "The second string a tone higher: C, G and C",
                "Sansagari": "The third string a tone lower: C, F and B flat",
            ),
            "The open strings over the Root: a fourth and an octave, a fifth and an octave, or two fourths.";
        StringMaterial "string_material" "String Material" &[Shamisen], menu!(0;
                "Silk": "The traditional string: soft and warm",
                "Nylon": "A supple plastic, as on a classical guitar",
                "Tetron": "Polyester, the modern stand-in for silk",
                "Steel": "Stiff wire that rings long, as on a banjo",
            ),
            "What the strings are made of, which sets their stiffness and their ring.";
        StringGauge "string_gauge" "String Gauge" &[Shamisen], log(60.0, 160.0, "%", 100.0),
            "The strings' thickness; thick ones drive the skin harder and die sooner.";
        Stringing "stringing" "Stringing" &[Waveguide], menu!(0;
                "Free": "Every note gets a string of its own",
                "Fretted": "A note takes one of the instrument's own strings, and stops what that one had",
            ).added(21).when(is_struck),
            "A string for each note, or the design's own: six on a guitar, four on a bass, one for each key on a harp.";
        Stiffness "stiffness" "Stiffness" &[Soundboard, Waveguide], percent(30.0).smoothed(PEG_S),
            "From pure harmonics to the stretched partials of wire and bells.";
        Unison "unison" "Unison" &[Soundboard], menu!(2;
                "One String": "A pure, still tone, as on a harp",
                "Two Strings": "A pair for each key, which beat gently",
                "Three Strings": "Three for each key, as on a piano",
            ).added(3).when(is_struck),
            "The strings of each key; the bass has fewer, as on a piano.";
        Detune "detune" "Detune" &[Soundboard], linear(0.0, 30.0, "ct", 1.5).added(4).when(is_struck),
            "How far the strings of a unison lie apart: from still, through a living tone, to honky-tonk.";
        DecayLow "decay_low" "Bass Decay" &[Soundboard], log(0.2, 40.0, "s", 7.0).when(is_struck),
            "The time in which a string's own losses take 60 dB off a partial at 100 Hz; the board takes more at first.";
        DecayHigh "decay_high" "Treble Decay" &[Soundboard], log(0.05, 20.0, "s", 1.0).when(is_struck),
            "The same time at 4 kHz; it is never longer than Bass Decay.";
        Release "release" "Release" ALL, log(0.03, 30.0, "s", 0.2),
            "The time in which the hand or damper takes 60 dB off a released string; after the bow, five times as long.";
    }
    "Springs" {
        SpringMix "spring_mix" "Spring Mix" &[Yaybahar], percent(35.0),
            "From the string and bridge alone to the drums alone.";
        SpringSend "spring_send" "Spring Send" &[Shamisen, Soundboard, Waveguide], percent(0.0).added(6),
            "How much of the sound goes through the yaybahar's springs and drums.";
        SpringSize "spring_size" "Spring Size" ALL, log(70.0, 200.0, "%", 100.0).when(has_springs),
            "Larger springs echo more slowly and chirp lower.";
        SpringDecay "spring_decay" "Spring Decay" ALL, log(0.3, 30.0, "s", 4.0).when(has_springs),
            "The time in which the springs' low sound falls by 60 dB.";
    }
    "Skin" {
        SkinTension "skin_tension" "Skin Tension" ALL, percent(50.0).when(has_skin),
            "From slack and deep to tight and bright.";
        SkinDamping "skin_damping" "Skin Damping" ALL, percent(50.0).when(has_skin),
            "From a ringing skin to a dead one.";
        DrumShape "drum_shape" "Drum Shape" ALL, menu!(0;
                "Round": "Frame drums, as on the real yaybahar",
                "Square": "Square skins, which ring at other pitches",
            ).when(has_springs),
            "The shape of the two drums.";
    }
    "Body" {
        Design "design" "Design" ALL, choice(NAMES, MEANINGS, 0).added(12).when(has_designs),
            "Another instrument of the same kind, with strings and a body of its own.";
        Body "body" "Body" &[Waveguide], menu!(0;
                "Classical Guitar": "Nylon strings on a light, warm box",
                "Steel Guitar": "Steel strings on a larger, brighter box",
                "Harp": "Many open strings on a long soundbox",
                "Koto": "A long Japanese zither with a dry twang",
                "Solid Body": "An electric guitar's plank: little resonance, long notes",
            ).added(2).when(|now| now.design().is_none()),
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
        PlateMaterial "plate_material" "Plate Material" &[Soundboard], menu!(0;
                "Wood": "Warm and dry, as in a piano",
                "Steel": "Metallic, and it rings on",
                "Glass": "Clear and bell-like, and it rings on",
            ),
            "Wood is warm and dry; steel and glass ring on.";
        PlateSize "plate_size" "Plate Size" &[Soundboard], log(0.3, 1.5, "m", 0.9),
            "The plate's length; it is 0.8 times as wide.";
        PlateThickness "plate_thickness" "Plate Thickness" &[Soundboard], log(2.0, 12.0, "mm", 4.0),
            "A thick plate has fewer and higher resonances.";
        PlateEdges "plate_edges" "Plate Edges" &[Soundboard], menu!(0;
                "Supported": "The plate rests on its frame, and sounds deeper",
                "Clamped": "The plate is bolted down, and sounds tighter",
            ),
            "Clamped edges raise the plate's low resonances.";
    }
    "Output" {
        ListenPosition "listen_position" "Listen Position" &[Shamisen, Soundboard], percent(50.0),
            "Where along the skin or plate the sound is heard.";
        Width "width" "Width" ALL, linear(0.0, 200.0, "%", 100.0),
            "The stereo image, from mono to wider than natural.";
        Room "room" "Room" ALL, percent(20.0).added(7).in_old_work(0.0),
            "How much of the room is heard: from none, through a close microphone, to the back row.";
        RoomSize "room_size" "Room Size" ALL,
            log(0.3, 6.0, "s", 1.0).added(8).when(|now| now.is_on(Param::Room)),
            "From a booth to a church, shown as the time in which its middle frequencies fall by 60 dB.";
        Output "output" "Output" ALL, linear(-60.0, 12.0, "dB", 0.0),
            "The level of the whole instrument.";
        Quality "quality" "Quality" ALL, menu!(1;
                "Eco": "Fewer resonances, for the least processor time",
                "Standard": "Right for most music",
                "High": "More resonances, for more processor time",
            ).set_up().when(|now| has_springs(now) || now.instrument() != Waveguide),
            "Trades grid and mode counts for processor time, at the same pitch and level.";
        Bypass "bypass" "Bypass" ALL, menu!(0;
                "Off": "The instrument is heard",
                "On": "It is silent, and follows the keys all the same",
            ).added(11).set_up(),
            "The host's bypass: it fades the sound out, while keys and controllers still count.";
    }
    "Player" {
        Phrasing "phrasing" "Phrasing" ALL, percent(60.0).added(17).in_old_work(0.0).when(may_draw),
            "How much the player swells, slurs, changes bow and tapers; the swell gives way to a moving controller.";
        Attack "attack" "Attack" ALL,
            linear(0.0, 4000.0, "ms", 0.0).added(16).in_old_work(30.0).smoothed(AT_ONCE).when(may_draw),
            "The time in which the bow reaches its speed; at 0, a soft key swells in and a hard one bites.";
        TremoloRate "tremolo_rate" "Tremolo Rate" ALL, log(3.0, 24.0, "Hz", 12.2).added(19)
                .when(|now| may_tremolo(now) && !now.is_on(Param::TremoloSync)),
            "The bow's strokes in a second; a low string cannot follow the fastest.";
        TremoloSync "tremolo_sync" "Tremolo Sync" ALL, menu!(0;
                "Off": "The strokes follow Tremolo Rate",
                "1/8": "Two strokes to a beat of the host's tempo",
                "1/8 Triplet": "Three strokes to a beat",
                "1/16": "Four strokes to a beat",
                "1/16 Triplet": "Six strokes to a beat",
                "1/32": "Eight strokes to a beat",
            ).added(20).when(may_tremolo),
            "The length of a tremolo's stroke, as a note at the host's tempo.";
        BendRange "bend_range" "Bend Range" ALL, linear(0.0, 48.0, "st", 2.0).set_up(),
            "How far the pitch wheel bends each way.";
        Vibrato "vibrato" "Vibrato" ALL, percent(0.0).added(14),
            "The player's own vibrato: 100 % is 100 cents from peak to peak. The mod wheel adds to it.";
        VibratoDelay "vibrato_delay" "Vibrato Delay" ALL,
            linear(0.0, 2000.0, "ms", 350.0).added(15).when(|now| now.is_on(Param::Vibrato)),
            "The time in which a note's vibrato grows.";
        VibratoRate "vibrato_rate" "Vibrato Rate" ALL, log(1.0, 12.0, "Hz", 5.5),
            "The speed of the player's vibrato, and of the mod wheel's.";
        Glide "glide" "Glide" ALL, linear(0.0, 2000.0, "ms", 0.0).smoothed(AT_ONCE),
            "The time in which each note slides from the one before.";
        GlideMode "glide_mode" "Glide Mode" ALL, menu!(0;
                "Always": "Every note slides from the one before",
                "Overlap": "Only from a key that is still down, and faster for a harder key",
            ).added(18).when(|now| now.is_on(Param::Glide)),
            "When Glide slides.";
        Strum "strum" "Strum" ALL, linear(0.0, 200.0, "ms", 0.0).added(23).smoothed(AT_ONCE),
            "The time from a chord's first string to its last, down and up in turn; notes come 20 ms late.";
        Take "take" "Take" ALL, linear(1.0, 99.0, "", 1.0).whole().added(24).set_up()
                .when(|now| may_vary(now) || now.is_on(Param::Vibrato)),
            "The seed of all that varies: give two tracks different takes, and they double each other.";
    }
    "Playing" {
        ReferencePitch "reference_pitch" "Reference Pitch" ALL,
            linear(380.0, 500.0, "Hz", 440.0).set_up(),
            "The pitch of A4; it moves every note of any scale alike.";
        Root "root" "Root" ALL, menu!(3;
                "A": "Ippon, the lowest",
                "A♯": "Nihon",
                "B": "Sanbon",
                "C": "Yonhon",
                "C♯": "Gohon",
                "D": "Roppon",
                "D♯": "Nanahon",
                "E": "Happon",
                "F": "Kyuhon",
                "F♯": "Juppon",
                "G": "Juippon",
                "G♯": "Junihon, the highest",
            ).added(13).set_up(),
            "The shamisen's lowest open string, and the tonic of the built-in scales; keys keep their pitch.";
        Mpe "mpe" "MPE" ALL, menu!(0;
                "Off": "For an ordinary keyboard",
                "On": "For a controller that bends and presses each note by itself",
            ).set_up(),
            "Channel 1 leads, and channels 2 to 16 carry one note each.";
        Keyswitches "keyswitches" "Keyswitches" &[Shamisen, Yaybahar], menu!(0;
                "From C1": "The keys from C1 up choose a way of playing",
                "From C-1": "They lie two octaves lower, out of the way of bass notes",
                "Off": "Every key plays a note",
            ).added(9).set_up(),
            "Where the keys lie that choose a way of playing and make no sound.";
        VelocityCurve "velocity_curve" "Velocity Curve" ALL,
            linear(-100.0, 100.0, "%", 0.0).added(10).set_up().smoothed(AT_ONCE),
            "Above 0, soft playing sounds louder, for a heavy keyboard; below 0, softer, for a light one.";
    }
    "MIDI" {
        BendMode "bend_mode" "Bend Mode" ALL, menu!(0;
                "All Strings": "The wheel bends all that rings",
                "Held Notes": "It bends the keys that are down",
                "Newest Note": "It bends the last note alone, as a hand presses one string",
            ).added(22),
            "What the pitch wheel moves; a note that it lets go keeps its pitch.";
        MpeBendRange "mpe_bend_range" "MPE Bend Range" ALL,
            linear(0.0, 96.0, "st", 48.0).added(25).set_up(),
            "How far each note of an MPE controller bends, unless the controller sends its own range.";
        ChannelStrings "channel_strings" "String per Channel" ALL, menu!(0;
                "Off": "For a keyboard",
                "On": "For a MIDI guitar, which sends each string on a channel of its own",
            ).added(26).set_up(),
            "Each channel is one string, and slurs and glides stay within it.";
        Breath "breath" "Breath" ALL, menu!(0;
                "Scales Velocity": "CC2 turns every note down from its velocity",
                "Replaces Velocity": "CC2 alone drives a bow, and velocity alone a stroke",
            ).added(27).set_up(),
            "What CC2 does; Replaces Velocity suits wind controllers and notation programs.";
        ProgramChange "program_change" "Program Change" ALL, menu!(0;
                "Off": "Program messages are ignored",
                "On": "They choose from the set list, or else from the factory presets",
            ).added(28).set_up(),
            "Whether bank and program messages choose presets.";
        MtsEsp "mts_esp" "MTS-ESP" ALL, menu!(1;
                "Off": "Tautline keeps its own tuning",
                "On": "While an MTS-ESP master runs, its tuning holds",
            ).added(29).set_up().in_old_work(0.0),
            "Whether the plugin follows an MTS-ESP tuning master, on ringing notes too.";
        KeyswitchMode "keyswitch_mode" "Keyswitch Mode" &[Shamisen, Yaybahar], menu!(0;
                "Latch": "A keyswitch holds until the next",
                "While Held": "It acts only while its key is down",
            ).added(30).set_up(),
            "How long a keyswitch acts.";
        KeyswitchShift "keyswitch_shift" "Keyswitch Shift" &[Shamisen, Yaybahar],
            linear(0.0, 96.0, "st", 0.0).whole().added(31).set_up(),
            "Moves the keyswitches up, for a short keyboard: 12 puts them on its lowest keys, from C2.";
    }
}
