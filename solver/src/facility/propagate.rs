//! Propagation: drawing the consequences of a node's decisions by logic alone, before any relaxation.
//!
//! Some rules say that no solution is lost. Others say that for each solution lost an equally good one stays.

use wasteloc_model::Choice;

use super::subproblem::Subproblem;
use super::{Count, Visit, coverage};
use crate::events::{Reason, Step};

/// The node holds no solution.
pub(super) struct Infeasible;

/// Applies the rules until none changes anything. Decisions are added to `trail` if anyone listens.
/// If the search must stop, it breaks off and the node is of no further use.
pub(super) fn propagate(node: &mut Subproblem, visit: &Visit, trail: &mut Vec<Step>) -> Result<(), Infeasible> {
    let (options, clients) = (visit.options, node.problem.clients());
    let mut rules = Propagator {
        node,
        trail: visit.is_watched().then_some(trail),
        changed: true,
        choices_left: vec![0; clients],
        last_choice: vec![0; clients],
    };
    while std::mem::take(&mut rules.changed) && !visit.stop.is_due() {
        rules.respect_count(options.propagation)?;
        rules.drop_useless_arcs();
        rules.absorb_roomy_sites();
        rules.serve_everyone(options.propagation)?;
        if options.propagation && !rules.changed && !visit.stop.is_due() {
            rules.close_useless_sites();
            rules.count_sites_needed()?;
        }
    }
    Ok(())
}

struct Propagator<'n, 'p> {
    node: &'n mut Subproblem<'p>,
    trail: Option<&'n mut Vec<Step>>,
    /// Something changed that may let a rule fire again.
    changed: bool,
    /// For each client, how many arcs it has, and the site of the last.
    choices_left: Vec<u32>,
    last_choice: Vec<u32>,
}

impl Propagator<'_, '_> {
    fn decide(&mut self, sites: &[usize], open: bool, reason: Reason) {
        if sites.is_empty() {
            return;
        }
        sites.iter().for_each(|&site| self.node.decide(site, open));
        if let Some(trail) = &mut self.trail {
            trail.push(Step::Propagated { sites: sites.to_vec(), open, reason });
        }
    }

    fn raise_count(&mut self, least: usize, reason: Reason) {
        self.node.domain.count.least = least;
        if let Some(trail) = &mut self.trail {
            trail.push(Step::CountRaised { least, reason });
        }
    }

    fn list_sites(&mut self) {
        let Subproblem { domain, open, free, .. } = &mut *self.node;
        open.clear();
        open.extend(domain.sites(Choice::Open));
        free.clear();
        free.extend(domain.sites(Choice::Free));
    }

    fn respect_count(&mut self, eager: bool) -> Result<(), Infeasible> {
        self.list_sites();
        let node = &mut *self.node;
        let (open, available) = (node.open.len(), node.open.len() + node.free.len());
        let count = &mut node.domain.count;
        (count.least, count.most) = (count.least.max(open), count.most.min(available));
        if count.least > count.most {
            return Err(Infeasible);
        }
        // One more free site never hurts if it costs nothing. With rewards that fixes the count, as tangents need.
        let Count { mut least, most } = *count;
        let mut reason = Reason::Count;
        let useful = node.problem.rewards.is_some() || (eager && most == available);
        if useful && least < most && node.free.iter().all(|&site| node.problem.fixed_cost[site] == 0.0) {
            (least, reason) = (most, Reason::Costless);
            self.raise_count(least, reason);
        }
        if most == open || least == available {
            self.decide(&self.node.free.clone(), least == available, reason);
            self.list_sites();
        }
        Ok(())
    }

    /// Drops arcs to closed sites, arcs that do not fit, and arcs no cheaper than the fallback.
    fn drop_useless_arcs(&mut self) {
        let Subproblem { problem, domain, arcs, reach, .. } = &mut *self.node;
        let limits = domain.arc_limits();
        let (demand, limits) = (&problem.demand[..], &limits[..]);
        arcs.retain(|site| {
            let room = domain.room[site];
            let stays = move |client: usize, cost: f64| (cost < limits[client]) & (demand[client] <= room);
            (domain.choices[site] != Choice::Closed).then_some(stays)
        });
        let (choices_left, last_choice) =
            (&mut self.choices_left[..demand.len()], &mut self.last_choice[..demand.len()]);
        choices_left.fill(0);
        for (site, reach) in reach.iter_mut().enumerate() {
            let mut total = 0.0;
            for (client, _) in arcs.of(site) {
                total += demand[client];
                choices_left[client] += 1;
                last_choice[client] = site as u32;
            }
            *reach = total;
        }
    }

    /// An open site that cannot overflow is as good as a fallback.
    fn absorb_roomy_sites(&mut self) {
        let Subproblem { domain, arcs, reach, open, .. } = &mut *self.node;
        for &site in open.iter() {
            if arcs.range(site).is_empty() || reach[site] > domain.room[site] {
                continue;
            }
            for (client, cost) in arcs.of(site) {
                if cost < domain.fallback[client] {
                    (domain.fallback[client], domain.fallback_site[client]) = (cost, Some(site as u32));
                }
            }
            domain.room[site] = -1.0;
            self.changed = true;
        }
    }

    /// A client without a fallback needs an arc. If it has just one, it takes that.
    fn serve_everyone(&mut self, eager: bool) -> Result<(), Infeasible> {
        for client in 0..self.choices_left.len() {
            match self.choices_left[client] {
                _ if self.node.domain.fallback[client].is_finite() => {}
                0 => return Err(Infeasible),
                1 if eager => {
                    let site = self.last_choice[client] as usize;
                    let fits = self.node.problem.demand[client] <= self.node.domain.room[site];
                    let cost = self.node.arcs.cost(client, site).filter(|_| fits).ok_or(Infeasible)?;
                    if self.node.domain.choices[site] == Choice::Free {
                        self.decide(&[site], true, Reason::OnlyOption);
                    }
                    self.node.assign(client, site, cost);
                    self.changed = true;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn close_useless_sites(&mut self) {
        let node = &*self.node;
        if node.problem.rewards.is_none() && node.vacancies().least == 0 {
            let useless: Vec<usize> =
                node.free.iter().copied().filter(|&site| node.arcs.range(site).is_empty()).collect();
            self.changed |= !useless.is_empty();
            self.decide(&useless, false, Reason::Useless);
        }
    }

    /// Raises the least count to what coverage and capacity need.
    fn count_sites_needed(&mut self) -> Result<(), Infeasible> {
        if self.changed {
            return Ok(());
        }
        let packing = coverage::pack(self.node, &self.choices_left);
        let needed = coverage::sites_for_tonnage(self.node).ok_or(Infeasible)?.max(packing.size);
        let vacancies = self.node.vacancies();
        if needed > vacancies.most {
            return Err(Infeasible);
        }
        if needed > vacancies.least {
            self.raise_count(self.node.open.len() + needed, Reason::Coverage);
            self.changed = needed == self.node.free.len();
        }
        if packing.size > 0 && packing.size == vacancies.most {
            let others: Vec<usize> = self.node.free.iter().copied().filter(|&site| !packing.sites[site]).collect();
            self.changed |= !others.is_empty();
            self.decide(&others, false, Reason::Coverage);
        }
        Ok(())
    }
}
