//! Telling incinerators apart. Where there are several, each has a number and a colour, and so has what feeds it.

use serde::Serialize;
use wasteloc_model::{Facility, Leg, printable};

use super::{details, labels};
use crate::view::{Open, View};

/// Okabe and Ito's palette, its yellow aside, and three more that stand off from them. Further plants repeat them.
const COLOURS: [&str; 9] =
    ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#5d3a9b", "#56b4e9", "#8c510a", "#7f8b00"];

/// An incinerator, as the legend lists it.
#[derive(Clone, Serialize)]
pub(super) struct Plant {
    #[serde(skip)]
    site: usize,
    /// From 1. A lone plant needs none.
    pub(super) number: Option<usize>,
    pub(super) colour: &'static str,
    pub(super) existing: bool,
    name: String,
    /// What it is, and how full.
    facts: String,
}

/// The incinerators of a plan.
pub(super) struct Plants(Vec<Plant>);

impl Plants {
    /// `all` has the sites of every plant on the map, in ascending order.
    pub(super) fn new(view: &View, all: &[usize]) -> Self {
        let place = |open: &Open| all.partition_point(|&site| site < open.site);
        let plant = |open: &Open| Plant {
            site: open.site,
            number: (all.len() > 1).then_some(place(open) + 1),
            colour: COLOURS[place(open) % COLOURS.len()],
            existing: open.existing,
            name: labels::shortened(&printable(view.name(open.site))),
            facts: format!(
                "{}, {}",
                labels::shortened(&printable(&details::kind(view, open))),
                details::load(view, open)
            ),
        };
        Self(view.all(Facility::Incinerator).map(plant).collect())
    }

    pub(super) fn are_numbered(&self) -> bool {
        self.0.iter().any(|plant| plant.number.is_some())
    }

    /// The plant at `site`.
    pub(super) fn at(&self, site: usize) -> Option<&Plant> {
        self.0.iter().find(|plant| plant.site == site)
    }

    /// The plant at `site`, if it is one of several.
    pub(super) fn numbered(&self, site: usize) -> Option<&Plant> {
        self.at(site).filter(|plant| plant.number.is_some())
    }

    /// The plants that the station at `site` feeds. Empty unless there are several.
    pub(super) fn fed_by(&self, view: &View, site: usize) -> Vec<&Plant> {
        view.sent(Leg::Transfer, site).filter_map(|haul| self.numbered(haul.to)).collect()
    }

    /// The rows of the legend. A lone incinerator of which there is nothing to add has none.
    pub(super) fn key(&self, view: &View) -> Vec<Plant> {
        let is_plain = |open: &Open| {
            !open.existing && open.capacity.is_infinite() && view.label(open.facility, open.site).is_none()
        };
        if !self.are_numbered() && view.all(Facility::Incinerator).all(is_plain) { Vec::new() } else { self.0.clone() }
    }
}
