//! A Python function as a branching rule.
//!
//! A node lends its probe for the length of one choice, and Python may keep an object for ever. So the function runs
//! on a thread of its own and asks for probes over a channel, which the search's thread serves until it has chosen.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};

use pyo3::exceptions::{PyIndexError, PyRuntimeError, PyTypeError};
use pyo3::prelude::*;
use wasteloc_solver::branching::{self as rules, Branching, BranchingRule, Question};

use crate::call::Call;

/// How much the bound rises in each child of a node.
#[pyclass(frozen, get_all, module = "wasteloc")]
#[derive(Clone, Debug)]
pub struct Gains {
    no: f64,
    yes: f64,
    score: f64,
}

impl From<rules::Gains> for Gains {
    fn from(gains: rules::Gains) -> Self {
        Self { no: gains.no, yes: gains.yes, score: gains.score() }
    }
}

#[pymethods]
impl Gains {
    fn __repr__(&self) -> String {
        format!("{self:?}")
    }
}

/// A yes-or-no question that would split a node, and what is known about it.
#[pyclass(frozen, get_all, module = "wasteloc")]
#[derive(Clone, Debug)]
pub struct Candidate {
    index: usize,
    kind: &'static str,
    site: Option<usize>,
    client: Option<usize>,
    count: Option<usize>,
    value: f64,
    fractionality: f64,
    tonnes: f64,
    expected: Gains,
    observations: u32,
}

impl Candidate {
    fn new(index: usize, candidate: &rules::Candidate) -> Self {
        let (kind, site, client, count) = match candidate.question {
            Question::Site { site } => ("site", Some(site), None, None),
            Question::MoreThan { count } => ("count", None, None, Some(count)),
            Question::District { count, .. } => ("district", None, None, Some(count)),
            Question::Assignment { client, site } => ("assignment", Some(site), Some(client), None),
            _ => ("other", None, None, None),
        };
        let rules::Candidate { value, tonnes, expected, observations, .. } = *candidate;
        let (fractionality, expected) = (candidate.fractionality(), expected.into());
        Self { index, kind, site, client, count, value, fractionality, tonnes, expected, observations }
    }
}

#[pymethods]
impl Candidate {
    fn __repr__(&self) -> String {
        format!("<Candidate {}: {}, value {:.3}>", self.index, self.kind, self.value)
    }
}

/// What the function asks of the search's thread.
enum Request {
    Probe(usize, Sender<rules::Gains>),
    Choose(PyResult<usize>),
}

/// A node about to be split.
#[pyclass(frozen, module = "wasteloc")]
pub struct Node {
    #[pyo3(get)]
    candidates: Vec<Candidate>,
    #[pyo3(get)]
    is_exact: bool,
    requests: Sender<Request>,
}

#[pymethods]
impl Node {
    /// Tries a candidate by bounding both of its children.
    fn probe(&self, py: Python<'_>, candidate: &Bound<'_, PyAny>) -> PyResult<Gains> {
        let (reply, gains) = channel();
        let _ = self.requests.send(Request::Probe(self.index(candidate)?, reply));
        let gains = py.detach(move || gains.recv());
        gains
            .map(Gains::from)
            .map_err(|_| PyRuntimeError::new_err("this node is already split. Probe it inside the rule"))
    }
}

impl Node {
    /// The place of a candidate that is given as itself or by its index.
    fn index(&self, given: &Bound<'_, PyAny>) -> PyResult<usize> {
        let cure = "Give one of node.candidates, or its index";
        let index =
            given.cast::<Candidate>().map(|candidate| candidate.get().index as i64).or_else(|_| given.extract());
        let index = index.map_err(|_: PyErr| PyTypeError::new_err(format!("{given:?} is not a candidate. {cure}")))?;
        let within = usize::try_from(index).ok().filter(|&index| index < self.candidates.len());
        within.ok_or_else(|| PyIndexError::new_err(format!("this node has no candidate {index}. {cure}")))
    }
}

/// The function, and the call that its exceptions stop.
pub struct Rule {
    pub function: Py<PyAny>,
    pub call: Arc<Call>,
    /// The caller's number for each of the solver's sites, where the two differ.
    pub sites: Option<Vec<usize>>,
}

impl Rule {
    fn candidate(&self, index: usize, candidate: &rules::Candidate) -> Candidate {
        let mut candidate = Candidate::new(index, candidate);
        if let Some(sites) = &self.sites {
            candidate.site = candidate.site.map(|site| sites[site]);
        }
        candidate
    }

    fn ask(&self, py: Python<'_>, node: Node) -> PyResult<usize> {
        let node = Bound::new(py, node)?;
        node.get().index(&self.function.bind(py).call1((&node,))?)
    }
}

impl BranchingRule for Rule {
    fn choose(&self, branching: &mut Branching<'_>) -> usize {
        if self.call.is_stopped() {
            return 0;
        }
        let (requests, inbox) = channel();
        let candidates =
            branching.candidates().iter().enumerate().map(|(index, it)| self.candidate(index, it)).collect();
        let node = Node { candidates, is_exact: branching.is_exact(), requests: requests.clone() };
        std::thread::scope(|scope| {
            scope.spawn(move || drop(requests.send(Request::Choose(Python::attach(|py| self.ask(py, node))))));
            for request in inbox {
                match request {
                    Request::Probe(candidate, reply) => drop(reply.send(branching.probe(candidate))),
                    Request::Choose(choice) => return choice.map_err(|error| self.call.stop(error)).unwrap_or(0),
                }
            }
            0
        })
    }
}
