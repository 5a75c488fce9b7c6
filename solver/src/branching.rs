//! Branching rules: which yes-or-no question splits a node.
//!
//! Any question gives a correct search. A good one raises the bound of *both* children, so that the tree stays
//! small. The usual score is therefore the product of the two gains.

/// Chooses among the questions that a node's relaxation leaves open.
///
/// A rule should depend on its argument alone, or solves will no longer repeat exactly.
pub trait BranchingRule: Send + Sync {
    /// Returns an index into [`Branching::candidates`], which is never empty. An index past the end means the last.
    fn choose(&self, node: &mut Branching<'_>) -> usize;
}

/// A question that would split a node in two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's sentence covers its fields")]
pub enum Question {
    /// Is `site` open?
    Site { site: usize },
    /// Are more than `count` sites open?
    MoreThan { count: usize },
    /// Are more than `count` of a district's sites open? Districts are sets of neighbouring sites, numbered within a tree.
    District { district: usize, count: usize },
    /// Is `client` served by `site`?
    Assignment { client: usize, site: usize },
}

/// A question, and what is known about it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The question.
    pub question: Question,
    /// The relaxation's answer, between 0 for no and 1 for yes.
    pub value: f64,
    /// The tonnes at stake: those within a site's reach, or a client's own.
    pub tonnes: f64,
    /// What earlier branchings on it predict.
    pub expected: Gains,
    /// How often it has been tried both ways.
    pub observations: u32,
}

impl Candidate {
    /// The distance to the nearer of 0 and 1.
    pub fn fractionality(&self) -> f64 {
        self.value.min(1.0 - self.value)
    }
}

/// How much the bound rises in each child.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gains {
    /// When the answer is no.
    pub no: f64,
    /// When the answer is yes.
    pub yes: f64,
}

impl Gains {
    /// The product of the two, with a floor so that a zero does not hide the other.
    pub fn score(self) -> f64 {
        let floor = 1e-3 * self.no.max(self.yes).max(1e-9);
        self.no.max(floor) * self.yes.max(floor)
    }
}

/// A node about to be split.
pub struct Branching<'a> {
    pub(crate) candidates: &'a [Candidate],
    pub(crate) probe: &'a mut dyn FnMut(usize) -> Gains,
    pub(crate) is_exact: bool,
}

impl<'a> Branching<'a> {
    /// The open questions, the most fractional first.
    pub fn candidates(&self) -> &'a [Candidate] {
        self.candidates
    }

    /// Whether the node was bounded by an LP: the compact one, or column generation. A probe then costs far less than a visit,
    /// and tells much.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Tries a candidate by bounding both of its children. That costs about as much as visiting a node.
    ///
    /// # Panics
    /// If `candidate` is not an index into [`Self::candidates`].
    pub fn probe(&mut self, candidate: usize) -> Gains {
        (self.probe)(candidate)
    }
}

/// Takes the value nearest one half. It costs nothing, and knows nothing about the objective.
#[derive(Clone, Copy, Debug, Default)]
pub struct MostFractional;

impl BranchingRule for MostFractional {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        best(node.candidates().iter().map(Candidate::fractionality))
    }
}

/// Strong branching: probes the ten most fractional candidates and takes the best. Small trees, but dear nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strong;

impl BranchingRule for Strong {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        best((0..node.candidates().len().min(10)).map(|candidate| node.probe(candidate).score()))
    }
}

/// Trusts what earlier branchings gained. Nearly as good as probing once the tree has grown, and nearly free.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pseudocost;

impl BranchingRule for Pseudocost {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        best(node.candidates().iter().map(|candidate| candidate.expected.score()))
    }
}

/// Reliability branching (Achterberg, Koch and Martin, 2005): probes a candidate until its pseudocosts can be trusted.
/// Under an ascent, where a probe is dear and rough, it trusts them from the start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reliability;

impl Reliability {
    /// Pseudocosts are trusted after so many observations, and probing ends after so many that do not beat the best.
    const OBSERVATIONS: u32 = 4;
    const LOOKAHEAD: usize = 8;
}

impl BranchingRule for Reliability {
    fn choose(&self, node: &mut Branching<'_>) -> usize {
        let candidates = node.candidates();
        let mut scores: Vec<f64> = candidates.iter().map(|candidate| candidate.expected.score()).collect();
        if !node.is_exact() || candidates.len() == 1 {
            return best(scores.into_iter());
        }
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        order.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        let mut leader = order[0];
        let mut fruitless = 0;
        for candidate in order {
            if candidates[candidate].observations < Self::OBSERVATIONS {
                scores[candidate] = node.probe(candidate).score();
            }
            (leader, fruitless) =
                if scores[candidate] > scores[leader] { (candidate, 0) } else { (leader, fruitless + 1) };
            if fruitless > Self::LOOKAHEAD {
                break;
            }
        }
        leader
    }
}

/// The place of the first highest score.
fn best(scores: impl Iterator<Item = f64>) -> usize {
    scores.enumerate().fold((0, f64::NEG_INFINITY), |best, next| if next.1 > best.1 { next } else { best }).0
}
