//! Reads what routing needs from an extract, in two passes.
//!
//! The first keeps the roads and turn restrictions. The second keeps the places, and only those nodes that lie on the
//! roads, so memory follows the roads and not the buildings and fields around them. The file may be in any order.
//! Between the two, the few blocks that hold the untagged ways of a ferry's relation are read again.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use rayon::prelude::*;
use wasteloc_model::Notice;

use crate::pbf::block::{Block, Kind, Member, Tags};
use crate::pbf::{Blob, Fault, Origin, PbfFile};
use crate::places::Place;
use crate::point::{Bounds, Point};
use crate::rules::{self, Access, Barrier, Both, Profile, Turn};
use crate::watch::{RoadError, Stage, Watch};
use crate::ways::{KeptTags, Way, Ways};

/// Any real map with this many ways has a boundary, a bus route or some other relation.
const WAYS_WITH_A_RELATION: usize = 1000;

/// A node or a way, by its id.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Element {
    Node(i64),
    Way(i64),
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(id) => write!(f, "node {id}"),
            Self::Way(id) => write!(f, "way {id}"),
        }
    }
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
    /// Those after the last id are copies, one for each ferry at a crossing.
    pub points: Vec<Point>,
    pub barriers: Vec<(u32, Both<Barrier>)>,
    /// The tags of the ways and nodes that are closed to a truck.
    pub closures: HashMap<Element, KeptTags>,
    pub restrictions: Vec<Restriction>,
    pub places: Vec<Place>,
    /// What the file says that it covers, or else the box around all its nodes.
    pub bounds: Bounds,
    pub warnings: Vec<Notice>,
}

/// What is kept beside the roads.
#[derive(Clone, Copy)]
pub(crate) struct Extras {
    pub places: bool,
    pub paths: bool,
}

/// What the first pass learns of a block, or of all of them.
#[derive(Default)]
struct Survey {
    ways: Ways,
    restrictions: Vec<Restriction>,
    /// The ways of each ferry that is a relation, and its tags.
    ferries: Vec<(Vec<i64>, KeptTags)>,
    /// The least and the greatest id of any way.
    way_ids: Option<[i64; 2]>,
    census: [usize; 3],
}

impl Survey {
    fn new(block: &Block, profiles: Both<Profile>, with_paths: bool) -> Result<Self, Fault> {
        let mut survey = Self { census: block.census()?, ..Self::default() };
        block.ways(|id, tags, nodes| {
            let [least, most] = survey.way_ids.unwrap_or([id; 2]);
            survey.way_ids = Some([least.min(id), most.max(id)]);
            let road = rules::road(tags, profiles).filter(|road| with_paths || !road.is_path);
            road.map_or(Ok(()), |road| survey.ways.add(id, road, tags, &nodes))
        })?;
        let meaning = |tags: &Tags| {
            let turn = profiles.map(|profile| rules::turn(tags, profile));
            let ferry = rules::is_ferry(tags).then(|| KeptTags::new(tags));
            (turn != [None; 2] || ferry.is_some()).then_some((turn, ferry))
        };
        block.relations(meaning, |members, (turn, ferry)| match ferry {
            Some(tags) => {
                let is_sailed = |it: &&Member| {
                    it.kind == Kind::Way && !it.role.starts_with("platform") && !it.role.starts_with("stop")
                };
                survey.ferries.push((members.iter().filter(is_sailed).map(|way| way.id).collect(), tags));
            }
            None => survey.restrictions.push(Restriction::new(members, turn)),
        })?;
        Ok(survey)
    }

    /// Adds the ways that are ferries only by their relation. `blobs` come with the span of their ways' ids.
    fn add_ferries(
        &mut self,
        file: &PbfFile,
        blobs: &[(Blob, [i64; 2])],
        profiles: Both<Profile>,
    ) -> Result<(), RoadError> {
        let mut lines = BTreeMap::<i64, Vec<_>>::new();
        for ferry in &self.ferries {
            for &way in &ferry.0 {
                lines.entry(way).or_default().push(ferry);
            }
        }
        for way in &self.ways.list {
            lines.remove(&way.id);
        }
        let wanted = blobs.iter().filter(|(_, [least, most])| lines.range(least..=most).next().is_some());
        let wanted: Vec<Blob> = wanted.map(|&(blob, _)| blob).collect();
        let digest = |block: &Block| {
            let mut ways = Ways::default();
            block.ways(|id, own, nodes| {
                let is_ashore =
                    || own.iter().any(|tag| matches!(tag.0, "highway" | "railway" | "man_made" | "amenity"));
                let Some(lines) = lines.get(&id).filter(|_| !is_ashore()) else { return Ok(()) };
                let roads = lines.iter().filter_map(|(members, tags)| {
                    // A line's duration is for all of its ways together.
                    let is_inherited =
                        |key| rules::tag(own, key).is_none() && (key != "duration" || members.len() == 1);
                    let mut tags = tags.list();
                    tags.retain(|tag| is_inherited(tag.0));
                    tags.extend(own);
                    Some((rules::road(&tags, profiles)?, tags))
                });
                let best = roads.min_by_key(|(road, _)| road.passages.map(|[forward, _]| forward.access));
                best.map_or(Ok(()), |(road, tags)| ways.add(id, road, &tags, &nodes))
            })?;
            Ok(ways)
        };
        file.scan(&wanted, (Watch::default(), Stage::Ways), digest, |_, ways| self.ways.append(ways))
    }
}

