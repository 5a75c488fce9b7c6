//! Recognising a header: `Waste 2019 (t/day)` is the name `waste`, followed by a year and a unit.

use super::unit::{Measure, is_among, is_year, words};
use crate::names::fold;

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
        // Every cell of a table's first rows is tried against every field, and nearly all fail here.
        let first = self.words.first()?.trim_end_matches(|c: char| c.is_ascii_digit());
        if !synonyms.contains(first) {
            return None;
        }
        let mut name = String::new();
        let ranks = (1..=self.outside).filter_map(|length| {
            name.push_str(&self.words[length - 1]);
            let undated = name.trim_end_matches(|c: char| c.is_ascii_digit());
            let bare = if is_year(&name[undated.len()..]) { undated } else { &name };
            let place = synonyms.split_whitespace().position(|synonym| synonym == bare)?;
            let rest = &self.words[length..self.outside];
            let is_plain = length == self.words.len() && bare == name;
            rest.iter().all(|word| measure.allows(word)).then_some(2 * place + usize::from(!is_plain))
        });
        ranks.min()
    }

    /// All the words, run together.
    pub fn letters(&self) -> String {
        self.words.concat()
    }

    /// The words that are not in `list`, run together.
    pub fn letters_but(&self, list: &str) -> String {
        self.words.iter().filter(|word| !is_among(word, list)).map(String::as_str).collect()
    }

    /// This header without the words of `ending`, which it ends in.
    pub fn without(&self, ending: &Self) -> Self {
        let words = self.words.strip_suffix(&ending.words[..]).unwrap_or(&self.words).to_vec();
        Self { outside: self.outside.min(words.len()), words }
    }
}

const TOTALS: &str = "total totals totale totali totaal totales totaux totalt subtotal subtotale gesamt insgesamt \
    zwischensumme ogolem razem jumlah yhteensa итого всего 合計 合计 計 総計 総数 小計 总计 小计 합계 \
    gesamtsumme celkem spolu osszesen ukupno skupaj toplam σύνολο";

/// Whether a row or column of this name adds up the others.
pub(super) fn is_total(name: &str) -> bool {
    let header = Header::new(name);
    let is_total = |word: &String| is_among(word, TOTALS);
    header.words.first().is_some_and(is_total) || header.words.last().is_some_and(is_total)
}

/// How the names of the waste that is not sorted for recycling begin, as words run together.
const RESIDUAL: &str = "residual residuel restmull restabfall hausmull restafval restavfall restaffald indifferenziat \
    nondifferenziat indiferenciad mezclad fraccionresto zmieszane smesn sekajate mixedwaste mixedmunicipal mixedmsw \
    mmsw generalwaste notsentforrecycling unsorted";

/// Whether a label or a header speaks of residual waste.
pub(super) fn is_residual(label: &str) -> bool {
    let words = Header::new(label).words;
    let starts_here = |at: usize| {
        let is_negated = at > 0 && is_among(&words[at - 1], "non not no excl excluding hors ohne");
        let rest = words[at..].concat();
        !is_negated && RESIDUAL.split_whitespace().any(|stem| rest.starts_with(stem))
    };
    (0..words.len()).any(starts_here)
}

/// Whether a label says that its row is included in another, as in `of which glass`.
pub(super) fn is_included(label: &str) -> bool {
    let words = Header::new(label).words.join(" ");
    ["of which ", "darunter ", "davon ", "dont ", "di cui ", "waarvan ", "w tym "]
        .iter()
        .any(|it| words.starts_with(it))
}

/// Words for a time. A shapefile cuts `Total_TravelTime` and `Total_Minutes` short.
const TIMES: &str = "h hr hrs hours min mins minute minutes sec secs seconds time times duration durations trav minu \
    tempo tempos tempi tiempo tiempos temps duree durees duracao duracion durata minutos minuti minuten horas \
    heures ore stunden segundos secondes secondi sekunden czas waktu";
const TIME_ENDINGS: [&str; 7] = ["zeit", "zeiten", "dauer", "tijd", "traveltime", "drivetime", "traveltimes"];

/// Whether a header or a file's name speaks of time.
pub(super) fn is_time(text: &str) -> bool {
    words(text).iter().any(|word| is_among(word, TIMES) || TIME_ENDINGS.iter().any(|ending| word.ends_with(ending)))
}

/// The columns that fit best, given the rank of each. More than one is a tie.
pub(super) fn best(ranks: impl Iterator<Item = Option<usize>>) -> Vec<usize> {
    let ranks: Vec<Option<usize>> = ranks.collect();
    let least = ranks.iter().flatten().min();
    (0..ranks.len()).filter(|&column| least.is_some() && ranks[column].as_ref() == least).collect()
}
