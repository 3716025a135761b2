//! Names and numbers as people type them.

use anyhow::{Error, anyhow};

/// The Jaro-Winkler similarity from which a name counts as a misspelling of another.
const LIKENESS: f64 = 0.8;
/// The most characters of a user's text that an error repeats.
const QUOTED_CHARS: usize = 60;

/// A name without its case, spaces and punctuation: `Bow Force` and `bow_force` fold alike. The
/// minus of a note's octave stays, as C-1 is not C1.
fn fold(name: &str) -> String {
    let letters: Vec<char> = name.to_lowercase().replace('−', "-").chars().collect();
    let is_octave_sign = |place: usize| {
        let (before, after) = letters.split_at(place);
        matches!(before, [.., 'a'..='g']) && matches!(after, ['-', '1'])
    };
    (0..letters.len())
        .filter(|&place| letters[place].is_alphanumeric() || is_octave_sign(place))
        .map(|place| letters[place])
        .collect()
}

pub fn same(one: &str, other: &str) -> bool {
    let folded = fold(one);
    one == other || (!folded.is_empty() && folded == fold(other))
}

/// A user's text for an error message: in quotes, short, and on one line.
pub fn quote(text: &str) -> String {
    let shown = |letter: char| match letter {
        _ if letter.is_whitespace() => ' ',
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    let start: String = text.chars().take(QUOTED_CHARS).map(shown).collect();
    let is_cut = text.chars().nth(QUOTED_CHARS).is_some();
    format!("\"{start}\"{}", if is_cut { "..." } else { "" })
}

/// The error for a `typed` name of some `kind` that is not `known`. It suggests the nearest name,
/// or gives `advice` when none is near.
pub fn unknown<'a>(
    kind: &str,
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
    advice: &str,
) -> Error {
    let folded = fold(typed);
    let scored = known
        .into_iter()
        .map(|name| (strsim::jaro_winkler(&folded, &fold(name)), name));
    match scored
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|(score, _)| *score >= LIKENESS)
    {
        Some((_, name)) => anyhow!(
            "there is no {kind} {}; did you mean {}?",
            quote(typed),
            quote(name)
        ),
        None => anyhow!("there is no {kind} {}; {advice}", quote(typed)),
    }
}

/// The place of `typed` in a short list of names, all of which an error may show.
pub fn pick(kind: &str, typed: &str, known: &[&str]) -> Result<usize, Error> {
    let advice = || format!("choose from {}", known.join(", "));
    let place = known.iter().position(|name| same(name, typed));
    place.ok_or_else(|| unknown(kind, typed, known.iter().copied(), &advice()))
}

/// A finite number, perhaps with a decimal comma or a typographic minus.
pub fn decimal(word: &str) -> Option<f64> {
    word.replace('−', "-")
        .replacen(',', ".", 1)
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}
