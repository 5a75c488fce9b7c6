//! SQLite's write-ahead log, which holds the edits to a GeoPackage that is still open in a GIS.
//!
//! The log is a header and then frames, each a new version of one page. As in SQLite, the frames count up to the last
//! commit before any whose salt or running checksum is wrong. They are applied in memory, and no file is changed.

const HEADER: usize = 32;
const FRAME_HEADER: usize = 24;
/// The log's first word. With its last bit set, the checksums read words with the high byte first.
const MAGIC: u32 = 0x377f_0682;

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
}

/// Applies the committed edits to `database`. `None` if they cannot be its own.
pub(super) fn apply(database: &mut Vec<u8>, log: &[u8]) -> Option<()> {
    let Some((header, frames)) = log.split_at_checked(HEADER) else { return Some(()) };
    let is_big_endian = word(header, 0) & 1 == 1;
    let checksum = |sum: [u32; 2], bytes: &[u8]| {
        bytes.chunks_exact(8).fold(sum, |[first, second], pair| {
            let [a, b] = [0, 4].map(|at| if is_big_endian { word(pair, at) } else { word(pair, at).swap_bytes() });
            let first = first.wrapping_add(a).wrapping_add(second);
            [first, second.wrapping_add(b).wrapping_add(first)]
        })
    };
    let mut sum = checksum([0; 2], &header[..24]);
    let page_size = word(header, 8) as usize;
    let own_size = match u16::from_be_bytes(*database.get(16..)?.first_chunk()?) {
        1 => 65_536,
        size => usize::from(size),
    };
    if word(header, 0) & !1 != MAGIC || sum != [word(header, 24), word(header, 28)] || page_size != own_size {
        return None;
    }
    let most_bytes = database.len() + log.len();
    let mut pending = Vec::new();
    for frame in frames.chunks_exact(FRAME_HEADER + page_size) {
        let (head, page) = frame.split_at(FRAME_HEADER);
        sum = checksum(checksum(sum, &head[..8]), page);
        if head[8..16] != header[16..24] || sum != [word(head, 16), word(head, 20)] {
            break;
        }
        pending.push((word(head, 0) as usize, page));
        // A commit gives the size of the database, in pages.
        let pages = word(head, 4) as usize;
        if pages > 0 {
            database.resize(pages.checked_mul(page_size).filter(|&bytes| bytes <= most_bytes)?, 0);
            for (number, page) in pending.drain(..).filter(|&(number, _)| (1..=pages).contains(&number)) {
                database[(number - 1) * page_size..][..page_size].copy_from_slice(page);
            }
        }
    }
    Some(())
}
