//! From an extract and a list of sites to the tables, step by step.

use std::fmt;
use std::path::Path;

use rayon::prelude::*;
use wasteloc_model::{Distances, InputError, Location, Notice, Region, RoadSettings, Route, Site, Truck};

use crate::extract::{Extract, Extras};
use crate::fleet::Fleet;
use crate::network::{Dart, Network};
use crate::obstacles::Paths;
use crate::pbf::Origin;
use crate::point::Bounds;
use crate::router::{Driver, Router, Tables};
use crate::rules::{Both, Profile, Setting};
use crate::snap::{EdgeIndex, Snap};
use crate::turns::TurnGraph;
use crate::watch::{RoadError, Stage, Watch};
use crate::zones::Zones;
use crate::{bans, doubts, landings, places, snap};

/// The distances and times between sites for both trucks, and the means to trace any route.
///
/// It holds the shape of every road in the extract, so drop it once the routes are traced.
pub struct Roads {
    sites: Vec<Site>,
    network: Network,
    /// One for each truck, or one for both if the extract treats them alike.
    routers: Vec<Router>,
    tables: Vec<Tables>,
    warnings: Vec<Notice>,
    /// How many threads were asked for, which is also how many trace the routes.
    threads: Option<usize>,
}

impl Roads {
    /// Reads the `.osm.pbf` file at `extract`, finds the sites in it, and routes between them.
    ///
    /// The error names every site that is missing, ambiguous, outside the extract or out of range of its roads.
    pub fn new(
        extract: impl AsRef<Path>,
        sites: &[Site],
        settings: &RoadSettings,
        watch: Watch,
    ) -> Result<Self, RoadError> {
        Self::of(Origin { path: extract.as_ref(), content: None }, sites, settings, watch)
    }

    pub(crate) fn of(origin: Origin, sites: &[Site], settings: &RoadSettings, watch: Watch) -> Result<Self, RoadError> {
        watch.run(|| Self::route(origin, sites, settings, watch))
    }

    fn route(origin: Origin, sites: &[Site], settings: &RoadSettings, watch: Watch) -> Result<Self, RoadError> {
        let path = origin.path;
        settings.check()?;
        let mut sites = Region::new(sites.to_vec())?.sites().to_vec();
        let profiles = Profile::both(settings);
        let in_extract =
            |notices: Vec<Notice>| notices.into_iter().map(|notice| notice.in_file(path.display())).collect();

        let extras = Extras { places: sites.iter().any(|site| site.location.is_none()), paths: false };
        let mut extract = Extract::read(origin, profiles, extras, watch)?;
        let (mut network, members) = Network::new(&mut extract, watch)?;
        if network.edges.is_empty() {
            let message = "the extract has no roads, so it is cut off or they were filtered out";
            return Err(Notice::new(message, "Download a whole extract of your region").in_file(path.display()).into());
        }
        let (mut errors, mut warnings) = (Vec::new(), std::mem::take(&mut extract.warnings));
        places::locate(&mut sites, &extract.places, &mut errors, &mut warnings);
        let bans = [0, 1].map(|truck| bans::bans(&network, &members, &extract.restrictions, truck));
        let bounds = extract.bounds;
        drop((extract, members));
        for truck in [0, 1] {
            landings::open_lanes(&mut network, truck);
        }

        let candidates = find_roads(&network, &sites, bounds, &mut errors, &mut warnings);
        InputError::unless_empty(in_extract(errors))?;
        watch.check()?;

        let vehicles = vehicle_names(profiles, network.parts_the_trucks() || bans[0] != bans[1]);
        let prepare = |(truck, (name, bans)): (usize, (String, Vec<Vec<Dart>>))| {
            let profile = profiles[truck];
            // An ordinary router's shortest route is the shortest, whoever the roads are for.
            let is_heedless = profile.is_car() && settings.route == Route::Shortest;
            let zones = if is_heedless { Zones::ignored(&network, truck) } else { Zones::new(&network, truck) };
            let turns = TurnGraph::new(&network, truck, &bans, &zones);
            watch.check()?;
            let grades = snap::grades(&network, truck, &turns);
            let snaps = candidates.iter().map(|near| Snap::choose(near, &grades, &network, truck)).collect();
            Ok((Fleet { truck, name, profile, bans, zones, snaps }, turns))
        };
        let prepared = vehicles.into_par_iter().zip(bans).enumerate().map(prepare);
        let (fleets, graphs): (Vec<Fleet>, Vec<TurnGraph>) = prepared.collect::<Result<_, RoadError>>()?;
        warnings.extend(fleets.iter().flat_map(|fleet| fleet.doubts(&network, &sites, &candidates)));

        let meter = watch.start(Stage::Contraction, graphs.iter().map(|turns| turns.vertices).sum());
        let routers = fleets.par_iter().zip(graphs).map(|(fleet, turns)| {
            let driver = Driver { network: &network, truck: fleet.truck, route: settings.route, zones: &fleet.zones };
            Router::new(driver, turns, &fleet.snaps, &meter)
        });
        let routers: Vec<Router> = routers.collect::<Result<_, _>>()?;

        let meter = watch.start(Stage::Table, routers.len() * sites.len());
        let tables: Vec<Tables> = routers.iter().map(|router| router.tables(&meter)).collect::<Result<_, _>>()?;
        let paths = Paths::new(origin, profiles, watch);
        for (fleet, table) in fleets.iter().zip(&tables) {
            warnings.extend(fleet.cut_off(&network, &sites, &candidates, &table.km, &paths));
        }
        watch.check()?;
        Ok(Self { sites, network, routers, tables, warnings: in_extract(warnings), threads: watch.threads })
    }

