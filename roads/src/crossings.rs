//! Ferries whose ways are split where they cross at sea. Each sails on, and no vehicle changes ship there.

use std::collections::BTreeMap;

use crate::extract::Extract;
use crate::point::{Point, wrapped};
use crate::rules::Setting;

/// The end of a ferry's way.
struct End {
    /// Its place in [`Extract::way_nodes`].
    place: usize,
    /// The direction in which the way leaves it, in degrees.
    bearing: f64,
}

/// A node at which a ferry's way ends.
#[derive(Default)]
struct Meeting {
    ends: Vec<End>,
    /// Whether a ferry passes through it.
    is_passed: bool,
    is_ashore: bool,
}

/// Gives each line a node of its own where no road touches, and every way that ends there is carried on by another.
pub(crate) fn part_ferries(extract: &mut Extract) {
    let mut start = 0;
    let spans = extract.ways.iter().map(move |way| {
        start += way.nodes as usize;
        (way.road.setting == Setting::Ferry, start - way.nodes as usize..start)
    });
    let point = |place: usize| extract.points[extract.way_nodes[place] as usize];
    let mut meetings: BTreeMap<u32, Meeting> = BTreeMap::new();
    for (_, span) in spans.clone().filter(|(is_ferry, span)| *is_ferry && span.len() > 1) {
        for (place, next) in [(span.start, span.start + 1), (span.end - 1, span.end - 2)] {
            if point(place) != Point::MISSING && point(next) != Point::MISSING {
                let end = End { place, bearing: bearing(point(place), point(next)) };
                meetings.entry(extract.way_nodes[place]).or_default().ends.push(end);
            }
        }
    }
    meetings.retain(|_, meeting| meeting.ends.len() % 2 == 0);
    if meetings.is_empty() {
        return;
    }
    let mut is_meeting = vec![false; extract.points.len()];
    meetings.keys().for_each(|&node| is_meeting[node as usize] = true);
    for (is_ferry, span) in spans {
        for place in span.clone().filter(|&place| is_meeting[extract.way_nodes[place] as usize]) {
            meetings.entry(extract.way_nodes[place]).and_modify(|meeting| {
                meeting.is_ashore |= !is_ferry;
                meeting.is_passed |= place != span.start && place + 1 != span.end;
            });
        }
    }
    extract.barriers.iter().for_each(|(node, _)| drop(meetings.remove(node)));
    for (node, meeting) in meetings.into_iter().filter(|(_, it)| !it.is_ashore && (it.is_passed || it.ends.len() > 2)) {
        for line in lines(meeting.ends).unwrap_or_default() {
            line.into_iter().for_each(|place| extract.way_nodes[place] = extract.points.len() as u32);
            extract.points.push(extract.points[node as usize]);
        }
    }
}

fn bearing(from: Point, to: Point) -> f64 {
    let (from, to) = (from.location(), to.location());
    (wrapped(to.lon - from.lon) * from.lat.to_radians().cos()).atan2(to.lat - from.lat).to_degrees()
}

/// The places of the ends in pairs, the straightest first. There are none if a ship would have to turn by a right angle
/// or more, as at a pier that all ferries leave on one side.
fn lines(mut ends: Vec<End>) -> Option<Vec<[usize; 2]>> {
    let mut lines = Vec::new();
    while !ends.is_empty() {
        let pairs = (0..ends.len()).flat_map(|later| (0..later).map(move |earlier| [later, earlier]));
        let spread = |&[a, b]: &[usize; 2]| wrapped(ends[a].bearing - ends[b].bearing).abs();
        let pair = pairs.max_by(|a, b| spread(a).total_cmp(&spread(b))).filter(|pair| spread(pair) > 90.0)?;
        lines.push(pair.map(|end| ends.swap_remove(end).place));
    }
    Some(lines)
}
