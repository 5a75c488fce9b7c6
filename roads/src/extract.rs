//! Reads what routing needs from an extract, in two passes.
//!
//! The first keeps the roads and turn restrictions. The second keeps the places, and only those nodes that lie on the
//! roads, so memory follows the roads and not the buildings and fields around them. The file may be in any order.

use std::path::Path;

use rayon::prelude::*;
use wasteloc_model::Notice;

use crate::pbf::PbfFile;
use crate::pbf::block::{Block, Kind, Member};
use crate::places::Place;
use crate::point::{Bounds, Point};
use crate::rules::{self, Barrier, Both, Profile, Road, Turn};
use crate::watch::{RoadError, Stage, Watch};

/// Any real map with this many ways has a boundary, a bus route or some other relation.
const WAYS_WITH_A_RELATION: usize = 1000;

pub(crate) struct Way {
    pub id: i64,
    pub road: Road,
    /// How many of [`Extract::way_nodes`] are this way's.
    pub nodes: u32,
}

/// A turn restriction, by the ids of its members.
pub(crate) struct Restriction {
    pub turn: Both<Option<Turn>>,
    pub from: Vec<i64>,
    pub via_node: Option<i64>,
    pub via_ways: Vec<i64>,
    pub to: Vec<i64>,
}

impl Restriction {
    fn new(members: &[Member], turn: Both<Option<Turn>>) -> Self {
        let ids = |role, kind| members.iter().filter(move |m| m.role == role && m.kind == kind).map(|m| m.id);
        let ways = |role| ids(role, Kind::Way).collect();
        Self {
            turn,
            from: ways("from"),
            via_node: ids("via", Kind::Node).next(),
            via_ways: ways("via"),
            to: ways("to"),
        }
    }
}

/// A node is known by the index of its id in `node_ids`.
#[derive(Default)]
pub(crate) struct Extract {
    pub ways: Vec<Way>,
    /// The nodes of all ways, one way after another.
    pub way_nodes: Vec<u32>,
    /// In rising order.
    pub node_ids: Vec<i64>,
    pub points: Vec<Point>,
    pub barriers: Vec<(u32, Both<Barrier>)>,
    pub restrictions: Vec<Restriction>,
    pub places: Vec<Place>,
    /// What the file says that it covers, or else the box around all its nodes.
    pub bounds: Bounds,
    pub warnings: Vec<Notice>,
}

impl Extract {
    /// Places are kept only if `with_places`.
    pub fn read(path: &Path, profiles: Both<Profile>, with_places: bool, watch: Watch) -> Result<Self, RoadError> {
        let file = PbfFile::open(path)?;
        let mut extract = Self::default();
        let (mut ids, mut node_blobs, mut all_ways, mut all_relations) = (Vec::new(), Vec::new(), 0, 0);
        let digest = |block: &Block| {
            let (mut ways, mut ids, mut restrictions) = (Vec::new(), Vec::new(), Vec::new());
            block.ways(
                |tags| rules::road(tags, profiles),
                |id, nodes, road| {
                    ways.push(Way { id, road, nodes: nodes.len() as u32 });
                    ids.extend(nodes);
                },
            )?;
            block.relations(
                |tags| Some(profiles.map(|profile| rules::turn(tags, profile))).filter(|turn| *turn != [None; 2]),
                |members, turn| restrictions.push(Restriction::new(members, turn)),
            )?;
            Ok((ways, ids, restrictions, block.census()?))
        };
        file.scan(&file.blobs, (watch, Stage::Ways), digest, |blob, (ways, more_ids, restrictions, census)| {
            extract.ways.extend(ways);
            extract.restrictions.extend(restrictions);
            ids.extend(more_ids);
            node_blobs.extend((census[0] > 0).then_some(blob));
            all_ways += census[1];
            all_relations += census[2];
        })?;
        // The format has no mark at its end, so a cut between two blocks shows only in what is absent.
        if all_ways >= WAYS_WITH_A_RELATION && all_relations == 0 {
            let message = "the extract has no relations, so it is cut off or its turn restrictions were filtered out";
            extract.warnings.push(Notice::new(message, "Download it again, whole").in_file(path.display()));
        }
        // Indices are 32 bits wide, and each node of a way may make two arcs and their shortcuts.
        if ids.len() > u32::MAX as usize / 8 {
            return Err(Notice::new("the extract is too large", "Give one of your region alone")
                .in_file(path.display())
                .into());
        }
        extract.number_nodes(ids, watch)?;

        let mut points = vec![Point::MISSING; extract.node_ids.len()];
        let digest = |block: &Block| {
            let (mut found, mut barriers, mut places) = (Vec::new(), Vec::new(), Vec::new());
            let (mut finder, mut bounds) = (Finder { ids: &extract.node_ids, last: 0 }, Bounds::default());
            block.nodes(|id, point, tags| {
                bounds = bounds.join(Bounds::at(point));
                if let Some(node) = finder.find(id) {
                    found.push((node, point));
                    if !tags.is_empty() {
                        let effect = profiles.map(|profile| rules::barrier(tags, profile));
                        barriers.extend((effect != [Barrier::NONE; 2]).then_some((node, effect)));
                    }
                }
                if with_places {
                    places.extend(Place::new(point, tags));
                }
            })?;
            Ok((found, barriers, places, bounds))
        };
        file.scan(&node_blobs, (watch, Stage::Nodes), digest, |_, (found, barriers, places, bounds)| {
            found.into_iter().for_each(|(node, point)| points[node as usize] = point);
            extract.barriers.extend(barriers);
            extract.places.extend(places);
            extract.bounds = extract.bounds.join(bounds);
        })?;
        extract.points = points;
        extract.bounds = file.bounds.unwrap_or(extract.bounds);
        Ok(extract)
    }

    fn number_nodes(&mut self, ids: Vec<i64>, watch: Watch) -> Result<(), RoadError> {
        self.node_ids = ids.clone();
        self.node_ids.par_sort_unstable();
        self.node_ids.dedup();
        self.node_ids.shrink_to_fit();
        watch.check()?;
        let finder = || Finder { ids: &self.node_ids, last: 0 };
        let nodes = ids.par_iter().map_init(finder, |finder, &id| finder.find(id).expect("every id was listed"));
        self.way_nodes = nodes.collect();
        watch.check()
    }
}

/// Searches sorted ids, first where the last search ended: ids mostly come in rising runs.
struct Finder<'a> {
    ids: &'a [i64],
    last: usize,
}

impl Finder<'_> {
    fn find(&mut self, id: i64) -> Option<u32> {
        let is_place = |at: usize| {
            at <= self.ids.len()
                && (at == 0 || self.ids[at - 1] < id)
                && self.ids.get(at).is_none_or(|&next| id <= next)
        };
        let near = [self.last, self.last + 1].into_iter().find(|&at| is_place(at));
        self.last = near.unwrap_or_else(|| self.ids.partition_point(|&other| other < id));
        (self.ids.get(self.last) == Some(&id)).then_some(self.last as u32)
    }
}
