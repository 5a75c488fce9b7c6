//! A document that is put together once, and then printed as text or rendered as one offline HTML file.

use std::fmt;

use serde::Serialize;
use serde_json::json;
use wasteloc_model::printable;

use crate::{Svg, Table, markup};

/// The style sheet of every page.
pub(crate) const STYLE: &str = include_str!("../templates/page.css");

/// Headings, paragraphs, tables and figures. It displays as plain text, without the title and the figures.
///
/// ```
/// let mut page = wasteloc_report::Page::new("Plan");
/// page.heading("Incinerator").paragraph("At <b>.");
/// assert_eq!(page.to_string(), "Incinerator\nAt <b>.\n");
/// assert!(page.html().contains("<p>At &lt;b&gt;.</p>"));
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Page {
    title: String,
    blocks: Vec<Block>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", content = "content", rename_all = "lowercase")]
enum Block {
    Heading(String),
    Paragraph(String),
    Note(String),
    List(Vec<String>),
    Headlines(Vec<(String, String)>),
    Table(Table),
    Figures(Vec<(String, Svg)>),
}

impl Page {
    /// An empty page.
    pub fn new(title: &str) -> Self {
        Self { title: printable(title), blocks: Vec::new() }
    }

    /// Starts a section.
    pub fn heading(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.push(Block::Heading(printable(text.as_ref())))
    }

    /// Adds a paragraph.
    pub fn paragraph(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.push(Block::Paragraph(printable(text.as_ref())))
    }

    /// Adds a caveat that the reader should not miss.
    pub fn note(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.push(Block::Note(printable(text.as_ref())))
    }

    /// Adds a bulleted list.
    pub fn list(&mut self, items: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        self.push(Block::List(items.into_iter().map(|item| printable(item.as_ref())).collect()))
    }

    /// Adds the few `(label, value)` pairs that matter most, which HTML shows large.
    pub fn headlines(&mut self, pairs: impl IntoIterator<Item = (impl AsRef<str>, String)>) -> &mut Self {
        let pairs = pairs.into_iter().map(|(label, value)| (printable(label.as_ref()), printable(&value)));
        self.push(Block::Headlines(pairs.collect()))
    }

    /// Adds a table.
    pub fn table(&mut self, table: Table) -> &mut Self {
        self.push(Block::Table(table))
    }

    /// Adds `(caption, drawing)` pairs. One alone takes the page's width; more stand side by side.
    pub fn figures(&mut self, figures: impl IntoIterator<Item = (impl AsRef<str>, Svg)>) -> &mut Self {
        self.push(Block::Figures(
            figures.into_iter().map(|(caption, svg)| (printable(caption.as_ref()), svg)).collect(),
        ))
    }

    /// Adds everything on another page but its title.
    pub fn append(&mut self, other: Self) -> &mut Self {
        self.blocks.extend(other.blocks);
        self
    }

    /// The page as one HTML file that needs no network.
    pub fn html(&self) -> String {
        let values = json!({
            "title": self.title,
            "blocks": self.blocks,
            "style": STYLE,
            "script": include_str!("../templates/hover.js"),
            "version": env!("CARGO_PKG_VERSION"),
        });
        markup::render(include_str!("../templates/page.html"), values)
    }

    fn push(&mut self, block: Block) -> &mut Self {
        self.blocks.push(block);
        self
    }
}

impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        for block in &self.blocks {
            let text = match block {
                Block::Heading(text) | Block::Paragraph(text) => format!("{text}\n"),
                Block::Note(text) => format!("Note: {text}\n"),
                Block::List(items) => items.iter().map(|item| format!("- {item}\n")).collect(),
                Block::Headlines(pairs) => {
                    let width = pairs.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
                    pairs.iter().map(|(label, value)| format!("{label:width$}  {value}\n")).collect()
                }
                Block::Table(table) => table.to_string(),
                Block::Figures(_) => continue,
            };
            write!(f, "{gap}{text}")?;
            gap = if matches!(block, Block::Heading(_)) { "" } else { "\n" };
        }
        Ok(())
    }
}
