//! Which of a guitar's strings shows each of the waveguide's notes.

use dsp_core::StringScene;

/// A guitar's open strings, as MIDI keys.
pub const OPEN: [u8; 6] = [40, 45, 50, 55, 59, 64];
/// Pitches this near, in semitones, are the same note.
const SAME_ST: f32 = 0.5;

/// The share of a string that vibrates when it is stopped `semitones` up.
pub fn stop(semitones: f32) -> f32 {
    (-semitones.max(0.0) / 12.0).exp2()
}

/// A note on its string.
pub struct Fretted {
    pub pitch: f32,
    pub string: usize,
}

impl Fretted {
    /// The share of its string that vibrates.
    pub fn stop(&self) -> f32 {
        stop(self.pitch - f32::from(OPEN[self.string]))
    }
}

/// A note keeps its string while it lasts.
#[derive(Default)]
pub struct Fingering(Vec<Fretted>);

impl Fingering {
    /// Gives each of `notes` a string, in their order. New ones choose from the highest down.
    pub fn follow(&mut self, notes: &[&StringScene]) -> &[Fretted] {
        let kept = |note: &&StringScene| {
            let earlier = self
                .0
                .iter()
                .find(|old| (old.pitch - note.pitch).abs() < SAME_ST);
            earlier.map(|old| old.string)
        };
        let mut strings: Vec<_> = notes.iter().map(kept).collect();
        let mut newcomers: Vec<_> = (0..notes.len())
            .filter(|&note| strings[note].is_none())
            .collect();
        newcomers.sort_by(|&a, &b| notes[b].pitch.total_cmp(&notes[a].pitch));
        for note in newcomers {
            let reaches = |&string: &usize| f32::from(OPEN[string]) < notes[note].pitch + SAME_ST;
            let mut able = (0..OPEN.len()).rev().filter(reaches);
            let highest = able.clone().next();
            let free = able.find(|&string| !strings.contains(&Some(string)));
            strings[note] = free.or(highest);
        }
        let fretted = notes.iter().zip(strings).map(|(note, string)| Fretted {
            pitch: note.pitch,
            string: string.unwrap_or(0),
        });
        self.0 = fretted.collect();
        &self.0
    }
}
