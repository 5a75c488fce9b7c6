//! Checking a workbook for the damage that would hang its parser or exhaust memory, neither of which can be caught.

use std::error::Error;
use std::io::{BufReader, Cursor, Read, Write};

use quick_xml::events::Event;

/// The most that a workbook may hold once it is unzipped.
const MOST_MB: u128 = 500;

type Checked = Result<Vec<u8>, Box<dyn Error>>;

/// An xlsx or ods file, if it is not too large and its XML does not break off.
pub(super) fn zipped(bytes: Vec<u8>) -> Checked {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let sizes = (0..archive.len()).map(|part| archive.by_index_raw(part).map(|part| u128::from(part.size())));
    if sizes.sum::<Result<u128, _>>()? > MOST_MB * 1_000_000 {
        return Err(format!("it holds over {MOST_MB} MB").into());
    }
    // The reader of ods waits for ever for a closing tag that never comes.
    if let Ok(content) = archive.by_name("content.xml") {
        let (mut xml, mut buffer, mut depth) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new(), 0);
        loop {
            match xml.read_event_into(&mut buffer)? {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof if depth == 0 => break,
                Event::Eof => return Err("it breaks off".into()),
                _ => {}
            }
            buffer.clear();
        }
    }
    Ok(archive.into_inner().into_inner())
}

/// An xls file, packed afresh with only its sheets, if no cell lies outside them.
///
/// The sheets are a stream of records, each a two-byte kind, a two-byte length and that much data.
pub(super) fn xls(mut bytes: Vec<u8>) -> Checked {
    const DIMENSIONS: u16 = 0x0200;
    /// A record that gives the place in the stream where a sheet starts.
    const SHEET: u16 = 0x0085;
    /// The kinds of record that start with a cell's row and column.
    const CELLS: [u16; 8] = [0x0006, 0x00bd, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];

    // Some programs do not fill the last sector.
    bytes.resize(bytes.len().next_multiple_of(512), 0);
    let mut file = cfb::CompoundFile::open(Cursor::new(&bytes))?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or("it is locked by a password, or is not a spreadsheet")?;
    let mut stream = Vec::new();
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;

    let (size, mut rest) = (stream.len(), &mut stream[..]);
    while let Some((&mut [a, b, c, d], after)) = rest.split_first_chunk_mut() {
        let (kind, length) = (u16::from_le_bytes([a, b]), usize::from(u16::from_le_bytes([c, d])));
        let (data, next) = after.split_at_mut(length.min(after.len()));
        if kind == DIMENSIONS {
            // The parser only reserves memory by this figure, however large it is.
            data.fill(0);
        } else if kind == SHEET && data.first_chunk().is_some_and(|&at| u32::from_le_bytes(at) as usize > size) {
            return Err("a sheet is missing".into());
        } else if CELLS.contains(&kind) && data.get(3).is_some_and(|&column_high_byte| column_high_byte > 0) {
            return Err("a cell lies outside its sheet".into());
        }
        rest = next;
    }
    let mut packed = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new()))?;
    packed.create_stream(name)?.write_all(&stream)?;
    packed.flush()?;
    Ok(packed.into_inner().into_inner())
}
