//! The PBF container: a run of separately compressed blocks, which are decoded in parallel.
//!
//! Each block is the length of its header in four bytes, the header, and a blob. The numbers matched here and in
//! [`block`] are the field numbers of OpenStreetMap's `fileformat.proto` and `osmformat.proto`.
//!
//! The messages are decoded here, on protozero, because damage must always be an error. The osmpbf crate panics on an
//! unknown kind of member, and passes silently over a bad string index or a file that ends within a length.

pub(crate) mod block;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use flate2::bufread::ZlibDecoder;
use protozero::Message;
use rayon::prelude::*;
use wasteloc_model::Notice;

use crate::point::Bounds;
use crate::watch::{RoadError, Stage, Watch};
use block::Block;

/// The format's own limits, in bytes.
const LARGEST_HEADER: u64 = 64 << 10;
const LARGEST_BLOB: u64 = 32 << 20;
/// Blocks for each thread in one batch: enough to even out the work, and few enough to hold in memory.
const BLOCKS_PER_THREAD: usize = 8;

/// What is wrong with the file.
#[derive(Debug)]
pub(crate) enum Fault {
    Unreadable(io::Error),
    NotPbf,
    CutOff,
    Damaged,
    Unsupported(String),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CutOff } else { Self::Unreadable(error) }
    }
}

impl From<protozero::Error> for Fault {
    fn from(_: protozero::Error) -> Self {
        Self::Damaged
    }
}

impl Fault {
    fn notice(self, path: &Path, byte: u64) -> Notice {
        let again = "Download the extract again";
        let convert = "Give an extract in the .osm.pbf format. `osmium cat FILE -o region.osm.pbf` converts others";
        let (message, cure) = match self {
            Self::Unreadable(error) => (format!("the extract cannot be read: {error}"), "Check the path"),
            Self::NotPbf => ("this is not an OpenStreetMap PBF file, or its start is damaged".into(), convert),
            Self::CutOff => (format!("the extract is cut off, in the block at byte {byte}"), again),
            Self::Damaged => (format!("the extract is damaged, in the block at byte {byte}"), again),
            Self::Unsupported(what) => (
                format!("the extract uses {what}, which is not supported"),
                "Give an ordinary extract of today's map, compressed with zlib",
            ),
        };
        Notice::new(message, cure).in_file(path.display())
    }
}

/// Where a blob is in the file.
#[derive(Clone, Copy)]
pub(crate) struct Blob {
    start: u64,
    bytes: u64,
}

/// Where an extract is: at its path, unless its content is at hand.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub path: &'a Path,
    pub content: Option<&'a [u8]>,
}

enum Store<'a> {
    Disk(File),
    Memory(&'a [u8]),
}

pub(crate) struct PbfFile<'a> {
    pub path: &'a Path,
    store: Store<'a>,
    /// Those that hold data.
    pub blobs: Vec<Blob>,
    /// What the file says that it covers.
    pub bounds: Option<Bounds>,
}

impl<'a> PbfFile<'a> {
    /// Walks the headers of all blocks, so that a cut-off file is refused before any work is done.
    pub fn open(Origin { path, content }: Origin<'a>) -> Result<Self, Notice> {
        let store = match content {
            Some(content) => Store::Memory(content),
            None => Store::Disk(File::open(path).map_err(|error| Fault::from(error).notice(path, 0))?),
        };
        let mut pbf = Self { path, store, blobs: Vec::new(), bounds: None };
        let mut at = 0;
        match pbf.walk(&mut at) {
            Ok(()) => Ok(pbf),
            Err(Fault::Damaged) if at == 0 => Err(Fault::NotPbf.notice(path, at)),
            Err(fault) => Err(fault.notice(path, at)),
        }
    }

