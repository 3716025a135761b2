use crate::design::Draft;
use crate::direct;
use crate::notes::{Recorded, read_folder};
use crate::plan::Plan;
use crate::report::Played;
use crate::trial::Trial;
use measure::{BandMap, RATE_HZ, Signal, hz};
use std::f64::consts::{PI, TAU};

/// The sum of decaying sines: each has a frequency, a decay rate and an amplitude.
fn ringing(modes: &[(f64, f64, f64)]) -> Signal {
    let sample = |index: usize| {
        let time_s = index as f64 / RATE_HZ;
        let mode = |&(hz, per_s, amplitude): &(f64, f64, f64)| {
            amplitude * (-per_s * time_s).exp() * (TAU * hz * time_s).sin()
        };
        modes.iter().map(mode).sum()
    };
    Signal {
        samples: (0..70_000).map(sample).collect(),
        rate_hz: RATE_HZ,
    }
}

#[test]
fn a_made_up_instrument_is_measured_as_it_was_made() {
    let note = |key: u8| {
        let inharmonicity = 5e-5 * (f64::from(key - 55) / 6.0).exp2();
        let partial = |number: u8| {
            let number = f64::from(number);
            let hz = number * hz(key) * (1.0 + inharmonicity * number * number).sqrt();
            (hz, 2.0 + 10.0 * (hz / 4000.0).powi(2), 1.0 / number)
        };
        let mut modes: Vec<_> = (1..=24).map(partial).collect();
        modes.push((130.0, PI * 130.0 / 20.0, 0.3));
        Recorded::new(&format!("{key}-f"), ringing(&modes)).unwrap()
    };
    let notes = [note(55), note(59), note(62)];
    let notes: Vec<_> = notes.iter().collect();
    let is_near = |found: f64, made: f64, share: f64| {
        assert!((found / made - 1.0).abs() < share, "{found} for {made}")
    };
    is_near(
        direct::open_inharmonicity(&notes, &[48.0, 55.0]),
        5e-5,
        0.05,
    );
    let [bass, treble] = direct::decay_rates(&notes).unwrap();
    is_near(bass, 2.0, 0.1);
    is_near(treble, 10.0, 0.1);
    let modes = direct::body_modes(&notes);
    let &(_, q) = modes
        .iter()
        .find(|mode| (mode.0 - 130.0).abs() < 2.0)
        .unwrap();
    is_near(q, 20.0, 0.1);
}

#[test]
fn a_map_has_a_sine_in_its_band_and_falls_as_that_does() {
    let map = BandMap::of(&ringing(&[(BandMap::band_hz(10), 3.0, 1.0)]));
    let mean_power =
        |from_s: f64, to_s: f64| ((-6.0 * from_s).exp() - (-6.0 * to_s).exp()) / (to_s - from_s);
    for span in 2..BandMap::SPANS {
        let power = mean_power(BandMap::EDGES_S[span], BandMap::EDGES_S[span + 1]);
        assert!((map.0[10][span] - measure::db(power / mean_power(0.0, 0.36))).abs() < 0.2);
        assert!(map.0[12][span] < map.0[10][span] - 40.0);
    }
}

const PLAN: &str = r#"
preset = "Sanshin"
lufs = -24.0
[search]
"frame.held_per_s" = [4, 100]
"frame.envelope.5" = [0.05, 20]
"#;

#[test]
fn a_search_finds_the_values_that_made_its_notes_and_predicts_another() {
    let plan = Plan::parse(PLAN).unwrap();
    let draft = Draft::read("sanshin").unwrap();
    let made = [("frame.held_per_s", 11.0), ("frame.envelope.5", 2.5)];
    let mut hidden = draft.clone();
    made.iter()
        .for_each(|&(path, value)| hidden.set(path, value).unwrap());
    let trial = Trial::new(&plan, &hidden).unwrap();
    let notes = [50, 57, 64].map(|key| {
        let signal = trial.play(key, 95, 1.6);
        Recorded::new(&format!("{key}-x"), signal).unwrap()
    });

    let mut fit = crate::search::run(
        &plan,
        &draft,
        &[&notes[0], &notes[2]],
        &[0.0; 2],
        3,
        crate::search::Strictness::LENIENT,
    )
    .unwrap();
    for (path, value) in made {
        let found = fit.draft.get(path).unwrap();
        // The guards and the pull to the middle keep it a little way off.
        assert!((found / value - 1.0).abs() < 0.25, "{path}: {found}");
    }
    crate::balance::balance(&plan, &mut fit.draft).unwrap();
    let trial = Trial::new(&plan, &fit.draft).unwrap();
    assert!(Played::all(&trial, &[&notes[1]])[0].difference.size_db() < 0.5);
    assert!((trial.phrase().lufs + 24.0).abs() < 0.1);
}

#[test]
fn a_table_keeps_its_comments_and_gains_whole_lists() {
    let mut draft = Draft::read("yaybahar").unwrap();
    draft.set("body.q", 31.41592).unwrap();
    draft.set("pluck.place", 0.34).unwrap();
    draft.set("impedances.0", 2.0).unwrap();
    let edited = draft.edit("# Head\n[body]\nq = 1  # Why\n").unwrap();
    for line in [
        "# Head",
        "q = 31.42  # Why",
        "[pluck]",
        "place = [0.06, 0.34, 1.0]",
        "impedances = [2.0, 0.51]",
    ] {
        assert!(edited.lines().any(|own| own == line), "{line} in {edited}");
    }
}

#[test]
fn every_plan_names_only_what_its_table_has() {
    for entry in crate::root().join("fit/plans").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut draft = Draft::read(name).unwrap();
        for path in Plan::read(name).unwrap().search.keys() {
            draft.get(path).unwrap();
        }
        draft.build().unwrap();
    }
}

#[test]
fn bad_input_is_named() {
    fn assert_names<T>(result: anyhow::Result<T>, cause: &str) {
        let error = format!("{:#}", result.err().expect(cause));
        assert!(error.contains(cause), "{error}");
    }
    let sine = || ringing(&[(440.0, 1.0, 1.0)]);
    assert_names(Recorded::new("A4-f", sine()), "MIDI key");
    assert_names(Recorded::new("69-loud", sine()), "-mp");
    assert_names(Recorded::new("69-f", sine().part(0.0, 0.1)), "shorter");
    assert_names(Recorded::new("69-f", ringing(&[])), "silent");
    assert_names(read_folder(&crate::root().join("fit/plans")), "no .flac");
    assert_names(Plan::read("lute"), "fit/plans/lute.toml");
    assert_names(
        Plan::parse(&PLAN.replace("Sanshin", "Lute")),
        "Lute is no factory preset",
    );
    assert_names(
        Plan::parse(&PLAN.replace("[4, 100]", "[100, 4]")),
        "frame.held_per_s",
    );
    assert_names(Plan::parse(&PLAN.replace("[4, 100]", "2")), "not measured");
    assert_names(
        Draft::read("banjo").unwrap().set("skin.colour", 1.0),
        "no skin.colour",
    );
}
