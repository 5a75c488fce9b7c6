//! Finding a key's text in a column of another table, whose maker may have written the same name differently.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::{Column, Table};
use crate::names::{NameIndex, fold};

/// The rows that a text means.
#[derive(Clone, Default)]
pub struct Match {
    /// In order.
    pub rows: Vec<usize>,
    /// It took an abbreviation, or a word such as `County` that only one side has.
    pub is_loose: bool,
}

/// One column, ready to be searched.
pub struct Lookup {
    names: NameIndex,
    /// The rows and their words, by the words' initials. It is built when it is first needed.
    by_initials: OnceCell<HashMap<String, Vec<(usize, Words)>>>,
    without_affix: OnceCell<HashMap<Words, Vec<usize>>>,
}

/// A name's words, folded. An abbreviation keeps its full stop.
type Words = Vec<String>;

/// No words, if it has a digit: in a code the punctuation may matter.
fn words(name: &str) -> Words {
    if name.contains(|c: char| c.is_ascii_digit()) {
        return Vec::new();
    }
    let spaced = fold(name).replace('.', ". ");
    let words = spaced.split(|c: char| !c.is_alphanumeric() && c != '.');
    words.filter(|word| word.starts_with(char::is_alphanumeric)).map(String::from).collect()
}

fn initials(words: &Words) -> String {
    words.iter().filter_map(|word| word.chars().next()).collect()
}

/// Whether `short` ends in a full stop, and has only letters of `long`, in order: `St.` for `Saint`.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.strip_suffix('.').is_some_and(|short| short.chars().all(|c| letters.any(|letter| letter == c)))
}

/// The word with which most of the names begin or end, if there is one.
fn affix<'t>(names: impl Iterator<Item = &'t str>) -> Option<String> {
    let names: HashSet<Words> = names.map(words).collect();
    let mut uses = HashMap::<&String, usize>::new();
    for name in names.iter().filter(|name| name.len() > 1) {
        for word in [&name[0], &name[name.len() - 1]] {
            *uses.entry(word).or_default() += 1;
        }
    }
    let (word, count) = uses.into_iter().max_by_key(|&(word, count)| (count, word))?;
    (count >= 3 && 2 * count > names.len()).then(|| word.clone())
}

fn without(mut words: Words, affix: Option<&String>) -> Words {
    words.retain(|word| Some(word) != affix);
    words
}

impl Lookup {
    pub fn new(table: &Table, column: &Column) -> Self {
        let names = NameIndex::new(table.lines.iter().map(|line| line.text(column.index)));
        Self { names, by_initials: OnceCell::new(), without_affix: OnceCell::new() }
    }

    /// The match of each of the different texts of a column.
    pub fn all<'t>(&self, texts: &[&'t str]) -> HashMap<&'t str, Match> {
        let affix = affix(texts.iter().copied());
        let find = |text: &str| match self.names.matches(text) {
            [] => self.by_words(&words(text)).or_else(|| self.by_stem(without(words(text), affix.as_ref()))),
            rows => Some(Match { rows: rows.to_vec(), is_loose: false }),
        };
        texts.iter().map(|&text| (text, find(text).unwrap_or_default())).collect()
    }

    /// The rows that differ only in punctuation, or else in abbreviations.
    fn by_words(&self, ours: &Words) -> Option<Match> {
        let by_initials = self.by_initials.get_or_init(|| {
            let mut table = HashMap::<_, Vec<_>>::new();
            for (row, name) in self.names.names().map(words).enumerate().filter(|(_, name)| !name.is_empty()) {
                table.entry(initials(&name)).or_default().push((row, name));
            }
            table
        });
        let near = by_initials.get(&initials(ours))?;
        let is_short_for = |theirs: &Words| {
            let pairs = || ours.iter().zip(theirs);
            pairs().any(|(a, b)| a == b) && pairs().all(|(a, b)| a == b || abbreviates(a, b) || abbreviates(b, a))
        };
        let is_loose = !near.iter().any(|(_, theirs)| theirs == ours);
        let fits = near.iter().filter(|(_, theirs)| if is_loose { is_short_for(theirs) } else { theirs == ours });
        let rows: Vec<usize> = fits.map(|(row, _)| *row).collect();
        (!rows.is_empty()).then_some(Match { rows, is_loose })
    }

    /// The rows that are the same once each side has lost its affix.
    fn by_stem(&self, stem: Words) -> Option<Match> {
        let stems = self.without_affix.get_or_init(|| {
            let affix = affix(self.names.names());
            let mut table = HashMap::<_, Vec<_>>::new();
            for (row, name) in self.names.names().enumerate() {
                table.entry(without(words(name), affix.as_ref())).or_default().push(row);
            }
            table
        });
        let rows = stems.get(&stem).filter(|_| !stem.is_empty())?;
        Some(Match { rows: rows.clone(), is_loose: true })
    }
}
