//! The event log as a proof: replayed on its own, and held against brute force.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};

use wasteloc_model::{Instance, read};
use wasteloc_solver::events::{Decision, Event, Fate, Network, Reason, Step};
use wasteloc_solver::{Options, Outcome, Relaxation, Status, solve};

use crate::enumerate::{self, Layout};
use crate::promises::{RELAXATIONS, cut_short, options, tolerance};
use crate::regions::TINY;
use crate::seeds::each_seed;
use crate::switches::any_setting;
use crate::{crowded, generate};

fn instance(seed: u64) -> Instance {
    let (region, scenario) = generate::region(seed, TINY);
    Instance::new(&region, &scenario).unwrap()
}

fn built_in(files: &[(&str, &[u8])]) -> Instance {
    let loaded = read::from_memory(files).unwrap();
    Instance::new(&loaded.region, &loaded.scenario).unwrap()
}

fn record(instance: &Instance, mut options: Options) -> (Vec<Event>, Outcome) {
    let log = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&log);
    options.listener = Some(Arc::new(move |event| heard.lock().unwrap().push(event.clone())));
    let outcome = solve(instance, &options).unwrap();
    (std::mem::take(&mut log.lock().unwrap()), outcome)
}

/// Each event, with its tree's incumbent as the events before it have left it.
fn with_incumbents(log: &[Event]) -> impl Iterator<Item = (&Event, f64)> {
    log.iter().scan(HashMap::new(), |incumbents, event| {
        let incumbent = incumbents.entry(event.network).or_insert(f64::INFINITY);
        let before = *incumbent;
        if let Step::Incumbent { objective, .. } = event.step {
            *incumbent = objective;
        }
        Some((event, before))
    })
}

fn reaches(bound: f64, incumbent: f64) -> bool {
    bound >= incumbent || bound >= incumbent - tolerance(incumbent)
}

#[derive(Default)]
struct Node {
    network: Option<Network>,
    is_root: bool,
    visited: bool,
    bound: f64,
    fate: Option<Fate>,
    incinerators: Vec<usize>,
    children: Vec<Decision>,
}

/// A root is its tree's first, or follows a restart that left none of the `earlier` nodes open. Its `bound` holds for all
/// that were dropped.
fn assert_may_begin<'a>(earlier: impl Iterator<Item = &'a Node> + Clone, bound: f64, case: &str) {
    let dropped = earlier.clone().filter(|node| node.fate == Some(Fate::Restarted)).map(|node| node.bound);
    assert!(earlier.clone().all(|node| node.fate.is_some()), "{case}");
    match earlier.filter(|node| node.is_root).count() {
        0 => {}
        _ => assert!(dropped.reduce(f64::min).is_some_and(|least| bound <= least), "{case}"),
    }
}

