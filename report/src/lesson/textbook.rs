//! The textbook solver's nodes, one to a line.

use wasteloc_model::{Facility, Instance, printable};
use wasteloc_solver::textbook::{Decision, Fate, Visit};

use crate::number::whole;

/// A node's number and depth, the branch that led to it, its bound and its fate.
pub fn textbook_line(instance: &Instance, visit: &Visit) -> String {
    let branch = match visit.branch {
        Some((decision, value)) => format!("{} = {}", variable(instance, decision), u8::from(value)),
        None => "root".to_owned(),
    };
    let fate = match visit.fate {
        Fate::Infeasible => "infeasible".to_owned(),
        Fate::Bounded => "pruned by bound".to_owned(),
        Fate::Integral => "new incumbent".to_owned(),
        Fate::Branched(decision, value) => format!("branch on {} = {value:.2}", variable(instance, decision)),
        _ => String::new(),
    };
    format!("node {:<3} depth {:<2} {branch:<32} LP {:>10}  {fate}", visit.number, visit.depth, whole(visit.bound))
}

fn variable(instance: &Instance, decision: Decision) -> String {
    let name = |site: usize| printable(&instance.sites()[site].name);
    match decision {
        Decision::Open { facility, site } => format!("{}[{}]", kind(facility), name(site)),
        Decision::Send { town, facility, site } => format!("haul[{} to {} {}]", name(town), kind(facility), name(site)),
        _ => String::new(),
    }
}

fn kind(facility: Facility) -> &'static str {
    match facility {
        Facility::Station => "station",
        Facility::Centre => "centre",
        _ => "incinerator",
    }
}
