//! Propagation: drawing the consequences of a node's decisions by logic alone, before any relaxation.
//!
//! Some rules say that no solution is lost. Others say that for each solution lost an equally good one stays.

use wasteloc_model::Choice;

use super::count::{Count, Quota};
use super::coverage;
use super::layout::Visit;
use super::subproblem::{Infeasible, Subproblem};
use crate::events::{Reason, Step};

/// Applies the rules until none changes anything. Decisions are added to `trail` if anyone listens.
/// If the search must stop, it breaks off and the node is of no further use.
pub(super) fn propagate(node: &mut Subproblem, visit: &Visit, trail: &mut Vec<Step>) -> Result<(), Infeasible> {
    let options = visit.options;
    let most_cost = node.problem.most_cost(visit.incumbent());
    node.domain.fallback.iter_mut().filter(|cost| **cost >= most_cost).for_each(|cost| *cost = f64::INFINITY);
    let mut rules = Propagator::new(node, most_cost, visit.is_watched().then_some(trail));
    while std::mem::take(&mut rules.changed) && !visit.stop.is_due() {
        rules.respect_quotas()?;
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

/// Only lists the node's sites and counts its arcs, so that it can be relaxed. No client loses a choice that it could use.
pub(super) fn survey(node: &mut Subproblem) -> Result<(), Infeasible> {
    let mut rules = Propagator::new(node, f64::INFINITY, None);
    while std::mem::take(&mut rules.changed) {
        rules.respect_quotas()?;
        rules.respect_count(false)?;
    }
    rules.drop_useless_arcs();
    rules.serve_everyone(false)
}

struct Propagator<'n, 'p> {
    node: &'n mut Subproblem<'p>,
    /// No arc or fallback that costs this much is part of a better solution.
    most_cost: f64,
    trail: Option<&'n mut Vec<Step>>,
    /// Something changed that may let a rule fire again.
    changed: bool,
    /// For each client, how many arcs it has, and the site of the last.
    choices_left: Vec<u32>,
    last_choice: Vec<u32>,
}

impl<'n, 'p> Propagator<'n, 'p> {
    fn new(node: &'n mut Subproblem<'p>, most_cost: f64, trail: Option<&'n mut Vec<Step>>) -> Self {
        let (choices_left, last_choice) = (vec![0; node.problem.clients()], vec![0; node.problem.clients()]);
        Self { node, most_cost, trail, changed: true, choices_left, last_choice }
    }

    fn decide(&mut self, sites: &[usize], open: bool, reason: Reason) {
        if sites.is_empty() {
            return;
        }
        sites.iter().for_each(|&site| self.node.decide(site, open));
        if let Some(trail) = &mut self.trail {
            let (problem, choices) = (self.node.problem, &self.node.domain.choices);
            let mut sites = problem.places(sites);
            sites.retain(|&place| open || problem.sizes_at(place).iter().all(|&site| choices[site] == Choice::Closed));
            trail.extend((!sites.is_empty()).then_some(Step::Propagated { sites, open, reason }));
        }
    }

    fn raise_count(&mut self, least: usize, reason: Reason) {
        self.node.domain.count.least = least;
        if let Some(trail) = &mut self.trail {
            trail.push(Step::CountRaised { least: least - self.node.problem.gates(), reason });
        }
    }

    fn list_sites(&mut self) {
        let Subproblem { domain, open, free, .. } = &mut *self.node;
        open.clear();
        open.extend(domain.sites(Choice::Open));
        free.clear();
        free.extend(domain.sites(Choice::Free));
    }

    /// A quota that is full closes its other sites, and one that needs all of its sites opens them.
    fn respect_quotas(&mut self) -> Result<(), Infeasible> {
        for index in 0..self.node.domain.quotas.len() {
            let (quota, choices) = (&self.node.domain.quotas[index], &self.node.domain.choices);
            let (possible, allowed) = (quota.possible(choices), quota.count);
            if possible.least > allowed.most || possible.most < allowed.least {
                return Err(Infeasible);
            }
            if possible.least < possible.most && (possible.least == allowed.most || possible.most == allowed.least) {
                let free: Vec<usize> =
                    quota.sites.iter().copied().filter(|&site| choices[site] == Choice::Free).collect();
                self.decide(&free, possible.most == allowed.least, Reason::Count);
                self.changed = true;
            }
        }
        Ok(())
    }

    fn respect_count(&mut self, eager: bool) -> Result<(), Infeasible> {
        self.list_sites();
        let node = &mut *self.node;
        let (open, available) = (node.open.len(), node.open.len() + node.free.len());
        let free_sizes =
            |quota: &Quota| quota.sites.iter().filter(|&&site| node.domain.choices[site] == Choice::Free).count();
        let spare_sizes: usize = node.problem.quotas.iter().map(|quota| free_sizes(quota).saturating_sub(1)).sum();
        let count = &mut node.domain.count;
        (count.least, count.most) = (count.least.max(open), count.most.min(available - spare_sizes));
        if count.least > count.most {
            return Err(Infeasible);
        }
        // One more free site never hurts if it costs nothing. With rewards that fixes the count, as tangents need.
        let Count { mut least, most } = *count;
        let mut reason = Reason::Count;
        let useful = node.domain.quotas.is_empty() && (node.problem.rewards.is_some() || (eager && most == available));
        if useful && least < most && node.free.iter().all(|&site| node.problem.fixed_cost[site] == 0.0) {
            (least, reason) = (most, Reason::Costless);
            self.raise_count(least, reason);
        }
        if most == open || least == available {
            self.changed |= !self.node.free.is_empty() && !self.node.domain.quotas.is_empty();
            self.decide(&self.node.free.clone(), least == available, reason);
            self.list_sites();
        }
        Ok(())
    }

    /// Drops arcs to closed sites, arcs that do not fit, and arcs no cheaper than the fallback.
    fn drop_useless_arcs(&mut self) {
        let Subproblem { problem, domain, arcs, reach, .. } = &mut *self.node;
        let mut limits = domain.arc_limits();
        limits.iter_mut().for_each(|limit| *limit = limit.min(self.most_cost));
        let (demand, limits) = (&problem.demand[..], &limits[..]);
        arcs.retain(|site| {
            let room = if problem.divisible { f64::INFINITY } else { domain.room[site] };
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

    /// An open site that cannot overflow is as good as a fallback, unless its load might overflow a sink.
    fn absorb_roomy_sites(&mut self) {
        let Subproblem { problem, domain, arcs, reach, open, .. } = &mut *self.node;
        for &site in open.iter().filter(|_| problem.sinks.is_none()) {
            if arcs.range(site).is_empty() || reach[site] + 4.0 * problem.doubt(site) > domain.room[site] {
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
                    if self.node.problem.demand[client] > self.node.domain.room[site] {
                        return Err(Infeasible);
                    }
                    if self.node.domain.choices[site] == Choice::Free {
                        self.decide(&[site], true, Reason::OnlyOption);
                    }
                    self.node.assign(client, site);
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
            let mut useless: Vec<usize> =
                node.free.iter().copied().filter(|&site| node.arcs.range(site).is_empty()).collect();
            for quota in node.domain.quotas.iter().filter(|quota| quota.count.least > 0) {
                if !useless.is_empty() && quota.possible(&node.domain.choices).least < quota.count.least {
                    useless.retain(|site| !quota.sites.contains(site));
                }
            }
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
