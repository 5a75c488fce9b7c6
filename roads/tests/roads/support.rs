//! Maps drawn on a grid of kilometres at the equator.

use tempfile::NamedTempFile;
use wasteloc_model::{Location, Site};
use wasteloc_roads::{RoadError, RoadSettings, Roads, Truck, Watch};

use crate::pbf::Writer;

/// Kilometres east and north.
pub type Spot = (f64, f64);

pub const NONE: f64 = f64::INFINITY;
pub const STREET: &str = "highway=residential";

pub fn location((east, north): Spot) -> Location {
    Location { lat: north / 111.195, lon: east / 111.195 }
}

pub fn site(name: &str, spot: Spot) -> Site {
    Site::new(name, 1.0).at(location(spot).lat, location(spot).lon)
}

pub fn sites(spots: &[Spot]) -> Vec<Site> {
    spots.iter().zip('A'..).map(|(&spot, name)| site(&name.to_string(), spot)).collect()
}

/// From `setting=value setting=value`.
pub fn settings(flags: &str) -> RoadSettings {
    let mut settings = RoadSettings::default();
    flags.split_whitespace().filter_map(|flag| flag.split_once('=')).for_each(|(k, v)| settings.set(k, v).unwrap());
    settings
}

type Members = Vec<(&'static str, bool, i64)>;

/// Ways that pass through the same spot meet there.
#[derive(Clone, Default)]
pub struct Map {
    nodes: Vec<(Spot, String)>,
    ways: Vec<(Vec<i64>, String)>,
    relations: Vec<(Members, String)>,
}

impl Map {
    fn id(&mut self, spot: Spot) -> i64 {
        let known = self.nodes.iter().position(|node| node.0 == spot);
        known.unwrap_or_else(|| {
            self.nodes.push((spot, String::new()));
            self.nodes.len() - 1
        }) as i64
    }

    pub fn node(&mut self, spot: Spot, tags: &str) {
        let id = self.id(spot);
        self.nodes[id as usize].1 = tags.into();
    }

    pub fn way(&mut self, spots: &[Spot], tags: &str) -> i64 {
        let nodes = spots.iter().map(|&spot| self.id(spot)).collect();
        self.ways.push((nodes, tags.into()));
        self.ways.len() as i64 - 1
    }

    /// A restriction from the first of `ways` to the last, by way of the node `via` or else of the ways between.
    pub fn restrict(&mut self, ways: &[i64], via: Option<Spot>, tags: &str) {
        let [from, between @ .., to] = ways else { panic!("a restriction needs two ways") };
        let mut members = vec![("from", true, *from), ("to", true, *to)];
        members.extend(between.iter().map(|&way| ("via", true, way)));
        members.extend(via.map(|spot| ("via", false, self.id(spot))));
        self.relations.push((members, format!("type=restriction|{tags}")));
    }

    /// A relation of ways, each with its role.
    pub fn relate(&mut self, ways: &[(&'static str, i64)], tags: &str) {
        self.relations.push((ways.iter().map(|&(role, way)| (role, true, way)).collect(), tags.into()));
    }

    /// With the positions on the ways, and only the nodes that have tags.
    pub fn with_locations_on_ways(&self) -> Vec<u8> {
        let mut file = Writer::new(Vec::new(), false).unwrap();
        let position = |id: i64| match &self.nodes[id as usize] {
            (_, tags) if tags == "absent" => [214.748_364_7; 2],
            (spot, _) => [location(*spot).lat, location(*spot).lon],
        };
        for ((_, tags), id) in self.nodes.iter().zip(0..).filter(|(node, _)| node.1.contains('=')) {
            file.node(id, position(id)[0], position(id)[1], tags).unwrap();
        }
        for ((nodes, tags), id) in self.ways.iter().zip(0..) {
            file.located_way(id, &nodes.iter().map(|&node| (node, position(node))).collect::<Vec<_>>(), tags).unwrap();
        }
        file.finish().unwrap()
    }

    /// A node tagged `absent` is left out, as one beyond the edge of an extract is.
    pub fn bytes(&self, compressed: bool) -> Vec<u8> {
        let mut file = Writer::new(Vec::new(), compressed).unwrap();
        for ((spot, tags), id) in self.nodes.iter().zip(0..).filter(|(node, _)| node.1 != "absent") {
            file.node(id, location(*spot).lat, location(*spot).lon, tags).unwrap();
        }
        self.ways.iter().zip(0..).for_each(|((nodes, tags), id)| file.way(id, nodes, tags).unwrap());
        self.relations.iter().zip(0..).for_each(|((members, tags), id)| file.relation(id, members, tags).unwrap());
        file.finish().unwrap()
    }

    pub fn route(&self, sites: &[Site], flags: &str) -> Result<Roads, RoadError> {
        route(&self.bytes(true), sites, flags, Watch::default())
    }

    /// The collection truck's kilometres there and back, to the nearest 10 m.
    pub fn both_ways(&self, from: Spot, to: Spot, flags: &str) -> [f64; 2] {
        let roads = self.route(&sites(&[from, to]), flags).unwrap();
        [km(&roads, Truck::Collection, 0, 1), km(&roads, Truck::Collection, 1, 0)]
    }
}

pub fn route(bytes: &[u8], sites: &[Site], flags: &str, watch: Watch) -> Result<Roads, RoadError> {
    let file = NamedTempFile::with_suffix(".osm.pbf").unwrap();
    std::fs::write(&file, bytes).unwrap();
    Roads::new(&file, sites, &settings(flags), watch)
}

pub fn km(roads: &Roads, truck: Truck, from: usize, to: usize) -> f64 {
    (100.0 * roads.distances(truck).km(from, to)).round() / 100.0
}

pub fn warnings(roads: &Roads) -> String {
    roads.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

pub const WEST: Spot = (-1.0, 0.0);
pub const MIDDLE: Spot = (1.0, 0.0);
pub const EAST: Spot = (3.0, 0.0);

/// From west to east it is 4 km by a way with `tags` through the middle, and 8 km by a street that goes round.
pub fn bypassed(tags: &str) -> Map {
    let mut map = Map::default();
    map.way(&[WEST, (0.0, 0.0)], STREET);
    map.way(&[(0.0, 0.0), MIDDLE, (2.0, 0.0)], tags);
    map.way(&[(0.0, 0.0), (0.0, 2.0), (2.0, 2.0), (2.0, 0.0), EAST], STREET);
    map
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in {text:?}"));
}
