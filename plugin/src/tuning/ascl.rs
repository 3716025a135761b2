//! The reference pitch that Ableton's `.ascl` files add to a Scala scale, in a comment.

use super::kbm::{self, Mapping};
use super::lines::whole_number;
use super::scl::{MAX_NOTES, Scale};
use anyhow::{Context, Result, bail};

const MIDDLE_C: f64 = 60.0;
/// A scale of twelve notes starts on C, unless its reference lies further than this from its key there.
const FURTHEST_ST: f64 = 2.0;

/// The mapping that the scale in `text` asks for, if any.
pub(super) fn mapping(text: &str, scale: &Scale) -> Result<Option<Mapping>> {
    for (number, line) in (1..).zip(text.lines()) {
        let comment = line.trim().strip_prefix('!').unwrap_or_default();
        let words: Vec<&str> = comment.split_whitespace().collect();
        if let [owner, directive, values @ ..] = &words[..]
            && owner.eq_ignore_ascii_case("@ABL")
            && directive.eq_ignore_ascii_case("REFERENCE_PITCH")
        {
            let mapping = anchored(values, scale).map(Some);
            return mapping.with_context(|| format!("line {number}: the reference pitch"));
        }
    }
    Ok(None)
}

/// Programs count octaves from different places, so the frequency alone says in which one the degree lies.
fn anchored(values: &[&str], scale: &Scale) -> Result<Mapping> {
    let [_octave, degree, hz, ..] = values else {
        bail!("it needs an octave, a degree and a frequency, such as 3 9 440");
    };
    let degree = whole_number(degree, 0, MAX_NOTES)?;
    let pitch = kbm::pitch(hz)?;
    let key = if scale.len() == 12 {
        let on_c = f64::from(degree) + 12.0 * ((pitch - f64::from(degree)) / 12.0).round();
        let is_near = (on_c - pitch).abs() <= FURTHEST_ST;
        (if is_near { on_c } else { pitch.round() }) as i32
    } else {
        // Middle C plays the degree that is nearest to it.
        let above_st = |steps: i32| {
            (scale.cents((degree + steps).into()) - scale.cents(degree.into())) / 100.0
        };
        let gap_st = |steps: i32| (pitch + above_st(steps) - MIDDLE_C).abs();
        let nearest = (-MAX_NOTES..=MAX_NOTES).min_by(|&a, &b| gap_st(a).total_cmp(&gap_st(b)));
        MIDDLE_C as i32 - nearest.unwrap_or(0)
    };
    Ok(Mapping::linear_from(key - degree, key, pitch))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pitches(steps: u32, reference: &str) -> Result<[Option<f32>; 128]> {
        let notes =
            (1..=steps).map(|step| format!("{:.4}\n", 1200.0 * f64::from(step) / f64::from(steps)));
        let text = format!(
            "Equal\n{steps}\n{}! @ABL REFERENCE_PITCH {reference}\n",
            notes.collect::<String>()
        );
        let scale = Scale::parse(&text)?;
        Ok(mapping(&text, &scale)?.unwrap().pitches(&scale))
    }

    #[test]
    fn the_reference_sounds_on_its_own_key() {
        for (steps, reference, key, hz) in [
            (12, "3 9 432.0", 69, 432.0),
            (12, "4 9 415", 69, 415.0),
            (12, "3 0 440", 69, 440.0),
            (24, "3 18 440", 78, 440.0),
            (5, "3 0 261,63", 60, 261.63),
        ] {
            let found = measure::hz(pitches(steps, reference).unwrap()[key].unwrap());
            assert!((found - hz).abs() < 0.01, "{reference}: {found}");
        }
    }

    #[test]
    fn a_damaged_reference_names_its_line() {
        for reference in ["3 9", "3 A 440", "3 9 0"] {
            let error = pitches(12, reference).unwrap_err().to_string();
            assert_eq!(error, "line 15: the reference pitch");
        }
    }
}
