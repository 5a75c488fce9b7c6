//! The pairs that a table lists, and their completion into [`Distances`].

use crate::read::notes::{Notes, listed, quoted};
use crate::read::unit::Scale;
use crate::{Distances, Notice, Site};

/// A full table for 10,000 sites.
const MOST_PAIRS: usize = 100_000_000;

/// One listed pair.
#[derive(Clone, Copy)]
pub(super) struct Road {
    pub to: u32,
    /// The row that lists it.
    pub row: u32,
    /// In the table's unit. Infinite if the pair is marked unreachable.
    pub length: f64,
}

pub(super) struct Roads {
    /// For each origin, its roads.
    rows: Vec<Vec<Road>>,
    count: usize,
    /// What messages call a road's length.
    pub noun: &'static str,
}

/// What became of the ordered pairs of different sites.
#[derive(Default)]
struct Tally {
    both_ways: usize,
    one_way: usize,
    zeros: usize,
    first_zero: Option<(usize, Road)>,
    /// Pairs that are 0 one way and longer the other.
    zeros_one_way: usize,
}

impl Roads {
    pub fn new(sites: usize, noun: &'static str) -> Self {
        Self { rows: vec![Vec::new(); sites], count: 0, noun }
    }

    pub fn add(&mut self, from: usize, road: Road) {
        self.rows[from].push(road);
        self.count += 1;
    }

    pub fn ensure_room(&self) -> Result<(), Notice> {
        if self.count <= MOST_PAIRS {
            return Ok(());
        }
        let message = format!("the table lists over {MOST_PAIRS} pairs, which is the limit");
        Err(Notice::new(message, "Leave out the pairs that are further apart than any haul"))
    }

    /// Up to a few thousand roads from all over the table, as origin, destination and length.
    pub fn sample(&self) -> Vec<(usize, usize, f64)> {
        let all = self.rows.iter().enumerate().flat_map(|(from, row)| row.iter().map(move |road| (from, road)));
        let roads =
            all.filter(|(from, road)| road.to as usize != *from && road.length > 0.0 && road.length.is_finite());
        roads.step_by(self.count / 4000 + 1).map(|(from, road)| (from, road.to as usize, road.length)).collect()
    }

    /// The table in our own unit. A pair listed one way serves both, and a site is 0 from itself unless the table differs.
    pub fn finish(
        mut self,
        scale: Scale,
        is_matrix: bool,
        sites: &[Site],
        label: &str,
        notes: &mut Notes,
    ) -> Result<Distances, Notice> {
        let noun = self.noun;
        if self.count == 0 {
            let notice =
                Notice::new(format!("the table has no {noun} between any of the sites"), "Fill it in, or remove it");
            return Err(notice.in_file(label));
        }
        self.drop_repeats(sites, label, notes);
        let (returns, tally) = self.returns();
        tally.report(is_matrix, noun, sites, label, notes);
        let complete = |(from, (row, returns)): (usize, (Vec<Road>, Vec<Road>))| {
            let roads = row.iter().chain(&returns).filter(|road| road.length.is_finite());
            let mut row: Vec<(u32, f64)> = roads.map(|road| (road.to, scale.apply(road.length))).collect();
            if row.iter().all(|road| road.0 as usize != from) {
                row.push((from as u32, 0.0));
            }
            row.shrink_to_fit();
            row
        };
        let rows: Vec<Vec<(u32, f64)>> = self.rows.into_iter().zip(returns).enumerate().map(complete).collect();
        warn_of_gaps(&rows, noun, sites, label, notes);
        Ok(Distances::from_rows(rows))
    }

