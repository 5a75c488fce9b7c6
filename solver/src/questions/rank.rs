//! What if that town refuses? The best plan with a facility at each site, or without it, and which sites are efficient.

use std::collections::HashMap;

use wasteloc_model::{Choice, Facility, InputError, Instance, Notice};

use super::batch::{Batch, OnRow, cost, overall, without_plan};
use super::decisions::{Decisions, FACILITIES, Placement, most};
use super::error::QuestionError;
use super::frontier::{Criterion, Score};
use crate::{Options, Outcome, Status, solve};

/// A site for a facility, and the best plan that has one there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Host {
    /// The site.
    pub site: usize,
    /// How its solve ended.
    pub outcome: Outcome,
    /// What it costs to open, if it has a plan: its objective less that of the best plan or, for an incinerator, of the best host.
    pub extra_cost: Option<f64>,
    /// The residents near an incinerator there, if the region has populations. See [`Instance::exposed`].
    pub exposed: Option<f64>,
    /// Whether it has a plan, and no other host is at least as good on every criterion and better on one.
    /// The criteria are the objective, `exposed`, and those of the ranking.
    pub efficient: bool,
    /// What it costs to lose, if the best plan has it. Of incinerators, only those that exist and may close have this.
    pub loss: Option<Loss>,
}

/// The best plan without one of the facilities of the best plan of all.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loss {
    /// How its solve ended. `Infeasible` if no plan can do without the facility.
    pub outcome: Outcome,
    /// Its objective less that of the best plan. It is negative where closing a facility that must stay open would save.
    pub extra_cost: Option<f64>,
}

/// The result of [`rank`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranking {
    /// Each of the [`candidates`]: the cheapest first, and those without a plan last. Of equals, the cheapest to lose is first.
    pub hosts: Vec<Host>,
    /// The limit that left some host unproved, if any. Otherwise `Optimal`, or `Infeasible` if no host has a plan.
    pub status: Status,
    /// The planner's own criteria.
    pub criteria: Vec<Criterion>,
    /// The kind that was ranked.
    pub facility: Facility,
    /// The solve that was free to choose among the hosts.
    pub best: Outcome,
}

/// The sites that [`rank`] compares: those where an incinerator may be open and need not be.
/// If there is no such choice, they are the sites where one must be open.
pub fn candidates(instance: &Instance) -> Result<Vec<usize>, InputError> {
    candidates_for(instance, Facility::Incinerator)
}

/// The sites that [`rank_sites`] compares. For incinerators they are the [`candidates`]. For the other kinds they are those
/// that may open, and the existing ones, but for those that a link or the scenario's list of open sites holds open.
pub fn candidates_for(instance: &Instance, facility: Facility) -> Result<Vec<usize>, InputError> {
    let instance = &undecided(instance, facility)?;
    let decisions = Decisions::of(instance);
    let free = || decisions.sites(facility, Choice::Free);
    if facility == Facility::Incinerator {
        return Ok(if free().next().is_some() { free().collect() } else { decisions.hosts(facility).collect() });
    }
    let has_room = decisions.sites(facility, Choice::Open).count() < most(instance, facility);
    let is_candidate = |&site: &usize| match instance.choice(facility, site) {
        Choice::Free => has_room,
        _ => decisions.with((facility, site), Choice::Closed).impose(instance).is_ok(),
    };
    Ok(decisions.hosts(facility).filter(is_candidate).collect())
}

/// `instance` without the `incinerator` that its scenario places, if that is the choice in question.
fn undecided(instance: &Instance, facility: Facility) -> Result<Instance, InputError> {
    let mut scenario = instance.given_scenario().clone();
    scenario.incinerator.take_if(|_| facility == Facility::Incinerator);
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
    rank_sites(instance, Facility::Incinerator, criteria, options, on_row)
}

/// As [`rank_by`], for any kind of `facility`: what it costs to open each of the [`candidates_for`] it, and to lose each that
/// the best plan has.
pub fn rank_sites(
    instance: &Instance,
    facility: Facility,
    criteria: &[Criterion],
    options: &Options,
    on_row: OnRow,
) -> Result<Ranking, QuestionError> {
    let sites = candidates_for(instance, facility)?;
    require_subject(instance, facility, &sites)?;
    criteria.iter().try_for_each(|criterion| require_values(instance, facility, criterion, &sites))?;
    let is_plant = facility == Facility::Incinerator;
    let instance = &undecided(instance, facility)?;
    Batch::run(options, |batch| {
        let best = batch.solve(instance, |options| options.time_limit = options.time_limit.map(|left| left / 4))?;
        let is_in_best = |site: usize| best.best.as_ref().is_some_and(|best| best.plan.hosts(facility).contains(&site));
        let is_settled = |site: usize| !is_plant && is_in_best(site) && best.status == Status::Optimal;
        let may_be_lost = |site: usize| {
            is_in_best(site)
                && (!is_plant || instance.exists(facility, site) && instance.choice(facility, site) == Choice::Free)
        };
        let opened = sites.iter().filter(|&&site| !is_settled(site)).map(|&site| ((facility, site), Choice::Open));
        let lost = sites.iter().filter(|&&site| may_be_lost(site)).map(|&site| ((facility, site), Choice::Closed));
        let rows: Vec<(Placement, Choice)> = opened.chain(lost).collect();
        let outcomes = solve_each(batch, instance, &best, &rows, on_row)?;
        let mut solved: HashMap<_, _> = rows.into_iter().zip(outcomes).collect();

        let exposed = if is_plant { instance.exposed().ok() } else { None };
        let host = |&site: &usize| {
            let mut take = |choice: Choice| solved.remove(&((facility, site), choice));
            let beats_best =
                |own: &Outcome| !is_in_best(site) || own.status == Status::Optimal || cost(own) < cost(&best);
            Host {
                site,
                outcome: take(Choice::Open).filter(beats_best).unwrap_or_else(|| best.clone()),
                extra_cost: None,
                exposed: exposed.as_ref().map(|all| all[site]),
                efficient: false,
                loss: take(Choice::Closed).map(|outcome| Loss { outcome, extra_cost: None }),
            }
        };
        let mut hosts: Vec<Host> = sites.iter().map(host).collect();
        put_in_order(&mut hosts, facility, &best);
        mark_efficient(&mut hosts, criteria);
        let losses = hosts.iter().filter_map(|host| Some(host.loss.as_ref()?.outcome.status));
        let statuses = hosts.iter().map(|host| host.outcome.status).chain(losses);
        let status = overall(statuses.chain((!is_plant).then_some(best.status)));
        Ok(Ranking { status, hosts, criteria: criteria.to_vec(), facility, best })
    })
}

