//! What if that town refuses? The best plan for each site of an incinerator, and which sites are efficient.

use wasteloc_model::{Choice, Facility, InputError, Instance, Notice};

use super::batch::OnRow;
use super::batch::{Batch, cost, overall, without_plan};
use super::decisions::Decisions;
use super::error::QuestionError;
use super::frontier::{Criterion, Score};
use crate::{Options, Outcome, Status};

/// A site for an incinerator, and the best plan that has one there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Host {
    /// The site.
    pub site: usize,
    /// How its solve ended.
    pub outcome: Outcome,
    /// Its objective less that of the cheapest host, if it has a plan.
    pub extra_cost: Option<f64>,
    /// The residents near it, if the region has populations. See [`Instance::exposed`].
    pub exposed: Option<f64>,
    /// Whether it has a plan, and no other host is at least as good on every criterion and better on one.
    /// The criteria are the objective, `exposed`, and those of the ranking.
    pub efficient: bool,
}

/// The result of [`rank`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranking {
    /// Each of the [`candidates`]: the cheapest first, and those without a plan last.
    pub hosts: Vec<Host>,
    /// The limit that left some host unproved, if any. Otherwise `Optimal`, or `Infeasible` if no host has a plan.
    pub status: Status,
    /// The planner's own criteria.
    pub criteria: Vec<Criterion>,
}

/// The sites that [`rank`] compares: those where an incinerator may be built and need not be.
/// If there is no such choice, they are the sites where one must be open.
pub fn candidates(instance: &Instance) -> Result<Vec<usize>, InputError> {
    Ok(undecided(&Decisions::of(&without_incinerator(instance)?)))
}

fn undecided(decisions: &Decisions) -> Vec<usize> {
    let free: Vec<usize> = decisions.sites(Facility::Incinerator, Choice::Free).collect();
    if free.is_empty() { decisions.hosts(Facility::Incinerator).collect() } else { free }
}

fn without_incinerator(instance: &Instance) -> Result<Instance, InputError> {
    let mut scenario = instance.scenario().clone();
    scenario.incinerator = None;
    Instance::new(instance.region(), &scenario)
}

/// Finds, for each of the [`candidates`], the best plan that has an incinerator there.
///
/// The scenario's `incinerator` is set aside, since that is the choice in question. `open_incinerator` and
/// `close_incinerator` hold.
pub fn rank(instance: &Instance, options: &Options, on_row: OnRow) -> Result<Ranking, QuestionError> {
    rank_by(instance, &[], options, on_row)
}

/// As [`rank`], with more `criteria` for which hosts are efficient.
pub fn rank_by(
    instance: &Instance,
    criteria: &[Criterion],
    options: &Options,
    on_row: OnRow,
) -> Result<Ranking, QuestionError> {
    if !instance.has_waste() {
        let message = "no site has waste, so there is no incinerator to rank sites for";
        return Err(Notice::new(message, "Fill in the waste column, or use solve").into());
    }
    Batch::run(options, |batch| {
        let instance = &without_incinerator(instance)?;
        let mut decisions = Decisions::of(instance);
        let sites = undecided(&decisions);
        criteria.iter().try_for_each(|criterion| require_values(instance, criterion, &sites))?;
        let exposed = instance.exposed().ok();

        // One free solve shows whether any host has a plan. Unless facilities are exclusive it also settles the
        // recycling centres, which do not depend on the incinerator.
        let free = batch.solve(instance, |options| options.time_limit = options.time_limit.map(|left| left / 4))?;
        if let Some(best) =
            free.best.as_ref().filter(|_| free.status == Status::Optimal && !instance.scenario().exclusive)
        {
            decisions.pin(Facility::Centre, &best.plan);
        }
        let outcomes = if free.status == Status::Infeasible {
            vec![without_plan(Status::Infeasible); sites.len()]
        } else {
            let hosted =
                |row: usize| decisions.with((Facility::Incinerator, sites[row]), Choice::Open).impose(instance);
            batch.solve_rows(sites.len(), hosted, on_row)?
        };

        let host = |(site, outcome): (usize, Outcome)| {
            let found_free =
                free.best.as_ref().is_some_and(|best| best.plan.hosts(Facility::Incinerator).contains(&site));
            let use_free = found_free && outcome.status != Status::Optimal && cost(&free) <= cost(&outcome);
            let outcome = if use_free { free.clone() } else { outcome };
            Host { site, outcome, extra_cost: None, exposed: exposed.as_ref().map(|all| all[site]), efficient: false }
        };
        let mut hosts: Vec<Host> = sites.iter().copied().zip(outcomes).map(host).collect();
        let infeasible = |host: &Host| host.outcome.status == Status::Infeasible;
        hosts.sort_by(|a, b| cost(&a.outcome).total_cmp(&cost(&b.outcome)).then(infeasible(a).cmp(&infeasible(b))));
        let least = hosts.first().map_or(0.0, |host| cost(&host.outcome));
        for host in &mut hosts {
            host.extra_cost = host.outcome.objective.map(|objective| objective - least);
        }
        mark_efficient(&mut hosts, criteria);
        Ok(Ranking {
            status: overall(hosts.iter().map(|host| host.outcome.status)),
            hosts,
            criteria: criteria.to_vec(),
        })
    })
}

fn require_values(instance: &Instance, criterion: &Criterion, sites: &[usize]) -> Result<(), Notice> {
    let is_missing = |site: &&usize| !criterion.values.get(site).is_some_and(|value| value.is_finite());
    let Some(&site) = sites.iter().find(is_missing) else { return Ok(()) };
    let message = format!("the criterion \"{}\" has no value for \"{}\"", criterion.name, instance.sites()[site].name);
    Err(Notice::new(message, "Give it one, or leave the site out with close-incinerator"))
}

fn mark_efficient(hosts: &mut [Host], criteria: &[Criterion]) {
    let score = |host: &Host| {
        let burdens = host.exposed.into_iter().chain(criteria.iter().map(|criterion| criterion.burden(host.site)));
        Some(Score { objective: host.outcome.objective?, burdens: burdens.collect() })
    };
    let scores: Vec<Option<Score>> = hosts.iter().map(score).collect();
    for (host, score) in hosts.iter_mut().zip(&scores) {
        host.efficient = score.as_ref().is_some_and(|own| !scores.iter().flatten().any(|other| other.dominates(own)));
    }
}
