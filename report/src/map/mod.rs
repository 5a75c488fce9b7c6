//! Maps of a plan, as SVG.
//!
//! Shape, dash and number carry every distinction, and colour only repeats it. Each mark and line has its details as a title,
//! which a browser shows on hover. The functions here panic if the plan was not made for the instance's sites.

pub(crate) mod courses;
mod details;
mod labels;
mod panel;
mod plants;
pub(crate) mod projection;
pub(crate) mod shapes;

use serde_json::json;
use wasteloc_model::{Instance, Location, Plan};

use self::courses::Course;
use self::panel::Panel;
use self::projection::Projection;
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
        match (plan.incinerator.is_some() || !plan.stations.is_empty(), !plan.centres.is_empty()) {
            (true, true) => &[Self::Waste, Self::Recycling],
            (false, true) => &[Self::Recycling],
            (_, false) => &[Self::Waste],
        }
    }
}

/// The whole plan, with a panel for each of its networks. `None` if no site has coordinates.
pub fn plan(instance: &Instance, plan: &Plan) -> Option<Svg> {
    let (networks, view) = (Network::of(plan), View::new(instance, plan));
    let courses = courses::of(&view);
    let bends: Vec<Location> = courses.iter().flat_map(|course| course.points.iter().copied()).collect();
    let fit = |width| Projection::fit_with(instance.region(), &bends, width, most_height(instance));
    let narrow = fit(NARROW)?;
    // A region that runs east to west has its panels one above the other.
    let side_by_side = networks.len() > 1 && narrow.height > 0.7 * narrow.width;
    Some(draw(&view, &courses, networks, &if side_by_side { narrow } else { fit(WIDE)? }, side_by_side))
}

/// One network, sized to stand beside others. `None` if no site has coordinates.
///
/// All panels of a region share their frame and their scale of line widths, so they can be compared.
pub fn panel(instance: &Instance, plan: &Plan, network: Network) -> Option<Svg> {
    let projection = Projection::fit(instance.region(), NARROW, most_height(instance))?;
    let view = View::new(instance, plan);
    Some(draw(&view, &courses::of(&view), &[network], &projection, true))
}

/// More sites need more room.
fn most_height(instance: &Instance) -> f64 {
    (700.0 + instance.sites().len() as f64).min(1100.0)
}

fn draw(view: &View, courses: &[Course], networks: &[Network], projection: &Projection, side_by_side: bool) -> Svg {
    let panels: Vec<Panel> = networks.iter().map(|&network| Panel::new(view, courses, network, projection)).collect();
    let region = view.instance.region();
    let outlines = projection.outlines(region);
    let shows_world = region.boundaries().is_empty() && !outlines.is_empty();
    let roads = region.road_map().map(|map| format!("Roads: {}.", map.credit()));
    let credits: Vec<String> =
        roads.into_iter().chain(shows_world.then(|| format!("{}.", wasteloc_data::OUTLINE_CREDIT))).collect();
    let values = json!({
        "panels": panels,
        "frame": projection,
        "outlines": outlines,
        "shows_world": shows_world,
        "credits": credits,
        "scale": panel::ScaleBar::new(projection),
        "unplaced": view.instance.sites().iter().filter(|site| site.location.is_none()).count(),
        "columns": if side_by_side { panels.len() } else { 1 },
        "gutter": GUTTER,
    });
    Svg::render(include_str!("../../templates/map.svg"), values)
}
