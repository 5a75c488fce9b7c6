//! What waits in a facility problem's tree.

use super::decomposition::Decomposition;
use super::node::Node;

pub(crate) enum Task {
    Node(Node),
    /// A node that has fallen apart, between two of its turns.
    Parts(Box<Decomposition<Task>>),
}

impl From<Node> for Task {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}
