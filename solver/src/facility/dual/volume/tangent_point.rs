//! The point of the reward's [`Tangent`] during an ascent. It follows the average of the sites picked, where it is tightest.

use super::coordinates::Block;
use crate::facility::bound::{Lagrangian, Multipliers, Tangent};
use crate::facility::problem::Level;
use crate::kernels::dot;

pub(super) struct TangentPoint {
    /// The last answer, as a point and as a list, and the average of the answers.
    picks: Tangent,
    picked: Vec<usize>,
    average: Tangent,
    is_picked: Vec<bool>,
    slope: f64,
}

impl TangentPoint {
    /// Sets the `current` point from `start`. `None` if there is no reward still to settle.
    pub fn start(lagrangian: &Lagrangian, start: &Multipliers, current: &mut Multipliers) -> Option<Box<dyn Block>> {
        let sites = lagrangian.node.problem.sites();
        current.tangent = Tangent::near(start.tangent.as_ref().map_or(&[], |tangent| &tangent.point), lagrangian.node);
        let average = current.tangent.clone()?;
        Some(Box::new(Self {
            picks: Tangent::origin(sites),
            picked: Vec::new(),
            average,
            is_picked: vec![false; sites],
            slope: 0.0,
        }))
    }
}

impl Block for TangentPoint {
    /// Only the sites that changed cost any work.
    fn record(&mut self, lagrangian: &Lagrangian, _: &Multipliers, share: f64) {
        let node = lagrangian.node;
        let pricer = &lagrangian.pricer;
        let picked = pricer
            .picked
            .iter()
            .map(|&slot| pricer.sites[slot])
            .filter(|&site| node.problem.level_of(site) == Level::First);
        for site in picked.clone() {
            self.is_picked[site] = true;
        }
        for site in self.picked.drain(..).filter(|&site| !self.is_picked[site]) {
            self.picks.add(site, -1.0, node);
        }
        for site in picked {
            self.is_picked[site] = false;
            self.picked.push(site);
            if self.picks.point[site] == 0.0 {
                self.picks.add(site, 1.0, node);
            }
        }
        self.average.blend(share, &self.picks);
    }

    /// On a move x towards the average, the bound first rises by −xᵀQx.
    fn aim(&mut self, _: &Lagrangian, current: &Multipliers, _: f64) -> f64 {
        let to = &self.average;
        let from = current.tangent.as_ref().unwrap_or(to);
        let slope = 2.0 * dot(&from.point, &to.slopes) - dot(&from.point, &from.slopes) - dot(&to.point, &to.slopes);
        self.slope = slope.max(0.0);
        self.slope
    }

    fn reach(&self) -> f64 {
        self.slope
    }

    fn step(&mut self, _: &Lagrangian, length: f64, current: &mut Multipliers) {
        if let Some(tangent) = &mut current.tangent {
            tangent.blend(length, &self.average);
        }
    }
}
