//! Units as people type them.

struct Unit {
    /// What it measures, as an error names it.
    quantity: &'static str,
    /// In the smallest unit of its quantity.
    size: f64,
    /// In lower case and in the singular.
    spellings: &'static [&'static str],
}

const fn unit(quantity: &'static str, size: f64, spellings: &'static [&'static str]) -> Unit {
    Unit {
        quantity,
        size,
        spellings,
    }
}

const UNITS: [Unit; 14] = [
    unit("a time", 1.0, &["ms", "msec", "millisecond"]),
    unit("a time", 1e3, &["s", "sec", "second"]),
    unit("an interval", 1.0, &["ct", "c", "¢", "cent"]),
    unit("an interval", 100.0, &["st", "semi", "semitone"]),
    unit("an interval", 1200.0, &["oct", "octave"]),
    unit("a frequency", 1.0, &["hz", "hertz"]),
    unit("a frequency", 1e3, &["khz", "kilohertz"]),
    unit("a length", 1.0, &["mm", "millimetre", "millimeter"]),
    unit("a length", 10.0, &["cm", "centimetre", "centimeter"]),
    unit("a length", 1e3, &["m", "metre", "meter"]),
    unit("a mass", 1.0, &["mg", "milligram"]),
    unit("a mass", 1e3, &["g", "gram"]),
    unit("a percentage", 1.0, &["%", "pct", "percent"]),
    unit("a level", 1.0, &["db", "decibel"]),
];

fn find(typed: &str) -> Option<&'static Unit> {
    let typed = typed.to_lowercase();
    let spelt = |word: &str| UNITS.iter().find(|unit| unit.spellings.contains(&word));
    spelt(&typed).or_else(|| spelt(typed.strip_suffix('s')?))
}

/// A number, and the unit behind it. Either may be empty.
pub fn split(text: &str) -> (&str, &str) {
    let is_of_unit = |letter: char| letter.is_alphabetic() || "%¢".contains(letter);
    text.split_at(text.trim_end_matches(is_of_unit).len())
}

/// What the unit of this name measures, such as `a time`.
pub fn quantity(unit: &str) -> Option<&'static str> {
    find(unit).map(|unit| unit.quantity)
}

/// `value` in another unit, if both measure the same.
pub fn convert(value: f64, from: &str, to: &str) -> Option<f64> {
    let from = find(from)?;
    let to = find(to)?;
    (from.quantity == to.quantity).then(|| value * from.size / to.size)
}

#[cfg(test)]
mod tests {
    use crate::params::text;
    use dsp_core::Param::{self, *};

    #[test]
    fn a_value_may_come_in_any_unit_of_its_kind() {
        let cases = [
            (Release, "500 ms", 0.5),
            (Release, "30MS", 0.03),
            (Release, "2 Seconds", 2.0),
            (Glide, "1.5 s", 1500.0),
            (Glide, "1,5 secs", 1500.0),
            (Tension, "5 cents", 0.05),
            (Tension, "−1 octave", -12.0),
            (Tension, "+2 semitones", 2.0),
            (Detune, "0.1 st", 10.0),
            (ReferencePitch, "0.442 kHz", 442.0),
            (PlateSize, "75 cm", 0.75),
            (BridgeMass, "900 mg", 0.9),
            (Damping, "25 percent", 25.0),
            (Output, "-6dB", -6.0),
        ];
        for (param, typed, value) in cases {
            assert_eq!(
                text::parse_in_range(param, typed).unwrap(),
                value,
                "{typed}"
            );
        }
    }

    #[test]
    fn a_unit_of_another_kind_is_refused_by_name() {
        let error = |param, typed| text::parse(param, typed).unwrap_err().to_string();
        assert!(error(Release, "5 Hz").starts_with("\"5 Hz\" is a frequency, not a time;"));
        assert!(error(Release, "5 beats").starts_with("\"beats\" is no unit"));
        assert!(error(Release, "ms").contains("is not a number"));
    }

    #[test]
    fn every_parameters_own_unit_is_known() {
        for &param in Param::ALL
            .iter()
            .filter(|param| !param.spec().unit.is_empty())
        {
            assert!(super::quantity(param.spec().unit).is_some(), "{param:?}");
        }
    }
}
