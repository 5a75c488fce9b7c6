//! The knapsack over the sites: those that open must hold all the demand between them.
//!
//! Every solution meets that rule anyway, but the relaxation would meet it only on average, by paying for a fraction of a
//! last site. Keeping the rule in the subproblem makes it pay for whole ones (Cornuéjols, Sridharan and Thizy, 1991). The
//! sites to leave *out* are an ordinary knapsack: as much value as possible, within the capacity that there is to spare.
//!
//! Where the free sites are all of one size the rule is a least count, which propagation finds.

use super::knapsack::{Item, Knapsack};
use crate::facility::variables::Subproblem;
use crate::rounding::Rounding;

/// Values are nearly in proportion to capacities, which makes this knapsack a hard one. So it may keep many states.
const MOST_STATES: usize = 4096;
/// Among more sites than this, the last one is too small a part of the cost to be worth the work.
const MOST_SITES: usize = 200;

pub(crate) struct Cover {
    /// For each slot, the most that it can take.
    holds: Vec<f64>,
    fixed_open: usize,
    /// The demand that has no fallback, and how much more than that all the sites can take.
    need: f64,
    spare: f64,
    is_left_out: Vec<bool>,
    left_out: Vec<u32>,
    knapsack: Knapsack,
    rounding: Rounding,
}

/// Whether the relaxation of a node gains by this knapsack. It knows nothing of sizes, and nothing of the count either, so
/// unless that has a multiplier the highest must be allowed.
pub(crate) fn suits_site_knapsack(node: &Subproblem, prices_count: bool) -> bool {
    let capacity = &node.problem.capacity;
    let free = &node.free;
    free.len() <= MOST_SITES
        && (free.len() <= node.vacancies().most || prices_count)
        && free.iter().all(|&site| node.problem.sizes_of(site).len() == 1)
        && free.iter().any(|&site| capacity[site] != capacity[free[0]])
        && node.is_capacitated()
        && !node.domain.has_free_plants()
}

impl Cover {
    pub fn new(node: &Subproblem) -> Self {
        let rounding = node.problem.rounding();
        let holds: Vec<f64> = node.available().map(|site| node.holds(site)).collect();
        let need = rounding.down(node.needy_demands().iter().sum());
        Self {
            spare: rounding.up(rounding.up(holds.iter().sum())) - need,
            is_left_out: vec![false; holds.len()],
            holds,
            fixed_open: node.open.len(),
            need,
            left_out: Vec::new(),
            knapsack: Knapsack::new(MOST_STATES),
            rounding,
        }
    }

    pub fn is_met_by(&self, slots: &[usize]) -> bool {
        slots.iter().map(|&slot| self.holds[slot]).sum::<f64>() >= self.need
    }

    /// A bound on the `values` of any slots that hold the demand, with one of them perhaps `forced` in or out.
    pub fn solve(&mut self, values: &[f64], forced: Option<(usize, bool)>, work: &mut u64) -> f64 {
        let mut spare = self.spare;
        let mut all = 0.0;
        let mut magnitude = 0.0;
        self.knapsack.items.clear();
        for (slot, &value) in values.iter().enumerate() {
            if forced == Some((slot, false)) {
                spare -= self.holds[slot];
                continue;
            }
            (all, magnitude) = (all + value, magnitude + value.abs());
            if slot >= self.fixed_open && value > 0.0 && forced != Some((slot, true)) {
                self.knapsack.items.push(Item::new(value, self.holds[slot], slot as u32));
            }
        }
        if spare < 0.0 {
            return f64::INFINITY;
        }
        self.knapsack.items.retain(|item| item.weight <= spare);
        self.left_out.clear();
        let saved = self.knapsack.solve(spare, 0.0, &mut self.left_out).ceiling;
        *work += std::mem::take(&mut self.knapsack.work);
        self.is_left_out.fill(false);
        for &slot in &self.left_out {
            self.is_left_out[slot as usize] = true;
        }
        all - self.rounding.up(saved) - self.rounding.error(magnitude)
    }

    /// The slots that the last solve kept in.
    pub fn picked(&self) -> impl Iterator<Item = usize> {
        (0..self.holds.len()).filter(|&slot| !self.is_left_out[slot])
    }
}
