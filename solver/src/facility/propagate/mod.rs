//! Propagation: drawing the consequences of a node's decisions by logic alone, before any relaxation.
//! MIP solvers call it domain propagation, or node presolve.
//!
//! Some rules say that no solution is lost. Others are **dominance** rules: for each solution lost, an equally good one stays.

mod coverage;
mod placement;

use wasteloc_model::Choice;

use super::problem::{Count, Curvature, Level};
use super::variables::{Infeasible, Subproblem, Visit};
use crate::events::{Reason, Step};
pub(crate) use placement::place_plants;

/// Applies the rules until none changes anything. Decisions are added to `trail` if anyone listens.
/// If the search must stop, it breaks off and the node is of no further use.
pub(crate) fn propagate(node: &mut Subproblem, visit: &mut Visit, trail: &mut Vec<Step>) -> Result<(), Infeasible> {
    visit.count(0, 4 * node.arcs.len() as u64 + 500);
    // A client that may be split need never pay the whole of a cost.
    let most_cost = if node.problem.split { f64::INFINITY } else { node.problem.most_cost(visit.incumbent()) };
    for cost in node.domain.fallback.iter_mut().filter(|cost| **cost >= most_cost) {
        *cost = f64::INFINITY;
    }
    let clients = node.problem.clients();
    let mut rules = Propagator {
        node,
        is_eager: visit.options.propagation,
        most_cost,
        trail: visit.is_watched().then_some(trail),
        changed: true,
        arcs_left: vec![0; clients],
        last_site: vec![0; clients],
    };
    while std::mem::take(&mut rules.changed) && !visit.stop.is_due() {
        rules.decide_sites()?;
        rules.place_plants();
        rules.drop_useless_arcs();
        rules.absorb_roomy_sites();
        rules.serve_everyone()?;
        if rules.is_eager && !rules.changed && !visit.stop.is_due() {
            rules.close_useless_sites();
            rules.count_sites_needed()?;
        }
    }
    if let Some(rewards) = &node.problem.rewards {
        node.domain.curvature = Some(Curvature::among(&node.free, node.domain.curvature, rewards, visit.stop));
    }
    Ok(())
}

struct Propagator<'n, 'p> {
    node: &'n mut Subproblem<'p>,
    /// Unless it is, only the rules that the relaxation relies on are applied.
    is_eager: bool,
    /// No arc or fallback that costs this much is part of a better solution.
    most_cost: f64,
    trail: Option<&'n mut Vec<Step>>,
    /// Something changed that may let a rule fire again.
    changed: bool,
    /// For each client, how many arcs it has, and the site of the last.
    arcs_left: Vec<u32>,
    last_site: Vec<u32>,
}

impl Propagator<'_, '_> {
    fn decide(&mut self, sites: &[usize], open: bool, reason: Reason) {
        for &site in sites {
            self.node.decide(site, open);
            self.changed = true;
        }
        let Some(trail) = &mut self.trail else { return };
        let problem = self.node.problem;
        let choices = &self.node.domain.choices;
        let is_decided = |&site: &usize| open || problem.sizes_of(site).all(|size| choices[size] == Choice::Closed);
        let decided: Vec<usize> = sites.iter().copied().filter(is_decided).collect();
        let sites = problem.places(problem.listed_facility(), &decided);
        if !sites.is_empty() {
            trail.push(Step::Propagated { sites, open, reason });
        }
    }

    fn raise_count(&mut self, level: Level, least: usize, reason: Reason) {
        self.node.domain.counts[level].least = least;
        let problem = self.node.problem;
        if let Some(trail) = &mut self.trail
            && problem.facility_on(level) == problem.listed_facility()
        {
            trail.push(Step::CountRaised { least, reason });
        }
    }

    fn free_among(&self, sites: impl IntoIterator<Item = usize>) -> Vec<usize> {
        sites.into_iter().filter(|&site| self.node.domain.choices[site] == Choice::Free).collect()
    }

    /// Applies the rules that look at no arc, which are cheap, until they change nothing.
    fn decide_sites(&mut self) -> Result<(), Infeasible> {
        loop {
            self.list_sites();
            self.close_rivals()?;
            self.respect_quotas()?;
            for level in [Level::Second, Level::First] {
                if !self.changed && self.node.domain.has_budget[level] {
                    self.respect_budget(level)?;
                }
                if !self.changed {
                    self.respect_count(level)?;
                }
            }
            if !std::mem::take(&mut self.changed) {
                return Ok(());
            }
        }
    }

    fn list_sites(&mut self) {
        let Subproblem { problem, domain, open, free, free_plants, .. } = &mut *self.node;
        open.clear();
        open.extend(domain.sites(Choice::Open));
        free.clear();
        free.extend(domain.sites(Choice::Free));
        *free_plants = free.split_off(free.partition_point(|&site| site < problem.first_plant()));
    }

