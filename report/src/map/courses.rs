//! The line that each haul takes: along the roads if the region has a map of them, and otherwise straight.

use wasteloc_model::{Haul, Location, Truck};

use crate::view::View;

/// A haul, and its way from one site to the other.
pub(crate) struct Course {
    pub(crate) haul: Haul,
    /// The first and last are the sites themselves, which may lie off the road.
    pub(crate) points: Vec<Location>,
}

/// The course of each haul between two sites that have coordinates, transfers first.
pub(crate) fn of(view: &View) -> Vec<Course> {
    let (region, mut courses) = (view.instance.region(), Vec::new());
    for truck in [Truck::Transfer, Truck::Collection] {
        let is_driven = |haul: &Haul| haul.from != haul.to && haul.leg.truck() == truck;
        let hauls: Vec<Haul> = view.audit.hauls.iter().copied().filter(is_driven).collect();
        let pairs: Vec<(usize, usize)> = hauls.iter().map(|haul| (haul.from, haul.to)).collect();
        let roads = region.road_map().map_or_else(|| vec![Vec::new(); pairs.len()], |map| map.lines(truck, &pairs));
        courses.extend(hauls.into_iter().zip(roads).filter_map(|(haul, road)| {
            let (from, to) = (region.sites()[haul.from].location?, region.sites()[haul.to].location?);
            let mut points = [vec![from], road, vec![to]].concat();
            points.dedup();
            // Two sites may share a spot, and a line still needs two ends.
            points.resize(points.len().max(2), to);
            Some(Course { haul, points })
        }));
    }
    courses
}