/// Every node is accounted for, and every prune and fixing has a bound that reached the incumbent.
fn assert_adds_up(log: &[Event], outcome: &Outcome, case: &str) {
    let (mut nodes, mut best) = (HashMap::<u64, Node>::new(), HashMap::new());
    for (event, incumbent) in with_incumbents(log) {
        let case = format!("{case}: {event:?} with incumbent {incumbent}");
        if let Step::Created { parent, ref decision, bound, .. } = event.step {
            if parent.is_none() {
                assert_may_begin(nodes.values().filter(|node| node.network == Some(event.network)), bound, &case);
            }
            let node = Node { network: Some(event.network), is_root: parent.is_none(), bound, ..Node::default() };
            assert!(nodes.insert(event.node, node).is_none(), "{case}");
            assert_eq!(parent.is_none(), *decision == Decision::Root, "{case}");
            if let Some(parent) = parent.map(|parent| nodes.get_mut(&parent).expect(&case)) {
                assert!(parent.fate == Some(Fate::Branched) && bound >= parent.bound, "{case}");
                parent.children.push(decision.clone());
            }
            continue;
        }
        let node = nodes.get_mut(&event.node).filter(|node| node.fate.is_none()).expect(&case);
        match event.step {
            Step::Visited => assert!(!std::mem::replace(&mut node.visited, true), "{case}"),
            Step::Incumbent { objective, .. } => {
                assert!(objective < incumbent, "{case}");
                best.insert(event.network, objective);
            }
            Step::Relaxed { bound, ref incinerators, .. } => {
                assert!(node.visited && bound >= node.bound, "{case}");
                (node.bound, node.incinerators) = (bound, incinerators.clone());
            }
            Step::Fixed { otherwise, .. } => assert!(node.visited && reaches(otherwise, incumbent), "{case}"),
            Step::Closed { fate, bound, .. } => {
                assert!(node.visited || matches!(fate, Fate::Pruned | Fate::Unfinished | Fate::Restarted), "{case}");
                assert!(fate != Fate::Pruned || reaches(bound, incumbent), "{case}");
                // A node limit may end the searches within a node, and a later incumbent still overtake its bound.
                let is_overtaken =
                    event.network == Network::Both && outcome.objective.is_some_and(|it| reaches(bound, it));
                assert!(fate != Fate::Unfinished || outcome.status != Status::Optimal || is_overtaken, "{case}");
                (node.fate, node.bound) = (Some(fate), bound);
            }
            Step::Decomposed { ref parts, .. } => {
                let sites: BTreeSet<&usize> = parts.iter().flatten().collect();
                assert!(node.visited && parts.len() > 1 && sites.len() == parts.concat().len(), "{case}");
            }
            _ => assert!(node.visited, "{case}"),
        }
    }
    for (id, node) in &nodes {
        let is_new_root = |(other, root): (&u64, &Node)| other > id && root.is_root && root.network == node.network;
        assert!(node.fate != Some(Fate::Restarted) || nodes.iter().any(is_new_root), "{case}: node {id} is lost");
        let is_branched = node.fate.unwrap_or_else(|| panic!("{case}: node {id} is never closed")) == Fate::Branched;
        assert!(!is_branched || is_shared_out(node), "{case}: node {id} has the children {:?}", node.children);
    }
    assert_eq!(nodes.values().filter(|node| node.visited).count() as u64, outcome.stats.nodes, "{case}");
    if let Some(objective) = outcome.objective {
        // The check builds no size larger than the load needs, so it may improve on a plan that is not optimal.
        let saved = best.values().sum::<f64>() - objective;
        assert!(saved >= -tolerance(objective), "{case}");
        assert!(saved <= tolerance(objective) || outcome.status != Status::Optimal, "{case}");
    }
}

/// Whether a node's children are the two answers to one question.
fn is_shared_out(node: &Node) -> bool {
    use Decision::{
        Assignment, Count, District, Incinerator, IncineratorDistrict, Incinerators, Plant, Site, Size, Yield,
    };
    let adjoin = |[a, b]: [usize; 2], [c, d]: [usize; 2]| a <= b && c <= d && (b + 1 == c || d + 1 == a);
    match &node.children[..] {
        [Site { site, open }, other] => *other == Site { site: *site, open: !open },
        [Assignment { client, site, assigned }, other] => {
            *other == Assignment { client: *client, site: *site, assigned: !assigned }
        }
        [Size { site, capacity, chosen }, other] => {
            *other == Size { site: *site, capacity: *capacity, chosen: !chosen }
        }
        [Plant { site, capacity, open }, other] => *other == Plant { site: *site, capacity: *capacity, open: !open },
        [Count { least: a, most: b }, Count { least: c, most: d }]
        | [Incinerators { least: a, most: b }, Incinerators { least: c, most: d }] => adjoin([*a, *b], [*c, *d]),
        [
            District { sites, least_size, least: a, most: b },
            District { sites: same, least_size: size, least: c, most: d },
        ]
        | [
            IncineratorDistrict { sites, least_size, least: a, most: b },
            IncineratorDistrict { sites: same, least_size: size, least: c, most: d },
        ] => (sites, least_size) == (same, size) && adjoin([*a, *b], [*c, *d]),
        [Yield { site, network }, Yield { site: same, network: other }] => site == same && network != other,
        [Incinerator { sites: these }, Incinerator { sites: those }] => {
            let mut all = [&these[..], those].concat();
            all.sort_unstable();
            all == node.incinerators
        }
        _ => false,
    }
}

