//! A solution of a facility problem.

use wasteloc_model::Choice;

use super::Problem;

/// Which sites are open, and who goes where.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// In ascending order.
    pub open: Vec<usize>,
    /// For each client, its site, or `None` for the fallback that it began with.
    pub site_of: Vec<Option<usize>>,
    /// Where fallbacks lead, as given in the node's [`Terms`](super::Terms).
    pub destination: Option<usize>,
}

impl Layout {
    /// Closes each site that serves nobody, earns no more than it costs, and may close.
    pub fn close_pointless_sites(&mut self, problem: &Problem) {
        let mut used = vec![false; problem.sites()];
        self.site_of.iter().flatten().for_each(|&site| used[site] = true);
        let reward = |site: usize, open: &[usize]| problem.rewards.as_ref().map_or(0.0, |it| it.with(site, open));
        // Closing one site lowers the others' rewards, so go round again until none closes.
        loop {
            let before = self.open.clone();
            for &site in before.iter().filter(|&&site| !used[site] && problem.choices[site] == Choice::Free) {
                if self.open.len() > problem.count.least && reward(site, &self.open) <= problem.fixed_cost[site] {
                    self.open.retain(|&other| other != site);
                }
            }
            if self.open.len() == before.len() {
                return;
            }
        }
    }
}
