//! The five bodies, and the strings that belong to each.
//!
//! The lengths, tensions, tunings and signature frequencies are typical of each kind of instrument.
//! The rest is voicing, beside recordings as `docs/waveguide.md` tells.

use crate::math::LANES;

pub(super) const SIGNATURE_MODES: usize = 6;

/// One of the low modes by which a body is known.
#[derive(Clone, Copy)]
pub(super) struct Signature {
    pub hz: f32,
    pub q: f32,
    /// As the bridge meets it, normal to the face.
    pub mass_kg: f32,
    /// How far it moves the bridge along the face, beside that.
    pub rocking: f32,
    /// The height of its peak in the sound, beside the smooth part.
    pub peak: f32,
}

/// The many modes above those, which are drawn by seed.
#[derive(Clone, Copy)]
pub(super) struct Dense {
    pub from_hz: f32,
    /// Their spacing there. It grows toward the top, where fewer stand for many.
    pub spacing_hz: f32,
    pub q: f32,
    /// The mean real part of the admittance that they give, in m/s per N.
    pub admittance: f32,
    /// As in a [`Signature`], and the root mean square of their sum in the sound.
    pub rocking: f32,
    pub level: f32,
    /// Of the bodies that were drawn, one with even keys.
    pub seed: u64,
}

/// What a body is strung with.
#[derive(Clone, Copy, bytemuck::Zeroable)]
pub(super) struct StringSet {
    /// The keys of its lowest and its highest open string. A key beyond is played on one of them.
    pub open_keys: [f32; 2],
    /// The tensions and the lengths of those two.
    pub tensions_n: [f32; 2],
    pub lengths_m: [f32; 2],
    /// The share by which a string is longer for a swing along the face, as it rolls on its saddle.
    pub rolling: f32,
    /// The angle between the face's normal and the plane in which it is shortest.
    pub tilt: f32,
    /// Factors on the decay rate of the bass, and on what the treble has besides.
    pub bass_decay: f32,
    pub treble_decay: f32,
    /// The decay rate that the hand adds to the idle strings.
    pub idle_per_s: f32,
}

#[derive(Clone, Copy)]
pub(super) struct BodyDesign {
    pub signature: [Signature; SIGNATURE_MODES],
    pub dense: Dense,
    /// Full scale for each newton on the bridge, which keeps the bodies equally loud.
    pub level: f32,
    pub strings: StringSet,
    /// The pitches of the strings that lie idle on the bridge. A zero is none.
    pub idle: [f32; LANES],
}

const fn mode(hz: f32, q: f32, mass_kg: f32, rocking: f32, peak: f32) -> Signature {
    Signature {
        hz,
        q,
        mass_kg,
        rocking,
        peak,
    }
}

/// The six open strings, each in both planes.
const GUITAR_STRINGS: [f32; LANES] = [
    40.0, 40.02, 45.0, 45.02, 50.0, 50.02, 55.0, 55.02, 59.0, 59.02, 64.0, 64.02, 0.0, 0.0, 0.0,
    0.0,
];

/// The air in the box, the top with and against the back, and the top's dipoles and tripole.
const CLASSICAL_GUITAR: BodyDesign = BodyDesign {
    signature: [
        mode(101.0, 22.0, 1.3, 0.1, 1.2),
        mode(203.0, 22.0, 0.3, -0.15, 1.5),
        mode(254.0, 34.0, 1.2, 0.5, -0.7),
        mode(284.0, 40.0, 1.8, -1.2, 0.4),
        mode(405.0, 34.0, 0.5, 0.3, 1.1),
        mode(538.0, 40.0, 0.5, -0.6, -0.8),
    ],
    dense: Dense {
        from_hz: 450.0,
        spacing_hz: 42.0,
        q: 50.0,
        admittance: 0.02,
        rocking: 0.5,
        level: 0.75,
        seed: 1,
    },
    level: 0.29,
    strings: StringSet {
        tensions_n: [72.0, 68.0],
        open_keys: [40.0, 64.0],
        lengths_m: [0.65, 0.65],
        rolling: 0.0011,
        tilt: 0.26,
        bass_decay: 0.7,
        treble_decay: 1.3,
        idle_per_s: 1.5,
    },
    idle: GUITAR_STRINGS,
};

/// The same modes in a larger box, whose top is braced for twice the tension.
const STEEL_GUITAR: BodyDesign = BodyDesign {
    signature: [
        mode(95.0, 24.0, 2.2, 0.1, 1.2),
        mode(180.0, 24.0, 0.6, -0.15, 1.3),
        mode(227.0, 36.0, 2.0, 0.4, -0.6),
        mode(320.0, 42.0, 2.4, -1.2, 0.4),
        mode(361.0, 36.0, 0.9, 0.3, 0.9),
        mode(480.0, 42.0, 1.0, -0.6, -0.7),
    ],
    dense: Dense {
        from_hz: 420.0,
        spacing_hz: 38.0,
        q: 60.0,
        admittance: 0.012,
        rocking: 0.5,
        level: 0.75,
        seed: 13,
    },
    level: 0.275,
    strings: StringSet {
        tensions_n: [125.0, 100.0],
        open_keys: [40.0, 64.0],
        lengths_m: [0.645, 0.645],
        rolling: 0.0008,
        tilt: 0.26,
        bass_decay: 0.6,
        treble_decay: 0.45,
        idle_per_s: 4.0,
    },
    idle: GUITAR_STRINGS,
};

