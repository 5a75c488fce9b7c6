//! Finding the rows that add up other rows, though nothing calls them a total.
//!
//! Any one row may equal a run of others by chance, and among round numbers it often does. Real subtotals differ in
//! that their runs do not overlap, and between them cover the table.

use std::ops::Range;

/// Where chance is expected to give more matches than this, the runs must cover the whole table, and not just half.
const MOST_BY_CHANCE: f64 = 0.05;

/// The rows that are sums of others, whether they stand under their parts, over them or apart. `labels` are the
/// table's other columns, one of which may say which district each row belongs to.
pub(super) fn among(tonnes: &[f64], labels: &[Vec<&str>]) -> Vec<usize> {
    let reversed: Vec<f64> = tonnes.iter().rev().copied().collect();
    let upwards = sums_of_runs(&reversed).into_iter().rev().map(|row| tonnes.len() - 1 - row).collect();
    let by_label = labels.iter().map(|labels| sums_of_districts(tonnes, labels));
    let mut sums = by_label.chain([upwards, sums_of_runs(tonnes)]).max_by_key(Vec::len).unwrap_or_default();
    // A grand total may stand anywhere, and is as much as all the rows that are not sums.
    let rest: f64 = tonnes.iter().sum::<f64>() - sums.iter().map(|&row| tonnes[row]).sum::<f64>();
    let others = tonnes.len() - sums.len();
    let is_grand =
        |row: &usize| others > 3 && adds_up(tonnes[*row], rest - tonnes[*row], others) && !sums.contains(row);
    sums.extend((0..tonnes.len()).find(is_grand));
    sums
}

/// Each of the parts may have been rounded for show, and such errors grow as the root of their number.
fn adds_up(total: f64, sum: f64, parts: usize) -> bool {
    sum > 0.0 && (total - sum).abs() <= (parts as f64).sqrt().min(1e-3 * sum)
}

/// The rows that equal all the others with their label, if most rows are in such districts.
fn sums_of_districts(tonnes: &[f64], labels: &[&str]) -> Vec<usize> {
    let mut rows: Vec<usize> = (0..tonnes.len()).collect();
    rows.sort_by_key(|&row| labels[row]);
    let sum_of = |district: &[usize]| {
        let all: f64 = district.iter().map(|&row| tonnes[row]).sum();
        let sum = district.iter().find(|&&row| adds_up(tonnes[row], all - tonnes[row], district.len()))?;
        (district.len() > 2).then_some((*sum, district.len()))
    };
    let (mut sums, sizes): (Vec<usize>, Vec<usize>) =
        rows.chunk_by(|&a, &b| labels[a] == labels[b]).filter_map(sum_of).unzip();
    sums.sort_unstable();
    if sums.len() > 1 && 2 * sizes.iter().sum::<usize>() >= tonnes.len() { sums } else { Vec::new() }
}

/// The rows that equal a run of earlier rows: the run just above, the one after the last run found, or one from the
/// top.
fn sums_of_runs(tonnes: &[f64]) -> Vec<usize> {
    let mut before = vec![0.0];
    tonnes.iter().for_each(|it| before.push(before[before.len() - 1] + it));
    let near = |sum: f64| {
        let at = before.partition_point(|&it| it < sum);
        [at.saturating_sub(1), at]
    };
    let (mut sums, mut runs): (Vec<usize>, Vec<Range<usize>>) = Default::default();
    for (row, &total) in tonnes.iter().enumerate() {
        let next = runs.last().map_or(0, |run| run.end);
        let above = near(before[row] - total).map(|start| start..row);
        let onward = [next, 0].into_iter().flat_map(|start| near(before[start] + total).map(|end| start..end));
        let fits = |run: &Range<usize>| {
            let is_nested = |it: &Range<usize>| {
                it.end <= run.start
                    || run.end <= it.start
                    || it.start <= run.start && run.end <= it.end
                    || run.start <= it.start && it.end <= run.end
            };
            run.end <= row
                && run.len() >= 2
                && adds_up(total, before[run.end] - before[run.start], run.len())
                && tonnes[run.clone()].iter().all(|&part| part < total)
                && !sums.iter().any(|sum| run.contains(sum))
                && runs.iter().all(is_nested)
        };
        if let Some(run) = above.into_iter().chain(onward).find(fits) {
            runs.push(run);
            sums.push(row);
        }
    }
    let mut is_part = vec![false; tonnes.len()];
    runs.into_iter().for_each(|run| is_part[run].fill(true));
    let (parts, others) = (is_part.iter().filter(|&&is_part| is_part).count(), tonnes.len() - sums.len());
    // One row short of all leaves room for a grand total.
    let least =
        if by_chance(tonnes) > MOST_BY_CHANCE { others - usize::from(sums.len() > 1) } else { others.div_ceil(2) };
    if parts >= least.max(3) { sums } else { Vec::new() }
}

/// How many rows would equal some run by chance: running sums advance by about the mean, and land on round figures.
fn by_chance(tonnes: &[f64]) -> f64 {
    let divides_all = |step: &f64| tonnes.iter().all(|it| it % step == 0.0);
    let step = [1e4, 5e3, 1e3, 500.0, 100.0, 50.0, 10.0, 5.0].into_iter().find(divides_all).unwrap_or(1.0);
    step * (tonnes.len() as f64).powi(2) / tonnes.iter().sum::<f64>()
}
