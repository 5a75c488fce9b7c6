//! The record of how each table was read, for a person to check.

use serde::Serialize;

/// How one table was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableAccount {
    /// The file, with the sheet if it is a workbook.
    pub file: String,
    /// `sites`, `join`, `facilities`, `collection`, `transfer`, `collection-times` or `transfer-times`.
    pub role: &'static str,
    /// The row of the header, counted from 1. It is 0 if there is none.
    pub header_row: usize,
    /// How many rows lie under the header.
    pub rows: usize,
    /// How many of them were selected, or in a joined table, matched.
    pub rows_used: usize,
    /// Every column that has a header or is used. A matrix has one entry for all its distances.
    pub columns: Vec<ColumnAccount>,
    /// For a joined table, each `HEADER=HEADER` that it was matched on.
    pub keys: Vec<String>,
}

/// How one column was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnAccount {
    /// As the file has it, or else its position, as in `#2`.
    pub header: String,
    /// What it was taken for, such as `waste`. Nothing if it was not used.
    pub field: Option<&'static str>,
    /// The unit that its numbers were taken to be in, such as `kg a year`.
    pub unit: Option<String>,
    /// What a setting must say to mean this column and no other.
    #[serde(skip)]
    pub(super) address: String,
}

/// Sites that the files have and the region has not.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Omission {
    /// The setting that left them out: `where` or `skip-missing`.
    pub setting: &'static str,
    /// How many they are.
    pub sites: usize,
    /// Their tonnes a year, if they have any figures.
    pub tonnes: Option<f64>,
}
