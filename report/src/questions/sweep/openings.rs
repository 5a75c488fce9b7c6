//! In how many of a sweep's points each site opens.

use serde_json::{Value, json};
use wasteloc_solver::questions::{Opening, Sweep};

use crate::Table;
use crate::questions::words::{starred, title};

/// One row for the sites of a kind that open equally often. Some point must have a plan.
pub(super) fn table(sweep: &Sweep, openings: &[Opening]) -> Table {
    let planned = sweep.planned();
    let mut table = Table::new().left("Kind").right("Plans").gauge("Share").left("Sites (* is new)");
    for group in openings.chunk_by(|a, b| (a.facility, a.points) == (b.facility, b.points)) {
        let Opening { facility, points, .. } = group[0];
        // Only all or none of the plans read as 100% or 0%.
        let percent = ((100 * points + planned / 2) / planned).clamp(points.min(1), 99 + points / planned);
        table.row([
            title(facility).to_owned(),
            format!("{points} of {planned}"),
            format!("{percent}%"),
            starred(&sweep.points[0].instance, facility, group.iter().map(|opening| opening.site)),
        ]);
    }
    table
}

/// Each facility, with the number and the share of the plans that have it.
pub(super) fn json(sweep: &Sweep) -> Value {
    let planned = sweep.planned() as f64;
    let entry = |Opening { facility, site, exists, points, .. }| {
        let name = &sweep.points[0].instance.sites()[site].name;
        json!({"facility": facility, "name": name, "existing": exists, "points": points, "share": points as f64 / planned})
    };
    sweep.openings().into_iter().map(entry).collect()
}
