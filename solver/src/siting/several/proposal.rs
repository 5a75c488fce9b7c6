//! Proposing a good choice of plants, by Teitz and Bart's (1968) interchange on the incinerators' problem.
//!
//! A choice is costed as a transportation problem, with towns free to divide their waste. That is too dear to do for every
//! swap. So swaps are ranked by what they would save if every town kept its present price, and only the best few are costed.

use wasteloc_model::Choice;

use crate::facility::{Problem, Sinks, Visit};

/// So many swaps are costed for each plant that might leave.
const SHORTLIST: usize = 4;

/// Sites of the `plants` problem that serve every town cheaply, if it finds any.
pub(super) fn propose(plants: &Problem, visit: &mut Visit) -> Option<Vec<usize>> {
    let dearest = |site: usize| plants.arcs.of(site).map(|(town, cost)| cost / plants.demand[town]).fold(0.0, f64::max);
    let per_tonne = (0..plants.sites()).map(|site| dearest(site) + plants.fixed_cost[site] / plants.capacity[site]);
    let search = Interchange { plants, penalty: 1.0 + 2.0 * per_tonne.filter(|it| it.is_finite()).fold(0.0, f64::max) };
    let mut choice =
        search.cost((0..plants.sites()).filter(|&site| plants.choices[site] == Choice::Open).collect(), visit);
    while !visit.stop.is_due() {
        let free = choice.open.iter().copied().filter(|&site| plants.choices[site] == Choice::Free);
        let leaving = free.map(Some).chain((choice.open.len() < plants.count.most).then_some(None));
        let swaps: Vec<Vec<usize>> = leaving.flat_map(|leaving| search.shortlist(&choice, leaving, visit)).collect();
        let best = swaps
            .into_iter()
            .map(|open| search.cost(open, visit))
            .reduce(|best, next| if next.rank < best.rank { next } else { best });
        match best.filter(|best| best.rank < choice.rank) {
            Some(best) => choice = best,
            None => break,
        }
    }
    choice.open.sort_unstable();
    (choice.rank.0 == 0).then_some(choice.open)
}

struct Interchange<'a> {
    plants: &'a Problem,
    /// What a tonne pays if no plant takes it.
    penalty: f64,
}

struct Costed {
    open: Vec<usize>,
    /// How many rules it breaks, and then its cost.
    rank: (usize, f64),
    /// For each open plant, the least charge on a tonne that would keep away the towns that it has no room for.
    rents: Vec<f64>,
}

impl Interchange<'_> {
    /// For each town, its cost for a tonne at each of the `open` plants, and then the penalty.
    fn table(&self, open: &[usize]) -> Vec<f64> {
        let (plants, width) = (self.plants, open.len() + 1);
        let mut table = vec![f64::INFINITY; plants.clients() * width];
        table.iter_mut().skip(open.len()).step_by(width).for_each(|cost| *cost = self.penalty);
        for (column, &site) in open.iter().enumerate() {
            plants.arcs.of(site).for_each(|(town, cost)| table[town * width + column] = cost / plants.demand[town]);
        }
        table
    }

    fn cost(&self, open: Vec<usize>, visit: &mut Visit) -> Costed {
        let plants = self.plants;
        let sinks = Sinks::new(
            open.iter().map(|&site| plants.capacity[site]).chain([f64::INFINITY]).collect(),
            self.table(&open),
        );
        let shipments = sinks.transport(&plants.demand, |capacity| capacity).unwrap_or_default();
        visit.count(0, (50 * plants.clients() * sinks.len().pow(2)) as u64);
        let mut rents = vec![0.0_f64; sinks.len()];
        for _ in 0..open.len() {
            for shipment in &shipments {
                let costs = sinks.detours(shipment.site);
                let paid = costs[shipment.sink] + rents[shipment.sink];
                rents.iter_mut().zip(costs).take(open.len()).for_each(|(rent, cost)| *rent = rent.max(paid - cost));
            }
        }
        let is_short = shipments.is_empty() || shipments.iter().any(|shipment| shipment.sink == open.len());
        let is_unmet = |sites: &[usize], least: usize| sites.iter().filter(|site| open.contains(site)).count() < least;
        let unmet = plants.quotas.iter().filter(|quota| is_unmet(&quota.sites, quota.count.least)).count();
        let broken = unmet + plants.count.least.saturating_sub(open.len()) + usize::from(is_short);
        let cost = sinks.cost(&shipments) + open.iter().map(|&site| plants.fixed_cost[site]).sum::<f64>();
        Costed { open, rank: (broken, cost), rents }
    }

    /// The likeliest choices in which a plant comes in for the one `leaving`, and the one in which none does.
    fn shortlist(&self, choice: &Costed, leaving: Option<usize>, visit: &mut Visit) -> Vec<Vec<usize>> {
        let plants = self.plants;
        let stays = |site: usize| Some(site) != leaving;
        let (kept, mut rents): (Vec<usize>, Vec<f64>) =
            choice.open.iter().zip(&choice.rents).filter(|(site, _)| stays(**site)).unzip();
        rents.push(0.0);
        let price =
            |costs: &[f64]| costs.iter().zip(&rents).map(|(cost, rent)| cost + rent).fold(f64::INFINITY, f64::min);
        let prices: Vec<f64> = self.table(&kept).chunks(rents.len()).map(price).collect();

        // A newcomer takes the towns that save most on each tonne, until it is full.
        let mut savings = Vec::new();
        let mut change = |site: usize| {
            savings.clear();
            let saving = |(town, cost): (usize, f64)| (prices[town] - cost / plants.demand[town], plants.demand[town]);
            savings.extend(plants.arcs.of(site).map(saving).filter(|(saving, _)| *saving > 0.0));
            if savings.iter().map(|(_, tonnes)| tonnes).sum::<f64>() > plants.capacity[site] {
                savings.sort_unstable_by(|a: &(f64, f64), b| b.0.total_cmp(&a.0));
            }
            let take = |(total, room): (f64, f64), (saving, tonnes): &(f64, f64)| {
                (total - saving * tonnes.min(room), (room - tonnes).max(0.0))
            };
            (savings.iter().fold((plants.fixed_cost[site], plants.capacity[site]), take).0, site)
        };
        let is_vacant = |site: usize| kept.iter().all(|&other| plants.place_of[other] != plants.place_of[site]);
        let newcomers = (0..plants.sites()).filter(|&site| stays(site) && is_vacant(site));
        let mut changes: Vec<(f64, usize)> = visit.stop.cut_short(newcomers).map(&mut change).collect();
        visit.count(0, 4 * plants.arcs.len() as u64);
        let is_owed =
            |site: usize| plants.quotas.iter().any(|quota| quota.count.least > 0 && quota.sites.contains(&site));
        changes.sort_by(|a, b| is_owed(b.1).cmp(&is_owed(a.1)).then(a.0.total_cmp(&b.0)));
        let swaps = changes.iter().take(SHORTLIST).map(|&(_, site)| [&kept[..], &[site]].concat());
        swaps.chain(leaving.map(|_| kept.clone())).collect()
    }
}
