//! Names are users' text: finding a site by one, and showing one safely.

use std::collections::HashMap;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use crate::Notice;

/// Text with its control characters spelt out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Text as one word of a command, quoted if a shell would otherwise act on it.
pub fn shell_word(text: &str) -> String {
    if !text.is_empty() && !text.starts_with('=') && text.chars().all(|c| c.is_alphanumeric() || "=-_.:/".contains(c)) {
        text.to_owned()
    } else if text.replace("!=", "").contains(['$', '`', '\\', '"', '!']) {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// Text without the spaces, padding and invisible marks around it.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}'))
}

/// A name as it is stored: trimmed, with each accent joined to its letter.
pub(crate) fn tidy(name: &str) -> String {
    trim(name).nfc().collect()
}

fn lowercase(name: &str) -> String {
    tidy(name).to_lowercase()
}

/// Text without its case, accents or extra spaces.
pub fn fold(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) && !text.contains("  ") {
        return text.trim_ascii().to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in trim(text).nfkd().flat_map(char::to_lowercase) {
        match c {
            '\u{300}'..='\u{36f}' => {}
            'ß' => folded.push_str("ss"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            '’' => folded.push('\''),
            _ if c.is_whitespace() && folded.ends_with(' ') => {}
            _ if c.is_whitespace() => folded.push(' '),
            _ => folded.push(c),
        }
    }
    folded
}

/// The candidate that the fewest keystrokes turn `text` into, and their number.
pub(crate) fn nearest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<(&'a str, usize)> {
    // An edit distance takes quadratic time, and the start of a long text is enough to go by.
    let start = |text: &str| fold(text).chars().take(60).collect::<String>();
    let text = start(text);
    let scored = candidates.into_iter().map(|candidate| (candidate, strsim::osa_distance(&text, &start(candidate))));
    scored.min_by_key(|(_, edits)| *edits)
}

/// The candidate that `text` is so close to that it is probably a slip of the hand.
#[cfg(feature = "read")]
pub(crate) fn misspelling_of<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (candidate, edits) = nearest(text, candidates)?;
    (edits <= (candidate.chars().count() / 4).min(2)).then_some(candidate)
}

fn unhyphenated(name: &str) -> String {
    // In a code such as `-1` or `1-2` the hyphen may be all that tells it from another.
    if name.contains(|c: char| c.is_ascii_digit()) { fold(name) } else { fold(&name.replace(['-', '–', '_'], " ")) }
}

/// An id without what programs do to whole numbers: `01001`, `1001` and `1001.0` all give `1001`. Other text is kept.
pub(crate) fn plain_id(text: &str) -> &str {
    // Three zeros may be thousands.
    let digits = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return text;
    }
    &digits[digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1)..]
}

fn as_id(name: &str) -> String {
    plain_id(trim(name)).to_owned()
}

/// Ever looser ways to write a name. The first that matches anything decides.
const SPELLINGS: [fn(&str) -> String; 5] = [tidy, lowercase, fold, unhyphenated, as_id];

/// Finds sites by name, whatever the case, accents, hyphens, outer spaces or leading zeros, unless two sites would then match.
#[derive(Debug)]
pub(crate) struct NameIndex {
    names: Vec<String>,
    exact: HashMap<String, Vec<usize>>,
    /// One table for each of [`SPELLINGS`], built when it is first needed.
    loose: [OnceLock<HashMap<String, Vec<usize>>>; SPELLINGS.len()],
}

impl NameIndex {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let names: Vec<String> = names.map(str::to_owned).collect();
        let mut exact = HashMap::<_, Vec<_>>::new();
        names.iter().zip(0..).for_each(|(name, site)| exact.entry(name.clone()).or_default().push(site));
        Self { names, exact, loose: Default::default() }
    }

    /// The sites that `name` could mean.
    pub(crate) fn matches(&self, name: &str) -> &[usize] {
        if let Some(sites) = self.exact.get(name) {
            return sites;
        }
        let found = SPELLINGS.iter().zip(&self.loose).find_map(|(spell, table)| {
            let build = || {
                let mut table = HashMap::<_, Vec<_>>::new();
                self.names.iter().zip(0..).for_each(|(name, site)| table.entry(spell(name)).or_default().push(site));
                table
            };
            table.get_or_init(build).get(&spell(name))
        });
        found.map_or(&[], Vec::as_slice)
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize, Notice> {
        match *self.matches(name) {
            [site] => Ok(site),
            [first, second, ..] => {
                let message = format!("\"{name}\" could be \"{}\" or \"{}\"", self.names[first], self.names[second]);
                Err(Notice::new(message, "Write it exactly as the sites file does"))
            }
            [] => {
                let nearest = nearest(name, self.names()).map_or("", |(nearest, _)| nearest);
                let cure = format!("Check its spelling: the nearest name is \"{nearest}\"");
                Err(Notice::new(format!("no site is called \"{name}\""), cure))
            }
        }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}
