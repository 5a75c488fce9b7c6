//! Reading `scenario.toml`, or a workbook's sheet of settings. Both become a list of keys and values first.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::format::{self, Format};
use super::line::Cell;
use super::notes::{Notes, quoted};
use super::number::{Mark, Numbers, is_number};
use super::sheet::Sheet;
use super::unit::is_among;
use crate::names::{fold, nearest, trim};
use crate::{Notice, Scenario};

/// The newest `format-version` that this release understands.
const FORMAT_VERSION: u64 = 1;

/// The settings whose values run to thousands, so that `1.500` may well mean 1500.
const LARGE: &str = "station-capacity centre-capacity incinerator-capacity station-cost centre-cost incinerator-cost \
    station-penalty max-exposed station-running-cost centre-running-cost incinerator-running-cost station-budget \
    centre-budget incinerator-budget";

/// A key with one value. A list is one entry for each item.
struct Entry {
    /// With its section, as in `sites.waste`.
    key: String,
    value: Cell<'static>,
    row: usize,
    /// Which of several `[[facilities]]` it stands under.
    item: Option<usize>,
}

impl Entry {
    fn new(key: &str, value: &str, is_number: bool, row: usize) -> Self {
        let key = fold(key).replace(['_', ' '], "-").replace("center", "centre");
        Self { key, value: Cell::new(trim(value).to_owned(), is_number), row, item: None }
    }
}

/// The settings in one file, not yet checked.
pub(super) struct Settings {
    label: String,
    entries: Vec<Entry>,
}

impl Settings {
    pub fn from_toml(label: String, text: &str, notes: &mut Notes) -> Self {
        // Mend what comes of copying from a web page or a word processor.
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ");
        let lines: Vec<&str> = text.lines().map(|line| if line.starts_with("```") { "" } else { line }).collect();
        let text = lines.join("\n");
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let row_at = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;

        let (table, mut errors) = DeTable::parse_recoverable(&text);
        let row_of = |error: &toml::de::Error| row_at(error.span().unwrap_or_default().start);
        errors.sort_by_key(row_of);
        errors.dedup_by_key(|error| row_of(error));
        for error in &errors {
            let line = quoted(lines.get(row_of(error) - 1).unwrap_or(&""));
            let cure = "Write each key once, as key = value, with text in straight quotes, numbers like 1234.5 \
                and a # before a title or comment";
            let notice = Notice::new(format!("{line} cannot be read: {}", error.message()), cure);
            notes.error(notice.in_file(&label).at_row(row_of(error)));
        }
        let mut entries = Vec::new();
        for (key, value) in table.get_ref() {
            flatten(key.get_ref(), value, &text, &row_at, &mut entries);
        }
        entries.retain(|entry| errors.binary_search_by_key(&entry.row, row_of).is_err());
        entries.sort_by_key(|entry| entry.row);
        Self { label, entries }
    }

    /// Each row is a key and its value; a list runs on along the row. Titles and a header are passed over.
    pub fn from_sheet(sheet: &Sheet) -> Self {
        let mut entries = Vec::new();
        for line in sheet.lines().flatten() {
            let mut filled = line.filled();
            let Some((_, key)) = filled.next() else { continue };
            let mut values = filled.map(|(at, value)| Entry::new(key, value, line.cells[at].is_number, line.number));
            let is_header = |first: &Entry| is_among(&first.key, "key setting name parameter");
            let Some(first) = values.next().filter(|first| !is_header(first)) else { continue };
            let rest = takes_list(&first.key).then_some(values);
            entries.extend(std::iter::once(first).chain(rest.into_iter().flatten()));
        }
        Self { label: sheet.label.clone(), entries }
    }

    /// Refuses a file from a later release, whose keys may mean what this one cannot know.
    pub fn ensure_version(&self) -> Result<(), Notice> {
        let Some(entry) = self.entries.iter().find(|entry| entry.key == "format-version") else { return Ok(()) };
        let cure = match entry.value.text.parse() {
            Ok(1..=FORMAT_VERSION) => return Ok(()),
            Ok(0) | Err(_) => format!("Write format-version = {FORMAT_VERSION}"),
            Ok(_) => format!("Install a newer wasteloc: this one reads up to version {FORMAT_VERSION}"),
        };
        Err(self.place(entry, Notice::new(format!("format-version is {}", quoted(&entry.value.text)), cure)))
    }

    /// Each value, under the name of its flag if it has one. Of one among several `[[facilities]]`, only the file is.
    pub fn pairs(&self) -> Vec<(String, String)> {
        let are_several = self.entries.iter().any(|entry| entry.item.is_some_and(|item| item > 0));
        let is_general = |entry: &&Entry| entry.item.is_none() || !are_several || entry.key.ends_with(".file");
        let pair = |entry: &Entry| (format::in_short(&entry.key).to_owned(), entry.value.text.to_string());
        self.entries.iter().filter(is_general).map(pair).collect()
    }

    /// Passes on the settings that say how to read the other files.
    pub fn fill_format(&self, format: &mut Format, notes: &mut Notes) {
        let keys = format::keys();
        for entry in self.entries.iter().filter(|entry| keys.contains(&entry.key)) {
            notes.keep(
                format.set_in(entry.item, &entry.key, &entry.value.text).map_err(|notice| self.place(entry, notice)),
            );
        }
    }

