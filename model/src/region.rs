//! The facts about a region: its sites, its roads and its outline.

use std::collections::HashSet;
use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::names::NameIndex;
use crate::scenario::{AMOUNT, SIGNED};
use crate::terms::Own;
use crate::{Distances, Facility, InputError, Location, Notice, Truck};

/// A town, or any other place that makes waste or could host a facility.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// Unique within its region.
    pub name: String,
    /// Tonnes a year for an incinerator.
    pub waste: f64,
    /// Tonnes a year for a recycling centre.
    pub recyclables: f64,
    /// Inhabitants, if known.
    pub population: Option<f64>,
    /// Coordinates, if known.
    pub location: Option<Location>,
    /// A transfer station already stands here.
    pub existing_station: bool,
    /// The index of the existing station that this site's waste must go to.
    pub linked_to: Option<usize>,
    /// A new transfer station may be built here.
    pub can_host_station: bool,
    /// A recycling centre may be built here.
    pub can_host_centre: bool,
    /// A new incinerator may be built here.
    pub can_host_incinerator: bool,
    /// Tonnes a year, in place of the scenario's figure.
    pub station_capacity: Option<f64>,
    /// Tonnes a year, in place of the scenario's figure.
    pub centre_capacity: Option<f64>,
    /// Euros a year for a new station, in place of the scenario's figure.
    pub station_cost: Option<f64>,
    /// Euros a year for a new centre, in place of the scenario's figure.
    pub centre_cost: Option<f64>,
    /// Euros a year for a new incinerator, in place of the scenario's figure. A 0 leaves that figure in force,
    /// unless it is given through [`Self::set_incinerator_cost`].
    pub incinerator_cost: f64,
    /// An incinerator already stands here.
    pub existing_incinerator: bool,
    /// What to call the incinerator here, such as `landfill`.
    pub incinerator_label: Option<String>,
    /// Tonnes a year, in place of the scenario's figure.
    pub incinerator_capacity: Option<f64>,
    /// Euros for each tonne that a station takes, in place of the scenario's figure.
    pub station_fee: Option<f64>,
    /// Euros for each tonne that a centre takes, in place of the scenario's figure.
    pub centre_fee: Option<f64>,
    /// Euros for each tonne that an incinerator takes, in place of the scenario's figure.
    pub incinerator_fee: Option<f64>,
    /// A recycling centre already stands here.
    pub existing_centre: bool,
    /// Whether the facilities that stand here may be closed, in place of the scenario's word.
    pub may_close: Option<bool>,
    /// Euros a year for an open station, in place of the scenario's figure.
    pub station_running_cost: Option<f64>,
    /// Euros a year for an open centre, in place of the scenario's figure.
    pub centre_running_cost: Option<f64>,
    /// Euros a year for an open incinerator, in place of the scenario's figure.
    pub incinerator_running_cost: Option<f64>,
    /// Kilograms of CO2 for each tonne that a station takes, in place of the scenario's figure.
    pub station_co2: Option<f64>,
    /// Kilograms of CO2 for each tonne that a centre takes, in place of the scenario's figure.
    pub centre_co2: Option<f64>,
    /// Kilograms of CO2 for each tonne that an incinerator takes, in place of the scenario's figure.
    pub incinerator_co2: Option<f64>,
    /// The tonnes that an incinerator can still take in all, as in a landfill.
    pub incinerator_room: Option<f64>,
    /// What to call the station here.
    pub station_label: Option<String>,
    /// What to call the centre here.
    pub centre_label: Option<String>,
    /// Tells a stated `incinerator_cost` of 0 from a blank.
    has_free_incinerator: bool,
}

impl Site {
    /// The planner's own word for its `facility`, such as "landfill".
    pub fn label(&self, facility: Facility) -> Option<&str> {
        match facility {
            Facility::Station => self.station_label.as_deref(),
            Facility::Centre => self.centre_label.as_deref(),
            Facility::Incinerator => self.incinerator_label.as_deref(),
        }
    }

    /// A site that makes `waste` tonnes a year and can host anything.
    pub fn new(name: impl Into<String>, waste: f64) -> Self {
        Self {
            name: name.into(),
            waste,
            recyclables: 0.0,
            population: None,
            location: None,
            existing_station: false,
            linked_to: None,
            can_host_station: true,
            can_host_centre: true,
            can_host_incinerator: true,
            station_capacity: None,
            centre_capacity: None,
            station_cost: None,
            centre_cost: None,
            incinerator_cost: 0.0,
            existing_incinerator: false,
            incinerator_label: None,
            incinerator_capacity: None,
            station_fee: None,
            centre_fee: None,
            incinerator_fee: None,
            may_close: None,
            station_running_cost: None,
            centre_running_cost: None,
            incinerator_running_cost: None,
            station_co2: None,
            centre_co2: None,
            incinerator_co2: None,
            incinerator_room: None,
            station_label: None,
            centre_label: None,
            existing_centre: false,
            has_free_incinerator: false,
        }
    }

