//! Settling the unit of a distance table, and testing it against the lengths themselves.

use super::layout::{Layout, Long, Shape};
use crate::read::header::{Header, Measure, Scale, is_among};
use crate::read::median;
use crate::read::notes::{Notes, quoted};
use crate::read::sheet::Sheet;
use crate::{Notice, Site};

/// No region's typical haul is this many km.
const LONGEST_TYPICAL_KM: f64 = 2000.0;

/// Words of a header that show it to be a time, or in a unit that is not converted.
const NOT_DISTANCES: &str = "h hr hours min mins minutes sec seconds time times duration ft feet";

const CURE: &str = "Set distance-unit, as a flag or in scenario.toml, to \"km\", \"m\" or \"mi\"";

/// The unit: by `setting`, or else by the header, or else by the file's name, or else kilometres.
/// `sample` holds some of the table's roads, as origin, destination and length.
pub(super) fn settle(
    sheet: &Sheet,
    layout: &Layout,
    setting: Option<Scale>,
    sample: &[(usize, usize, f64)],
    sites: &[Site],
    notes: &mut Notes,
) -> Result<Scale, Notice> {
    let notice = |message: String| Notice::new(message, CURE).in_file(&sheet.label);
    let stated = stated(sheet, layout, setting.is_some())?;
    let named = Header::new(&sheet.name).unit(Measure::Km).scale;
    let scale = setting.or(stated).or(named).unwrap_or(Scale::ONE);

    let over_straight_line = |&(from, to, length): &(usize, usize, f64)| {
        let straight = sites[from].location?.km_to(sites[to].location?);
        (straight > 0.0).then(|| scale.apply(length) / straight)
    };
    let detour = median(sample.iter().filter_map(over_straight_line).collect());
    let typical = median(sample.iter().map(|road| scale.apply(road.2)).collect()).unwrap_or(0.0);
    let like_metres = detour.map_or(typical > LONGEST_TYPICAL_KM, |detour| detour > 300.0);

    if like_metres && scale == Scale::ONE && setting.is_none() {
        let message = format!("the distances look like metres: a typical one is {typical:.0}");
        if stated.is_none() && is_from_gis(layout) {
            notes.warn(notice(format!("{message}, so they were read as metres")));
            return Ok(Scale::THOUSANDTH);
        }
        if detour.is_some() || stated.or(named).is_none() {
            return Err(notice(message));
        }
        notes.warn(notice(format!("{message}, but they were read as km, as the name says")));
    } else if let Some(detour) = detour.filter(|detour| !(0.95..=5.0).contains(detour)) {
        notes.warn(notice(format!("a typical road is {detour:.3} times the straight line, so the unit may be wrong")));
    } else if detour.is_none() && setting.is_none() {
        // With no coordinates to confirm it, say so wherever the unit rests on little.
        if stated.or(named).is_none() && (is_from_gis(layout) || typical > LONGEST_TYPICAL_KM / 4.0) {
            notes.warn(notice("the table states no unit, and was read as km".into()));
        } else if stated.is_some_and(|stated| stated != Scale::ONE) && matches!(layout.shape, Shape::Matrix(_)) {
            notes.warn(notice(format!("going by its title, each 1 in the table was read as {} km", scale.apply(1.0))));
        }
    }
    Ok(scale)
}

/// The unit that the header, a row of units under it, or a matrix's title states.
fn stated(sheet: &Sheet, layout: &Layout, is_set: bool) -> Result<Option<Scale>, Notice> {
    let (title, under) = match &layout.shape {
        Shape::Long(Long { distance, .. }) => {
            let under = sheet.lines_after(layout.row).flatten().next();
            (&distance.title, under.map(|line| line.text(distance.index).to_owned()).unwrap_or_default())
        }
        Shape::Matrix(matrix) => (&matrix.caption, String::new()),
    };
    let header = Header::new(&format!("{title} {under}"));
    let unit = header.unit(Measure::Km);
    if unit.scale.is_none() && header.mentions(NOT_DISTANCES) && !is_set {
        let message = format!("{} does not look like a distance in km, metres or miles", quoted(title));
        let cure = "Export distances, not times; if these are distances, set distance-unit";
        return Err(Notice::new(message, cure).in_file(&sheet.label).at_row(layout.row.max(1)));
    }
    Ok(unit.scale)
}

/// QNEAT3, ArcGIS and QGIS write metres without saying so.
fn is_from_gis(layout: &Layout) -> bool {
    matches!(&layout.shape, Shape::Long(long) if is_among(&Header::new(&long.from.title).compact(), "originid inputid"))
}