    /// An open site closes its other sizes, and under `exclusive` all else at its place.
    fn close_rivals(&mut self) -> Result<(), Infeasible> {
        let problem = self.node.problem;
        if problem.sized_places.is_empty() && !problem.exclusive {
            return Ok(());
        }
        for site in self.node.open.clone() {
            let place = problem.place_of[site];
            let levels = Level::BOTH.into_iter();
            let levels = levels.filter(|&level| problem.exclusive || level == problem.level_of(site));
            for rival in levels.flat_map(|level| problem.sites_at(level, place)).filter(|&rival| rival != site) {
                match self.node.domain.choices[rival] {
                    Choice::Open => return Err(Infeasible),
                    Choice::Free => self.decide(&[rival], false, Reason::Count),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// A quota that is full closes its other sites, and one that needs all of its sites opens them.
    fn respect_quotas(&mut self) -> Result<(), Infeasible> {
        for index in 0..self.node.domain.quotas.len() {
            let quota = &self.node.domain.quotas[index];
            let possible = quota.possible(&self.node.domain.choices);
            let allowed = quota.count;
            if possible.least > allowed.most || possible.most < allowed.least {
                return Err(Infeasible);
            }
            if possible.least == allowed.most || possible.most == allowed.least {
                let free = self.free_among(quota.sites.iter().copied());
                self.decide(&free, possible.most == allowed.least, Reason::Count);
            }
        }
        Ok(())
    }

    /// A budget closes the sites that it cannot pay for, and allows only as many as it could of the cheapest. If it pays for that
    /// many of the dearest too, the count says it all.
    fn respect_budget(&mut self, level: Level) -> Result<(), Infeasible> {
        let node = &*self.node;
        let problem = node.problem;
        let left = problem.funds_left(level, &node.open);
        if left < 0.0 {
            return Err(Infeasible);
        }
        let free = node.free_on(level);
        let too_dear: Vec<usize> = free.iter().copied().filter(|&site| problem.outlay[site] > left).collect();
        if !too_dear.is_empty() {
            self.decide(&too_dear, false, Reason::Budget);
            return Ok(());
        }
        // A place's dearest size comes first.
        let places = || free.chunk_by(|&a, &b| problem.place_of[a] == problem.place_of[b]);
        let mut cheapest: Vec<f64> = places().map(|sizes| problem.outlay[sizes[sizes.len() - 1]]).collect();
        let mut dearest: Vec<f64> = places().map(|sizes| problem.outlay[sizes[0]]).collect();
        cheapest.sort_unstable_by(f64::total_cmp);
        dearest.sort_unstable_by(|a, b| b.total_cmp(a));
        let mut spent = 0.0;
        let is_affordable = |&&outlay: &&f64| {
            spent += outlay;
            spent <= left
        };
        let most = cheapest.iter().take_while(is_affordable).count().min(node.vacancies_on(level).most);
        let can_bind = dearest[..most].iter().sum::<f64>() > left;
        let count = Count::up_to(node.open_on(level).len() + most);
        let domain = &mut self.node.domain;
        domain.has_budget[level] = can_bind;
        domain.counts[level] = domain.counts[level].within(count);
        Ok(())
    }

    /// As a quota does, but for a level's count, which it first narrows to what the sites allow.
    fn respect_count(&mut self, level: Level) -> Result<(), Infeasible> {
        let node = &*self.node;
        let problem = node.problem;
        let open = node.open_on(level).len();
        let free = node.free_on(level);
        let places = free.chunk_by(|&a, &b| problem.place_of[a] == problem.place_of[b]).count();
        let Count { mut least, most } = node.domain.counts[level].within(Count { least: open, most: open + places });
        if least > most {
            return Err(Infeasible);
        }
        // One more site never hurts if it costs nothing. With rewards that fixes the count, as tangents need.
        let has_rewards = problem.rewards.is_some() && level == Level::First;
        let is_useful = has_rewards || (self.is_eager && most == open + places);
        let is_harmless = || {
            places == free.len()
                && free.iter().all(|&site| problem.fixed_cost[site] == 0.0)
                && !node.domain.has_budget[level]
                && !(problem.exclusive && node.domain.has_free_plants())
                && !node.domain.quotas.iter().any(|quota| quota.can_bind(&node.domain.choices))
        };
        let is_costless = least < most && is_useful && is_harmless();
        let needs_all = most == open + free.len();
        self.node.domain.counts[level] = Count { least, most };
        if is_costless {
            least = most;
            self.raise_count(level, least, Reason::Costless);
        }
        if most == open || (least == most && needs_all) {
            let reason = if is_costless { Reason::Costless } else { Reason::Count };
            let free = self.node.free_on(level).to_vec();
            self.decide(&free, most > open, reason);
        }
        Ok(())
    }

    fn place_plants(&mut self) {
        if let Some(transfers) = &self.node.problem.transfers
            && self.node.domain.has_free_plants()
            && self.node.free_plants.is_empty()
        {
            place_plants(self.node, transfers);
        }
    }

    /// Drops arcs to closed sites and to stations that reach no plant, arcs that do not fit, and arcs no cheaper than the
    /// fallback.
    fn drop_useless_arcs(&mut self) {
        let plants = [self.node.open_on(Level::Second), &self.node.free_plants].concat();
        let Subproblem { problem, domain, arcs, reach, .. } = &mut *self.node;
        let transfers = problem.transfers.as_ref().filter(|_| domain.has_free_plants());
        let is_cut_off = |site: usize| {
            transfers.is_some_and(|ways| plants.iter().all(|&plant| ways.detour(site, plant).is_infinite()))
        };
        let limits: Vec<f64> = domain.arc_limits().into_iter().map(|limit| limit.min(self.most_cost)).collect();
        let limits = &limits[..];
        let demand = &problem.demand[..];
        arcs.retain(|site| {
            let room = if problem.split && domain.room[site] > 0.0 { f64::INFINITY } else { domain.room[site] };
            let stays = move |client: usize, cost: f64| (cost < limits[client]) & (demand[client] <= room);
            (domain.choices[site] != Choice::Closed && !is_cut_off(site)).then_some(stays)
        });

        let arcs_left = &mut self.arcs_left[..demand.len()];
        let last_site = &mut self.last_site[..demand.len()];
        arcs_left.fill(0);
        for (site, reach) in reach.iter_mut().enumerate() {
            let mut total = 0.0;
            for (client, _) in arcs.of(site) {
                total += demand[client];
                arcs_left[client] += 1;
                last_site[client] = site as u32;
            }
            *reach = total;
        }
    }

    /// An open site that cannot overflow is as good as a fallback, unless its load might overflow a plant.
    fn absorb_roomy_sites(&mut self) {
        let Subproblem { problem, domain, arcs, reach, open, .. } = &mut *self.node;
        if !domain.has_final_costs() {
            return;
        }
        for &site in open.iter() {
            if arcs.range(site).is_empty() || reach[site] + 4.0 * problem.load_error(site) > domain.room[site] {
                continue;
            }
            for (client, cost) in arcs.of(site) {
                if cost < domain.fallback[client] {
                    domain.fallback[client] = cost;
                    domain.fallback_site[client] = Some(site as u32);
                }
            }
            domain.room[site] = -1.0;
            self.changed = true;
        }
    }

    /// A client without a fallback needs an arc. If it has just one, that site opens, and takes it once the cost is known.
    fn serve_everyone(&mut self) -> Result<(), Infeasible> {
        for client in 0..self.arcs_left.len() {
            if self.node.domain.fallback[client].is_finite() {
                continue;
            }
            let site = self.last_site[client] as usize;
            match self.arcs_left[client] {
                0 => return Err(Infeasible),
                1 if self.is_eager => {
                    if self.node.problem.demand[client] > self.node.domain.room[site] {
                        return Err(Infeasible);
                    }
                    if self.node.domain.choices[site] == Choice::Free {
                        self.decide(&[site], true, Reason::OnlyOption);
                    }
                    if !self.node.domain.has_free_plants() {
                        self.node.assign(client, site);
                        self.changed = true;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Closes the sites that nobody can use, unless a reward, the count or a quota might want them.
    fn close_useless_sites(&mut self) {
        let node = &*self.node;
        if node.problem.rewards.is_some() || node.vacancies().least > 0 {
            return;
        }
        let mut useless: Vec<usize> =
            node.free.iter().copied().filter(|&site| node.arcs.range(site).is_empty()).collect();
        for quota in &node.domain.quotas {
            if !useless.is_empty() && quota.possible(&node.domain.choices).least < quota.count.least {
                useless.retain(|site| !quota.sites.contains(site));
            }
        }
        self.decide(&useless, false, Reason::Useless);
    }

    /// Raises each level's least count to what coverage and capacity need.
    fn count_sites_needed(&mut self) -> Result<(), Infeasible> {
        if self.changed {
            return Ok(());
        }
        if self.node.domain.has_free_plants() {
            self.require(Level::Second, coverage::plants_for_tonnage(self.node).ok_or(Infeasible)?)?;
        }
        let packing = coverage::pack(self.node, &self.arcs_left);
        let for_tonnage = coverage::sites_for_tonnage(self.node).ok_or(Infeasible)?;
        self.require(Level::First, for_tonnage.max(packing.size))?;
        if packing.size > 0 && packing.size == self.node.vacancies().most {
            let others: Vec<usize> = self.node.free.iter().copied().filter(|&site| !packing.sites[site]).collect();
            self.decide(&others, false, Reason::Coverage);
        }
        Ok(())
    }

    /// At least so many of a level's free sites are `needed`.
    fn require(&mut self, level: Level, needed: usize) -> Result<(), Infeasible> {
        let vacancies = self.node.vacancies_on(level);
        if needed > vacancies.most {
            return Err(Infeasible);
        }
        if needed > vacancies.least {
            self.raise_count(level, self.node.open_on(level).len() + needed, Reason::Coverage);
            self.changed |= needed == self.node.free_on(level).len();
        }
        Ok(())
    }
}
