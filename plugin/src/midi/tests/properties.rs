//! What holds for any order of presses, releases, ids and pedals.

use super::*;
use crate::fuzz;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::collections::BTreeSet;

/// Keys that are near enough to slur, and far enough not to.
const KEYS: [i16; 7] = [50, 55, 60, 62, 64, 67, 74];

#[derive(Clone, Debug)]
enum Move {
    Press {
        key: i16,
        has_id: bool,
    },
    /// Of one of the notes that are down.
    Release(Index),
    Pedal {
        number: u8,
        value: u8,
    },
    Wait(f64),
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let press = (select(&KEYS[..]), any::<bool>());
    let pedal = (select(&[64, 66][..]), select(&[0, 50, 127][..]));
    let any_move = prop_oneof![
        5 => press.prop_map(|(key, has_id)| Move::Press { key, has_id }),
        4 => any::<Index>().prop_map(Move::Release),
        1 => pedal.prop_map(|(number, value)| Move::Pedal { number, value }),
        5 => select(&[0.001, 0.02, 0.06, 0.17][..]).prop_map(Move::Wait),
    ];
    prop::collection::vec(any_move, 1..50)
}

/// A host that knows which of its notes are down.
#[derive(Default)]
struct Host {
    down: Vec<Named>,
    count: i32,
}

impl Host {
    /// The note-on or note-off for a move. A key has ids on all its notes that are down, or on none.
    fn message(&mut self, step: &Move) -> Option<Message> {
        match *step {
            Move::Press { key, has_id } => {
                self.count += 1;
                let twin = self.down.iter().find(|note| note.key == key);
                let has_id = twin.map_or(has_id, |twin| twin.id >= 0);
                let note = named(key, if has_id { self.count } else { -1 });
                self.down.push(note);
                Some(note.on())
            }
            Move::Release(index) if !self.down.is_empty() => {
                Some(self.down.remove(index.index(self.down.len())).off())
            }
            _ => None,
        }
    }

    fn keys(&self) -> BTreeSet<u8> {
        self.down.iter().map(|note| note.key as u8).collect()
    }
}

/// The keys whose strings sound; on the yaybahar, under a bow.
fn sounding(scene: &Scene) -> BTreeSet<u8> {
    let is_bowed =
        |index: usize| scene.instrument != Instrument::Yaybahar || scene.bows()[index].down;
    let strings = scene.strings().iter().enumerate();
    strings
        .filter(|&(index, _)| is_bowed(index))
        .map(|(_, string)| string.pitch.round() as u8)
        .collect()
}

proptest! {
    #![proptest_config(fuzz::seeded(200))]

    #[test]
    fn a_held_note_sounds_or_was_stolen_by_the_rule_and_all_ends_in_silence(
        instrument in select(Instrument::ALL),
        moves in moves(),
    ) {
        let mut rig = Rig::new(instrument);
        // Without slurs by choice, a note loses its string only to the rule.
        rig.set(Param::Overlap, 2.0).set(Param::Damping, 20.0);
        rig.set(Param::Release, 0.05).set(Param::SpringDecay, 0.3);
        let mut host = Host::default();
        // The keys that have been the top note, or the bass, for as long as they have been down.
        let mut outer = BTreeSet::new();
        let mut pressed = BTreeSet::new();
        let mut has_pedalled = false;
        let mut highest = 0;
        for step in &moves {
            match (host.message(step), step) {
                (Some(message), &Move::Press { key, .. }) => {
                    pressed.insert(key as u8);
                    highest = highest.max(key as u8);
                    rig.send(message);
                }
                (Some(message), _) => _ = rig.send(message),
                (_, &Move::Pedal { number, value }) => _ = rig.wait(0.001).cc(0, number, value),
                (_, &Move::Wait(time_s)) => _ = rig.wait(time_s),
                _ => {}
            }
            has_pedalled |= matches!(step, Move::Pedal { value: 127, .. });
            let keys = host.keys();
            let is_outer = |key: &u8| Some(key) == keys.first() || Some(key) == keys.last();
            let is_single = |key: &u8| host.down.iter().filter(|note| note.key == i16::from(*key)).count() == 1;
            outer.append(&mut pressed);
            // Under a pedal, a higher key that has come up may still be the top note.
            let is_covered = |key: &u8| has_pedalled && *key < highest && Some(key) != keys.first();
            outer.retain(|key| is_outer(key) && is_single(key) && !is_covered(key));
            if !matches!(step, Move::Wait(0.17)) {
                continue;
            }
            let scene = rig.scene();
            let wanted: BTreeSet<u8> = match instrument {
                // A bow takes up a key again once it is an outer note, unless a pedal holds its string.
                Instrument::Yaybahar if !has_pedalled => keys.iter().copied().filter(is_outer).collect(),
                Instrument::Shamisen | Instrument::Yaybahar => outer.clone(),
                _ => keys.clone(),
            };
            prop_assert!(keys.iter().all(|key| scene.held_keys >> key & 1 == 1));
            prop_assert!(wanted.is_subset(&sounding(&scene)), "{wanted:?}: {:?}", sounding(&scene));
        }
        rig.wait(0.001);
        host.down.iter().for_each(|note| _ = rig.send(note.off()));
        prop_assert_eq!(rig.cc(0, 64, 0).cc(0, 66, 0).held_keys(), 0);
        prop_assert!((0..24).any(|_| rig.wait(0.5).player.engine.is_silent()));
    }

    #[test]
    fn the_order_of_ons_and_offs_within_an_instant_changes_no_sample(
        instrument in select(Instrument::ALL),
        has_ids in any::<bool>(),
        moves in moves(),
    ) {
        let mut rig = Rig::new(instrument);
        rig.set(Param::Legato, 1.0);
        let orders: [fn(&Message) -> bool; 3] = [
            |_| false,
            |message| matches!(message, Message::NoteOn(..)),
            |message| matches!(message, Message::NoteOff(..)),
        ];
        let [as_played, sorted @ ..] = orders.map(|is_late| {
            let mut host = Host::default();
            let mut instant = Vec::new();
            for step in moves.iter().chain([&Move::Wait(0.1)]) {
                match *step {
                    Move::Press { key, .. } => instant.extend(host.message(&Move::Press { key, has_id: has_ids })),
                    Move::Release(_) => instant.extend(host.message(step)),
                    Move::Pedal { number, value } => _ = rig.cc(0, number, value),
                    Move::Wait(time_s) => {
                        instant.sort_by_key(is_late);
                        instant.drain(..).for_each(|message| _ = rig.send(message));
                        rig.wait(time_s.min(0.06));
                    }
                }
            }
            host.down.iter().for_each(|note| _ = rig.send(note.off()));
            rig.take()
        });
        prop_assert!(sorted.iter().all(|sound| *sound == as_played));
    }
}
