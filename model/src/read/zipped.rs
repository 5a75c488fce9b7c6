//! Which member of a zip or a KMZ is the table or the layer.

use super::file::File;
use super::notes::{listed, quoted};
use super::unit::is_among;
use crate::Notice;
use crate::names::fold;

/// The kinds of file that are read. Those of a later line count only if there is none of an earlier one, since a
/// `.dbf` is mostly part of a shapefile, and the last are mostly notes on the data.
const KINDS: [&str; 3] = ["shp gpkg geojson kml csv tsv xlsx xlsm xlsb xls ods", "dbf", "json txt"];

/// A larger KML is taken to have places, without looking.
const KML_MB: u64 = 1;

/// The only table or layer in an archive, or else the one called `wanted`. `cure` says how to choose one.
pub(super) fn member<'a>(
    archive: &File<'a>,
    bytes: Vec<u8>,
    wanted: Option<&str>,
    cure: impl Fn(&str) -> String,
) -> Result<File<'a>, Notice> {
    let all = archive.unpack(bytes)?.list()?;
    let refuse = |message: String, cure: String| Notice::new(message, cure).in_file(archive.label());
    let name = |file: &File| file.path.strip_prefix(&archive.path).unwrap_or(&file.path).display().to_string();
    let of_kinds = |kinds| all.iter().filter(|file| is_among(&file.extension(), kinds)).collect::<Vec<_>>();
    let Some(mut tables) = KINDS.into_iter().map(of_kinds).find(|tables| !tables.is_empty()) else {
        let content = if all.is_empty() { "nothing".to_owned() } else { listed(all.iter().map(name)) };
        let cure = "Give a table, a shapefile, GeoJSON, a GeoPackage or KML";
        return Err(refuse(format!("the archive has no table or layer: it holds {content}"), cure.into()));
    };
    // The main document of a KMZ may hold only links to the others, and those may hold only styles or overlays.
    let has_places = |file: &&File| {
        file.extension() != "kml"
            || file.read(KML_MB).map_or(true, |kml| kml.windows(9).any(|word| word == b"Placemark"))
    };
    if tables.len() > 1 && tables.iter().any(has_places) {
        tables.retain(has_places);
    }
    let is_wanted =
        |file: &&&File| wanted.is_some_and(|it| [fold(&name(file)), fold(&file.stem())].contains(&fold(it)));
    let chosen: Vec<_> = tables.iter().filter(is_wanted).collect();
    match (&tables[..], &chosen[..]) {
        ([only], _) | (_, &[only]) => Ok((*only).clone()),
        _ => {
            let fault = match wanted {
                Some(wanted) if chosen.is_empty() => format!("there is no file {}", quoted(wanted)),
                _ => "it is not clear which file to read".to_owned(),
            };
            let message = format!("{fault}: the archive holds {}", listed(tables.iter().map(|file| name(file))));
            Err(refuse(message, format!("{}, or unpack it", cure(&name(tables[0])))))
        }
    }
}
