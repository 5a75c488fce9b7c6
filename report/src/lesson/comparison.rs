//! One problem solved under several settings, side by side.

use std::fmt;

use wasteloc_model::Scenario;
use wasteloc_solver::{Outcome, Status};

use super::Log;
use super::narration::Text;
use super::words::money;
use crate::Table;
use crate::number::{duration, percent, whole};

const KEY: &str = "Each row changes one switch from the first. The root bound is what the first node proves, or the \
    first after a restart. The root gap is how far that is under the best plan of any row: the tree must close the \
    rest. Inner nodes are those of searches within a node. A switch changes the work, and never the optimum.";

/// A gap this small is only the margin that a safe bound leaves for rounding.
const ROUNDING: f64 = 1e-9;

/// A table of root bound, nodes and time for each of some solves. It displays as text.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    trials: Vec<(String, Option<f64>, Outcome)>,
    scenario: Scenario,
}

impl Comparison {
    /// An empty table for solves of `scenario`, in its currency. The default table is in euros.
    pub fn of(scenario: &Scenario) -> Self {
        Self { trials: Vec::new(), scenario: scenario.clone() }
    }

    /// Adds a solve. Its log need keep no nodes.
    pub fn add(&mut self, setting: &str, log: &Log, outcome: Outcome) {
        self.trials.push((setting.to_owned(), log.tally.root_bound().filter(|bound| bound.is_finite()), outcome));
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let best = self.trials.iter().filter_map(|(_, _, outcome)| outcome.objective).reduce(f64::min);
        let columns = ["Root bound", "Root gap", "Nodes", "Inner", "Best plan"];
        let money = |amount| money(&self.scenario, amount);
        let mut table =
            columns.into_iter().fold(Table::new().left("Setting"), Table::right).left("Result").right("Time");
        for (setting, root, outcome) in &self.trials {
            let root_gap = best.zip(*root).map(|(best, root)| (best - root) / best.abs().max(1.0));
            let result = match (outcome.status, outcome.gap()) {
                (Status::Optimal | Status::Infeasible, _) => outcome.status.name().to_owned(),
                (_, Some(gap)) => format!("gap {}", percent(gap)),
                (_, None) => "stopped".to_owned(),
            };
            let cells = [
                Some(setting.clone()),
                root.map(money),
                root_gap.map(|gap| percent(if gap > ROUNDING { gap } else { 0.0 })),
                Some(whole(outcome.stats.nodes as f64)),
                Some(whole(outcome.stats.inner_nodes as f64)),
                outcome.objective.map(money),
                Some(result),
                Some(duration(outcome.stats.seconds)),
            ];
            table.row(cells.map(|cell| cell.unwrap_or_else(|| "-".to_owned())));
        }
        let mut text = Text(table.to_string());
        text.gap();
        text.add("", KEY);
        f.write_str(&text.0)
    }
}
