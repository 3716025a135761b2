use super::*;
use crate::fuzz;
use crate::params::text;
use crate::tuning::Source;
use proptest::prelude::*;
use std::fs;
use tempfile::TempDir;

fn named(name: &str, tension: f32) -> Preset {
    let mut settings = Settings::default();
    settings.set(Param::Tension, tension);
    Preset::new(name, "", &settings, &Tuning::default())
}

fn own_tuning() -> Tuning {
    let source = |text: &str| {
        Some(Source {
            name: "a \"b\"".into(),
            text: text.into(),
        })
    };
    Tuning::new(
        source("''' \"\"\" \\ é\n2\n3/2\n2/1\n"),
        source("0\n0\n127\n60\n69\n432\n0"),
    )
    .unwrap()
}

fn tension_in(folder: &Path, name: &str) -> f32 {
    Library::scan(Some(folder))
        .find(name)
        .unwrap()
        .settings(&Settings::default())
        .get(Param::Tension)
}

#[test]
fn saving_never_overwrites_unasked() {
    let folder = TempDir::new().unwrap();
    let folder = &folder.path().join("new");
    let path = folder.join("Mine.toml");
    assert_eq!(
        save(folder, &named("Mine", 1.0), false).unwrap(),
        Saved::Written(path.clone())
    );
    assert_eq!(
        save(folder, &named(" MINE ", 2.0), false).unwrap(),
        Saved::Exists(path.clone())
    );
    assert_eq!(tension_in(folder, "Mine"), 1.0);
    assert_eq!(
        save(folder, &named("Mine", 3.0), true).unwrap(),
        Saved::Written(path)
    );
    assert_eq!(tension_in(folder, "Mine"), 3.0);

    fs::write(folder.join("Notes.toml"), "not a preset").unwrap();
    assert_eq!(
        save(folder, &named("Notes", 4.0), true).unwrap(),
        Saved::Written(folder.join("Notes 2.toml"))
    );
    assert_eq!(
        fs::read_to_string(folder.join("Notes.toml")).unwrap(),
        "not a preset"
    );
    assert_eq!(deleted(folder).len(), 1);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 4);
    assert!(save(folder, &named("  ", 0.0), true).is_err());
}

#[test]
fn any_name_stays_itself_and_stays_in_the_folder() {
    let folder = TempDir::new().unwrap();
    let long = "三味線".repeat(100);
    let names = [
        "../up",
        "a/b",
        "a:b",
        "a\\b",
        "/root",
        "..",
        ".hidden",
        "NUL",
        "com1.x",
        "two\nlines",
        "\"; x = 1",
        &long,
    ];
    for (tension, name) in (0..).map(|step| step as f32).zip(names) {
        let Saved::Written(path) = save(folder.path(), &named(name, tension), false).unwrap()
        else {
            panic!("{name}")
        };
        assert_eq!(path.parent(), Some(folder.path()));
        assert!(!["NUL", "com1.x"].contains(&files::stem(&path).as_str()));
        assert_eq!(tension_in(folder.path(), name), tension, "{name}");
    }
}

#[test]
fn a_preset_leaves_the_players_set_up_alone() {
    let mut current = Settings::default();
    [
        (Param::Mpe, 1.0),
        (Param::ReferencePitch, 442.0),
        (Param::Damping, 9.0),
    ]
    .into_iter()
    .for_each(|(p, v)| current.set(p, v));
    let loaded = named("Plain", 0.0).settings(&current);
    assert_eq!(
        [Param::Mpe, Param::ReferencePitch, Param::Damping].map(|param| loaded.get(param)),
        [1.0, 442.0, 50.0]
    );
    let saved = Preset::new("Own", "", &current, &Tuning::default()).settings(&Settings::default());
    assert_eq!(
        [Param::Mpe, Param::ReferencePitch, Param::Damping].map(|param| saved.get(param)),
        [0.0, 440.0, 9.0]
    );
    let written = read::parse("[values]\nreference_pitch = 415", "Baroque")
        .unwrap()
        .settings(&current);
    assert_eq!(written.get(Param::ReferencePitch), 415.0);
}

#[test]
fn replacing_a_preset_spares_its_copies() {
    let folder = TempDir::new().unwrap();
    let folder = folder.path();
    let copies = ["Mine (copy).toml", "Mine2.toml"];
    save(folder, &named("Mine", 1.0), false).unwrap();
    let old = fs::read(folder.join("Mine.toml")).unwrap();
    copies
        .iter()
        .for_each(|copy| fs::write(folder.join(copy), &old).unwrap());
    save(folder, &named("Mine", 2.0), true).unwrap();
    assert_eq!(tension_in(folder, "Mine"), 2.0);
    assert!(
        copies
            .iter()
            .all(|copy| fs::read(folder.join(copy)).unwrap() == old)
    );
}

proptest! {
    #![proptest_config(fuzz::seeded(200))]

    #[test]
    fn what_is_written_reads_back(
        name in "[^\\s].{0,20}",
        description in any::<String>(),
        fractions in prop::collection::vec(0.0..=1f32, Param::ALL.len()),
        tuning in prop::sample::select(vec![Tuning::default(), Tuning::built_in("Just").unwrap(), own_tuning()]),
    ) {
        let mut settings = Settings::default();
        for (&param, fraction) in Param::ALL.iter().zip(fractions) {
            settings.set(param, text::tidy(param, param.spec().at_fraction(fraction)));
        }
        let preset = Preset::new(&name, &description, &settings, &tuning);
        let text = files::decode(write::to_toml(&preset).as_bytes()).unwrap();
        prop_assert_eq!(read::parse(&text, "").unwrap(), preset);
    }
}

fn sample() -> String {
    let preset = Preset::new("Name", "Words", &Settings::default(), &own_tuning());
    write::to_toml(&Preset {
        values: preset.values[..3].into(),
        ..preset
    })
}

proptest! {
    #![proptest_config(fuzz::parser_cases())]

    #[test]
    fn a_damaged_preset_is_valid_or_names_a_line(bytes in fuzz::damaged(sample())) {
        match files::decode(&bytes).map(|text| read::parse(&text, "name")) {
            Ok(Ok(preset)) => prop_assert!(preset.values.iter().all(|&(param, value)| param.spec().mend(value) == value)),
            Ok(Err(error)) => prop_assert!(error.to_string().starts_with("line "), "{error:#}"),
            Err(error) => prop_assert!(error.to_string().contains("not text")),
        }
    }
}
