//! The table of results, with the columns and rows that the arguments choose.

use dsp_core::Instrument;

pub struct Table {
    instruments: Vec<Instrument>,
    words: Vec<String>,
}

impl Table {
    pub fn from_arguments() -> Self {
        let mut words: Vec<String> = std::env::args()
            .skip(1)
            .map(|word| word.to_lowercase())
            .collect();
        let name = |instrument: &Instrument| instrument.name().to_lowercase();
        let named: Vec<Instrument> = Instrument::ALL
            .iter()
            .copied()
            .filter(|each| words.contains(&name(each)))
            .collect();
        words.retain(|word| word != "--bench" && named.iter().all(|each| name(each) != *word));
        Self {
            instruments: if named.is_empty() {
                Instrument::ALL.to_vec()
            } else {
                named
            },
            words,
        }
    }

    pub fn line(&self, name: &str, cell: impl Fn(Instrument) -> String) {
        let cells: String = self
            .instruments
            .iter()
            .map(|&each| format!(" {:>10} |", cell(each)))
            .collect();
        println!("| {name:<44} |{cells}");
    }

    pub fn row(&self, name: &str, figure: impl Fn(Instrument) -> f64) {
        if self.words.is_empty()
            || self
                .words
                .iter()
                .any(|word| name.to_lowercase().contains(word))
        {
            self.line(name, |instrument| format!("{:.3}", figure(instrument)));
        }
    }
}
