//! The flags that change how the search goes, and never its optimum.

use std::sync::Arc;

use clap::ValueEnum;
use wasteloc_model::Notice;
use wasteloc_solver::branching::{MostFractional, Pseudocost, Reliability, Strong};
use wasteloc_solver::{NodeOrder, Options, Relaxation};

/// The switches. One that is not given leaves the solver's own default.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[command(next_help_heading = "Switches (none changes the optimum)", about = None, long_about = None)]
pub struct Switches {
    /// How bounds are computed [default: auto]
    #[arg(long, value_enum)]
    relaxation: Option<RelaxationArg>,
    /// How the question that splits a node is chosen [default: reliability]
    #[arg(long, value_enum, value_name = "RULE")]
    branching: Option<BranchingArg>,
    /// Which open node is visited next [default: hybrid]
    #[arg(long, value_enum, value_name = "ORDER")]
    node_order: Option<NodeOrderArg>,
    /// No longer does anything: dispersion is always bounded by tangents
    #[arg(long, value_enum, value_name = "BOUND")]
    dispersion_bound: Option<DispersionBoundArg>,
    /// Do not look for plans by rounding, local search, diving or neighbourhood search
    #[arg(long)]
    no_heuristics: bool,
    /// Do not decide sites and hauls by their reduced costs
    #[arg(long)]
    no_fixing: bool,
    /// Do not decide sites by reasoning about who can reach what
    #[arg(long)]
    no_propagation: bool,
    /// Do not look for the best prices by column generation, nor restart for its sake
    #[arg(long)]
    no_column_generation: bool,
    /// Do not branch on how many sites a district has
    #[arg(long)]
    no_districts: bool,
    /// Do not add subset-row cuts under column generation
    #[arg(long)]
    no_cuts: bool,
    /// Do not make the relaxation open whole sites enough for all the tonnes
    #[arg(long)]
    no_site_knapsack: bool,
    /// Do not search the independent parts of a node apart
    #[arg(long)]
    no_decomposition: bool,
    /// Do not improve plans by solving a few neighbouring sites exactly
    #[arg(long)]
    no_neighbourhood_search: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum RelaxationArg {
    /// The Lagrangian relaxation at first, and the simplex method or column generation once a tree has grown
    Auto,
    /// The LP relaxation, by the simplex method, once the incinerators are placed and any dispersed sites are decided
    Simplex,
    /// As auto, but never the simplex method on the whole LP
    Lagrangian,
    /// The Lagrangian relaxation, with column generation from the root on, or with dispersion once the sites are decided
    ColumnGeneration,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum BranchingArg {
    /// The value nearest one half
    MostFractional,
    /// What earlier branchings predict to be best
    Pseudocost,
    /// Pseudocosts, once a few trials have made them reliable
    Reliability,
    /// The best of several, each tried both ways
    Strong,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum NodeOrderArg {
    /// The newest
    DepthFirst,
    /// The one with the lowest bound
    BestBound,
    /// Dive for a while, then return to the lowest bound
    Hybrid,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum DispersionBoundArg {
    /// Tangents to a concave function
    Tangents,
    /// The same, with a warning
    Pairwise,
}

impl Switches {
    /// Sets in `options` each switch that was given.
    pub fn apply(self, options: &mut Options) {
        options.relaxation = self.relaxation.map_or(options.relaxation, |choice| match choice {
            RelaxationArg::Auto => Relaxation::Auto,
            RelaxationArg::Simplex => Relaxation::Simplex,
            RelaxationArg::Lagrangian => Relaxation::Lagrangian,
            RelaxationArg::ColumnGeneration => Relaxation::ColumnGeneration,
        });
        match self.branching {
            Some(BranchingArg::MostFractional) => options.branching = Arc::new(MostFractional),
            Some(BranchingArg::Pseudocost) => options.branching = Arc::new(Pseudocost),
            Some(BranchingArg::Reliability) => options.branching = Arc::new(Reliability),
            Some(BranchingArg::Strong) => options.branching = Arc::new(Strong),
            None => {}
        }
        options.node_order = self.node_order.map_or(options.node_order, |choice| match choice {
            NodeOrderArg::DepthFirst => NodeOrder::DepthFirst,
            NodeOrderArg::BestBound => NodeOrder::BestBound,
            NodeOrderArg::Hybrid => NodeOrder::Hybrid,
        });
        options.heuristics &= !self.no_heuristics;
        options.fixing &= !self.no_fixing;
        options.propagation &= !self.no_propagation;
        options.column_generation &= !self.no_column_generation;
        options.districts &= !self.no_districts;
        options.cuts &= !self.no_cuts;
        options.site_knapsack &= !self.no_site_knapsack;
        options.decomposition &= !self.no_decomposition;
        options.neighbourhood_search &= !self.no_neighbourhood_search;
    }

    /// A warning for a switch that was given and no longer does anything.
    pub fn warning(self) -> Option<Notice> {
        matches!(self.dispersion_bound, Some(DispersionBoundArg::Pairwise)).then(|| {
            Notice::new(
                "--dispersion-bound pairwise no longer does anything: tangents prove the same optimum",
                "Leave it out",
            )
        })
    }

    /// Each switch away from its default, alone, with its flag.
    pub fn departures() -> Vec<(&'static str, Self)> {
        let none = Self::default();
        vec![
            ("--branching most-fractional", Self { branching: Some(BranchingArg::MostFractional), ..none }),
            ("--branching pseudocost", Self { branching: Some(BranchingArg::Pseudocost), ..none }),
            ("--branching strong", Self { branching: Some(BranchingArg::Strong), ..none }),
            ("--node-order depth-first", Self { node_order: Some(NodeOrderArg::DepthFirst), ..none }),
            ("--node-order best-bound", Self { node_order: Some(NodeOrderArg::BestBound), ..none }),
            ("--no-heuristics", Self { no_heuristics: true, ..none }),
            ("--no-fixing", Self { no_fixing: true, ..none }),
            ("--no-propagation", Self { no_propagation: true, ..none }),
            ("--no-column-generation", Self { no_column_generation: true, ..none }),
            ("--no-districts", Self { no_districts: true, ..none }),
            ("--no-cuts", Self { no_cuts: true, ..none }),
            ("--no-site-knapsack", Self { no_site_knapsack: true, ..none }),
            ("--no-decomposition", Self { no_decomposition: true, ..none }),
            ("--no-neighbourhood-search", Self { no_neighbourhood_search: true, ..none }),
            ("--relaxation simplex", Self { relaxation: Some(RelaxationArg::Simplex), ..none }),
            ("--relaxation column-generation", Self { relaxation: Some(RelaxationArg::ColumnGeneration), ..none }),
        ]
    }
}
