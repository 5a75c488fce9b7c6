//! The roads as the first pass gathers them, each once however often the file holds it.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use wasteloc_model::Notice;

use crate::pbf::Fault;
use crate::pbf::block::{Tags, WayNodes};
use crate::point::Point;
use crate::rules::Road;

/// Tags that outlive their block, in one allocation.
pub(crate) struct KeptTags(Box<str>);

impl KeptTags {
    pub fn new(tags: &Tags) -> Self {
        let words: Vec<&str> = tags.iter().flat_map(|&(key, value)| [key, value]).collect();
        Self(words.join("\0").into())
    }

    pub fn list(&self) -> Vec<(&str, &str)> {
        let mut words = self.0.split('\0');
        std::iter::from_fn(|| words.next().zip(words.next())).collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub id: i64,
    pub road: Road,
    /// How many nodes it has.
    pub nodes: u32,
}

#[derive(Default)]
pub(crate) struct Ways {
    pub list: Vec<Way>,
    /// The ids of the nodes of all ways, one way after another.
    pub nodes: Vec<i64>,
    /// The positions that the ways themselves give for their nodes.
    pub points: Vec<(i64, Point)>,
    /// The tags of the ways that are closed to a truck.
    pub closures: Vec<(i64, KeptTags)>,
}

impl Ways {
    pub fn add(&mut self, id: i64, road: Road, tags: &Tags, nodes: &WayNodes) -> Result<(), Fault> {
        let ids = nodes.ids()?;
        let points = nodes.points()?;
        if !points.is_empty() && points.len() != ids.len() {
            return Err(Fault::Damaged);
        }
        self.list.push(Way { id, road, nodes: ids.len() as u32 });
        self.points.extend(ids.iter().copied().zip(points).filter(|&(_, point)| point != Point::MISSING));
        self.nodes.extend(ids);
        self.closures.extend(road.is_barred.then(|| (id, KeptTags::new(tags))));
        Ok(())
    }

    pub fn append(&mut self, other: Self) {
        self.list.extend(other.list);
        self.nodes.extend(other.nodes);
        self.points.extend(other.points);
        self.closures.extend(other.closures);
    }

    /// Extracts that overlap and were joined hold some ways twice, and one may have been clipped. The longer is kept.
    pub fn without_repeats(self) -> Result<Self, Notice> {
        let mut ids: Vec<i64> = self.list.iter().map(|way| way.id).collect();
        ids.sort();
        if ids.windows(2).all(|pair| pair[0] != pair[1]) {
            return Ok(self);
        }
        let mut kept: Vec<(Way, &[i64])> = Vec::new();
        let mut places = HashMap::new();
        let mut rest = &self.nodes[..];
        for &way in &self.list {
            let nodes = rest.split_off(..way.nodes as usize).unwrap_or_default();
            match places.entry(way.id) {
                Entry::Vacant(place) => {
                    place.insert(kept.len());
                    kept.push((way, nodes));
                }
                Entry::Occupied(place) => {
                    let first = &mut kept[*place.get()];
                    if first.0.road != way.road || !holds(first.1, nodes) && !holds(nodes, first.1) {
                        let message = format!("the extract holds two different versions of way {}", way.id);
                        return Err(Notice::new(
                            message,
                            "Join whole extracts of the same day, or give one that covers them all",
                        ));
                    }
                    if nodes.len() > first.1.len() {
                        *first = (way, nodes);
                    }
                }
            }
        }
        let list = kept.iter().map(|&(way, _)| way).collect();
        let nodes = kept.iter().flat_map(|&(_, nodes)| nodes).copied().collect();
        Ok(Self { list, nodes, ..self })
    }
}

fn holds(whole: &[i64], part: &[i64]) -> bool {
    part.is_empty() || whole.windows(part.len()).any(|stretch| stretch == part)
}
