//! The budgets' multipliers β during an ascent.
//!
//! Many sites are near the margin, so a small step in β opens or closes dozens, and subgradient steps only swing to and fro.
//! Instead each evaluation takes the best β for its prices, by an exact line search over the sites' values. That is Kelley's
//! cutting-plane method, in one dimension.
//!
//! At that β the relaxation would open a fraction of one site, and an answer opens all of it or none. What one answer
//! overspends is taken from the funds of the next, so that the answers meet the budget on average.

use crate::facility::bound::{Lagrangian, Multipliers, Pricer};
use crate::facility::problem::{Level, Problem};

/// β ends this share to one side of the margin, so that rounding does not decide the site there.
const NUDGE: f64 = 1e-9;

pub(super) struct Budget {
    level: Level,
    /// What the sites that are fixed open leave of it.
    funds: f64,
    /// What the answers so far have overspent.
    debt: f64,
}

/// Some free sites. At a given β they are worth `value + β · outlay`.
#[derive(Clone, Copy, Default, PartialEq)]
struct Line {
    value: f64,
    outlay: f64,
}

impl Line {
    fn at(self, beta: f64) -> f64 {
        self.value + beta * self.outlay
    }
}

impl Budget {
    /// Those of a node's budgets that can bind.
    pub fn all(lagrangian: &Lagrangian) -> Vec<Self> {
        let node = lagrangian.node;
        let levels = Level::BOTH.into_iter().filter(|&level| node.domain.has_budget[level]);
        levels.map(|level| Self { level, funds: node.problem.funds_left(level, &node.open), debt: 0.0 }).collect()
    }

    /// Moves β to where the `pricer`, which has valued its sites at the `current` β, would spend about the funds.
    pub fn settle(&mut self, problem: &Problem, pricer: &Pricer, current: &mut Multipliers) {
        let beta = &mut current.budgets[self.level];
        let site = |slot: usize| {
            let outlay = problem.outlay[pricer.sites[slot]];
            Line { value: pricer.values[slot] - *beta * outlay, outlay }
        };
        let sites: Vec<Line> = pricer.levels[self.level].0.clone().map(site).collect();
        let funds = self.funds - self.debt;

        // The best pick's worth is concave in β. Its tangents from both sides close in on where it spends the funds.
        let mut lavish = self.pick(&sites, pricer, 0.0);
        if lavish.outlay <= funds {
            *beta = 0.0;
            self.debt = self.debt.max(0.0);
            return;
        }
        let least_outlay = sites.iter().map(|site| site.outlay).filter(|&outlay| outlay > 0.0).fold(f64::MAX, f64::min);
        let prohibitive = (1.0 + 2.0 * sites.iter().map(|site| site.value.abs()).sum::<f64>()) / least_outlay;
        let mut frugal = self.pick(&sites, pricer, prohibitive);
        if frugal.outlay > funds {
            self.debt = 0.0;
            return;
        }
        for _ in 0..sites.len() {
            *beta = ((frugal.value - lavish.value) / (lavish.outlay - frugal.outlay)).max(0.0);
            let between = self.pick(&sites, pricer, *beta);
            if between.outlay >= lavish.outlay || between.outlay <= frugal.outlay {
                break;
            }
            *(if between.outlay > funds { &mut lavish } else { &mut frugal }) = between;
        }
        *beta *= if lavish.outlay - funds < funds - frugal.outlay { 1.0 - NUDGE } else { 1.0 + NUDGE };
    }

    /// The `sites` that the `pricer` would pick at this β.
    fn pick(&self, sites: &[Line], pricer: &Pricer, beta: f64) -> Line {
        let (slots, vacancies) = &pricer.levels[self.level];
        let mut best_sizes: Vec<Line> = Vec::with_capacity(sites.len());
        for (slot, &site) in slots.clone().zip(sites) {
            match best_sizes.last_mut().filter(|_| pricer.place_of[slot] != slot) {
                Some(best) if site.at(beta) < best.at(beta) => *best = site,
                Some(_) => {}
                None => best_sizes.push(site),
            }
        }
        let paying = best_sizes.iter().filter(|site| site.at(beta) < 0.0).count();
        let count = paying.max(vacancies.least).min(vacancies.most);
        if count < best_sizes.len() {
            best_sizes.select_nth_unstable_by(count, |a, b| a.at(beta).total_cmp(&b.at(beta)));
        }
        let add = |sum: Line, site: &Line| Line { value: sum.value + site.value, outlay: sum.outlay + site.outlay };
        best_sizes.iter().take(count).fold(Line::default(), add)
    }

    /// Notes what the last answer spent.
    pub fn record(&mut self, problem: &Problem, pricer: &Pricer) {
        let picked = pricer.picked.iter().filter(|slot| pricer.levels[self.level].0.contains(slot));
        self.debt += picked.map(|&slot| problem.outlay[pricer.sites[slot]]).sum::<f64>() - self.funds;
    }
}
