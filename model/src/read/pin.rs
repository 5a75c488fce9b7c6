//! Writing the `scenario.toml` that repeats a reading, with every column named and nothing left to be recognised.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::account::TableAccount;
use super::field::Subject;
use super::format::takes_list;
use super::role::Role;
use crate::Scenario;

/// Some settings, each with its values.
pub(super) type Pins = Vec<(String, Vec<String>)>;

/// The settings that a region was read under.
#[derive(Clone, Debug, Default)]
pub(super) struct Pinned {
    pub general: Pins,
    /// Those of each table of facilities.
    pub facilities: Vec<Pins>,
}

pub(super) fn write(scenario: &Scenario, pinned: &Pinned, tables: &[TableAccount], folder: &Path) -> String {
    let with_roles = |roles: &'static [&str]| tables.iter().filter(|table| roles.contains(&table.role));
    let mut settings: Table = crate::write::scenario(scenario).parse().unwrap_or_default();
    let columns = with_roles(&["sites", "join"]).flat_map(|table| columns(table, Subject::Sites));
    put(&mut settings, pinned.general.iter().cloned().chain(columns), folder);
    let item = |(pins, table): (&Pins, &TableAccount)| {
        let mut item = Table::new();
        put(&mut item, pins.iter().cloned().chain(self::columns(table, Subject::Facilities)), folder);
        item.remove("facilities")
    };
    let items: Vec<Value> = pinned.facilities.iter().zip(with_roles(&["facilities"])).filter_map(item).collect();
    if !items.is_empty() {
        settings.insert("facilities".into(), items.into());
    }
    settings.to_string()
}

/// The settings that name each column of a table.
fn columns(table: &TableAccount, subject: Subject) -> Pins {
    let section = Role::from(subject).section();
    let mut pins = Pins::new();
    let mut unused = Vec::new();
    for column in &table.columns {
        match column.field.and_then(|name| subject.field_called(name)) {
            Some(field) => pins.push((format!("{section}.{}", field.key()), vec![column.address.clone()])),
            None => unused.push(column.address.clone()),
        }
    }
    match table.role {
        "join" => pins.push(("on".into(), table.keys.clone())),
        _ if !unused.is_empty() => pins.push((format!("{section}.ignore"), unused)),
        _ => {}
    }
    pins
}

fn put(settings: &mut Table, pins: impl Iterator<Item = (String, Vec<String>)>, folder: &Path) {
    for (key, values) in pins {
        let is_path = key.ends_with(".file");
        let value = |text: &String| match &text[..] {
            _ if is_path => Value::from(relative(Path::new(text), folder).to_string_lossy().into_owned()),
            "true" | "false" if key.contains("sum-") || key.contains("skip-") => Value::from(text == "true"),
            text => Value::from(text),
        };
        let value = if takes_list(&key) && !is_path {
            Some(values.iter().map(value).collect::<Vec<_>>().into())
        } else {
            values.last().map(value)
        };
        let (section, key) = key.split_once('.').map_or((None, &key[..]), |(section, key)| (Some(section), key));
        let table = match section {
            Some(section) => settings.entry(section).or_insert(Table::new().into()).as_table_mut(),
            None => Some(&mut *settings),
        };
        if let Some((table, value)) = table.zip(value) {
            table.insert(key.to_owned(), value);
        }
    }
}

/// The way to a file from `folder`, if it lies within it, and otherwise from the root.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let whole = |path: &Path| {
        Path::new(".").join(path).canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.into())
    };
    whole(file).strip_prefix(whole(folder)).map_or_else(|_| whole(file), Path::to_owned)
}
