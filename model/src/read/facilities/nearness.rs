//! Holding the facilities against the towns, since a register often covers a whole country.

use std::collections::BTreeMap;

use crate::read::hint::Cure;
use crate::read::notes::{counted, listed};
use crate::read::number::median;
use crate::read::sites::{Columns, Group};
use crate::read::table::{Column, Condition, Content};
use crate::{Distances, Location, Notice, Site};

/// Waste is seldom driven further than this many km, unless the towns themselves are as far apart.
const FAR_KM: f64 = 250.0;

/// A facility this near to a town is among the towns, however close together they are.
const NEAR_KM: f64 = 15.0;

/// How many towns show how far apart they are.
const SAMPLE: usize = 200;

/// How some places lie to the towns.
struct Survey {
    /// For each place that is known, the km to the nearest town.
    km: Vec<Option<f64>>,
    near: f64,
    far: f64,
}

impl Survey {
    /// Nothing if no town has a location.
    fn of(places: &[Option<Location>], towns: &[Site]) -> Option<Self> {
        let mut points: Vec<Location> = towns.iter().filter_map(|town| town.location).collect();
        let towns: Vec<usize> = (0..points.len()).collect();
        let mut next = towns.last()? + 1..;
        points.extend(places.iter().flatten());
        let lines = Distances::estimated(&points, 1.0);
        let to_neighbour =
            |&town: &usize| lines.nearest(town, &towns[..town]).min(lines.nearest(town, &towns[town + 1..]));
        let spacings = towns.iter().step_by(towns.len() / SAMPLE + 1).map(to_neighbour).filter(|km| km.is_finite());
        let spacing = median(spacings.collect()).unwrap_or(0.0);
        let km = places.iter().map(|place| Some(lines.nearest(place.and_then(|_| next.next())?, &towns))).collect();
        Some(Self { km, near: spacing.max(NEAR_KM), far: (3.0 * spacing).max(FAR_KM) })
    }

    fn count(&self, test: impl Fn(f64) -> bool) -> usize {
        self.km.iter().flatten().filter(|&&km| test(km)).count()
    }
}

/// The rows that have one value in a column.
#[derive(Clone, Copy, Default)]
struct Tally {
    rows: usize,
    near: usize,
    far: usize,
}

/// If most `rows` are far from the towns, says so, and suggests the value that marks those among them.
///
/// A value is suggested if two in three of the rows among the towns have it, and hardly any that is far.
pub(super) fn selection(
    rows: &[Group],
    places: &[Option<Location>],
    towns: &[Site],
    columns: &Columns,
    conditions: &[Condition],
) -> Option<Notice> {
    let survey = Survey::of(places, towns)?;
    let near = survey.count(|km| km <= survey.near);
    let far = survey.count(|km| km > survey.far);
    if 2 * far <= survey.count(|_| true) {
        return None;
    }
    let is_chosen = |column: &Column| conditions.iter().any(|it| it.chooses() && column.is_called(&it.header));
    let is_label = |column: &&Column| matches!(column.content, Content::Words | Content::Codes) && !is_chosen(column);
    let mut fits = Vec::new();
    for column in columns.others().filter(is_label) {
        let mut tallies = BTreeMap::<&str, Tally>::new();
        for (row, km) in rows.iter().zip(&survey.km) {
            let tally = tallies.entry(column.text(&row.records[0])).or_default();
            tally.rows += 1;
            tally.near += usize::from(km.is_some_and(|km| km <= survey.near));
            tally.far += usize::from(km.is_some_and(|km| km > survey.far));
        }
        tallies
            .retain(|value, it| !value.is_empty() && it.near > 0 && 3 * it.near >= 2 * near && 10 * it.far <= it.rows);
        fits.extend(tallies.into_iter().map(|(value, tally)| (column, value, tally)));
    }
    let (column, value, tally) = fits.into_iter().min_by_key(|(.., tally)| (near - tally.near, tally.rows))?;
    let hint = column.selecting("=", value);
    let words = format!(
        "Give {hint}, which keeps {}, with {} of the {near} that lie among the sites",
        counted(tally.rows, "row"),
        tally.near
    );
    let message = format!("{far} of the {} are over {:.0} km from every site", counted(rows.len(), "row"), survey.far);
    Some(column.origin.place(Cure::hinted(words, hint).of(message)))
}

/// A warning for the `facilities` that are far from every town, with the first of them.
pub(super) fn strays(facilities: &[Site], towns: &[Site]) -> Option<(usize, Notice)> {
    let survey = Survey::of(&facilities.iter().map(|site| site.location).collect::<Vec<_>>(), towns)?;
    let strays: Vec<usize> =
        (0..facilities.len()).filter(|&at| survey.km[at].is_some_and(|km| km > survey.far)).collect();
    let names = listed(strays.iter().map(|&at| &facilities[at].name));
    let message = format!("these are over {:.0} km from every site: {names}", survey.far);
    let cure =
        "Check the signs of their coordinates, and that they are not swapped; or choose rows with --facilities-where";
    Some((*strays.first()?, Notice::new(message, cure)))
}
