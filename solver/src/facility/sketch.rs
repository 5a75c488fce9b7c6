//! A good solution under some root, from the first few nodes of a search of its own.

use super::layout::Visit;
use super::node::{Lineage, Node};
use super::problem::Problem;
use super::task::Task;
use crate::Options;
use crate::search::{Budget, Search};

/// Offers the best solution that so many `nodes` find under `root`. It takes up the incumbent, if that lies there.
pub(crate) fn sketch(problem: &Problem, root: Node, nodes: u64, visit: &mut Visit) {
    let (options, trees) = (Options { decomposition: false, ..visit.inner_options() }, std::slice::from_ref(problem));
    let whole = root.load(problem);
    let root = Node { lineage: Lineage::Part(visit.best.clone()), ..root };
    let mut search = Search::new(trees, [Some(Task::Node(root))], &options);
    visit.add_work(search.advance(trees, Budget { nodes, work: u64::MAX }, visit.context(&options)));
    search.best().into_iter().for_each(|layout| _ = whole.offer(&whole.project(layout), true, visit));
}