impl Extract {
    pub fn read(origin: Origin, profiles: Both<Profile>, extras: Extras, watch: Watch) -> Result<Self, RoadError> {
        let file = PbfFile::open(origin)?;
        let mut extract = Self::default();
        let node_blobs = extract.read_ways(&file, profiles, extras.paths, watch)?;
        extract.read_nodes(&file, &node_blobs, profiles, extras.places, watch)?;
        extract.bounds = file.bounds.unwrap_or(extract.bounds);
        Ok(extract)
    }

    /// The first pass. It gives the blobs that hold nodes.
    fn read_ways(
        &mut self,
        file: &PbfFile,
        profiles: Both<Profile>,
        with_paths: bool,
        watch: Watch,
    ) -> Result<Vec<Blob>, RoadError> {
        let mut all = Survey::default();
        let mut node_blobs = Vec::new();
        let mut way_blobs = Vec::new();
        file.scan(
            &file.blobs,
            (watch, Stage::Ways),
            |block| Survey::new(block, profiles, with_paths),
            |blob, survey| {
                all.ways.append(survey.ways);
                all.restrictions.extend(survey.restrictions);
                all.ferries.extend(survey.ferries);
                all.census = [0, 1, 2].map(|kind| all.census[kind] + survey.census[kind]);
                node_blobs.extend((survey.census[0] > 0).then_some(blob));
                way_blobs.extend(survey.way_ids.map(|span| (blob, span)));
            },
        )?;
        all.add_ferries(file, &way_blobs, profiles)?;
        let in_file = |notice: Notice| notice.in_file(file.path.display());
        // The format has no mark at its end, so a cut between two blocks shows only in what is absent.
        if all.census[1] >= WAYS_WITH_A_RELATION && all.census[2] == 0 {
            let message = "the extract has no relations, so it is cut off or its turn restrictions were filtered out";
            self.warnings.push(Notice::new(message, "Download it again, whole"));
        }
        let ways = all.ways.without_repeats().map_err(in_file)?;
        // Indices are 32 bits wide, and each node of a way may make two arcs and their shortcuts.
        if ways.nodes.len() > u32::MAX as usize / 8 {
            return Err(in_file(Notice::new("the extract is too large", "Give one of your region alone")).into());
        }
        self.number_nodes(ways.nodes, watch)?;
        self.points = vec![Point::MISSING; self.node_ids.len()];
        let mut finder = Finder { ids: &self.node_ids, last: 0 };
        for (id, point) in ways.points {
            if let Some(node) = finder.find(id) {
                self.points[node as usize] = point;
                self.bounds = self.bounds.join(Bounds::at(point));
            }
        }
        self.closures.extend(ways.closures.into_iter().map(|(id, tags)| (Element::Way(id), tags)));
        self.ways = ways.list;
        self.restrictions = all.restrictions;
        Ok(node_blobs)
    }

    fn read_nodes(
        &mut self,
        file: &PbfFile,
        blobs: &[Blob],
        profiles: Both<Profile>,
        with_places: bool,
        watch: Watch,
    ) -> Result<(), RoadError> {
        let digest = |block: &Block| {
            let mut found = Vec::new();
            let mut more = Self::default();
            let mut finder = Finder { ids: &self.node_ids, last: 0 };
            block.nodes(|id, point, tags| {
                more.bounds = more.bounds.join(Bounds::at(point));
                if let Some(node) = finder.find(id) {
                    found.push((node, point));
                    if !tags.is_empty() {
                        let effect = profiles.map(|profile| rules::barrier(tags, profile));
                        more.barriers.extend((effect != [Barrier::NONE; 2]).then_some((node, effect)));
                        if effect.iter().any(|barrier| barrier.access == Access::Closed) {
                            more.closures.insert(Element::Node(id), KeptTags::new(tags));
                        }
                    }
                }
                if with_places {
                    more.places.extend(Place::new(point, tags));
                }
            })?;
            Ok((found, more))
        };
        file.scan(blobs, (watch, Stage::Nodes), digest, |_, (found, more)| {
            found.into_iter().for_each(|(node, point)| self.points[node as usize] = point);
            self.barriers.extend(more.barriers);
            self.closures.extend(more.closures);
            self.places.extend(more.places);
            self.bounds = self.bounds.join(more.bounds);
        })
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
