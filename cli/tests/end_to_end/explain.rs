//! `explain`, and the switches.

use std::sync::{Arc, mpsc};

use wasteloc_model::Instance;
use wasteloc_model::read::Source;
use wasteloc_report::lesson::{Comparison, Recorder};
use wasteloc_solver::Options;
use wasteloc_solver::branching::Strong;
use wasteloc_solver::events::Step;

use crate::run::{AWKWARD_NAMES, Desk, THREE_TOWNS, assert_says};
use crate::tutorial::{RESTARTING, desk_with_tables, valleys};

/// What `explain` says, on one line.
fn told(desk: &Desk, flags: &str) -> String {
    desk.run(&format!("explain {flags}"), 0).stdout.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn it_says_what_was_read() {
    for (flags, sites) in [("", "Read 8 sites with 75,000 t"), ("--compare --node-limit 1", "Read 24 sites")] {
        assert_says(&Desk::new().run(&format!("explain {flags}"), 0).stderr, &[sites, "from column \"waste"]);
    }
}

#[test]
fn the_lesson_tells_each_idea_and_reaches_the_optimum_of_solve() {
    let desk = Desk::with_region(wasteloc_data::LESSON_8);
    let optimum =
        wasteloc_report::number::euros(desk.run("solve region --json", 0).json()["objective"].as_f64().unwrap());
    for relaxation in ["simplex", "lagrangian"] {
        let told = desk.run(&format!("explain --relaxation {relaxation}"), 0).stdout;
        let ideas = ["why it gives a bound", "It is fractional", "with no station at", "a new incumbent", "Pruned: "];
        assert_says(&told, &ideas);
        assert_says(&told, &["- Ash: ", "- Fir: ", "- Damson: has the best plan", &format!("{optimum} is optimal")]);
    }
}

#[test]
fn each_switch_changes_the_search_and_not_the_optimum() {
    let desk = Desk::with_region(wasteloc_data::EXAMPLE);
    let solve = |switch: &str| {
        let result = desk.run(&format!("solve region --json --tree tree.jsonl {switch}"), 0).json();
        (result["objective"].as_f64().unwrap(), desk.read("tree.jsonl"))
    };
    let (optimum, usual) = solve("");
    let switches =
        ["--branching strong", "--node-order depth-first", "--no-heuristics", "--no-fixing", "--no-propagation"];
    for switch in switches {
        let (objective, log) = solve(switch);
        assert!((objective - optimum).abs() < 1e-3 && log != usual, "{switch}");
    }
}

#[test]
fn a_step_is_told_until_it_is_switched_off() {
    let desk = desk_with_tables();
    let (one_tree, exact) = ("--no-decomposition", "--relaxation column-generation");
    for (flags, switch, phrase) in [
        ([exact, one_tree], "--no-column-generation", "A pattern is a site with a set of towns"),
        ([exact, one_tree], "--no-cuts", "A cut forbids that"),
        ([exact, one_tree], "--no-districts", "in the district of"),
        ([exact, one_tree], "--no-neighbourhood-search", "inner node"),
        ([exact, "--no-cuts"], "--no-decomposition", "parts that share no town"),
    ] {
        let is_told = |flags: &str| told(&desk, &format!("{flags} --nodes 1000")).contains(phrase);
        let flags = valleys().map(|case| format!("{case} {}", flags.join(" "))).find(|flags| is_told(flags));
        assert!(!is_told(&format!("{} {switch}", flags.expect(phrase))), "{switch}");
    }
}

#[test]
fn a_restart_is_told_until_it_is_switched_off() {
    let desk = desk_with_tables();
    let is_told =
        |switch| desk.run(&format!("explain {RESTARTING} --nodes 1000 {switch}"), 4).stdout.contains("restarts");
    assert!(is_told("") && !is_told("--no-column-generation"));
}

/// It makes one row of a comparison, as `--compare` would repeat this long search for every switch.
#[test]
fn the_two_roots_of_a_restart_are_not_added_up() {
    let desk = desk_with_tables();
    let settings = "incinerator=Plant close-station=Plant collection-limit=40 station-cost=60000 max-stations=8";
    let settings = settings.split(' ').filter_map(|setting| setting.split_once('='));
    let source = settings.fold(Source::new(desk.path("valleys.csv")), |source, (key, value)| source.set(key, value));
    let (loaded, recorder, mut options) = (source.read().unwrap(), Recorder::new(0), Options::default());
    (options.decomposition, options.cuts, options.propagation) = (false, false, false);
    options.node_limit = Some(250);
    options.branching = Arc::new(Strong);
    let (record, (sender, heard)) = (recorder.listener(), mpsc::channel());
    options.listener = Some(Arc::new(move |event| {
        sender.send(event.clone()).unwrap();
        record(event);
    }));
    let outcome = wasteloc_solver::solve(&Instance::new(&loaded.region, &loaded.scenario).unwrap(), &options).unwrap();

    let (mut roots, mut bounds) = (Vec::new(), Vec::new());
    for event in heard.try_iter() {
        match event.step {
            Step::Created { parent: None, .. } => roots.push(event.node),
            Step::Closed { bound, .. } if roots.contains(&event.node) => bounds.push(bound),
            _ => {}
        }
    }
    assert!(bounds.len() == 2 && bounds[0] > 1.0, "{bounds:?}");
    let mut comparison = Comparison::of(&loaded.scenario);
    comparison.add("restarted", &recorder.finish(), outcome);
    let table = comparison.to_string();
    let row = table.lines().find_map(|row| row.strip_prefix("restarted")).unwrap();
    assert_eq!(row.split_whitespace().next().unwrap(), wasteloc_report::number::euros(bounds[1]));
}

#[test]
fn a_network_is_told_in_its_own_currency() {
    let flags = "--max-incinerators 2 --incinerator-size 30000:1000 --incinerator-size 50000:39000 --currency CHF \
        --no-districts --no-heuristics";
    let story = told(&Desk::new(), flags);
    assert_says(&story, &["up to 2 incinerators among 3 sites", "no incinerator of ", "- Incinerators: ", "So CHF "]);
    let table = told(&Desk::new(), "--compare --node-limit 1 --currency CHF");
    assert!(table.contains("CHF ") && !(story + &table).contains('€'), "{table}");
}

#[test]
fn a_steered_plan_is_not_called_the_cheapest() {
    for flags in ["--dispersion 50", "--station-penalty 9000"] {
        let story = told(&Desk::new(), flags);
        assert!(story.contains("so another plan may cost less") && !story.contains("cheaper"), "{story}");
    }
    assert!(!told(&Desk::new(), "--nodes 0").contains("may cost less"));
}

#[test]
fn a_long_search_is_told_briefly() {
    let desk = Desk::with_region(wasteloc_data::EXAMPLE);
    let told = desk.run("explain region --nodes 5", 0).stdout;
    assert_says(&told, &["the first 5 nodes", "The search of the recycling network", "Coimbra: has the best plan"]);
    assert!(told.lines().count() < 200 && told.lines().all(|line| line.chars().count() <= 100), "{told}");
}

#[test]
fn a_verdict_on_an_incinerator_site_names_the_count_that_it_holds_for() {
    let flags = "region --max-centres 0 --dispersion 20 --max-stations 14 --station-penalty 30000 --nodes 200";
    let told = told(&Desk::with_region(wasteloc_data::EXAMPLE), flags);
    assert_says(&told, &["No better plan (with ", "stations): has the best plan"]);
    assert_eq!(told.matches("has the best plan").count(), 1, "{told}");
    let host = told.split("- Incinerator: ").nth(1).and_then(|rest| rest.split(" - ").next()).unwrap();
    assert!(!told.contains(&format!("No better plan has the incinerator at {host}.")), "{told}");
}

#[test]
fn no_proof_is_claimed_without_one() {
    let desk = Desk::with_sites(THREE_TOWNS);
    assert_says(&desk.run("explain --node-limit 1", 4).stdout, &["is not proved optimal", "not settled"]);
    assert_says(&desk.run("explain --node-limit 1 --no-heuristics", 4).stdout, &["before it found a plan"]);
    assert_says(&desk.run("explain region --max-stations 0", 3).stdout, &["none exists"]);
    assert_says(&desk.run("explain region --max-stations 0 --compare", 3).stdout, &["infeasible"]);
}

#[test]
fn names_are_told_as_they_are() {
    assert_says(&Desk::with_awkward_names().run("explain region", 0).stdout, &AWKWARD_NAMES);
}

#[test]
fn the_pairwise_bound_is_accepted_and_said_to_do_nothing() {
    let desk = Desk::new();
    let (plain, pairwise) = (desk.run("explain", 0), desk.run("explain --dispersion-bound pairwise", 0));
    assert_eq!(plain.stdout, pairwise.stdout);
    assert_eq!(pairwise.stderr.matches("pairwise no longer does anything").count(), 1, "{}", pairwise.stderr);
}