/// Every choice of facilities that a tree searches, with that tree's part of the objective.
fn layouts(instance: &Instance, network: Network) -> Vec<Layout> {
    let mut waste_only = instance.scenario().clone();
    (waste_only.max_centres, waste_only.open_centre) = (0, Vec::new());
    let waste = enumerate::layouts(instance.region(), &waste_only);
    if network == Network::Waste {
        return waste;
    }
    let mut all = enumerate::layouts(instance.region(), instance.scenario());
    if let Some(one) = waste.first().filter(|_| network == Network::Recycling) {
        all.retain(|layout| (&layout.incinerators, &layout.stations) == (&one.incinerators, &one.stations));
        all.iter_mut().for_each(|layout| layout.objective -= one.objective);
    }
    all
}

fn opened(layout: &Layout, network: Network) -> &[usize] {
    if network == Network::Recycling { &layout.centres } else { &layout.stations }
}

/// Whether `layout` surely keeps to a decision. It does not say who serves whom, or at what size anything is built.
fn keeps_to(instance: &Instance, layout: &Layout, network: Network, decision: &Decision) -> bool {
    let (open, has_sizes) = (opened(layout, network), instance.scenario().incinerator_size.len() > 1);
    match *decision {
        Decision::Root => true,
        Decision::Incinerator { ref sites } => layout.incinerators.iter().any(|site| sites.contains(site)),
        Decision::Incinerators { least, most } => (least..=most).contains(&layout.incinerators.len()),
        Decision::Plant { site, open: false, .. } => !layout.incinerators.contains(&site),
        Decision::Plant { site, .. } => !has_sizes && layout.incinerators.contains(&site),
        Decision::Size { site, chosen, .. } => !chosen && !open.contains(&site),
        Decision::District { ref sites, least_size, least, most }
        | Decision::IncineratorDistrict { ref sites, least_size, least, most } => {
            let open = if matches!(decision, Decision::District { .. }) { open } else { &layout.incinerators };
            let count = sites.iter().filter(|site| open.contains(site)).count();
            count <= most && least <= if least_size.is_none() { count } else { 0 }
        }
        Decision::Site { site, open: wanted } => open.contains(&site) == wanted,
        Decision::Count { least, most } => (least..=most).contains(&open.len()),
        Decision::Yield { site, network: Network::Recycling } => !layout.centres.contains(&site),
        Decision::Yield { site, .. } => !open.contains(&site) && !layout.incinerators.contains(&site),
        _ => false,
    }
}

/// Nothing that the search discards beats the incumbent of that moment. Notes in `seen` what had plans to test it on.
fn assert_loses_nothing(instance: &Instance, log: &[Event], case: &str, seen: &mut BTreeSet<String>) {
    let mut plans = HashMap::<u64, Vec<Layout>>::new();
    for (event, incumbent) in with_incumbents(log) {
        let network = event.network;
        if let Step::Created { parent, ref decision, .. } = event.step {
            let mut held = parent.map_or_else(|| layouts(instance, network), |parent| plans[&parent].clone());
            held.retain(|layout| keeps_to(instance, layout, network, decision));
            plans.insert(event.node, held);
        }
        let held = plans.get_mut(&event.node).unwrap();
        let is = |layout: &Layout, site, open| keeps_to(instance, layout, network, &Decision::Site { site, open });
        let mut assert_least = |kind: String, least: f64, chosen: &dyn Fn(&Layout) -> bool| {
            if let Some(best) = held.iter().find(|layout| chosen(layout)) {
                assert!(reaches(best.objective, least.min(incumbent)), "{case}: {event:?} loses {best:?}");
                seen.insert(format!("{network:?} {kind}"));
            }
        };
        match event.step {
            Step::Relaxed { bound, .. } => assert_least("bound".into(), bound, &|_| true),
            Step::Fixed { site, open, .. } => assert_least("fixing".into(), incumbent, &|plan| is(plan, site, !open)),
            // These discard a plan for one that is no worse, which need not be known yet.
            Step::Propagated { ref sites, open, reason: Reason::Useless | Reason::Costless, .. } => {
                held.retain(|layout| sites.iter().all(|&site| is(layout, site, open)));
            }
            Step::CountRaised { least, reason: Reason::Costless, .. } => {
                held.retain(|layout| opened(layout, network).len() >= least);
            }
            Step::CountRaised { least, .. } => {
                assert_least("count".into(), incumbent, &|plan| opened(plan, network).len() < least);
            }
            Step::Propagated { ref sites, open, .. } => {
                assert_least("logic".into(), incumbent, &|plan| sites.iter().any(|&site| is(plan, site, !open)));
            }
            Step::Closed { fate: fate @ (Fate::Pruned | Fate::Infeasible | Fate::Solved), .. } => {
                assert_least(format!("{fate:?}"), incumbent, &|_| true);
            }
            _ => {}
        }
    }
}

