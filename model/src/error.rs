//! What is wrong with an input, where it is, and how to cure it.

use std::fmt;

use crate::printable;

/// One error or warning about an input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// The file, with the sheet if it is a workbook.
    pub file: Option<String>,
    /// The row, counted from 1 as a spreadsheet shows it.
    pub row: Option<usize>,
    /// The column's header, or the setting's name.
    pub column: Option<String>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub cure: String,
    /// The settings under which the reader can go on, to see what else is wanting.
    #[cfg(feature = "read")]
    pub(crate) hint: Option<Box<crate::read::Hint>>,
}

impl Notice {
    /// A notice with no place yet.
    pub fn new(message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { message: message.into(), cure: cure.into(), ..Self::default() }
    }

    /// Names the file.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file = Some(file.to_string());
        self
    }

    /// Names the row.
    #[must_use]
    pub fn at_row(mut self, row: usize) -> Self {
        self.row = Some(row);
        self
    }

    /// Names the column.
    #[must_use]
    pub fn in_column(mut self, column: impl Into<String>) -> Self {
        self.column = Some(column.into());
        self
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = self.row.map(|row| format!("row {row}"));
        let column = self.column.as_ref().map(|column| format!("column \"{column}\""));
        let place: Vec<String> = [self.file.clone(), row, column].into_iter().flatten().collect();
        if !place.is_empty() {
            write!(f, "{}: ", printable(&place.join(", ")))?;
        }
        write!(f, "{}. {}.", printable(&self.message), printable(&self.cure))
    }
}

/// Everything that stops an input from being used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    notices: Vec<Notice>,
}

impl InputError {
    /// `Ok` if there are no notices, and otherwise an error that holds them all.
    pub fn unless_empty(notices: Vec<Notice>) -> Result<(), Self> {
        if notices.is_empty() { Ok(()) } else { Err(Self { notices }) }
    }

    /// The problems, in the order in which they were found.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

impl From<Notice> for InputError {
    fn from(notice: Notice) -> Self {
        Self { notices: vec![notice] }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.notices.iter().map(Notice::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for InputError {}
