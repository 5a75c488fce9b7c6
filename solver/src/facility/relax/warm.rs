//! Where a relaxation starts. Any values are valid; good ones save time.

use std::sync::Arc;

use super::pattern::Pattern;
use super::subset_rows::SubsetRow;
use crate::facility::subproblem::Subproblem;
use crate::lp::State;

/// A first price lies this share of the way from a client's best choice to its next best.
const TOWARDS_NEXT_BEST: f64 = 0.3;

/// Each list is empty if there is nothing to say yet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warm {
    /// For each client, its price.
    pub multipliers: Vec<f64>,
    /// For each sink, the price of a unit of its capacity.
    pub sink_prices: Vec<f64>,
    /// For each quota that comes from branching, what it pays an open site.
    pub quota_prices: Vec<f64>,
    /// For each site, its place in the point where the reward's tangent is taken.
    pub tangent_point: Vec<f64>,
    pub(super) basis: Option<Arc<Basis>>,
}

/// The master program as it was left.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    /// The basic patterns, and then the most promising of the others.
    pub patterns: Vec<Arc<Pattern>>,
    pub basic: usize,
    /// For each row that a master could have, the states of its logical variable and of up to two that belong to it.
    pub states: Vec<[State; 3]>,
    /// For each such row, its dual.
    pub duals: Vec<f64>,
    /// Under the site knapsack, sets of sites that hold all the demand, each with its state.
    pub selections: Vec<(Arc<[usize]>, State)>,
    /// The cuts that bind, and any new ones, each with the state of its logical variable.
    pub cuts: Vec<(SubsetRow, State)>,
}

impl Warm {
    pub fn with_prices(multipliers: Vec<f64>, sink_prices: Vec<f64>) -> Self {
        Self { multipliers, sink_prices, ..Self::default() }
    }

    /// Whether a master program has been solved.
    pub(in crate::facility) fn has_basis(&self) -> bool {
        self.basis.is_some()
    }

    /// A start near the solution that opens `open`.
    pub(in crate::facility) fn near(node: &Subproblem, open: &[usize]) -> Self {
        let mut choices: Vec<[f64; 2]> = node.domain.fallback.iter().map(|&cost| [cost, f64::INFINITY]).collect();
        let mut tangent_point = vec![0.0; node.problem.sites()];
        for &site in open {
            tangent_point[site] = 1.0;
            for (client, cost) in node.arcs.of(site) {
                let [best, next] = choices[client];
                choices[client] = [best.min(cost), next.min(best.max(cost))];
            }
        }
        let price =
            |&[best, next]: &[f64; 2]| if next.is_finite() { best + TOWARDS_NEXT_BEST * (next - best) } else { best };
        Self { multipliers: choices.iter().map(price).collect(), tangent_point, ..Self::default() }
    }

    /// The same start, with only the patterns that are `wanted`.
    pub(in crate::facility) fn with_patterns(&self, wanted: impl Fn(&Pattern) -> bool) -> Self {
        let basis = self.basis.as_ref().map(|basis| {
            let patterns = basis.patterns.iter().filter(|pattern| wanted(pattern)).cloned().collect();
            let basic = basis.patterns[..basis.basic].iter().filter(|pattern| wanted(pattern)).count();
            Arc::new(Basis { patterns, basic, selections: Vec::new(), ..Basis::clone(basis) })
        });
        Self { basis, ..self.clone() }
    }

    /// About how much memory it keeps alive. Most patterns are shared with other nodes.
    pub(in crate::facility) fn bytes(&self) -> usize {
        let basis = self
            .basis
            .as_ref()
            .map_or(0, |basis| 40 * basis.patterns.len() + 11 * basis.states.len() + 32 * basis.cuts.len());
        8 * (self.multipliers.len() + self.tangent_point.len()) + basis
    }
}