    /// Sets the site's own cost for a new incinerator. Even 0 then comes before the scenario's figure.
    pub fn set_incinerator_cost(&mut self, cost: f64) {
        (self.incinerator_cost, self.has_free_incinerator) = (cost, cost == 0.0);
    }

    /// The site's own cost for a new incinerator, if it has one.
    pub fn own_incinerator_cost(&self) -> Option<f64> {
        (self.incinerator_cost != 0.0 || self.has_free_incinerator).then_some(self.incinerator_cost)
    }

    /// What it says of one kind of facility.
    pub fn own(&self, facility: Facility) -> Own {
        Own::of(self, facility)
    }

    /// Whether a `facility` already stands here.
    pub fn has(&self, facility: Facility) -> bool {
        Own::of(self, facility).exists
    }

    /// Whether a new `facility` may be built here.
    pub fn can_host(&self, facility: Facility) -> bool {
        Own::of(self, facility).can_host
    }

    #[cfg(feature = "read")]
    pub(crate) fn exists_mut(&mut self, facility: Facility) -> &mut bool {
        match facility {
            Facility::Station => &mut self.existing_station,
            Facility::Centre => &mut self.existing_centre,
            Facility::Incinerator => &mut self.existing_incinerator,
        }
    }

    #[cfg(feature = "read")]
    pub(crate) fn can_host_mut(&mut self, facility: Facility) -> &mut bool {
        match facility {
            Facility::Station => &mut self.can_host_station,
            Facility::Centre => &mut self.can_host_centre,
            Facility::Incinerator => &mut self.can_host_incinerator,
        }
    }

    /// Places the site, in degrees north and east.
    #[must_use]
    pub fn at(mut self, lat: f64, lon: f64) -> Self {
        self.location = Some(Location { lat, lon });
        self
    }
}

/// An area drawn under the map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Boundary {
    /// What the area is called, if anything.
    pub name: Option<String>,
    /// Each polygon is its outer ring followed by its holes.
    pub polygons: Vec<Vec<Vec<Location>>>,
}

impl Boundary {
    /// An area made of `polygons`.
    pub fn new(name: Option<String>, polygons: Vec<Vec<Vec<Location>>>) -> Self {
        Self { name, polygons }
    }
}

/// The map that a region's distances came from, which can say where its trucks drive.
pub trait RoadMap: Debug + Send + Sync + RefUnwindSafe {
    /// The line that `truck` follows for each `(from, to)` of `pairs` of sites. It is empty where none is known.
    fn lines(&self, truck: Truck, pairs: &[(usize, usize)]) -> Vec<Vec<Location>>;

    /// The credit to give wherever its lines are shown.
    fn credit(&self) -> String;
}

/// Sites and the roads between them. Sites are known by their index. Clones share their storage.
#[derive(Clone, Debug)]
pub struct Region {
    sites: Arc<[Site]>,
    names: Arc<NameIndex>,
    collection: Option<Distances>,
    transfer: Option<Distances>,
    /// For each [`Truck`].
    minutes: [Option<Distances>; 2],
    boundaries: Arc<[Boundary]>,
    road_map: Option<Arc<dyn RoadMap>>,
}

impl Region {
    /// The most sites that a region may have.
    pub const MAX_SITES: usize = 20_000;

    /// The largest tonnage, distance or cost that is accepted. Products of them stay far from overflow.
    pub const MAX_AMOUNT: f64 = 1e15;

    /// A region whose distances come from its sites' coordinates until a table is given.
    pub fn new(sites: Vec<Site>) -> Result<Self, InputError> {
        InputError::unless_empty(faults(&sites))?;
        let names = Arc::new(NameIndex::new(sites.iter().map(|site| site.name.as_str())));
        Ok(Self {
            sites: sites.into(),
            names,
            collection: None,
            transfer: None,
            minutes: [None, None],
            boundaries: Arc::new([]),
            road_map: None,
        })
    }

    /// Sets the roads that collection trucks use.
    pub fn with_collection(mut self, distances: Distances) -> Result<Self, InputError> {
        self.collection = Some(self.accept(distances)?);
        Ok(self)
    }

    /// Sets the roads from stations to incinerators. Without them the collection distances serve.
    pub fn with_transfer(mut self, distances: Distances) -> Result<Self, InputError> {
        self.transfer = Some(self.accept(distances)?);
        Ok(self)
    }

    /// Sets the minutes that a `truck` takes one way, in a table like one of distances. They do not serve the other truck.
    pub fn with_minutes(mut self, truck: Truck, minutes: Distances) -> Result<Self, InputError> {
        self.minutes[truck as usize] = Some(self.accept(minutes)?);
        Ok(self)
    }

    /// The same roads and outline, with other facts about the same number of sites.
    pub fn with_sites(&self, sites: Vec<Site>) -> Result<Self, InputError> {
        if sites.len() != self.sites.len() {
            let message = format!("the region has {} sites, not {}", self.sites.len(), sites.len());
            return Err(Notice::new(message, "Give one for each, in the same order").into());
        }
        let Self { sites, names, .. } = Self::new(sites)?;
        Ok(Self { sites, names, ..self.clone() })
    }

