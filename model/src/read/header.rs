//! What a header says: `Waste 2019 (t/day)` is the name `waste`, a year and a unit.

use crate::names::fold;

/// The kind of number that a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    Tonnes,
    Euros,
    People,
    Km,
    /// A name, a yes or no, or an angle.
    Other,
}

/// From a file's unit to wasteloc's. As a fraction, it turns 14,600 m into exactly 14.6 km, which matters at a limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale {
    times: f64,
    over: f64,
}

impl Scale {
    pub const ONE: Self = Self::times(1.0);
    pub const THOUSANDTH: Self = Self { times: 1.0, over: 1000.0 };

    const fn times(times: f64) -> Self {
        Self { times, over: 1.0 }
    }

    pub fn apply(self, amount: f64) -> f64 {
        amount * self.times / self.over
    }
}

/// Words that may follow a column's name and change nothing.
const FILLERS: &str = "per of in the a total generated produced collected amount quantity census estimate estimated \
    year years yr y pa annum annual yearly ano an jahr matrix distance distances road name site deg degrees dd wgs84";

/// Words that show a column to hold something else, such as a volume or a rate per head.
const FOREIGN: &str = "m3 lb lbs litres liters l hab capita head person inhabitant household t ton tonne mt km2 h hour";

impl Measure {
    /// What a word of a unit multiplies by.
    pub fn scale_of(self, word: &str) -> Option<Scale> {
        use Measure::*;
        Some(match (self, word) {
            (Tonnes, "t" | "ton" | "tons" | "tonne" | "tonnes" | "toneladas" | "metric" | "mg" | "tpa" | "tpy") => {
                Scale::ONE
            }
            (Tonnes, "kg" | "kilograms") => Scale::THOUSANDTH,
            (Tonnes, "kt" | "ktpa" | "kilotonnes") | (Euros, "keur") => Scale::times(1e3),
            (Euros, "eur" | "euro" | "euros") => Scale::ONE,
            (Euros, "m" | "meur") => Scale::times(1e6),
            (People, "inhabitants" | "people" | "persons" | "residents" | "hab" | "habitantes") => Scale::ONE,
            (Tonnes | Euros | People, "k" | "000" | "1000" | "thousand" | "thousands") => Scale::times(1e3),
            (Tonnes | Euros | People, "million" | "millions") => Scale::times(1e6),
            (Tonnes | Euros, "day" | "daily" | "d" | "dia" | "tpd") => Scale::times(365.0),
            (Tonnes | Euros, "week" | "weekly" | "wk") => Scale::times(52.0),
            (Tonnes | Euros, "month" | "monthly") => Scale::times(12.0),
            (Km, "km" | "kms" | "kilometres" | "kilometers") => Scale::ONE,
            (Km, "m" | "metres" | "meters" | "metre" | "meter") => Scale::THOUSANDTH,
            (Km, "mi" | "mile" | "miles") => Scale::times(1.609_344),
            _ => return None,
        })
    }
}

/// What a header says about its unit.
#[derive(Debug, Default)]
pub(super) struct Unit {
    /// Nothing, if no word names a unit.
    pub scale: Option<Scale>,
    /// A word shows that this is another kind of number.
    pub is_foreign: bool,
    /// A word in brackets was not understood.
    pub is_doubtful: bool,
}

/// A header, or the name of a file or sheet, as words in lower case.
pub(super) struct Header {
    words: Vec<String>,
    /// How many words come before the first bracket.
    outside: usize,
}

impl Header {
    pub fn new(text: &str) -> Self {
        let text = fold(&text.chars().take(200).collect::<String>()).replace('%', " (capita)");
        let split = |text: &str| -> Vec<String> {
            text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
        };
        let outside = split(text.split(['(', '[']).next().unwrap_or_default()).len();
        Self { words: split(&text), outside }
    }

    /// The words before any bracket, run together: `Existing station` and `existing_station` give the same.
    pub fn compact(&self) -> String {
        self.words[..self.outside].concat()
    }

    /// Whether any word is in `list`.
    pub fn mentions(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(word, list))
    }

    /// How many words are years or stand in brackets.
    pub fn remarks(&self) -> usize {
        self.words.iter().enumerate().filter(|&(place, word)| place >= self.outside || is_year(word)).count()
    }

    /// How well the header fits a list of synonyms, lower being better. Only a year, a unit or brackets may follow one.
    pub fn rank(&self, synonyms: &str, measure: Measure) -> Option<usize> {
        let mut name = String::new();
        let ranks = (1..=self.outside).filter_map(|length| {
            name.push_str(&self.words[length - 1]);
            let undated = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let bare = if is_year(&name[undated.len()..]) { undated } else { &name };
            let place = synonyms.split_whitespace().position(|synonym| synonym == bare)?;
            let rest = &self.words[length..self.outside];
            let is_plain = length == self.words.len() && bare == name;
            rest.iter().all(|word| is_understood(word, measure)).then_some(2 * place + usize::from(!is_plain))
        });
        ranks.min()
    }

    pub fn unit(&self, measure: Measure) -> Unit {
        let mut unit = Unit::default();
        for (place, word) in self.words.iter().enumerate() {
            if let Some(next) = measure.scale_of(word) {
                let so_far = unit.scale.unwrap_or(Scale::ONE);
                // "Miles (mi)" names one unit twice.
                let is_repeat = so_far == next;
                let both = Scale { times: so_far.times * next.times, over: so_far.over * next.over };
                unit.scale = Some(if is_repeat { next } else { both });
            } else if !is_understood(word, measure) && measure != Measure::Other {
                unit.is_foreign |= is_among(word, FOREIGN);
                unit.is_doubtful |= place >= self.outside;
            }
        }
        unit
    }
}

fn is_understood(word: &str, measure: Measure) -> bool {
    measure.scale_of(word).is_some() || is_year(word) || is_among(word, FILLERS)
}

fn is_year(word: &str) -> bool {
    word.parse().is_ok_and(|year: u16| (1900..2200).contains(&year))
}

/// Whether `word` is in a list of words parted by spaces.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Whether a row or column of this name adds up the others.
pub(super) fn is_total(name: &str) -> bool {
    let header = Header::new(name);
    let is_total = |word: &String| is_among(word, "total totals totale totaal totales subtotal gesamt insgesamt");
    header.words.first().is_some_and(is_total) || header.words.last().is_some_and(is_total)
}

/// The columns that fit best, given the rank of each. More than one is a tie.
pub(super) fn best(ranks: impl Iterator<Item = Option<usize>>) -> Vec<usize> {
    let ranks: Vec<Option<usize>> = ranks.collect();
    let least = ranks.iter().flatten().min();
    (0..ranks.len()).filter(|&column| least.is_some() && ranks[column].as_ref() == least).collect()
}
