//! The network as one vehicle may drive it: a graph whose vertices remember just enough of the way in.
//!
//! At most junctions the way in does not matter, and the junction is one vertex. Where it does, the junction has a
//! vertex for each dart that enters it, as in an edge-based graph. A ban that runs over several edges adds a vertex for
//! each of its beginnings, as in the Aho–Corasick automaton. So a shortest path obeys every ban, and the graph stays
//! nearly as small as the network.
//!
//! Vehicles turn round only at dead ends, and where every road on enters a zone. A shortest path has no reason to turn round except to evade a ban, so that
//! rule needs the way in only near one.

use std::collections::{HashMap, HashSet};

use crate::network::{Dart, Network};
use crate::rules::Access;
use crate::zones::{Entry, Zones};

/// How many junctions around a ban forbid U-turns. That spans a few blocks, so a lawful way to turn is nearly always
/// nearer than the first junction beyond. Each costs about three vertices in place of one.
const JUNCTIONS_WITHOUT_U_TURNS: usize = 24;

/// A vehicle in the state of vertex `from` may drive `dart`, and is then in the state of vertex `to`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub from: u32,
    pub dart: Dart,
    pub to: u32,
    /// The zones that it enters by doing so.
    pub entry: Entry,
}

pub(crate) struct TurnGraph {
    pub vertices: usize,
    /// In order of `from`.
    pub moves: Vec<Move>,
    /// For each usable dart, the vertex of a vehicle whose trip began on it.
    pub arrival: Vec<u32>,
}

impl TurnGraph {
    pub fn new(network: &Network, truck: usize, bans: &[Vec<Dart>], zones: &Zones) -> Self {
        let usable = |dart: &Dart| network.is_usable(*dart, truck);
        let bans: Vec<&[Dart]> = bans.iter().map(Vec::as_slice).filter(|ban| ban.iter().all(usable)).collect();
        let is_guarded = guarded(network, truck, &bans);
        let mut graph = Self { vertices: 0, moves: Vec::new(), arrival: vec![u32::MAX; 2 * network.edges.len()] };
        let is_blocked = |junction| network.barrier(junction, truck).access == Access::Closed;

        // For each vertex, its junction and the way in, if that matters.
        let mut states: Vec<(u32, Option<Dart>)> = Vec::new();
        for junction in 0..network.junctions() {
            let is_split =
                is_guarded[junction as usize] || is_blocked(junction) || zones.depend_on_way_in(network, junction);
            if !is_split {
                states.push((junction, None));
            }
            for entry in network.exits(junction).iter().map(|exit| exit.reversed()).filter(usable) {
                if is_split {
                    states.push((junction, Some(entry)));
                }
                graph.arrival[entry.index()] = states.len() as u32 - 1;
            }
        }
        let (mut beginnings, mut vertex_of) = (Vec::new(), HashMap::new());
        for beginning in bans.iter().flat_map(|ban| (2..ban.len()).map(|steps| &ban[..steps])) {
            vertex_of.entry(beginning).or_insert_with(|| {
                beginnings.push(beginning);
                (states.len() + beginnings.len() - 1) as u32
            });
        }
        graph.vertices = states.len() + beginnings.len();

        let banned: HashSet<&[Dart]> = bans.into_iter().collect();
        let short = states.iter().map(|(junction, entry)| (*junction, entry.as_slice()));
        let long = beginnings.iter().map(|&driven| (network.head(driven[driven.len() - 1]), driven));
        for (from, (junction, driven)) in (0..).zip(short.chain(long)) {
            let exits = network.exits(junction).iter().copied().filter(usable);
            let Some(back) = driven.last().map(|entry| entry.reversed()) else {
                let has_zones = zones.begin_at(network, junction);
                let entry = |dart| if has_zones { zones.entry_by(network, dart) } else { Entry::NONE };
                graph.moves.extend(exits.map(|dart| Move {
                    from,
                    dart,
                    to: graph.arrival[dart.index()],
                    entry: entry(dart),
                }));
                continue;
            };
            let lawful = |dart: Dart| {
                let path = [driven, &[dart]].concat();
                let mut endings = (0..driven.len()).map(|skipped| &path[skipped..]);
                let is_banned = endings.clone().any(|ending| banned.contains(ending));
                let to = endings.find_map(|ending| vertex_of.get(ending)).unwrap_or(&graph.arrival[dart.index()]);
                (!is_banned).then_some(Move { from, dart, to: *to, entry: zones.entry(network, back.reversed(), dart) })
            };
            let before = graph.moves.len();
            if !is_blocked(junction) {
                graph.moves.extend(exits.filter(|&dart| dart != back).filter_map(lawful));
            }
            if graph.moves[before..].iter().all(|step| step.entry != Entry::NONE) && usable(&back) {
                graph.moves.extend(lawful(back));
            }
        }
        graph
    }

    /// The strongly connected component of each vertex, by Pearce's form of Tarjan's algorithm, without recursion.
    pub fn components(&self) -> Vec<u32> {
        let mut first = vec![0_u32; self.vertices + 1];
        self.moves.iter().for_each(|step| first[step.from as usize + 1] += 1);
        (0..self.vertices).for_each(|vertex| first[vertex + 1] += first[vertex]);
        // 0 until visited, then the low link, and at last a label that is above every low link.
        let mut low = vec![0_u32; self.vertices];
        let (mut visits, mut label) = (0, u32::MAX);
        let (mut path, mut waiting) = (Vec::new(), Vec::new());
        for root in 0..self.vertices {
            let mut entering = (low[root] == 0).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    visits += 1;
                    low[vertex] = visits;
                    path.push((vertex, visits, first[vertex]));
                }
                let Some((vertex, visit, next)) = path.last_mut() else { break };
                if *next < first[*vertex + 1] {
                    let to = self.moves[*next as usize].to as usize;
                    if low[to] == 0 {
                        entering = Some(to);
                    } else {
                        low[*vertex] = low[*vertex].min(low[to]);
                        *next += 1;
                    }
                    continue;
                }
                if low[*vertex] == *visit {
                    while let Some(member) = waiting.pop_if(|member: &mut usize| low[*member] >= *visit) {
                        low[member] = label;
                    }
                    low[*vertex] = label;
                    label -= 1;
                } else {
                    waiting.push(*vertex);
                }
                path.pop();
            }
        }
        low.into_iter().map(|label| u32::MAX - label).collect()
    }
}

/// For each junction, whether a ban passes through it or near it, along roads that can be driven there and back.
fn guarded(network: &Network, truck: usize, bans: &[&[Dart]]) -> Vec<bool> {
    let mut is_guarded = vec![false; network.junctions() as usize];
    let centres: HashSet<u32> = bans.iter().flat_map(|ban| &ban[1..]).map(|&dart| network.tail(dart)).collect();
    for centre in centres {
        let (mut near, mut next) = (vec![centre], 0);
        while next < near.len() && near.len() < JUNCTIONS_WITHOUT_U_TURNS {
            for &dart in network.exits(near[next]) {
                // Nobody enters a private road to turn round, so those need not use up the count.
                let is_two_way =
                    [dart, dart.reversed()].iter().all(|&it| network.passage(it, truck).access < Access::Private);
                if is_two_way && !near.contains(&network.head(dart)) {
                    near.push(network.head(dart));
                }
            }
            next += 1;
        }
        near.into_iter().for_each(|junction| is_guarded[junction as usize] = true);
    }
    is_guarded
}
