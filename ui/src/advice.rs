//! Errors and warnings for the page. They are written for the command, so each flag in one becomes a button or a link.

use serde::Serialize;
use wasteloc_model::{Notice, printable};

use crate::control::Control;
use crate::study::{Edit, How};

/// The words that may follow a flag in a sentence, and are not its value.
const PROSE: [&str; 16] =
    ["a", "and", "as", "for", "gives", "has", "if", "in", "is", "or", "says", "the", "to", "too", "was", "with"];

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Piece {
    Text(String),
    /// A setting that is named, with no value to give it.
    Link(String),
    /// Flags that follow one another, with their values.
    Button(Vec<Edit>),
}

#[derive(Debug, Serialize)]
pub struct Advice {
    is_error: bool,
    file: Option<String>,
    row: Option<usize>,
    column: Option<String>,
    message: Vec<Piece>,
    cure: Vec<Piece>,
    /// The setting that cures it, or that it is about.
    control: Option<String>,
}

impl Advice {
    pub fn error(notice: &Notice, controls: &[Control]) -> Self {
        Self { is_error: true, ..Self::warning(notice, controls) }
    }

    pub fn warning(notice: &Notice, controls: &[Control]) -> Self {
        let [message, cure] = [&notice.message, &notice.cure].map(|text| pieces(&printable(text), controls));
        let offered = cure.iter().find_map(|piece| match piece {
            Piece::Text(_) => None,
            Piece::Link(name) => Some(name.clone()),
            Piece::Button(edits) => Some(edits[0].key.clone()),
        });
        // The cure that sums up those of several errors is no one control's.
        let sums_up =
            |piece: &Piece| matches!(piece, Piece::Button(edits) if edits.iter().any(|it| it.key != edits[0].key));
        let offered = offered.filter(|_| notice.file.is_some() || !cure.iter().any(sums_up));
        let first_word = notice.message.split([' ', ':']).next().unwrap_or_default().trim_start_matches('-');
        let subject = controls.iter().find(|control| control.name == first_word).map(|control| control.name.clone());
        Self {
            is_error: false,
            file: notice.file.as_deref().map(printable),
            row: notice.row,
            column: notice.column.as_deref().map(printable),
            message,
            cure,
            control: subject.or(offered),
        }
    }
}

fn pieces(text: &str, controls: &[Control]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut prose = String::new();
    let mut rest = text;
    let mut is_quoted = false;
    while let Some(letter) = rest.chars().next() {
        // What stands in quotes is the planner's own text, and never a flag.
        let starts_word = !is_quoted && prose.chars().next_back().is_none_or(|last| matches!(last, ' ' | '('));
        let Some((piece, after)) = starts_word.then(|| setting(rest, controls)).flatten() else {
            is_quoted ^= letter == '"';
            prose.push(letter);
            rest = &rest[letter.len_utf8()..];
            continue;
        };
        match (pieces.last_mut(), piece) {
            (Some(Piece::Button(edits)), Piece::Button(more)) if prose == " " => edits.extend(more),
            (_, piece) => pieces.extend([Piece::Text(prose.clone()), piece]),
        }
        prose.clear();
        rest = after;
    }
    pieces.push(Piece::Text(prose));
    pieces.retain(|piece| *piece != Piece::Text(String::new()));
    pieces
}

