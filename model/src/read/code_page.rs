//! Code pages by their many names: those of the web, of Windows and DOS, and of a shapefile's `.cpg` and `.dbf`.

use std::borrow::Cow;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

/// An encoding of text.
#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Web(&'static Encoding),
    /// By its number. The web has dropped these.
    Dos(u16),
}

/// For each code page, the language drivers that stand for it in the header of a `.dbf`.
const DRIVERS: [(u16, &[u8]); 25] = [
    (437, &[1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
    (737, &[106]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (857, &[107, 136]),
    (860, &[36]),
    (861, &[103]),
    (863, &[28, 108]),
    (865, &[8, 23, 102]),
    (866, &[38, 101]),
    (874, &[80, 124]),
    (932, &[19, 123]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (1250, &[200]),
    (1251, &[201]),
    (1252, &[3, 87, 88, 89]),
    (1253, &[203]),
    (1254, &[202]),
    (1255, &[125]),
    (1256, &[126]),
    (1257, &[204]),
    (10000, &[4]),
    (10007, &[150]),
];

impl CodePage {
    /// From a name or a number: `latin2`, `cp1252`, `ANSI 1252`, `OEM 850`, `88591`, `LDID/87`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().trim_start_matches('\u{feff}');
        if let Some(encoding) = Encoding::for_label_no_replacement(name.as_bytes()) {
            return Some(Self::Web(encoding));
        }
        let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        if let Some(part) = number.strip_prefix("8859") {
            return Self::labelled(&format!("iso-8859-{}", part.trim_start_matches(['-', '_', ' '])));
        }
        if name.starts_with("LDID/") {
            return Self::of_driver(number.parse().ok()?);
        }
        if name.eq_ignore_ascii_case("UTF 8") { Self::labelled("utf-8") } else { Self::numbered(number.parse().ok()?) }
    }

    /// From the language driver of a `.dbf`.
    pub fn of_driver(driver: u8) -> Option<Self> {
        Self::numbered(DRIVERS.iter().find(|(_, drivers)| drivers.contains(&driver))?.0)
    }

    fn labelled(label: &str) -> Option<Self> {
        Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web)
    }

    fn numbered(number: u16) -> Option<Self> {
        let web = codepage::to_encoding_no_replacement(number).map(Self::Web);
        web.or(DECODING_TABLE_CP_MAP.get(&number).map(|_| Self::Dos(number)))
    }

    pub fn name(self) -> String {
        match self {
            Self::Web(encoding) => encoding.name().to_owned(),
            Self::Dos(number) => format!("CP{number}"),
        }
    }

    /// The text, unless some byte is not of this code page.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
            }
            Self::Dos(number) => DECODING_TABLE_CP_MAP.get(&number)?.decode_string_checked(bytes),
        }
    }
}
