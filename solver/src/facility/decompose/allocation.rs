//! Sharing a count of sites among components at least cost, by dynamic programming.

use crate::facility::problem::Count;

/// For each component, its cost with no sites, with one, with two, and so on.
pub(crate) struct Allocation<'a> {
    costs: &'a [Vec<f64>],
    /// `from[c][n]` is the least cost of the components from `c` on, if those before have taken `n` sites.
    from: Vec<Vec<f64>>,
}

impl<'a> Allocation<'a> {
    /// The sites must add up to a `total`.
    pub fn new(costs: &'a [Vec<f64>], total: Count) -> Self {
        let mut from = vec![vec![f64::INFINITY; total.most + 1]; costs.len() + 1];
        for cost in from[costs.len()].iter_mut().skip(total.least) {
            *cost = 0.0;
        }
        for (component, own) in costs.iter().enumerate().rev() {
            let (earlier, later) = from.split_at_mut(component + 1);
            for (count, cost) in finite(own).filter(|&(count, _)| count <= total.most) {
                earlier[component]
                    .iter_mut()
                    .zip(&later[0][count..])
                    .for_each(|(best, rest)| *best = best.min(cost + rest));
            }
        }
        Self { costs, from }
    }

    /// The least cost in all. Infinite if the total cannot be met.
    pub fn cost(&self) -> f64 {
        self.from[0][0]
    }

    /// Each component's count at that cost.
    pub fn counts(&self) -> Vec<usize> {
        let mut taken = 0;
        let choose = |(own, later): (&Vec<f64>, &Vec<f64>)| {
            let totals = finite(own).filter_map(|(count, cost)| Some((count, cost + later.get(taken + count)?)));
            let count = totals.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(count, _)| count);
            taken += count;
            count
        };
        self.costs.iter().zip(&self.from[1..]).map(choose).collect()
    }

    /// For each component and each of its counts, the least that all the others then cost.
    pub fn others(&self) -> Vec<Vec<f64>> {
        let mut before = vec![f64::INFINITY; self.from[0].len()];
        before[0] = 0.0;
        let mut others = Vec::new();
        for (own, later) in self.costs.iter().zip(&self.from[1..]) {
            let mut rest = vec![f64::INFINITY; own.len()];
            let mut through = vec![f64::INFINITY; before.len()];
            for (count, cost) in finite(own).filter(|&(count, _)| count < later.len()) {
                rest[count] = before.iter().zip(&later[count..]).map(|(a, b)| a + b).fold(f64::INFINITY, f64::min);
                for (best, before) in through[count..].iter_mut().zip(&before) {
                    *best = best.min(before + cost);
                }
            }
            others.push(rest);
            before = through;
        }
        others
    }

    /// About how many numbers it touches.
    pub fn work(&self) -> u64 {
        (self.costs.iter().map(|own| 1 + finite(own).count()).sum::<usize>() * self.from[0].len()) as u64
    }
}

fn finite(costs: &[f64]) -> impl Iterator<Item = (usize, f64)> {
    costs.iter().copied().enumerate().filter(|(_, cost)| cost.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_trying_every_way_to_share() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..300 {
            let mut cost = || if random.u8(..5) == 0 { f64::INFINITY } else { f64::from(random.u8(..)) };
            let costs: Vec<Vec<f64>> = (0..3).map(|_| (0..4).map(|_| cost()).collect()).collect();
            let least = random.usize(..8);
            let total = Count { least, most: least + random.usize(..3) };
            let ways =
                || (0..64).map(|way| [way % 4, way / 4 % 4, way / 16]).filter(|it| total.contains(it.iter().sum()));
            let sum = |counts: &[usize]| counts.iter().zip(&costs).map(|(&count, own)| own[count]).sum::<f64>();
            let allocation = Allocation::new(&costs, total);
            assert_eq!(allocation.cost(), ways().map(|way| sum(&way)).fold(f64::INFINITY, f64::min));
            assert!(allocation.cost().is_infinite() || sum(&allocation.counts()) == allocation.cost());
            for (count, others) in allocation.others()[1].iter().enumerate() {
                let with = ways().filter(|way| way[1] == count).map(|way| sum(&way));
                assert_eq!(others + costs[1][count], with.fold(f64::INFINITY, f64::min));
            }
        }
    }
}
