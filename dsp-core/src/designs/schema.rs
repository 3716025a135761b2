//! The fields of a design's table, in SI units. Pitches are in semitones, with 69 at 440 Hz.
//!
//! A list "along" a knob has values at even steps of that knob, with equal ratios between them.

macro_rules! tables {
    ($($table:item)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, bytemuck::Zeroable, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        $table
    )*};
}

/// A value for each C from C0 to C8, with equal ratios between them.
pub type ByKey = [f32; 9];

tables! {
    /// How the instrument's own plectrum or finger sounds a string.
    pub struct Pluck {
        /// The force at which the hardest stroke lets the string go, and its factors along Pluck Position.
        pub force_n: ByKey,
        pub place_forces: [f32; 3],
        /// From the bridge, as a share of an open string, along Pluck Position.
        pub place: [f32; 3],
        /// From meeting the string to letting it go.
        pub draw_s: f32,
        /// The time in which the string slips off in the hardest stroke at middle C, along Hardness.
        pub slip_s: [f32; 3],
        /// Its factor in the softest stroke, and the power of the frequency by which it changes.
        pub soft_slip: f32,
        pub slip_slope: f32,
        /// The share of the force that goes ever faster, as the string rolls over the edge. It leaves more treble.
        #[serde(default)]
        pub snap: f32,
        /// A faster slip would alias, and a slower one would leave no note.
        pub shortest_slip_s: f32,
        pub longest_slip_periods: f32,
        /// The powers of a stopped string's shortening by which the place and the slip grow.
        pub place_growth: f32,
        pub slip_growth: f32,
        /// Along Hardness: the share of the force in the click of the edge, the share by which it
        /// wavers as the string scrapes along that, and the width of the tip.
        pub click: [f32; 3],
        pub roughness: [f32; 3],
        pub width_m: [f32; 3],
        /// How it stills a string that rings. At 1 it matches the string on both sides, which does so soonest.
        pub grip: f32,
        /// From the string's first plane.
        pub angle: f32,
        /// How far the strength, the slip and the place stray at full Variation, as shares; and the angle.
        pub variation: [f32; 4],
        /// What the Exciter menu puts in its place.
        pub plectrum: Manner,
        pub finger: Manner,
        pub hammer: Manner,
    }

    /// Another way to sound the string, as factors on a [`Pluck`]. A table names only those that are not 1.
    #[serde(default)]
    pub struct Manner {
        /// A negative one comes from the other side. A hammer is as loud as a sharp pluck with this force.
        pub force: f32,
        pub force_by_key: ByKey,
        pub draw: f32,
        pub slip: f32,
        pub longest_slip: f32,
        pub click: f32,
        pub grip: f32,
        /// The part of the pluck's range of Hardness that the knob then spans.
        pub hardness: [f32; 2],
        pub is_hammer: bool,
    }

    pub struct Bow {
        /// The bow goes at the speed at which it pushes the bridge as hard as a string of this many
        /// kg/s would at the usual one. So a bowed note is as loud as the instrument's others.
        pub impedance: ByKey,
        /// From this pitch up the instrument's own string is too coarse for a bow, and a modal one stands in.
        pub stand_in_from: f32,
        /// Times the square of a frequency, the decay rate that the hair and the finger add to a stand-in.
        /// It rounds the corner, which these bodies would pass on in full.
        pub treble_decay_s: f32,
    }

    /// How a player bows one instrument. A table names only what is not usual.
    #[serde(default)]
    pub struct Habit {
        /// The share of Bow Position by which the bow nears the bridge from the softest note to the hardest.
        pub leaning_in: f32,
        /// Factors on the bow's distance from the bridge, on its force, on the noise of its hair, and
        /// on the time in which a soft note rises.
        pub place: f32,
        pub firmness: f32,
        pub rosin: f32,
        pub slowness: f32,
        /// The noise that a new note has besides until the hair has settled, as a factor on the usual.
        pub scratch: f32,
    }

    pub struct Shamisen {
        /// Full scale for each newton of the skin's acceleration times its mass.
        pub level: f32,
        /// The frame's sound for each newton under the bridge, beside that.
        pub frame_level: f32,
        /// Under this frequency the air flows around so small a frame, and less of it is heard.
        pub frame_dipole_hz: f32,
        /// The body's usual answer to a newton, in metres of skin. A bow evens the keys toward it.
        pub usual_heard_m: f32,
        pub strings: NeckStrings,
        pub skin: Skin,
        /// The wooden frame, the neck, and the modes of the skin that are too fine for its grid.
        pub frame: Body,
        pub koma: Koma,
        pub hit: SkinHit,
        pub finger: Finger,
        pub ridge: Ridge,
        /// The upstroke, and the left hand's pluck.
        pub sukui: Manner,
        pub hajiki: Manner,
        pub pluck: Pluck,
        pub bow: Bow,
        pub habit: Habit,
    }

    /// The shamisen's three, at the standard gauge.
    pub struct NeckStrings {
        /// The entry of the String Material menu that they are made of.
        pub material: usize,
        /// From the bridge to the nut.
        pub length_m: f32,
        /// Lowest first.
        pub tensions_n: [f32; 3],
        /// B of an open string, and its factor on the lowest, which is much the thickest.
        pub inharmonicity: f32,
        pub low_stiffness: f32,
        /// An open string's own decay rate at 100 Hz, and what it has besides at 4 kHz.
        pub decay_per_s: [f32; 2],
        /// A sudden stretch raises its tension by this many times more than a lasting one, until
        /// its twist and its knots have given way, which they do with this time constant.
        pub sudden_stretch: f32,
        pub creep_s: f32,
        /// What the hand adds to a string that is not played, or its partials would outlast a high note and pull its pitch.
        pub resting_per_s: f32,
        /// The share by which a string is longer in its second plane, as it rolls in its notches.
        pub rolling: f32,
    }

    /// The sawari's, under the lowest string.
    pub struct Ridge {
        /// From the nut in cells of the string's grid, which are 4.6 mm: what the full knob adds to the nearest place.
        pub further_cells: f32,
        /// Its stiffness at the full knob, relative to that of the string between it and the nut.
        pub hardness: f32,
    }

    /// The one that stops a string on the neck.
    pub struct Finger {
        /// What it takes off a wave at each return, in nepers: at 100 Hz, and besides at 4 kHz.
        pub loss: [f32; 2],
        pub mass_kg: f32,
        /// The stiffness of its pad.
        pub pad_n_m: f32,
        /// In the hardest tap, in m/s. Any string then sounds as loud as one of so many kg/s would.
        pub tap_speed: f32,
        pub impedance: f32,
        /// The string's height over the neck, and the part of that in which the pad slows it, along Hardness.
        pub action_m: f32,
        pub cushion_m: [f32; 3],
        /// The length of a turn of the string's twist, and its steepest slope under the fingertip.
        pub twist_m: f32,
        pub twist_slope: f32,
    }

    /// Both skins, and the box between them.
    pub struct Skin {
        /// Across the strings, along them, and from skin to skin.
        pub size_m: [f32; 3],
        /// In kg/m², with the air that it carries.
        pub density: f32,
        /// Of its waves, in m/s; its κ and σ1, in m²/s; and its σ0.
        pub speed: f32,
        pub kappa: f32,
        pub friction: f32,
        pub drag_per_s: f32,
        /// The pascals outside for each m/s of its mean velocity, which is a part of ρc.
        pub radiation: f32,
        /// It has no baffle, so below this the air flows around it and less is radiated.
        pub dipole_hz: f32,
        /// The back skin's speed beside the front's, its σ0, and the share of its sound that is heard.
        pub back_slackness: f32,
        pub back_drag_per_s: f32,
        pub back_heard: f32,
    }

    /// The shamisen's bridge.
    pub struct Koma {
        pub length_m: f32,
        /// The strings' height above the skin, by which a swing along the skin rocks it.
        pub height_m: f32,
        /// κ in m²/s, and its bending loss as a time.
        pub kappa: f32,
        pub viscosity_s: f32,
        /// Its distance from the tail, and each foot's from the middle line, as shares of the skin.
        pub place: f32,
        pub foot_offset: f32,
        /// The angle between the skin's normal and a string's first plane, which the notches set.
        pub tilt: f32,
        /// The share of its motion that reaches the strings.
        pub lever: f32,
    }

    /// The bachi's hardest blow on the skin, at the middle of Skin Hit and the default Bachi Place.
    pub struct SkinHit {
        /// In N·s.
        pub impulse: f32,
        pub length_s: f32,
        /// The time by which it follows the string's release.
        pub lag_s: f32,
        /// It bounces: first after this time, and then ever sooner and more softly, by this factor.
        pub flight_s: f32,
        pub restitution: f32,
        /// Its narrow corner excites fine modes that the bridge's broad feet hardly do: by this factor more.
        pub fine_modes: f32,
        /// It stays on the skin for this long, and at first resists it with so many kg/s.
        pub stay_s: f32,
        pub grip_kg_s: f32,
    }

    pub struct Yaybahar {
        /// Full scale for each m/s of the bridge's signal, heard directly and through the drums.
        pub level: f32,
        pub drum_level: f32,
        /// The open strings, their impedances in kg/s, and their B.
        pub open_keys: [f32; 2],
        pub impedances: [f32; 2],
        pub inharmonicity: f32,
        /// 1/Q of a stopped string, and times the square of a frequency, the decay rate that it has besides.
        pub friction: f32,
        pub treble_decay_s: f32,
        /// The share of that 1/Q which is left with no bow on the string.
        pub free_friction: f32,
        pub bridge: BowedBridge,
        pub body: Body,
        #[serde(default)]
        pub habit: Habit,
        /// Its forces are for a string of 1 kg/s, so that it sets both strings moving alike.
        pub pluck: Pluck,
    }

    /// The yaybahar's. Its top rocks on its waist, and far higher it bounces on its legs.
    pub struct BowedBridge {
        pub rocking_hz: f32,
        pub rocking_q: f32,
        pub bouncing_hz: f32,
        pub bouncing_q: f32,
        /// The share of the force that the bouncing carries.
        pub bouncing_share: f32,
        /// Below this frequency the body moves as a whole, and passes on less and less of the force.
        pub mounting_hz: f32,
        /// At the body's strongest low mode, in m/s per N, for a string of 0.5 kg/s.
        pub admittance: f32,
    }

    /// Its lists of keys run at even steps from A0 to C8.
    pub struct Soundboard {
        /// Full scale for each newton on the bridge.
        pub level: f32,
        pub lengths_m: [f32; 7],
        pub tensions_n: [f32; 4],
        /// From C to B, whether the compass has a string for that note, which answers the others.
        pub answering: [bool; 12],
        pub scale: Scale,
        pub board: Board,
        /// The rim, the lid, and the modes of the board that are too fine for its grid.
        pub case: Body,
        pub pins: Pins,
        pub lengthwise: Lengthwise,
        pub hammers: Hammers,
        pub pluck: Pluck,
        pub knock: Knock,
        pub release: Release,
        pub bow: Bow,
    }

    /// How strings differ from key to key.
    pub struct Scale {
        /// The lowest and the highest key of every list "along the compass". Beyond them its ends hold.
        pub compass: [f32; 2],
        /// Along the compass, factors on what the knobs ask: B, the decay rate in the bass, and what the treble has besides.
        pub stiffness: [f32; 3],
        pub bass_decay: [f32; 3],
        pub treble_decay: [f32; 3],
        /// The factor on every stroke, by which a player evens the registers.
        pub strength: ByKey,
    }

    /// The soundboard's plate.
    pub struct Board {
        /// What is heard, beside the design's level: at the microphones, straight from the bridge, and of the case.
        pub far: f32,
        pub near: f32,
        pub case: f32,
        /// Factors on what the knobs make of the plate: on the share of its motion that the strings feel,
        /// and on the frequencies under which it radiates poorly, to the microphones and from near the bridge.
        pub yielding: f32,
        pub far_corner: f32,
        pub near_corner: f32,
        /// Below this the sound of its underside cancels all that it radiates.
        pub lowest_hz: f32,
        /// The Plate Size at which the case has the modes of its table.
        pub size_m: f32,
    }

    /// The bridge under each string's own pin, as far as the plate's grid does not have it.
    pub struct Pins {
        /// The mean real part of its admittance at 1 kHz along the compass, in m/s per N.
        pub admittance: [f32; 3],
        /// The share of a wave along the bridge that comes back. The more, the sharper its resonances.
        pub echo: f32,
    }

    /// A string's motion along itself.
    pub struct Lengthwise {
        /// Of its waves along the compass, in m/s. A winding slows them.
        pub speeds: [f32; 3],
        pub q: f32,
        /// The share of that force which the bridge turns onto the board. At 0 it is not worked out.
        pub share: f32,
    }

    /// A piano's.
    pub struct Hammers {
        pub mass_kg: [f32; 5],
        /// The felt's K in N/m³, in the hardest blow.
        pub felt: [f32; 3],
        /// The power of its squeeze by which the felt's force grows from a soft blow to a hard one.
        pub exponent: f32,
        /// In the hardest blow, in m/s.
        pub speed: f32,
        /// Factors on the place of any stroke. At the top, a hammer further from the end would stay for several periods.
        pub place_factors: [f32; 6],
    }

    /// The blow on the body that comes with a stroke: a key on its bed, or the hand that follows through.
    pub struct Knock {
        /// In the hardest stroke, in N·s along the compass, and the power of the stroke's strength by which it grows.
        pub impulse: [f32; 3],
        pub growth: f32,
        /// Along Hardness.
        pub length_s: [f32; 3],
        /// From the note's start.
        pub lag_s: f32,
        /// It reaches the dense modes this many times more than a force on the bridge does.
        pub fine_modes: f32,
    }

    /// What the mechanism does as a note ends.
    pub struct Release {
        /// Its force is that on a fresh, loud string.
        pub damper: Touch,
        /// A harpsichord's quill, which brushes the string as its key comes up.
        #[serde(default)]
        pub jack: Touch,
        /// The key or the jack then lands, with this share of the knock's impulse and after this time.
        pub fall: f32,
        pub fall_s: f32,
    }

    /// A brief force on a string. One of 0 N is none.
    #[derive(Default)]
    pub struct Touch {
        pub force_n: f32,
        /// The times in which it comes and goes.
        pub rise_s: f32,
        pub fall_s: f32,
        /// As in a [`Pluck`].
        pub roughness: f32,
        pub grip: f32,
    }

    pub struct Waveguide {
        /// Full scale for each newton on the bridge.
        pub level: f32,
        pub radiation: Radiation,
        pub strings: StringSet,
        pub scale: Scale,
        /// The modes that move the bridge, and the dense ones that only radiate.
        pub body: Body,
        pub ring: Body,
        pub pluck: Pluck,
        pub knock: Knock,
        pub release: Release,
        pub hand: Hand,
        pub bow: Bow,
    }

    /// What is heard of the waveguide besides its body's modes, beside its level.
    pub struct Radiation {
        /// Near its driving point a plate radiates the force itself, which is the smooth part of the sound.
        pub near: f32,
        pub ring: f32,
        /// Below this the air flows around the plate, and less of both is heard.
        pub dipole_hz: f32,
        /// Below this the air in the hole cancels all that the box radiates.
        pub lowest_hz: f32,
        /// The pickup, which hears both waves normal to the face.
        pub pickup: f32,
        /// The power of a stopped string's shortening by which the pickup's share of it grows. At 1 it stays in one place.
        pub pickup_growth: f32,
        /// The resonance of its coil with the cable.
        pub coil_hz: f32,
        pub coil_q: f32,
    }

    /// What fingers do to a string that rings, in the hardest stroke.
    pub struct Hand {
        /// One lands on it before it plucks it again.
        pub landing: Touch,
        pub hammer_on: Touch,
        pub pull_off: Touch,
        /// The most by which their pressure moves a note's pitch at full Variation, in semitones.
        pub stray_st: f32,
    }

    pub struct StringSet {
        /// Its lowest and its highest open string, with their tensions and lengths. A key beyond is played on one of them.
        pub open_keys: [f32; 2],
        pub tensions_n: [f32; 2],
        pub lengths_m: [f32; 2],
        /// The open strings on its neck, lowest first; a zero is none. With no neck, each key has a string.
        pub neck: [f32; 6],
        /// The share by which a string is longer for a swing along the face, as it rolls on its saddle.
        pub rolling: f32,
        /// The angle between the face's normal and the plane in which it is shortest.
        pub tilt: f32,
        /// The strings that lie idle on the bridge; a zero is none. Two at one pitch are a string's two planes.
        pub idle: [f32; 16],
        /// The decay rate that the resting hand adds to those.
        pub idle_per_s: f32,
    }

    /// A wooden body: the low modes by which it is known, and many above them that are drawn by seed.
    pub struct Body {
        #[serde(default)]
        pub signature: [Mode; 6],
        /// Where the many begin, and their spacing there. It grows toward the top, where fewer stand for many.
        pub from_hz: f32,
        pub spacing_hz: f32,
        pub top_hz: f32,
        pub q: f32,
        /// What the player's hold adds to their decay rates.
        pub held_per_s: f32,
        /// Below this the modes of the whole move together, and ever less of the many is heard.
        pub smooth_hz: f32,
        /// The share of each one's power that both microphones have in common.
        pub common: f32,
        /// The mean real part of the admittance that they give at 1 kHz, in m/s per N. At 0 they do not act back.
        pub admittance: f32,
        /// Its factor an octave higher.
        #[serde(default = "one")]
        pub admittance_rise: f32,
        /// As in a [`Mode`], and the root mean square of their sum in the sound.
        pub rocking: f32,
        pub level: f32,
        /// Factors on that level, in octaves from 125 Hz to 16 kHz.
        #[serde(default = "flat")]
        pub envelope: [f32; 8],
        pub seed: u64,
    }

    /// One at 0 Hz is none.
    #[derive(Default)]
    pub struct Mode {
        pub hz: f32,
        pub q: f32,
        /// As the bridge meets it, normal to the face. It is left out where the mode does not act back.
        #[serde(default)]
        pub mass_kg: f32,
        /// How far it moves the bridge along the face, beside that.
        #[serde(default)]
        pub rocking: f32,
        /// The height of its peak in the sound, beside the smooth part.
        pub peak: f32,
    }
}

fn one() -> f32 {
    1.0
}

fn flat() -> [f32; 8] {
    [1.0; 8]
}

impl Default for Habit {
    fn default() -> Self {
        Self {
            leaning_in: 0.0,
            place: 1.0,
            firmness: 1.0,
            rosin: 1.0,
            slowness: 1.0,
            scratch: 0.0,
        }
    }
}

impl Default for Manner {
    fn default() -> Self {
        Self {
            force: 1.0,
            force_by_key: [1.0; 9],
            draw: 1.0,
            slip: 1.0,
            longest_slip: 1.0,
            click: 1.0,
            grip: 1.0,
            hardness: [0.0, 1.0],
            is_hammer: false,
        }
    }
}