/// A long, tapering board over a box with holes in its back. No hand rests on its strings.
const HARP: BodyDesign = BodyDesign {
    signature: [
        mode(152.0, 22.0, 1.8, 0.2, 1.2),
        mode(179.0, 24.0, 2.0, -0.2, 1.2),
        mode(240.0, 28.0, 1.8, 0.4, -0.9),
        mode(303.0, 30.0, 1.8, -0.5, 0.9),
        mode(381.0, 32.0, 1.5, 0.4, -0.8),
        mode(453.0, 34.0, 1.5, -0.5, 0.8),
    ],
    dense: Dense {
        from_hz: 480.0,
        spacing_hz: 50.0,
        q: 45.0,
        admittance: 0.014,
        rocking: 0.6,
        level: 1.4,
        seed: 9,
    },
    level: 0.27,
    strings: StringSet {
        tensions_n: [200.0, 40.0],
        open_keys: [36.0, 93.0],
        lengths_m: [1.25, 0.1],
        rolling: 0.0012,
        tilt: 0.42,
        bass_decay: 1.3,
        treble_decay: 0.3,
        idle_per_s: 1.5,
    },
    idle: [
        43.0, 47.0, 50.0, 53.0, 57.0, 60.0, 62.0, 64.0, 65.0, 67.0, 69.0, 71.0, 74.0, 77.0, 79.0,
        84.0,
    ],
};

/// An arched plank of paulownia, hollow beneath. Its idle strings are the lengths behind the
/// movable bridges, which are in no tuning.
const KOTO: BodyDesign = BodyDesign {
    signature: [
        mode(86.0, 30.0, 2.5, 0.2, 0.5),
        mode(102.0, 26.0, 2.0, -0.3, 0.6),
        mode(190.0, 30.0, 1.2, 0.6, -0.8),
        mode(269.0, 32.0, 1.0, -0.8, 0.9),
        mode(338.0, 34.0, 0.9, 0.7, -0.9),
        mode(428.0, 36.0, 0.8, -0.8, 0.9),
    ],
    dense: Dense {
        from_hz: 400.0,
        spacing_hz: 34.0,
        q: 60.0,
        admittance: 0.007,
        rocking: 0.9,
        level: 0.9,
        seed: 6,
    },
    level: 0.26,
    strings: StringSet {
        tensions_n: [160.0, 100.0],
        open_keys: [55.0, 81.0],
        lengths_m: [1.15, 0.3],
        rolling: 0.00068,
        tilt: 0.4,
        bass_decay: 0.7,
        treble_decay: 0.6,
        idle_per_s: 1.0,
    },
    idle: [
        76.6, 73.3, 70.5, 66.7, 64.4, 61.6, 59.3, 57.5, 55.7, 54.4, 53.3, 52.4, 51.6, 0.0, 0.0, 0.0,
    ],
};

/// A slab and a long neck, whose bending and twisting make an electric bass's dead spots.
const SOLID_BODY: BodyDesign = BodyDesign {
    signature: [
        mode(47.0, 30.0, 60.0, 0.2, 0.2),
        mode(127.0, 35.0, 14.0, -0.3, 0.4),
        mode(169.0, 40.0, 30.0, 1.2, -0.2),
        mode(286.0, 40.0, 8.0, 0.3, 0.4),
        mode(371.0, 45.0, 12.0, -1.0, -0.3),
        mode(492.0, 45.0, 6.0, 0.4, 0.4),
    ],
    dense: Dense {
        from_hz: 540.0,
        spacing_hz: 70.0,
        q: 60.0,
        admittance: 0.005,
        rocking: 0.7,
        level: 0.4,
        seed: 5,
    },
    level: 0.29,
    strings: StringSet {
        tensions_n: [190.0, 90.0],
        open_keys: [28.0, 64.0],
        lengths_m: [0.86, 0.65],
        rolling: 0.0018,
        tilt: 0.26,
        bass_decay: 0.6,
        treble_decay: 0.6,
        idle_per_s: 3.0,
    },
    idle: [
        28.0, 33.0, 38.0, 43.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0,
    ],
};

pub(super) const BODY_COUNT: usize = 5;
/// In the order of the parameter's choices.
pub(super) const BODIES: [BodyDesign; BODY_COUNT] =
    [CLASSICAL_GUITAR, STEEL_GUITAR, HARP, KOTO, SOLID_BODY];