/// The flag that `text` starts with, or the name of a setting that could be no ordinary word, and the text after it.
fn setting<'t>(text: &'t str, controls: &[Control]) -> Option<(Piece, &'t str)> {
    let bare = text.strip_prefix("--");
    let text = bare.unwrap_or(text);
    let (name, after) =
        text.split_at(text.find(|c: char| !c.is_ascii_alphanumeric() && c != '-').unwrap_or(text.len()));
    let control = controls.iter().find(|control| control.name == name && (bare.is_some() || name.contains('-')))?;
    let link = || Piece::Link(control.name.clone());
    let button = |value| Piece::Button(vec![Edit::new(name, if control.repeats { How::Add } else { How::Set }, value)]);
    if bare.is_none() {
        return Some((link(), after));
    } else if control.kind == "switch" {
        return Some(after.strip_prefix("=false").map_or((button("true".to_owned()), after), |it| (link(), it)));
    }
    Some(match after.strip_prefix(' ').and_then(shell_word) {
        Some((value, after)) if is_blank(&value, control) => (link(), after),
        Some((value, after)) if fits(&value, control) => (button(value), after),
        _ => (link(), after),
    })
}

/// Whether a value ends as the control's placeholder does, as `lat=HEADER` does, and so is for the planner to fill in.
fn is_blank(value: &str, control: &Control) -> bool {
    let ending = |text: &str| text.rsplit(['=', ':', ']']).next().and_then(|it| it.split('.').next()).map(String::from);
    ending(value) == ending(&control.placeholder)
}

fn fits(value: &str, control: &Control) -> bool {
    match &control.kind[..] {
        "number" | "count" => value.parse::<f64>().is_ok(),
        "choice" => control.choices.iter().any(|choice| choice == value),
        _ => !PROSE.contains(&value),
    }
}

/// The value that [`wasteloc_model::shell_word`] wrote at the start of `text`, and the text after it.
fn shell_word(text: &str) -> Option<(String, &str)> {
    if let Some(quoted) = text.strip_prefix('"') {
        return quoted.split_once('"').map(|(value, after)| (value.to_owned(), after));
    } else if let Some(quoted) = text.strip_prefix('\'') {
        let (value, after) = quoted.split_once('\'')?;
        return match after.strip_prefix("\\'").and_then(shell_word) {
            Some((more, after)) => Some((format!("{value}'{more}"), after)),
            None => Some((value.to_owned(), after)),
        };
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && !"=-_.:/".contains(c)).unwrap_or(text.len());
    // A full stop or a colon ends the sentence, unless a flag follows.
    let value = if text[end..].starts_with(" --") { &text[..end] } else { text[..end].trim_end_matches(['.', ':']) };
    (!value.is_empty() && !value.starts_with("--")).then(|| (value.to_owned(), &text[value.len()..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<Piece> {
        let control = |(name, kind): (&str, &str)| Control {
            name: name.into(),
            kind: kind.into(),
            repeats: kind == "pair",
            placeholder: if kind == "pair" { "HEADER=VALUE" } else { "FILE" }.into(),
            ..Control::default()
        };
        pieces(
            text,
            &[("where", "pair"), ("sum-rows", "switch"), ("max-stations", "count"), ("join", "file")].map(control),
        )
    }

    #[test]
    fn any_value_comes_back_from_its_quotes() {
        for value in
            ["Year=2021", "VALUE=NAME", "A b=c, d", "Name!=L'Aquila", "Cost=$5 'net'", "Note=--sum-rows \"now\""]
        {
            let edits = vec![Edit::new("where", How::Add, value), Edit::new("sum-rows", How::Set, "true")];
            let pieces = read(&format!("Add --where {} --sum-rows. Then", wasteloc_model::shell_word(value)));
            assert_eq!(pieces, [Piece::Text("Add ".into()), Piece::Button(edits), Piece::Text(". Then".into())]);
        }
    }

    #[test]
    fn a_flag_without_a_value_is_a_link() {
        for text in ["--max-stations or", "--join FILE too", "--where says", "--where Year=VALUE", "max-stations is 0"]
        {
            assert!(matches!(&read(text)[..], [Piece::Link(_)] | [Piece::Link(_), Piece::Text(_)]), "{text}");
        }
    }

    #[test]
    fn a_name_is_never_a_flag() {
        let text = "no site is called \"Old --sum-rows Town\" where you join them";
        assert_eq!(read(text), [Piece::Text(text.into())]);
    }
}
