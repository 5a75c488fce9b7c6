//! Where each site is: from two columns of degrees or of projected coordinates, from a column of WKT or of pairs, or
//! from the geometry of a GIS layer.

use std::rc::Rc;

use super::columns::Columns;
use super::groups::Group;
use crate::Notice;
use crate::read::field::Field;
use crate::read::geometry::{Geometry, Position};
use crate::read::gis::{self, Crs, well_known};
use crate::read::header::Header;
use crate::read::notes::{Notes, quoted};
use crate::read::number::{Mark, degrees, is_no_value, two_angles};
use crate::read::table::{Column, Record};

/// Coordinates beyond this are in metres or feet. Nearer ones that are no angle are likelier slips.
const LEAST_PROJECTED: f64 = 1000.0;

/// For each site its geometry in degrees, if it has one.
pub(in crate::read) fn read(
    columns: &Columns,
    groups: &[Group],
    crs: Option<&Crs>,
    notes: &mut Notes,
) -> Vec<Option<Rc<Geometry>>> {
    let found = match [Field::Lat, Field::Lon, Field::Geometry].map(|field| columns.get(field)) {
        [Some(lat), Some(lon), _] => from_two_columns([lon, lat], groups, crs, notes),
        [.., Some(column)] => from_one_column(column, groups, crs, notes),
        _ => {
            let of_record = |record: &Record| record.own.geometry.clone().or(record.joined.as_ref()?.geometry.clone());
            let own = |group: &Group| group.records.iter().find_map(|record| record.own.geometry.clone());
            return groups
                .iter()
                .map(|group| own(group).or_else(|| group.records.iter().find_map(of_record)))
                .collect();
        }
    };
    notes.keep(found).unwrap_or_default().into_iter().map(|geometry| geometry.map(Rc::new)).collect()
}

fn point(at: Position) -> Geometry {
    Geometry { points: vec![at], polygons: Vec::new() }
}

fn from_two_columns(
    axes: [&Column; 2],
    groups: &[Group],
    crs: Option<&Crs>,
    notes: &mut Notes,
) -> Result<Vec<Option<Geometry>>, Notice> {
    let mark = axes[0].origin.mark.or(axes[0].mark).or(axes[1].mark).unwrap_or(Mark::Point);
    let length = |column: &Column, group: &Group| {
        let cell = column.cell(group.telling(column))?;
        if cell.is_number { cell.text.parse().ok() } else { mark.parse(&cell.text) }
    };
    let placed = || groups.iter().filter(|group| !axes.iter().all(|axis| is_no_value(axis.text(group.telling(axis)))));
    let is_large =
        |group: &&Group| axes.iter().any(|axis| length(axis, group).is_some_and(|it: f64| it.abs() > LEAST_PROJECTED));
    let is_projected = 2 * placed().filter(is_large).count() > placed().count();
    if is_projected && !crs.is_some_and(Crs::is_projected) {
        let [x, y] = axes.map(|axis| quoted(&axis.title));
        let message = format!("the coordinates in {x} and {y} look projected, and are not degrees");
        let cure = "Name their system with --crs EPSG:NNNN, such as --crs EPSG:32629 for UTM zone 29N";
        return Err(axes[0].origin.place(Notice::new(message, cure)));
    }
    let mut locate = |group: &Group| {
        if axes.iter().all(|axis| is_no_value(axis.text(group.telling(axis)))) {
            return Ok(None);
        }
        let [y, x] = [(axes[1], "latitude", 90.0), (axes[0], "longitude", 180.0)].map(|(axis, name, most)| {
            let text = axis.text(group.telling(axis));
            let (value, name, cure) = match is_projected {
                true => (
                    length(axis, group).filter(|_| is_large(&group)),
                    "projected coordinate",
                    "Give it as the others are".into(),
                ),
                false => (
                    degrees(text).filter(|angle| angle.abs() <= most),
                    name,
                    format!("Give degrees from -{most} to {most}"),
                ),
            };
            let refusal =
                || axis.place(group.telling(axis), Notice::new(format!("{} is not a {name}", quoted(text)), cure));
            notes.keep(value.ok_or_else(refusal))
        });
        let Some(mut geometry) = x.zip(y).map(|(x, y)| point([x, y])) else { return Ok(None) };
        gis::to_degrees(&mut geometry, crs).map_err(|notice| axes[0].place(group.telling(axes[0]), notice))?;
        Ok(Some(geometry))
    };
    groups.iter().map(&mut locate).collect()
}

fn from_one_column(
    column: &Column,
    groups: &[Group],
    crs: Option<&Crs>,
    notes: &mut Notes,
) -> Result<Vec<Option<Geometry>>, Notice> {
    let title = Header::new(&column.title).letters();
    let is_east_first = match (title.find("lat"), title.find("lon").or(title.find("lng"))) {
        (Some(lat), Some(lon)) => Some(lon < lat),
        _ => title.ends_with("xy").then_some(true),
    };
    let mut has_pairs = false;
    let mut locate = |group: &Group| {
        let (record, text) = (group.telling(column), column.text(group.telling(column)));
        let refuse = |message: String| {
            column.place(
                record,
                Notice::new(message, "Give WKT such as POINT (-8.6 40.6), or a latitude and a longitude"),
            )
        };
        let mut geometry = match two_angles(text) {
            _ if is_no_value(text) => return Ok(None),
            Some([first, second]) => {
                has_pairs = true;
                point(if is_east_first == Some(true) { [first, second] } else { [second, first] })
            }
            None => well_known::from_text(text).ok_or_else(|| refuse(format!("{} is not a location", quoted(text))))?,
        };
        let own = well_known::without_srid(text).0.map(Crs::named).transpose().map_err(refuse)?;
        gis::to_degrees(&mut geometry, own.as_ref().or(crs)).map_err(|notice| column.place(record, notice))?;
        Ok(Some(geometry))
    };
    let geometries = groups.iter().map(&mut locate).collect();
    if has_pairs && is_east_first.is_none() {
        let cure = "If the longitude comes first, call the column \"lon, lat\"";
        notes.warn(column.place_header(Notice::new("each pair was read as a latitude and then a longitude", cure)));
    }
    geometries
}