/// The best plan under each of some decisions on one kind of facility.
///
/// `best` shows whether there is any plan. Unless facilities are exclusive it also settles the other network.
fn solve_each(
    batch: &Batch,
    instance: &Instance,
    best: &Outcome,
    rows: &[(Placement, Choice)],
    on_row: OnRow,
) -> Result<Vec<Outcome>, QuestionError> {
    if best.status == Status::Infeasible {
        return Ok(vec![without_plan(Status::Infeasible); rows.len()]);
    }
    let mut decisions = Decisions::of(instance);
    if let Some(optimum) =
        best.best.as_ref().filter(|_| best.status == Status::Optimal && !instance.scenario().exclusive)
    {
        let is_recycling = rows.iter().any(|((facility, _), _)| *facility == Facility::Centre);
        let is_other = |&kind: &Facility| {
            if is_recycling { kind != Facility::Centre && instance.has_waste() } else { kind == Facility::Centre }
        };
        for kind in FACILITIES.into_iter().filter(is_other) {
            decisions.pin(kind, &optimum.plan);
        }
    }
    let solve_row = |row: usize, options: &Options| {
        let (placement, choice) = rows[row];
        Ok(solve(&decisions.with(placement, choice).impose(instance)?, options)?)
    };
    batch.solve_rows(rows.len(), solve_row, on_row)
}

/// Sorts the hosts, and works out their extra costs.
fn put_in_order(hosts: &mut [Host], facility: Facility, best: &Outcome) {
    let is_infeasible = |host: &Host| host.outcome.status == Status::Infeasible;
    let to_lose = |host: &Host| host.loss.as_ref().map(|loss| cost(&loss.outcome));
    hosts.sort_by(|a, b| {
        let by_loss = to_lose(a)
            .zip(to_lose(b))
            .map_or(to_lose(b).is_some().cmp(&to_lose(a).is_some()), |(a, b)| a.total_cmp(&b));
        cost(&a.outcome).total_cmp(&cost(&b.outcome)).then(is_infeasible(a).cmp(&is_infeasible(b))).then(by_loss)
    });
    let best_host = hosts.first().map_or(f64::INFINITY, |host| cost(&host.outcome));
    let least = if facility == Facility::Incinerator { best_host } else { best_host.min(cost(best)) };
    for host in hosts {
        host.extra_cost = host.outcome.objective.map(|objective| objective - least);
        if let Some(loss) = &mut host.loss {
            loss.extra_cost = loss.outcome.objective.map(|objective| objective - least);
        }
    }
}

/// Refuses to rank a kind of which the instance can have none.
fn require_subject(instance: &Instance, facility: Facility, sites: &[usize]) -> Result<(), Notice> {
    let (message, cure) = match facility {
        Facility::Centre if instance.scenario().max_centres == 0 => (
            "there is no recycling network, so there is no centre to rank sites for".to_owned(),
            "Set max-centres, or mark those that stand in the existing_centre column".to_owned(),
        ),
        Facility::Station | Facility::Incinerator if !instance.has_waste() => (
            format!("no site has waste, so there is no {facility} to rank sites for"),
            "Fill in the waste column, or use solve".to_owned(),
        ),
        Facility::Station | Facility::Centre if sites.is_empty() => (
            format!("no {facility} can be opened or closed, so there is none to rank"),
            format!("Raise max-{facility}s, or let more sites host one"),
        ),
        _ => return Ok(()),
    };
    Err(Notice::new(message, cure))
}

fn require_values(
    instance: &Instance,
    facility: Facility,
    criterion: &Criterion,
    sites: &[usize],
) -> Result<(), Notice> {
    let is_missing = |site: &&usize| !criterion.values.get(site).is_some_and(|value| value.is_finite());
    let Some(&site) = sites.iter().find(is_missing) else { return Ok(()) };
    let message = format!("the criterion \"{}\" has no value for \"{}\"", criterion.name, instance.sites()[site].name);
    Err(Notice::new(message, format!("Give it one, or leave the site out with close-{facility}")))
}

fn mark_efficient(hosts: &mut [Host], criteria: &[Criterion]) {
    let score = |host: &Host| {
        let burdens = host.exposed.into_iter().chain(criteria.iter().map(|criterion| criterion.burden(host.site)));
        Some(Score { cost: host.outcome.best.as_ref()?.audit.cost, burdens: burdens.collect() })
    };
    let scores: Vec<Option<Score>> = hosts.iter().map(score).collect();
    for (host, score) in hosts.iter_mut().zip(&scores) {
        host.efficient = score.as_ref().is_some_and(|own| !scores.iter().flatten().any(|other| other.dominates(own)));
    }
}
