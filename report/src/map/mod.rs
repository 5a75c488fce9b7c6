//! Maps of a plan, as SVG.
//!
//! Shape, dash and number carry every distinction, and colour only repeats it. Each mark and line has its details as a title,
//! which a browser shows on hover. The functions here panic if the plan was not made for the instance's sites.

pub(crate) mod atlas;
pub(crate) mod courses;
mod details;
mod labels;
mod marks;
mod panel;
mod plants;
pub(crate) mod projection;
pub(crate) mod shapes;
mod subject;

use serde_json::json;
use wasteloc_model::{Changes, Facility, Instance, Leg, Location, Plan, Region};

use self::panel::Panel;
use self::projection::Projection;
use self::subject::Subject;
use crate::Svg;
use crate::view::View;

/// The width of a panel that has another beside it, and of one that has not.
const NARROW: f64 = 500.0;
const WIDE: f64 = 760.0;
/// The space round and between panels.
const GUTTER: f64 = 12.0;

/// What a panel shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Network {
    /// The incinerators, the transfer stations and the hauls of waste.
    Waste,
    /// The recycling centres and the hauls of recyclables.
    Recycling,
}

impl Network {
    /// The networks that `plan` has. A plan that builds nothing still has the first, to show its sites.
    pub fn of(plan: &Plan) -> &'static [Self] {
        Self::with(|facility| !plan.hosts(facility).is_empty())
    }

    /// The same, with those of which the plan closes everything.
    pub(crate) fn shown(view: &View) -> &'static [Self] {
        Self::with(|kind| !view.plan.hosts(kind).is_empty() || view.closed.iter().any(|closed| closed.0 == kind))
    }

    fn with(has: impl Fn(Facility) -> bool) -> &'static [Self] {
        match (has(Facility::Incinerator) || has(Facility::Station), has(Facility::Centre)) {
            (true, true) => &[Self::Waste, Self::Recycling],
            (false, true) => &[Self::Recycling],
            (_, false) => &[Self::Waste],
        }
    }

    /// The leg on which its towns send.
    fn leg(self) -> Leg {
        if self == Self::Recycling { Leg::Recycling } else { Leg::Collection }
    }

    pub(crate) fn has(self, facility: Facility) -> bool {
        Leg::to(facility) == self.leg()
    }
}

/// The whole plan, with a panel for each of its networks. `None` if no site has coordinates.
pub fn plan(instance: &Instance, plan: &Plan) -> Option<Svg> {
    let view = View::new(instance, plan);
    networks(&view, Network::shown(&view), None)
}

/// A panel for each of `networks`. With a `baseline`, which is its title, its plan and what changes from it, each has that
/// plan's panel before it.
pub(crate) fn networks(view: &View, networks: &[Network], baseline: Option<(&str, &View, &Changes)>) -> Option<Svg> {
    let subjects = match baseline {
        Some((title, before, changes)) => {
            vec![Subject::new(before, Some(title), &[]), Subject::new(view, Some("Plan"), &changes.moves)]
        }
        None => vec![Subject::new(view, None, &[])],
    };
    let courses = subjects.iter().flat_map(|subject| &subject.courses);
    let bends: Vec<Location> = courses.flat_map(|course| course.points.iter().copied()).collect();
    let fit = |width| Projection::fit_with(view.instance.region(), &bends, width, most_height(view.instance));
    let narrow = fit(NARROW)?;
    // A region that runs east to west has its panels one above the other.
    let side_by_side = networks.len() * subjects.len() > 1 && narrow.height > 0.7 * narrow.width;
    let (projection, columns) = if side_by_side { (narrow, 2) } else { (fit(WIDE)?, 1) };
    Some(draw(view, &subjects, networks, &projection, columns))
}

/// One network, sized to stand beside others. `None` if no site has coordinates.
///
/// All panels of a region share their frame and their scale of line widths, so they can be compared.
pub fn panel(instance: &Instance, plan: &Plan, network: Network) -> Option<Svg> {
    let projection = Projection::fit(instance.region(), NARROW, most_height(instance))?;
    let view = View::new(instance, plan);
    Some(draw(&view, &[Subject::new(&view, None, &[])], &[network], &projection, 1))
}

/// Those whose roads or coasts a map shows.
fn credits(region: &Region, shows_world: bool) -> Vec<String> {
    let roads = region.road_map().map(|map| format!("Roads: {}.", map.credit()));
    roads.into_iter().chain(shows_world.then(|| format!("{}.", wasteloc_data::OUTLINE_CREDIT))).collect()
}

/// More sites need more room.
fn most_height(instance: &Instance) -> f64 {
    (700.0 + instance.sites().len() as f64).min(1100.0)
}

fn draw(view: &View, subjects: &[Subject], networks: &[Network], projection: &Projection, columns: usize) -> Svg {
    // A plant has the same number and colour in every panel.
    let hosts = subjects.iter().flat_map(|subject| subject.view.plan.hosts(Facility::Incinerator));
    let mut plants: Vec<usize> = hosts.copied().collect();
    plants.sort_unstable();
    plants.dedup();
    let mut panels = Vec::new();
    for &network in networks {
        panels.extend(subjects.iter().map(|subject| Panel::new(subject, network, &plants, projection)));
    }
    let region = view.instance.region();
    let outlines = projection.outlines(region);
    let shows_world = region.boundaries().is_empty() && !outlines.is_empty();
    let values = json!({
        "panels": panels,
        "frame": projection,
        "outlines": outlines,
        "shows_world": shows_world,
        "credits": credits(region, shows_world),
        "scale": panel::ScaleBar::new(projection),
        "unplaced": view.instance.sites().iter().filter(|site| site.location.is_none()).count(),
        "columns": columns,
        "gutter": GUTTER,
    });
    Svg::render(include_str!("../../templates/map.svg"), values)
}
