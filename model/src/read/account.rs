//! The record of how each table was read, for a person to check.

use serde::Serialize;

/// How one table was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TableAccount {
    /// The file, with the sheet if it is a workbook.
    pub file: String,
    /// `sites`, `join`, `collection` or `transfer`.
    pub role: &'static str,
    /// The row of the header, counted from 1. It is 0 if there is none.
    pub header_row: usize,
    /// How many rows lie under the header.
    pub rows: usize,
    /// How many of them were selected, or in a joined table, matched.
    pub rows_used: usize,
    /// Every column that has a header. A matrix has one entry for all its distances.
    pub columns: Vec<ColumnAccount>,
    /// For a joined table, each `HEADER=HEADER` that it was matched on.
    pub keys: Vec<String>,
}

/// How one column was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnAccount {
    /// As the file has it.
    pub header: String,
    /// What it was taken for, such as `waste`. Nothing if it was not used.
    pub field: Option<&'static str>,
    /// The unit that its numbers were taken to be in, such as `kg a year`.
    pub unit: Option<String>,
}
