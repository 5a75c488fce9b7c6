//! Rules on how many sites are open: in all, or among some of them.

use std::sync::Arc;

use wasteloc_model::Choice;

/// How many sites may be open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub least: usize,
    pub most: usize,
}

impl Count {
    pub fn up_to(most: usize) -> Self {
        Self { least: 0, most }
    }

    /// The counts that are in both.
    pub fn within(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    /// The counts up to `count`, and those above it.
    pub fn split_after(self, count: usize) -> [Self; 2] {
        [Self { most: count, ..self }, Self { least: count + 1, ..self }]
    }

    pub fn contains(self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }

    /// What is left for the other sites once so many are `open`.
    pub fn less(self, open: usize) -> Self {
        Self { least: self.least.saturating_sub(open), most: self.most.saturating_sub(open) }
    }
}

/// One row on the sites of a level: a count for a place that must open, or for a district that has been branched on.
#[derive(Clone, Debug)]
pub(crate) struct Quota {
    /// In ascending order.
    pub sites: Arc<[usize]>,
    pub count: Count,
}

impl Quota {
    /// The counts that `choices` leave possible, whatever this quota allows.
    pub fn possible(&self, choices: &[Choice]) -> Count {
        let number = |choice: Choice| self.sites.iter().filter(|&&site| choices[site] == choice).count();
        Count { least: number(Choice::Open), most: self.sites.len() - number(Choice::Closed) }
    }

    /// Whether some way to decide the free sites would break it.
    pub fn can_bind(&self, choices: &[Choice]) -> bool {
        let possible = self.possible(choices);
        possible.least < self.count.least || possible.most > self.count.most
    }

    /// `open` is in ascending order.
    pub fn is_met(&self, open: &[usize]) -> bool {
        self.count.contains(self.sites.iter().filter(|site| open.binary_search(site).is_ok()).count())
    }
}
