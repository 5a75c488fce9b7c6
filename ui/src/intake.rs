//! Unpacking dropped files, within the limits.

use std::io::{Cursor, Read};

use serde::Deserialize;
use wasteloc_model::printable;
use zip::ZipArchive;

use crate::study::File;

/// The most bytes in one drop,
pub const MOST_IN_A_DROP: usize = 500_000_000;
/// and in a study.
const MOST_IN_A_STUDY: usize = 1_000_000_000;
/// The most files in a study.
pub const MOST_FILES: usize = 100;

#[derive(Deserialize)]
struct Entry {
    name: String,
    size: usize,
}

/// The files in a request: a line of JSON with the name and size of each, and then their contents.
pub fn unpack(body: &[u8]) -> Result<Vec<File>, String> {
    let garbled = || "The files did not arrive whole. Drop them again.".to_owned();
    let (list, mut rest) = body.split_at(body.iter().position(|&byte| byte == b'\n').ok_or_else(garbled)? + 1);
    let entries: Vec<Entry> = serde_json::from_slice(list).map_err(|_| garbled())?;
    ensure_room(entries.len(), 0)?;
    let mut files = Vec::new();
    let mut room = MOST_IN_A_DROP;
    for Entry { name, size } in entries {
        let content;
        (content, rest) = rest.split_at_checked(size).ok_or_else(garbled)?;
        match region_in(&name, content, &mut room) {
            Some(members) => files.extend(members?),
            None => files.push(File { name: bare(&name)?, content: content.into() }),
        }
    }
    if rest.is_empty() { Ok(files) } else { Err(garbled()) }
}

/// The last part of a path.
fn bare(path: &str) -> Result<String, String> {
    let name = printable(path.rsplit(['/', '\\']).next().unwrap_or_default());
    if name.trim_matches('.').is_empty() || name.len() > 255 {
        return Err("A file has no name that can be used. Rename it, and drop it again.".to_owned());
    }
    Ok(name)
}

/// The files beside a `scenario.toml` in a zip, as the page's own download has them. Any other zip is for the reader.
fn region_in(name: &str, content: &[u8], room: &mut usize) -> Option<Result<Vec<File>, String>> {
    let mut zip = ZipArchive::new(Cursor::new(content)).ok().filter(|_| name.to_lowercase().ends_with(".zip"))?;
    let names: Vec<String> =
        (0..zip.len()).map(|index| Some(zip.name_for_index(index)?.ok()?.into_owned())).collect::<Option<_>>()?;
    let folders = names.iter().filter_map(|name| name.strip_suffix("scenario.toml"));
    let folder = folders.filter(|folder| folder.is_empty() || folder.ends_with('/')).min_by_key(|it| it.len())?;
    let is_beside = |name: &str| !name.is_empty() && !name.contains('/') && !name.starts_with('.');
    let members: Vec<(usize, &str)> = (names.iter().enumerate())
        .filter_map(|(index, name)| Some((index, name.strip_prefix(folder).filter(|name| is_beside(name))?)))
        .collect();
    let mut unzip = |&(index, member): &(usize, &str)| {
        let damaged = |error: &dyn std::fmt::Display| format!("{} cannot be unpacked: {error}.", printable(name));
        let too_large =
            || format!("{} unpacks to over {} MB, which is the limit.", printable(name), MOST_IN_A_DROP / MB);
        let packed = zip.by_index(index).map_err(|error| damaged(&error))?;
        if packed.size() > *room as u64 {
            return Err(too_large());
        }
        // The size that the archive states may be false, so the unpacking has the limit too.
        let mut content = Vec::new();
        packed.take(*room as u64 + 1).read_to_end(&mut content).map_err(|error| damaged(&error))?;
        *room = room.checked_sub(content.len()).ok_or_else(too_large)?;
        Ok(File { name: bare(member)?, content: content.into() })
    };
    Some(ensure_room(members.len(), 0).and_then(|()| members.iter().map(&mut unzip).collect()))
}

const MB: usize = 1_000_000;

/// Refuses a study of so many files and bytes.
pub fn ensure_room(files: usize, bytes: usize) -> Result<(), String> {
    if files > MOST_FILES || bytes > MOST_IN_A_STUDY {
        let limit = format!("{MOST_FILES} files and {} MB", MOST_IN_A_STUDY / MB);
        return Err(format!("A study may have {limit} in all. Remove some, or name them when you start wasteloc."));
    }
    Ok(())
}