#[test]
fn the_log_accounts_for_every_node_and_discards_no_better_plan() {
    let mut seen = BTreeSet::new();
    each_seed(500, |seed| {
        for (kind, instance) in [("region", instance(seed)), ("network", generate::network(seed, 2..=4))] {
            let options = cut_short(any_setting(seed));
            let ((log, outcome), case) = (record(&instance, options), format!("{kind} {seed}"));
            assert_adds_up(&log, &outcome, &case);
            assert_loses_nothing(&instance, &log, &case, &mut seen);
        }
    });
    for kind in ["Waste Pruned", "Waste Solved", "Waste fixing", "Recycling Pruned", "Recycling bound", "Both Pruned"] {
        assert!(seen.contains(kind), "{kind} is not among {seen:?}");
    }
}

#[test]
fn the_log_of_a_crowded_region_accounts_for_every_node() {
    let mut restarts = 0;
    each_seed(6, |seed| {
        for (relaxation, is_helped) in [(Relaxation::ColumnGeneration, true), (Relaxation::Auto, false)] {
            let mut options = options(relaxation);
            (options.heuristics, options.decomposition, options.node_limit) = (is_helped, is_helped, Some(300));
            options.eager_restart = true;
            let (log, outcome) = record(&crowded::region(seed, crowded::MIDDLING), options);
            assert_adds_up(&log, &outcome, &format!("seed {seed}, {relaxation:?}"));
            restarts += usize::from(log.iter().any(|it| matches!(it.step, Step::Closed { fate: Fate::Restarted, .. })));
        }
    });
    assert!(restarts > 0);
}

#[test]
fn a_stopped_search_accounts_for_its_open_nodes() {
    let mut stopped = 0;
    for seed in 0..300 {
        let mut options = any_setting(seed);
        options.node_limit = Some(seed % 5);
        let (log, outcome) = record(&instance(seed), options);
        assert_adds_up(&log, &outcome, &format!("seed {seed}"));
        stopped += usize::from(outcome.status == Status::NodeLimit);
    }
    assert!(stopped > 50, "only {stopped} searches were stopped");
}

#[test]
fn the_log_is_the_same_at_any_number_of_threads() {
    // Only a search as long as the example's is given more threads.
    let instances = (0..30).map(instance).chain([wasteloc_data::LESSON_24, wasteloc_data::EXAMPLE].map(built_in));
    for (case, instance) in instances.enumerate() {
        let [alone, others @ ..] = [1, 2, 5].map(|threads| {
            let mut options = Options::default();
            options.threads = Some(threads);
            let (log, outcome) = record(&instance, options);
            assert_adds_up(&log, &outcome, &format!("case {case} on {threads} threads"));
            log
        });
        assert!(others.iter().all(|log| *log == alone), "case {case}");
    }
}

#[test]
fn the_lesson_has_to_branch_on_a_site() {
    let instance = built_in(wasteloc_data::LESSON_8);
    for relaxation in RELAXATIONS {
        let (log, _) = record(&instance, options(relaxation));
        let on_site = |event: &Event| matches!(event.step, Step::Created { decision: Decision::Site { .. }, .. });
        assert!(log.iter().any(on_site), "{relaxation:?}");
    }
}
