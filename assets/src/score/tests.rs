use super::*;

#[test]
fn words_become_timed_messages() {
    let tune = parse(
        "tempo=60 [Sukui] Db4:2@90 tempo=120 tension=2/1 C3*2:1@10>30",
        Instrument::Shamisen,
    )
    .unwrap();
    let starts: Vec<_> = tune
        .messages
        .iter()
        .filter(|(_, bytes)| bytes[0] == 0x90)
        .copied()
        .collect();
    let expected = [
        (0.0, [0x90, 25, 64]),
        (0.0, [0x90, 61, 90]),
        (2.0, [0x90, 48, 10]),
        (2.5, [0x90, 48, 30]),
    ];
    assert_eq!(starts, expected);
    assert_eq!(
        tune.offsets,
        [(Param::Tension, vec![(2.0, 0.0), (2.5, 2.0)])]
    );
    assert_eq!(tune.length_s, 3.0);
}

#[test]
fn a_demo_with_any_character_changed_is_read_or_refused() {
    let (_, text) = crate::DEMOS
        .iter()
        .find(|(name, _)| *name == "shamisen")
        .unwrap();
    let changed = text
        .char_indices()
        .zip("0-*@:=/[é#b+>9 ".chars().cycle())
        .map(|((at, old), new)| {
            parse(
                &format!("{}{new}{}", &text[..at], &text[at + old.len_utf8()..]),
                Instrument::Shamisen,
            )
        });
    let errors: Vec<_> = changed
        .filter_map(Result::err)
        .map(|error| format!("{error:#}"))
        .collect();
    assert!(
        errors.len() > 100
            && errors
                .iter()
                .all(|error| error.contains("line ") || error.contains("tempo"))
    );
}