    fn walk(&mut self, at: &mut u64) -> Result<(), Fault> {
        let end = match &self.store {
            Store::Disk(file) => file.metadata()?.len(),
            Store::Memory(content) => content.len() as u64,
        };
        while *at == 0 || *at < end {
            let length = self.bytes(Blob { start: *at, bytes: 4 })?.iter().fold(0, |n, &byte| n << 8 | u64::from(byte));
            if length > LARGEST_HEADER {
                return Err(Fault::Damaged);
            }
            let header = self.bytes(Blob { start: *at + 4, bytes: length })?;
            let (mut kind, mut blob) = ("", Blob { start: *at + 4 + length, bytes: u64::MAX });
            for field in Message::new(&header).fields() {
                let field = field?;
                match field.number {
                    1 => kind = field.value.get_string()?,
                    3 => blob.bytes = field.value.get_uint64()?,
                    _ => {}
                }
            }
            match kind {
                _ if blob.bytes > LARGEST_BLOB => return Err(Fault::Damaged),
                _ if blob.start + blob.bytes > end => return Err(Fault::CutOff),
                "OSMHeader" => {
                    let stated = block::header(&inflate(&self.bytes(blob)?)?)?;
                    // Files that were joined have several headers, and no one box.
                    self.bounds = stated.filter(|_| *at == 0);
                }
                "OSMData" if *at > 0 => self.blobs.push(blob),
                // No writer makes other kinds of block, so skipping one would lose roads whose label was damaged.
                _ => return Err(Fault::Damaged),
            }
            *at = blob.start + blob.bytes;
        }
        Ok(())
    }

    fn bytes(&self, blob: Blob) -> io::Result<Vec<u8>> {
        fn read(mut file: impl Read + Seek, blob: Blob) -> io::Result<Vec<u8>> {
            let mut bytes = vec![0; blob.bytes as usize];
            file.seek(SeekFrom::Start(blob.start))?;
            file.read_exact(&mut bytes)?;
            Ok(bytes)
        }
        match &self.store {
            Store::Disk(file) => read(file, blob),
            Store::Memory(content) => read(io::Cursor::new(content), blob),
        }
    }

    /// Calls `digest` on each of `blobs` in parallel, and `gather` on the results in the order of the file.
    pub fn scan<T: Send>(
        &self,
        blobs: &[Blob],
        (watch, stage): (Watch, Stage),
        digest: impl Fn(&Block) -> Result<T, Fault> + Sync,
        mut gather: impl FnMut(Blob, T),
    ) -> Result<(), RoadError> {
        let meter = watch.start(stage, blobs.len());
        for batch in blobs.chunks(BLOCKS_PER_THREAD * rayon::current_num_threads()) {
            let packed: Vec<_> = batch.iter().map(|&blob| self.bytes(blob)).collect();
            let digests: Vec<_> =
                packed.into_par_iter().map(|bytes| digest(&Block::new(&inflate(&bytes?)?)?)).collect();
            for (&blob, digest) in batch.iter().zip(digests) {
                gather(blob, digest.map_err(|fault| fault.notice(self.path, blob.start))?);
            }
            meter.advance(batch.len())?;
        }
        Ok(())
    }
}

/// The content of a blob. zlib's checksum catches nearly all damage to it.
fn inflate(blob: &[u8]) -> Result<Vec<u8>, Fault> {
    let (mut size, mut packed) = (None, None);
    for field in Message::new(blob).fields() {
        let field = field?;
        match field.number {
            1 => return Ok(field.value.get_bytes()?.to_vec()),
            2 => size = Some(field.value.get_uint64()?),
            3 => packed = Some(field.value.get_bytes()?),
            4..=7 => return Err(Fault::Unsupported("another compression than zlib".into())),
            _ => {}
        }
    }
    let mut content = Vec::with_capacity(size.unwrap_or(0).min(LARGEST_BLOB) as usize);
    let mut decoder = ZlibDecoder::new(packed.ok_or(Fault::Damaged)?).take(LARGEST_BLOB + 1);
    let read = decoder.read_to_end(&mut content).map_err(|_| Fault::Damaged)? as u64;
    if read > LARGEST_BLOB || size.is_some_and(|size| size != read) { Err(Fault::Damaged) } else { Ok(content) }
}
