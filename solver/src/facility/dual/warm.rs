//! Where a dual method starts. Any values are valid; good ones save time.

use std::sync::Arc;

use crate::facility::bound::subset_rows::SubsetRow;
use crate::facility::bound::{Multipliers, Pattern, Tangent};
use crate::facility::problem::Level;
use crate::facility::variables::Subproblem;
use crate::lp::Status;

/// A first price lies this share of the way from a client's best choice to its next best.
const TOWARDS_NEXT_BEST: f64 = 0.3;

#[derive(Clone, Debug, Default)]
pub(crate) struct WarmStart {
    pub multipliers: Multipliers,
    pub(super) basis: Option<Arc<Basis>>,
}

/// A row or a variable of a linear program, by a name that it keeps from one node to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    /// Rows: a client is served once, and a site takes no more than it may.
    Client(u32),
    Site(u32),
    /// Rows on the sites: a level's count and budget, a quota, and one size at the place whose first site this is.
    Count(Level),
    Budget(Level),
    Quota(u32),
    Sizes(u32),
    /// Rows: a site sends its load on, and a sink takes no more than it can.
    Balance(u32),
    Sink(u32),
    /// Variables: y for a site, and what a site sends to a sink.
    Open(u32),
    Shipment(u32, u32),
    /// In the compact LP: x for a client and a site, the row x ≤ y, and a client's fallback.
    Arc(u32, u32),
    Link(u32, u32),
    Fallback(u32),
    /// In the master: a site is as open as the selections that have it, and those add up to one.
    Selected(u32),
    Selections,
}

/// What a row or a variable was when its program was left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub status: Status,
    /// For a row: the statuses of the two sides of any box around its dual, and that dual in money.
    pub sides: [Status; 2],
    pub dual: f64,
}

/// A linear program as it was left.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    /// It is of a master program, and not of the compact LP.
    pub is_of_master: bool,
    /// Its rows, and those of its variables that were not at their lower bound.
    pub entries: Vec<(Name, Entry)>,
    /// The basic patterns, and then the most promising of the others.
    pub patterns: Vec<Arc<Pattern>>,
    pub basic: usize,
    /// Under the site knapsack, sets of sites that hold all the demand.
    pub selections: Vec<(Arc<[usize]>, Status)>,
    /// The cuts that bind, and any new ones, each with the status of its logical variable and its penalty.
    pub cuts: Vec<(SubsetRow, Status, f64)>,
}

impl WarmStart {
    /// Whether a master program has been solved.
    pub fn has_patterns(&self) -> bool {
        self.basis.as_ref().is_some_and(|basis| basis.is_of_master)
    }

    /// The multipliers alone.
    pub fn without_basis(&self) -> Self {
        Self { multipliers: self.multipliers.clone(), basis: None }
    }

    /// A start near the solution that opens `open`.
    pub fn near(node: &Subproblem, open: &[usize]) -> Self {
        let mut choices: Vec<[f64; 2]> = node.domain.fallback.iter().map(|&cost| [cost, f64::INFINITY]).collect();
        let mut tangent = Tangent::origin(node.problem.sites());
        for &site in open {
            tangent.point[site] = 1.0;
            for (client, cost) in node.arcs.of(site) {
                let [best, next] = choices[client];
                choices[client] = [best.min(cost), next.min(best.max(cost))];
            }
        }
        let price =
            |&[best, next]: &[f64; 2]| if next.is_finite() { best + TOWARDS_NEXT_BEST * (next - best) } else { best };
        let clients = choices.iter().map(price).collect();
        let tangent = node.problem.rewards.is_some().then_some(tangent);
        Self { multipliers: Multipliers { clients, tangent, ..Multipliers::default() }, basis: None }
    }

    /// The same start, with only the patterns that are `wanted`.
    pub fn with_patterns(&self, wanted: impl Fn(&Pattern) -> bool) -> Self {
        let basis = self.basis.as_ref().map(|basis| {
            let patterns = basis.patterns.iter().filter(|pattern| wanted(pattern)).cloned().collect();
            let basic = basis.patterns[..basis.basic].iter().filter(|pattern| wanted(pattern)).count();
            Arc::new(Basis { patterns, basic, selections: Vec::new(), ..Basis::clone(basis) })
        });
        Self { multipliers: self.multipliers.clone(), basis }
    }

    /// About how much memory it keeps alive. Most patterns are shared with other nodes.
    pub fn bytes(&self) -> usize {
        let of_basis =
            |basis: &Arc<Basis>| size_of_val(&basis.entries[..]) + 40 * basis.patterns.len() + 32 * basis.cuts.len();
        self.multipliers.bytes() + self.basis.as_ref().map_or(0, of_basis)
    }
}