    /// The sites as they were given, each now with coordinates.
    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// The kilometres that `truck` drives from site to site. They are infinite where it has no route.
    pub fn distances(&self, truck: Truck) -> &Distances {
        &self.tables[self.slot(truck)].km
    }

    /// The minutes that `truck` takes along those same routes.
    pub fn minutes(&self, truck: Truck) -> &Distances {
        &self.tables[self.slot(truck)].minutes
    }

    /// What the user must be told: the sites that are cut off or far from a road, and those whose place is in doubt.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    /// `region`, whose sites these are, with their coordinates and these distances and minutes. A table that it has is
    /// kept, and a truck that has its own distances takes no minutes from routes that may not be its own.
    pub fn apply_to(&self, region: &Region) -> Result<Region, InputError> {
        let table = |own: Option<&Distances>, truck| own.unwrap_or(self.distances(truck)).clone();
        let mut routed = (region.with_sites(self.sites.clone())?)
            .with_collection(table(region.collection(), Truck::Collection))?
            .with_transfer(table(region.transfer(), Truck::Transfer))?;
        for (truck, km) in [(Truck::Collection, region.collection()), (Truck::Transfer, region.transfer())] {
            if km.or(region.minutes(truck)).is_none() {
                routed = routed.with_minutes(truck, self.minutes(truck).clone())?;
            }
        }
        Ok(routed)
    }

    /// The line that `truck` follows for each `(from, to)` of `pairs`, between the points where the two sites join the
    /// roads. It is empty if there is no route, or if they join at one point.
    ///
    /// # Panics
    /// If a pair holds what is not the index of a site.
    pub fn paths(&self, truck: Truck, pairs: &[(usize, usize)], watch: Watch) -> Result<Vec<Vec<Location>>, RoadError> {
        assert!(pairs.iter().all(|&(from, to)| from.max(to) < self.sites.len()), "a pair names no site");
        let router = &self.routers[self.slot(truck)];
        let watch = watch.threads(watch.threads.or(self.threads));
        watch.run(|| router.paths(&self.network, pairs, &watch.start(Stage::Paths, pairs.len())))
    }

    fn slot(&self, truck: Truck) -> usize {
        if truck == Truck::Collection { 0 } else { self.routers.len() - 1 }
    }
}

impl fmt::Debug for Roads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sites, edges) = (self.sites.len(), self.network.edges.len());
        f.debug_struct("Roads").field("sites", &sites).field("edges", &edges).finish_non_exhaustive()
    }
}

/// For each site the roads that it could join, nearest first. A site without any has an error.
fn find_roads(
    network: &Network,
    sites: &[Site],
    bounds: Bounds,
    errors: &mut Vec<Notice>,
    warnings: &mut Vec<Notice>,
) -> Vec<Vec<Snap>> {
    let index = EdgeIndex::new(network);
    let candidates: Vec<_> =
        sites.par_iter().map(|site| site.location.map_or(Vec::new(), |at| index.candidates(at))).collect();
    for (site, near) in sites.iter().zip(&candidates) {
        let Some(at) = site.location else { continue };
        let nearest = near.iter().find(|snap| snap.setting(network) != Setting::Sealed);
        match doubts::position(&site.name, at, nearest.map(|snap| snap.metres), bounds) {
            Ok(warning) => warnings.extend(warning),
            Err(error) => errors.push(error),
        }
    }
    candidates
}

/// What messages call each vehicle that needs routes of its own.
fn vehicle_names([collection, transfer]: Both<Profile>, apart: bool) -> Vec<String> {
    if apart {
        vec![
            format!("the {} t collection truck", collection.tonnes),
            format!("the {} t transfer truck", transfer.tonnes),
        ]
    } else {
        vec![if collection.is_car() { "a car" } else { "a truck" }.into()]
    }
}