    /// Sorts each origin's roads. A pair may be listed twice only with the same length.
    fn drop_repeats(&mut self, sites: &[Site], label: &str, notes: &mut Notes) {
        let noun = self.noun;
        for (from, row) in self.rows.iter_mut().enumerate() {
            row.sort_by_key(|road| road.to);
            row.dedup_by(|again, first| {
                if again.to == first.to && again.length != first.length && !notes.is_full() {
                    let (pair, row) = (pair(sites, from, first.to), first.row);
                    let message =
                        format!("the {noun} {pair} is {} here and {} in row {row}", again.length, first.length);
                    notes.error(Notice::new(message, "Keep one of them").in_file(label).at_row(again.row as usize));
                }
                again.to == first.to
            });
        }
    }

    /// For each origin, the roads that it gains from pairs listed only the other way.
    fn returns(&self) -> (Vec<Vec<Road>>, Tally) {
        let (mut returns, mut tally) = (vec![Vec::new(); self.rows.len()], Tally::default());
        // Origins come in order, so the search for the way back only ever moves forwards along each row.
        let mut unsearched: Vec<&[Road]> = self.rows.iter().map(Vec::as_slice).collect();
        for (from, row) in self.rows.iter().enumerate() {
            for road in row.iter().filter(|road| road.to as usize != from && road.length.is_finite()) {
                let rest = &mut unsearched[road.to as usize];
                *rest = &rest[rest.iter().take_while(|back| (back.to as usize) < from).count()..];
                let back = rest.first().filter(|back| back.to as usize == from);
                if back.is_none() {
                    returns[road.to as usize].push(Road { to: from as u32, ..*road });
                }
                tally.count(from, road, back);
            }
        }
        (returns, tally)
    }
}

impl Tally {
    fn count(&mut self, from: usize, road: &Road, back: Option<&Road>) {
        *(if back.is_some() { &mut self.both_ways } else { &mut self.one_way }) += 1;
        if road.length == 0.0 {
            self.zeros += 1;
            self.zeros_one_way += usize::from(back.is_some_and(|back| back.length > 0.0));
            self.first_zero.get_or_insert((from, *road));
        }
    }

    fn report(&self, is_matrix: bool, noun: &str, sites: &[Site], label: &str, notes: &mut Notes) {
        if let Some((from, road)) = self.first_zero {
            let place = |notice: Notice| notice.in_file(label).at_row(road.row as usize);
            if self.zeros_one_way >= 3 && 2 * self.zeros_one_way >= self.both_ways {
                let message = "one half of the table is zeros, which would make those hauls free";
                notes.error(place(Notice::new(message, "Empty those cells, and the other half will serve both ways")));
            } else {
                let message =
                    format!("{} of the {noun}s are 0, such as that {}", self.zeros, pair(sites, from, road.to));
                notes.warn(place(Notice::new(message, "If 0 stands for no road, write NaN")));
            }
        }
        // A triangle has no pair both ways, and a rectangle has few. A full matrix with holes deserves a second look.
        if is_matrix && self.one_way > 0 && self.both_ways > self.one_way {
            let message = format!("{} empty or missing cells took the {noun} of the way back", self.one_way);
            notes.warn(Notice::new(message, "Where there is no road that way, write NaN").in_file(label));
        }
    }
}

fn pair(sites: &[Site], from: usize, to: u32) -> String {
    format!("from {} to {}", quoted(&sites[from].name), quoted(&sites[to as usize].name))
}

fn warn_of_gaps(rows: &[Vec<(u32, f64)>], noun: &str, sites: &[Site], label: &str, notes: &mut Notes) {
    let count = sites.len();
    let missing: usize = rows.iter().map(|row| count - row.len()).sum();
    if missing == 0 {
        return;
    }
    let all = count * (count - 1);
    let mut message = format!("{missing} of the {all} pairs of sites, each way counted, have no {noun} and so no road");
    let cut_off: Vec<&str> =
        sites.iter().zip(rows).filter(|(_, row)| row.len() == 1).map(|(site, _)| &site.name[..]).collect();
    if !cut_off.is_empty() {
        message += &format!("; no road leaves {}", listed(cut_off));
    }
    notes.warn(Notice::new(message, "Add any that a truck could use").in_file(label));
}
