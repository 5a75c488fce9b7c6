//! Stored plans: they check as they did, and today's solve has their objective and their fields.

use crate::{answer, assert_keeps, assert_keeps_fields, stored, stored_plan};

#[test]
fn a_stored_plan_has_the_same_facilities_hauls_and_costs_from_either_file() {
    for region in stored() {
        let old = stored_plan(&region);
        for file in ["plan.json", "assignments.csv"].map(|name| region.join("out").join(name)) {
            let new = answer("check", &region, &[file.as_os_str()]);
            assert_eq!(new["feasible"], true, "{}", file.display());
            for field in ["objective", "cost", "incinerator", "stations", "centres", "assignments"] {
                assert_keeps(&old[field], &new[field], &format!("{}: {field}", file.display()));
            }
        }
    }
}

/// Where plans tie, today's may be another.
#[test]
fn a_stored_region_has_the_same_optimum_in_the_same_fields() {
    for region in stored() {
        let (old, new, place) = (stored_plan(&region), answer("solve", &region, &[]), region.display().to_string());
        for field in ["format_version", "status", "objective", "distances_estimated", "settings"] {
            assert_keeps(&old[field], &new[field], &format!("{place}: {field}"));
        }
        assert_keeps_fields(&old, &new, &place);
    }
}
