//! A branching rule of one's own, set against the built-in ones.
//!
//! Run it with `cargo run -p wasteloc-solver --example branching_rule`. Any rule reaches the same optimum, so the
//! worst that a change here can do is to make the tree larger.

use std::error::Error;
use std::sync::Arc;

use wasteloc_model::{Instance, read};
use wasteloc_solver::branching::{
    Branching, BranchingRule, Candidate, MostFractional, Pseudocost, Reliability, Strong,
};
use wasteloc_solver::{Options, solve};

/// Shortlists the questions that leave most tonnes in doubt, and tries each of them both ways.
struct TonnesInDoubt {
    shortlist: usize,
}

impl BranchingRule for TonnesInDoubt {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        // A site that is half open, with much waste in its reach, is where the relaxation cheats most.
        let doubt = |candidate: &Candidate| candidate.fractionality() * candidate.tonnes;
        let candidates = node.candidates();
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        order.sort_by(|&a, &b| doubt(&candidates[b]).total_cmp(&doubt(&candidates[a])));

        // A probe bounds both children. The score is high only if both bounds rise.
        let (mut best, mut best_score) = (order[0], 0.0);
        for &candidate in order.iter().take(self.shortlist) {
            let score = node.probe(candidate).score();
            if score > best_score {
                (best, best_score) = (candidate, score);
            }
        }
        best
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let loaded = read::from_memory(wasteloc_data::LESSON_24)?;
    let instance = Instance::new(&loaded.region, &loaded.scenario)?;
    let rules: [(&str, Arc<dyn BranchingRule>); 5] = [
        ("most fractional", Arc::new(MostFractional)),
        ("pseudocost", Arc::new(Pseudocost)),
        ("reliability", Arc::new(Reliability)),
        ("strong", Arc::new(Strong)),
        ("tonnes in doubt", Arc::new(TonnesInDoubt { shortlist: 3 })),
    ];

    // Nodes alone would flatter a rule that probes, so the relaxation's steps are counted too.
    println!("{:<16}{:>8}{:>12}{:>12}", "Rule", "Nodes", "Steps", "Optimum");
    for (name, rule) in rules {
        let mut options = Options::default();
        options.branching = rule;
        let outcome = solve(&instance, &options)?;
        let optimum = outcome.objective.ok_or("the region has no plan")?;
        println!("{name:<16}{:>8}{:>12}{optimum:>12.0}", outcome.stats.nodes, outcome.stats.iterations);
    }
    Ok(())
}
