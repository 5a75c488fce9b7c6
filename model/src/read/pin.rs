//! Writing the `scenario.toml` that repeats a reading, with every column named and nothing left to be recognised.

use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::account::TableAccount;
use super::format::takes_list;
use crate::Scenario;

/// The settings that a region was read under, each with its values.
pub(super) type Pins = Vec<(String, Vec<String>)>;

pub(super) fn write(scenario: &Scenario, pins: &Pins, tables: &[TableAccount], folder: &Path) -> String {
    let mut settings: Table = crate::write::scenario(scenario).parse().unwrap_or_default();
    let mut put = |key: &str, values: &[String]| {
        let value = |text: &String| match &text[..] {
            _ if key.ends_with(".file") => {
                Value::from(relative(Path::new(text), folder).to_string_lossy().into_owned())
            }
            "true" | "false" if key.contains("sum-") || key.contains("skip-") => Value::from(text == "true"),
            text => Value::from(text),
        };
        let value = if takes_list(key) {
            Some(values.iter().map(value).collect::<Vec<_>>().into())
        } else {
            values.last().map(value)
        };
        let (section, key) = key.split_once('.').map_or((None, key), |(section, key)| (Some(section), key));
        let table = match section {
            Some(section) => settings.entry(section).or_insert(Table::new().into()).as_table_mut(),
            None => Some(&mut settings),
        };
        table.zip(value).map(|(table, value)| table.insert(key.to_owned(), value));
    };
    pins.iter().for_each(|(key, values)| put(key, values));
    for table in tables.iter().filter(|table| ["sites", "join"].contains(&table.role)) {
        for column in &table.columns {
            column.field.inspect(|field| {
                put(&format!("sites.{}", field.replace('_', "-")), std::slice::from_ref(&column.address))
            });
        }
        let unused: Vec<String> =
            table.columns.iter().filter(|it| it.field.is_none()).map(|it| it.address.clone()).collect();
        match table.role {
            "join" => put("on", &table.keys),
            _ if !unused.is_empty() => put("sites.ignore", &unused),
            _ => {}
        }
    }
    settings.to_string()
}

/// The way to a file from `folder`, if it lies within it, and otherwise from the root.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let whole = |path: &Path| {
        Path::new(".").join(path).canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or(path.into())
    };
    whole(file).strip_prefix(whole(folder)).map_or_else(|_| whole(file), Path::to_owned)
}
