//! AnaMark tunings (`.tun`), in Mark Henning's format. Such a file gives each key's pitch itself.

use super::KEYS;
use crate::names::{decimal, quote};
use anyhow::{Context, Result, bail, ensure};

/// The frequency of key 0 in equal temperament.
const USUAL_BASE_HZ: f64 = 8.175_798_915_643_707;
/// A hundred octaves.
const MAX_CENTS: f64 = 120_000.0;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    /// Whole cents above the usual base, for old programs.
    Rounded,
    /// It overrides the other.
    Exact,
    Functional,
    Other,
}

fn section(line: &str) -> Option<Section> {
    let (name, _) = line.strip_prefix('[')?.split_once(']')?;
    Some(match &*squeezed(name) {
        "tuning" => Section::Rounded,
        "exacttuning" => Section::Exact,
        "functionaltuning" => Section::Functional,
        _ => Section::Other,
    })
}

/// In lower case, without its spaces.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_lowercase()
}

/// Each line's number, and its text without a comment.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let bare = text
        .lines()
        .map(|line| line.split(';').next().unwrap_or_default().trim());
    (1..).zip(bare)
}

pub(super) fn is_tun(text: &str) -> bool {
    lines(text).any(|(_, line)| section(line).is_some_and(|found| found != Section::Other))
}

fn number(text: &str, what: &str) -> Result<f64> {
    let word = text
        .trim_matches(['"', ' ', '\t'])
        .split_whitespace()
        .next();
    let value = decimal(word.unwrap_or_default()).filter(|value| value.abs() <= MAX_CENTS);
    value.with_context(|| format!("{} is no {what}", quote(text.trim())))
}

struct Tables {
    rounded: [Option<f64>; KEYS],
    exact: [Option<f64>; KEYS],
    base_hz: Option<f64>,
}

impl Tables {
    fn take(&mut self, section: Section, name: &str, value: &str) -> Result<()> {
        let name = squeezed(name);
        if name == "basefreq" && section == Section::Exact {
            let hz = number(value, "frequency")?;
            ensure!(hz >= f64::MIN_POSITIVE, "BaseFreq must be above zero");
            self.base_hz = Some(hz);
        } else if let Some(key) = name.strip_prefix("note") {
            let key: i64 = key
                .parse()
                .ok()
                .with_context(|| format!("{} is no key", quote(key)))?;
            let cents = number(value, "number of cents")?;
            let table = match section {
                Section::Exact => &mut self.exact,
                _ => &mut self.rounded,
            };
            // Some programs write more keys than MIDI has.
            if let Some(place) = usize::try_from(key).ok().and_then(|key| table.get_mut(key)) {
                *place = Some(cents);
            }
        }
        Ok(())
    }

    /// Past its highest key, the exact table repeats with that key as its period.
    fn pitches(&self) -> [Option<f32>; KEYS] {
        let mut cents: [f64; KEYS] = std::array::from_fn(|key| {
            self.exact[key]
                .or(self.rounded[key])
                .unwrap_or(100.0 * key as f64)
        });
        let highest = self.exact.iter().rposition(Option::is_some);
        if let Some(highest) = highest.filter(|&highest| highest > 0) {
            for key in highest + 1..KEYS {
                cents[key] = cents[key - highest] + cents[highest];
            }
        }
        let base_st = 12.0 * (self.base_hz.unwrap_or(USUAL_BASE_HZ) / USUAL_BASE_HZ).log2();
        cents.map(|cents| Some((base_st + cents / 100.0) as f32))
    }
}

pub(super) fn parse(text: &str) -> Result<[Option<f32>; KEYS]> {
    let mut tables = Tables {
        rounded: [None; KEYS],
        exact: [None; KEYS],
        base_hz: None,
    };
    let mut current = Section::Other;
    let mut formulas_line = None;
    for (number, line) in lines(text) {
        if squeezed(line) == "[scaleend]" {
            break;
        } else if let Some(next) = section(line) {
            current = next;
            formulas_line = formulas_line.or((next == Section::Functional).then_some(number));
        } else if let (Section::Rounded | Section::Exact, Some((name, value))) =
            (current, line.split_once('='))
        {
            tables
                .take(current, name, value)
                .with_context(|| format!("line {number}"))?;
        }
    }
    let has_notes = tables
        .rounded
        .iter()
        .chain(&tables.exact)
        .any(Option::is_some);
    if let (false, Some(number)) = (has_notes, formulas_line) {
        bail!(
            "line {number}: formulas are not read; save the tuning with an [Exact Tuning] table too"
        );
    }
    ensure!(
        has_notes || tables.base_hz.is_some(),
        "line 1: the file tunes no key; it needs lines such as note 60=6000 under [Tuning]"
    );
    Ok(tables.pitches())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz;
    use proptest::prelude::*;

    const BOTH: &str = "; Both\n[Tuning]\nnote 1=90\nnote 60=1\n[Exact Tuning]\nBaseFreq = 16.3515978313\nNote 2= 203,91 ; a tone\nnote 7=701.955\n";

    #[test]
    fn a_key_that_is_left_out_keeps_equal_temperament() {
        let pitches = parse("[ TUNING ]\r\nnote60 = 6030\r\nnote 128=0\r\n").unwrap();
        assert_eq!([pitches[59], pitches[60]], [Some(59.0), Some(60.3)]);
    }

    #[test]
    fn the_exact_table_overrides_the_rounded_one_and_repeats_on_its_base() {
        let pitches = parse(BOTH).unwrap();
        for (key, cents) in [
            (1, 90.0),
            (2, 203.91),
            (3, 300.0),
            (16, 2.0 * 701.955 + 203.91),
        ] {
            let error_st = pitches[key].unwrap() - (12.0 + cents / 100.0);
            assert!(error_st.abs() < 1e-4, "{key}");
        }
    }

    #[test]
    fn an_error_names_its_line_and_cause() {
        for (text, start) in [
            (
                "[Tuning]\nnote 0=low",
                "line 2: \"low\" is no number of cents",
            ),
            ("[Exact Tuning]\nbasefreq=0", "line 2: BaseFreq must"),
            (
                "\n[Functional Tuning]\nnote 0=\"#>-1 %100\"",
                "line 2: formulas",
            ),
            ("[Tuning]\n", "line 1: the file tunes no key"),
        ] {
            let error = format!("{:#}", parse(text).unwrap_err());
            assert!(error.starts_with(start), "{error}");
        }
    }

    proptest! {
        #![proptest_config(fuzz::parser_cases())]

        #[test]
        fn a_damaged_file_gives_finite_pitches_or_a_line(bytes in fuzz::damaged(BOTH)) {
            match parse(&String::from_utf8_lossy(&bytes)) {
                Ok(pitches) => prop_assert!(pitches.iter().flatten().all(|pitch| pitch.is_finite())),
                Err(error) => prop_assert!(error.to_string().starts_with("line "), "{error:#}"),
            }
        }
    }
}
