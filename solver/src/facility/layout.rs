//! A solution of a facility problem.

use std::sync::Arc;

use super::sinks::Shipment;

/// Which sites are open, and who goes where.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// In ascending order.
    pub open: Vec<usize>,
    /// For each client, its site, or `None` for the fallback that it began with.
    pub site_of: Vec<Option<usize>>,
    /// Where fallbacks and sinks lead, as given in the node's [`Terms`](super::domain::Terms).
    pub destinations: Arc<[usize]>,
    /// Where the sites send their loads, if there are sinks.
    pub shipments: Vec<Shipment>,
    /// What serving the clients costs: the objective without its constant, its fixed costs and its rewards.
    pub hauls: f64,
}

/// A visit to a node of a facility problem.
pub(crate) type Visit<'a> = crate::search::Visit<'a, Layout>;
