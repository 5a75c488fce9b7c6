//! The attributes of a shapefile: a dBASE table, whose values are text in fields of fixed width.
//!
//! The `dbase` crate rounds fields of type `F` to seven digits, which spoils ids and tonnages, and passes over deleted
//! records, which pairs every later record with the wrong shape. So the table is split here.

use std::borrow::Cow;

use super::{EXPORT_AGAIN, Layer, ensure_room};
use crate::Notice;
use crate::read::code_page::CodePage;
use crate::read::geometry::Geometry;
use crate::read::line::Cell;
use crate::read::notes::quoted;

/// The size of the file's header, and of each field's description after it.
const BLOCK: usize = 32;

/// Parts the values while they are decoded together, so that one code page is chosen for them all.
const SEPARATOR: u8 = b'\t';

/// The code page that the `.cpg` names, or else the table's own header, if either does.
pub fn code_page(dbf: &[u8], cpg: Option<&[u8]>) -> Result<Option<CodePage>, Notice> {
    let name = String::from_utf8_lossy(cpg.unwrap_or_default());
    // These stand for the code page of whichever machine wrote the file.
    if ["", "system", "ansi", "oem"].contains(&&name.trim().to_lowercase()[..]) {
        return Ok(dbf.get(29).copied().and_then(CodePage::of_driver));
    }
    CodePage::named(&name).map(Some).ok_or_else(|| {
        let message = format!("its .cpg names the code page {}, which is not known", quoted(name.trim()));
        Notice::new(message, "Export it in UTF-8, or give its code page with the setting encoding")
    })
}

/// The records, each with the shape at its place in `geometries`, if those are given.
pub fn read(
    dbf: &[u8],
    geometries: Option<&[Geometry]>,
    decode: impl FnOnce(Vec<u8>) -> Result<Cow<'static, str>, Notice>,
) -> Result<Layer, Notice> {
    let damaged = || Notice::new("the table of attributes (.dbf) is damaged, or is not for these shapes", EXPORT_AGAIN);
    let header = dbf.get(..BLOCK).ok_or_else(damaged)?;
    let number = |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    let (count, start, length) = (number(&header[4..8]), number(&header[8..10]), number(&header[10..12]));
    let descriptions = dbf.get(BLOCK..start).ok_or_else(damaged)?.chunks_exact(BLOCK);
    let fields: Vec<&[u8]> = descriptions.take_while(|field| field[0] != b'\r').collect();
    let (kind, width) = (|field: &[u8]| field[11], |field: &[u8]| usize::from(field[16]));
    let is_whole =
        fields.iter().map(|field| width(field)).sum::<usize>() < length && (dbf.len() - start) / length >= count;
    if !is_whole || geometries.is_some_and(|geometries| geometries.len() != count) {
        return Err(damaged());
    }
    ensure_room(count, fields.len())?;

    let records = || dbf[start..].chunks_exact(length).take(count);
    let mut values = Vec::new();
    let mut put = |value: &[u8]| {
        let bytes = value.iter().take_while(|&&byte| byte != 0);
        values.extend(bytes.map(|&byte| if byte == SEPARATOR { b' ' } else { byte }));
        values.push(SEPARATOR);
    };
    fields.iter().for_each(|field| put(&field[..11]));
    for record in records() {
        let mut rest = &record[1..];
        for field in &fields {
            let (value, after) = rest.split_at(width(field));
            // The other kinds are binary.
            put(if b"CNFLD".contains(&kind(field)) { value.trim_ascii() } else { b"" });
            rest = after;
        }
    }
    let text = decode(values)?;
    let mut values = text.split(char::from(SEPARATOR));
    let mut layer =
        Layer { titles: values.by_ref().take(fields.len()).map(String::from).collect(), ..Layer::default() };
    for (at, record) in records().enumerate() {
        let cell = |(field, text): (&&[u8], &str)| match kind(field) {
            // Stars and a question mark are how no value is written.
            b'N' | b'F' | b'L' if text.starts_with(['*', '?']) => Cell::default(),
            kind => Cell::new(text.to_owned(), b"NF".contains(&kind) && text.parse::<f64>().is_ok()),
        };
        let cells = fields.iter().zip(values.by_ref()).map(cell).collect();
        if record[0] != b'*' {
            layer.features.push((cells, geometries.map(|all| all[at].clone()).unwrap_or_default()));
        }
    }
    Ok(layer)
}