    /// Sets the areas drawn under the map.
    #[must_use]
    pub fn with_boundaries(mut self, boundaries: Vec<Boundary>) -> Self {
        self.boundaries = boundaries.into();
        self
    }

    /// Sets the map along whose roads the hauls are drawn.
    #[must_use]
    pub fn with_road_map(self, road_map: Arc<dyn RoadMap>) -> Self {
        Self { road_map: Some(road_map), ..self }
    }

    /// The map along whose roads the hauls are drawn, if there is one.
    pub fn road_map(&self) -> Option<&dyn RoadMap> {
        self.road_map.as_deref()
    }

    /// The sites.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// The table of collection distances, if one was given.
    pub fn collection(&self) -> Option<&Distances> {
        self.collection.as_ref()
    }

    /// The table of transfer distances, if one was given.
    pub fn transfer(&self) -> Option<&Distances> {
        self.transfer.as_ref()
    }

    /// The table of a `truck`'s minutes, if one was given.
    pub fn minutes(&self, truck: Truck) -> Option<&Distances> {
        self.minutes[truck as usize].as_ref()
    }

    /// False if minutes are all that it knows of the collection truck's hauls: it has no distances, and not every location.
    pub fn has_km(&self) -> bool {
        self.collection.is_some()
            || self.minutes(Truck::Collection).is_none()
            || self.sites.iter().all(|site| site.location.is_some())
    }

    /// False where a `truck`'s km only stand in for its minutes, so that neither they nor its CO2 mean anything.
    pub fn knows_km(&self, truck: Truck) -> bool {
        self.has_km() || truck == Truck::Transfer && self.transfer.is_some()
    }

    /// The areas drawn under the map.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// The index of the site with this name.
    pub fn find(&self, name: &str) -> Result<usize, Notice> {
        self.names.find(name)
    }

    fn accept(&self, distances: Distances) -> Result<Distances, Notice> {
        if distances.sites() != self.sites.len() {
            let message = format!("the distances cover {} sites, not {}", distances.sites(), self.sites.len());
            return Err(Notice::new(message, "Give one row and one column for each site"));
        }
        let Some((from, to)) = distances.first_invalid() else { return Ok(distances) };
        let (km, from, to) = (distances.km(from, to), &self.sites[from].name, &self.sites[to].name);
        let message = format!("the distance from \"{from}\" to \"{to}\" is {km}");
        Err(Notice::new(message, "Give 0 km or more, or infinity where there is no road"))
    }
}

fn faults(sites: &[Site]) -> Vec<Notice> {
    if sites.is_empty() || sites.len() > Region::MAX_SITES {
        let cure = format!("Give between 1 and {} sites", Region::MAX_SITES);
        return vec![Notice::new(format!("the region has {} sites", sites.len()), cure)];
    }
    let mut notices = Vec::new();
    let mut seen = HashSet::new();
    for site in sites {
        let mut fault = |what: String, cure: &str| notices.push(Notice::new(format!("\"{}\" {what}", site.name), cure));
        if !seen.insert(&site.name) {
            fault("is the name of two sites".into(), "Rename one of them");
        }
        let amounts = [
            ("waste", Some(site.waste)),
            ("recyclables", Some(site.recyclables)),
            ("population", site.population),
            ("station_capacity", site.station_capacity),
            ("centre_capacity", site.centre_capacity),
            ("station_cost", site.station_cost),
            ("centre_cost", site.centre_cost),
            ("incinerator_cost", Some(site.incinerator_cost)),
            ("incinerator_capacity", site.incinerator_capacity),
            ("station_fee", site.station_fee),
            ("centre_fee", site.centre_fee),
            ("station_running_cost", site.station_running_cost),
            ("centre_running_cost", site.centre_running_cost),
            ("incinerator_running_cost", site.incinerator_running_cost),
            ("station_co2", site.station_co2),
            ("centre_co2", site.centre_co2),
            ("incinerator_room", site.incinerator_room),
        ];
        let signed = [("incinerator_fee", site.incinerator_fee), ("incinerator_co2", site.incinerator_co2)];
        for (figures, range) in [(&amounts[..], AMOUNT), (&signed[..], SIGNED)] {
            for &(field, figure) in figures {
                if let Some(figure) = figure.filter(|figure| !range.numbers.contains(figure)) {
                    fault(format!("has {field} {figure}"), range.cure);
                }
            }
        }
        if site.location.is_some_and(|at| !(at.lat.abs() <= 90.0 && at.lon.abs() <= 180.0)) {
            fault("has impossible coordinates".into(), "Give degrees: latitude within ±90, longitude within ±180");
        }
        if site.linked_to.is_some_and(|station| !sites.get(station).is_some_and(|host| host.existing_station)) {
            fault("is linked to a site with no existing station".into(), "Mark that station, or remove the link");
        }
    }
    notices
}
