//! What each entry of a choice means, in plain words.

use dsp_core::Param;

/// One line for each entry of `param`, in their order. There are none if it is no choice.
pub fn meanings(param: Param) -> &'static [&'static str] {
    match param {
        Param::Instrument => &[
            "A Japanese lute with three strings, a skin and a buzz",
            "Two bowed strings that sound through long springs and drums",
            "A string for every key on one plate: pianos, harps and dulcimers",
            "Strings on a wooden body: guitars, harps and the koto",
        ],
        Param::BowStroke => &[
            "One long bow, for as long as the key is held",
            "Quick short strokes, back and forth",
            "The bow bounces once for each key",
        ],
        Param::Exciter => &[
            "The way in which this instrument is usually played",
            "A bow, which sings for as long as the key is held",
            "A thin, hard pick: bright and quick",
            "The pad of a finger: round and soft",
            "A felt hammer, as in a piano",
        ],
        Param::Technique => &[
            "The usual stroke: down through the string and onto the skin",
            "A softer upstroke that misses the skin",
            "Downstrokes and upstrokes by turns, for fast lines",
            "A finger of the left hand plucks, like a pull-off",
            "A finger of the left hand taps, like a hammer-on",
            "The last note slides to this one",
            "A short stroke that the hand stops at once",
        ],
        Param::Legato => &[
            "Every key gets a stroke of its own",
            "A key that overlaps the last is tapped, pulled off or slid to",
        ],
        Param::YaybaharAction => &[
            "A key bows a string",
            "A key plucks a string: pizzicato",
            "A key strikes a spring: a chirp with no pitch",
            "A key strikes a drum: a thud with no pitch",
        ],
        Param::Overlap => &[
            "Steps are slurred; chords and leaps take the other string",
            "A second key carries on in the same bow, on the same string",
            "A second key sounds with the first, on the other string",
        ],
        Param::SoundboardAction => &[
            "Struck, as on a piano or a dulcimer",
            "Plucked, as on a harp or a harpsichord",
        ],
        Param::OpenStrings => &[
            "The home tuning: C, F and C",
            "The second string raised: C, G and C",
            "The third string lowered: C, F and B flat",
        ],
        Param::StringMaterial => &[
            "The traditional string: soft and warm",
            "A supple plastic, as on a classical guitar",
            "Polyester, the modern stand-in for silk",
            "Stiff wire that rings long, as on a banjo",
        ],
        Param::Unison => &[
            "A pure, still tone, as on a harp",
            "A pair for each key, which beat gently",
            "Three for each key, as on a piano",
        ],
        Param::DrumShape => &[
            "Frame drums, as on the real yaybahar",
            "Square skins, which ring at other pitches",
        ],
        Param::Body => &[
            "Nylon strings on a light, warm box",
            "Steel strings on a larger, brighter box",
            "Many open strings on a long soundbox",
            "A long Japanese zither with a dry twang",
            "An electric guitar's plank: little resonance, long notes",
        ],
        Param::PlateMaterial => &[
            "Warm and dry, as in a piano",
            "Metallic, and it rings on",
            "Clear and bell-like, and it rings on",
        ],
        Param::PlateEdges => &[
            "The plate rests on its frame, and sounds deeper",
            "The plate is bolted down, and sounds tighter",
        ],
        Param::Quality => &[
            "Fewer resonances, for the least processor time",
            "Right for most music",
            "More resonances, for more processor time",
        ],
        Param::Bypass => &[
            "The instrument is heard",
            "It is silent, and follows the keys all the same",
        ],
        Param::Mpe => &[
            "For an ordinary keyboard",
            "For a controller that bends and presses each note by itself",
        ],
        Param::Keyswitches => &[
            "The keys from C1 up choose a way of playing",
            "They lie two octaves lower, out of the way of bass notes",
            "Every key plays a note",
        ],
        _ => &[],
    }
}

/// What the keyswitch of this name does.
pub fn keyswitch_meaning(name: &str) -> Option<&'static str> {
    let switched = [Param::Technique, Param::YaybaharAction, Param::BowStroke];
    switched.into_iter().find_map(|param| {
        let place = super::choices(param)?.iter().position(|&own| own == name)?;
        meanings(param).get(place).copied()
    })
}
