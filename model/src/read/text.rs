//! Bytes to text. A byte-order mark decides; then UTF-16 and UTF-8, which show themselves; then a code page.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::code_page::CodePage;
use super::notes::{Notes, quoted};
use crate::Notice;

/// How much of a file is looked at to guess its encoding, in bytes.
const SAMPLE: usize = 65_536;

/// Decodes a file. `code_page` serves if it is not Unicode; without one, the guess comes with a warning.
pub(super) fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    code_page: Option<CodePage>,
    label: &str,
    notes: &mut Notes,
) -> Result<Cow<'a, str>, Notice> {
    let (marked, mark_length) = Encoding::for_bom(&bytes).map_or((None, 0), |(marked, length)| (Some(marked), length));
    let wide = marked.filter(|&marked| marked != UTF_8).or_else(|| unmarked_utf16(&bytes));
    let text = if let Some(wide) = wide {
        Cow::Owned(strictly(&bytes[mark_length..], CodePage::Web(wide), label)?)
    } else {
        match as_utf8(bytes, mark_length) {
            Ok(text) => text,
            Err(bytes) => Cow::Owned(match code_page {
                Some(code_page) => strictly(&bytes, code_page, label)?,
                None => guess(&bytes, label, notes),
            }),
        }
    };
    let start = &text.as_bytes()[..text.len().min(SAMPLE)];
    if start.iter().take(8).any(|&byte| byte == 0) && start.iter().filter(|&&byte| byte < 9).count() > start.len() / 4 {
        return Err(Notice::new("this is not a text file or a workbook", "Save it as CSV UTF-8").in_file(label));
    }
    Ok(text)
}

/// The bytes after the first `skip`, as text if they are UTF-8. A large file is not copied.
fn as_utf8(bytes: Cow<'_, [u8]>, skip: usize) -> Result<Cow<'_, str>, Vec<u8>> {
    match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(&bytes[skip..]).map(Cow::Borrowed).map_err(|_| bytes[skip..].to_vec()),
        Cow::Owned(mut bytes) => {
            bytes.drain(..skip);
            String::from_utf8(bytes).map(Cow::Owned).map_err(|error| error.into_bytes())
        }
    }
}

/// In UTF-16, digits and separators have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |from: usize| start.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))]
        .into_iter()
        .find(|&(_, high, low)| high > start.len() / 4 && low < high / 4)
        .map(|(encoding, ..)| encoding)
}

fn strictly(bytes: &[u8], encoding: CodePage, label: &str) -> Result<String, Notice> {
    let message = || format!("the file is not valid {}", encoding.name());
    encoding.decode(bytes).ok_or_else(|| Notice::new(message(), "Save it as CSV UTF-8").in_file(label))
}

fn guess(bytes: &[u8], label: &str, notes: &mut Notes) -> String {
    let (valid, stray) = bytes.utf8_chunks().fold((0, 0), |(valid, stray), chunk| {
        (valid + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), stray + chunk.invalid().len())
    });
    let (text, reading) = if valid > stray {
        // UTF-8 with a few letters pasted from an older file.
        let mend = |chunk: std::str::Utf8Chunk<'_>| {
            chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        };
        (bytes.utf8_chunks().map(mend).collect(), "UTF-8 mixed with windows-1252")
    } else {
        let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[first..bytes.len().min(first + SAMPLE)], false);
        let code_page = detector.guess(None, Utf8Detection::Deny);
        (code_page.decode_without_bom_handling(bytes).0.into_owned(), code_page.name())
    };
    let example =
        text.split(['\r', '\n', ',', ';', '\t', '"']).find(|cell: &&str| !cell.is_ascii()).unwrap_or_default();
    let message = format!("the file is not UTF-8, and was read as {reading}, which gives {}", quoted(example));
    let cure = "If that is wrong, save it as UTF-8, or give its code page with the setting encoding";
    notes.warn(Notice::new(message, cure).in_file(label));
    text
}