    /// The scenario that the other settings describe. `find` looks for a site by its name.
    pub fn scenario(&self, find: impl Fn(&str) -> Result<(), Notice>, notes: &mut Notes) -> Scenario {
        let mut scenario = Scenario::default();
        let (format_keys, mut seen) = (format::keys(), Vec::new());
        for entry in self.entries.iter().filter(|entry| entry.key != "format-version") {
            if notes.is_full() {
                break;
            }
            let (key, value) = (&entry.key[..], &entry.value.text);
            let outcome = if seen.contains(&(key, entry.item)) && !takes_list(key) {
                Err(Notice::new(format!("{key} has more than one value"), "Give it one"))
            } else if format_keys.contains(&entry.key) {
                Ok(())
            } else if !Scenario::SETTINGS.contains(&key) {
                Err(unknown(key, &format_keys))
            } else if Scenario::names_sites(key) {
                find(value).and_then(|()| scenario.set(key, value))
            } else {
                self.set_value(&mut scenario, entry, notes)
            };
            if notes.keep(outcome.map_err(|notice| self.place(entry, notice))).is_some()
                && !seen.contains(&(key, entry.item))
            {
                seen.push((key, entry.item));
            }
        }
        scenario
    }

    fn set_value(&self, scenario: &mut Scenario, entry: &Entry, notes: &mut Notes) -> Result<(), Notice> {
        let (key, text) = (&entry.key[..], &entry.value.text);
        let mut value = text.to_string();
        if is_number(text) {
            let mut numbers = Numbers::new(None, None);
            numbers.hint = text.contains('.').then_some(Mark::Point);
            let amount = numbers.signed(&entry.value, |notice| notice).map_err(|notice| {
                Notice::new(format!("{key}: {}", notice.message), "Give a number from 0 to 1e15, written like 1234.5")
            })?;
            value = amount.to_string();
            let is_large = is_among(key, LARGE);
            if let Some(thousands) = Mark::Comma.parse(text).filter(|&other| is_large && other != amount) {
                let notice = Notice::new(format!("{key} is {amount}"), format!("If you mean {thousands}, write that"));
                notes.warn(self.place(entry, notice));
            }
        }
        let mut alone = Scenario::default();
        alone.set(key, &value)?;
        alone.faults().pop().map_or_else(|| scenario.set(key, &value), Err)
    }

    fn place(&self, entry: &Entry, notice: Notice) -> Notice {
        notice.in_file(&self.label).at_row(entry.row)
    }

    fn place_at(&self, key: &str, notice: Notice) -> Notice {
        match self.entries.iter().find(|entry| entry.key == key) {
            Some(entry) => self.place(entry, notice),
            None => notice,
        }
    }
}

fn takes_list(key: &str) -> bool {
    format::takes_list(key) || Scenario::is_list(key)
}

fn flatten(key: &str, value: &Spanned<DeValue>, text: &str, row_at: &impl Fn(usize) -> usize, into: &mut Vec<Entry>) {
    let row = row_at(value.span().start);
    let written = text.get(value.span()).unwrap_or_default();
    match value.get_ref() {
        // `[where]` with `year = 2023` is `where = "year=2023"`.
        DeValue::Table(table) if format::takes_pairs(&key.replace('_', "-")) => {
            for (header, value) in table {
                let start = into.len();
                flatten("", value, text, row_at, into);
                let pair = |entry: &Entry| format!("{}={}", header.get_ref(), entry.value.text);
                into[start..].iter_mut().for_each(|entry| *entry = Entry::new(key, &pair(entry), false, entry.row));
            }
        }
        DeValue::Table(table) => (table.iter())
            .for_each(|(inner, value)| flatten(&format!("{key}.{}", inner.get_ref()), value, text, row_at, into)),
        DeValue::Array(items) => {
            for (place, item) in items.iter().enumerate() {
                let start = into.len();
                flatten(key, item, text, row_at, into);
                if key.eq_ignore_ascii_case("facilities") {
                    into[start..].iter_mut().for_each(|entry| entry.item = Some(place));
                }
            }
        }
        DeValue::String(string) => into.push(Entry::new(key, string, false, row)),
        DeValue::Integer(_) | DeValue::Float(_) => into.push(Entry::new(key, &written.replace('_', ""), true, row)),
        DeValue::Boolean(_) | DeValue::Datetime(_) => into.push(Entry::new(key, written, false, row)),
    }
}

/// Lays settings given by name over the `scenario` of a `file`. The values given for a list replace it, and each setting
/// takes the place of those in the file that would contradict it.
pub(super) fn override_with(
    scenario: &mut Scenario,
    file: Option<&Settings>,
    settings: &[&(String, String)],
    notes: &mut Notes,
) {
    let is_given = |setting: &str| settings.iter().any(|(key, _)| key == setting);
    let placed = |key: &str, notice: Notice| match file.filter(|_| !is_given(key)) {
        Some(file) => file.place_at(key, notice),
        None => notice,
    };
    for (key, _) in settings {
        if Scenario::is_list(key) {
            scenario.reset(key);
        }
        for rival in scenario.make_way_for(key).into_iter().filter(|rival| !is_given(rival)) {
            let notice = Notice::new(format!("{rival} is set aside, because {key} replaces it"), "Keep one of the two");
            notes.warn(placed(rival, notice));
        }
    }
    for (key, value) in settings {
        let is_known = Scenario::SETTINGS.contains(&&key[..]);
        notes.keep(if is_known { scenario.set(key, value) } else { Err(unknown(key, &format::keys())) });
    }
    scenario.contradictions().for_each(|(key, notice)| notes.error(placed(key, notice)));
}

fn unknown(key: &str, format_keys: &[String]) -> Notice {
    let bare = key.rsplit('.').next().unwrap_or_default();
    let cure = if Scenario::SETTINGS.contains(&bare) {
        format!("Move {bare} above the first [section]")
    } else {
        let known = Scenario::SETTINGS.iter().copied().chain(format_keys.iter().map(String::as_str));
        format!("Check its spelling: the nearest is {}", nearest(key, known).map_or("", |(nearest, _)| nearest))
    };
    Notice::new(format!("there is no setting {}", quoted(key)), cure)
}
