//! Settling the unit of a distance table, and testing it against the lengths themselves.

use super::layout::{Layout, Shape};
use crate::read::header::{Header, is_time};
use crate::read::notes::{Notes, quoted};
use crate::read::number::median;
use crate::read::sheet::Sheet;
use crate::read::unit::{Measure, Scale, Stated, is_among, words};
use crate::{Notice, Site, Truck};

/// No region's typical haul is this many km.
const LONGEST_TYPICAL_KM: f64 = 2000.0;

/// Words that show a header to be a distance, though it states no unit.
const DISTANCES: &str = "distance distances dist length cost distancia distancias distanza entfernung afstand extensao \
    longueur lange strecke";

const CURE: &str = "Give --distance-unit km, --distance-unit m or --distance-unit mi";

/// The unit: by `setting`, or else by the header, or else by the file's name, or else kilometres.
/// `is_mapped` says that the user named the column. `sample` holds some of the table's roads, as origin, destination
/// and length.
pub(super) fn settle(
    sheet: &Sheet,
    layout: &Layout,
    truck: Truck,
    (setting, is_mapped): (Option<Scale>, bool),
    sample: &[(usize, usize, f64)],
    sites: &[Site],
    notes: &mut Notes,
) -> Result<Scale, Notice> {
    let notice = |message: String| Notice::new(message, CURE).in_file(&sheet.label);
    let stated = stated(sheet, layout, truck, setting.is_some())?;
    let named = Measure::Km.stated_in(&sheet.name).scale();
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
    } else if setting.or(stated).or(named).is_none() && !is_mapped && is_strange(layout) {
        notes.warn(notice("the header is not a known word for a distance, and its numbers were read as km".into()));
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
fn stated(sheet: &Sheet, layout: &Layout, truck: Truck, is_set: bool) -> Result<Option<Scale>, Notice> {
    let (title, header) = layout.titles(sheet);
    let unit = Measure::Km.stated_in(&header);
    let is_feet = words(&header).iter().any(|word| is_among(word, "ft feet"));
    // The file's name counts only where nothing else says what the numbers are.
    let is_vague = |text: &str| !says_distance(text) && Measure::Km.stated_in(text) == Stated::Nothing;
    let is_named_time =
        is_time(&sheet.name) && is_vague(&sheet.name) && is_vague(&header.to_lowercase().replace("cost", ""));
    // Beside a word for time, "m" is minutes.
    let is_minutes = unit.scale() == Some(Scale::THOUSANDTH) && is_time(title) && !says_distance(title);
    let unit = if is_minutes { Stated::Unclear } else { unit };
    if !is_set && (unit == Stated::Unclear || unit == Stated::Nothing && (is_time(&header) || is_feet) || is_named_time)
    {
        let text = quoted(if is_named_time && !is_time(&header) { &sheet.name } else { title });
        let message = format!("{text} does not look like a distance in km, metres or miles");
        let cure = format!(
            "If these are times, give the file with --{truck}-times; if they are distances and not times, give their unit, \
            as in --distance-unit km"
        );
        return Err(Notice::new(message, cure).in_file(&sheet.label).at_row(layout.row.max(1)));
    }
    Ok(unit.scale())
}

pub(super) fn says_distance(text: &str) -> bool {
    words(text).iter().any(|word| is_among(word, DISTANCES))
}

/// Whether the distances stand under a word that could as well mean a time, in a language that is not known here.
fn is_strange(layout: &Layout) -> bool {
    let is_unknown = |title: &str| title.contains(char::is_alphabetic) && !says_distance(title);
    matches!(&layout.shape, Shape::Long(long) if is_unknown(&long.distance.title))
}

/// QNEAT3, ArcGIS and QGIS write metres without saying so.
fn is_from_gis(layout: &Layout) -> bool {
    let Shape::Long(long) = &layout.shape else { return false };
    is_among(&Header::new(&long.from.title).compact(), "originid originoid inputid")
}
