//! Propagation among the incinerators.

use wasteloc_model::{Choice, fits};

use crate::facility::Count;
use crate::siting::node::Selection;
use crate::siting::waste::Waste;

/// Draws the consequences of one size to a place, the forced places, the count and the tonnage. False if they conflict.
pub(super) fn propagate(waste: &Waste, selection: &mut Selection) -> bool {
    let Selection { choices, incinerators: count, .. } = selection;
    let decide = |choices: &mut [Choice], to: Choice| {
        choices.iter_mut().filter(|it| **it == Choice::Free).for_each(|it| *it = to)
    };
    loop {
        let before = choices.clone();
        // The tonnage that the open plants take, and the most that each other place could.
        let (mut open, mut held, mut more, mut forced, mut rest) = (0, 0.0, Vec::new(), 0, &mut choices[..]);
        for sizes in waste.plants.chunk_by(|a, b| a.place == b.place) {
            let here;
            (here, rest) = rest.split_at_mut(sizes.len());
            let with =
                |here: &[Choice], choice| (0..here.len()).filter(|&it| here[it] == choice).collect::<Vec<usize>>();
            let is_forced = waste.forced.contains(&sizes[0].place);
            match (&with(here, Choice::Open)[..], &with(here, Choice::Free)[..]) {
                ([], []) => continue,
                ([], [_]) if is_forced => decide(here, Choice::Open),
                ([], [largest, ..]) => more.push(sizes[*largest].size.capacity),
                ([size], _) => {
                    decide(here, Choice::Closed);
                    (open, held) = (open + 1, held + sizes[*size].size.capacity);
                }
                _ => return false,
            }
            forced += usize::from(is_forced);
        }
        if *choices != before {
            continue;
        }
        more.sort_by(|a, b| b.total_cmp(a));
        let holds_all =
            |extra: usize| fits(waste.tonnes, waste.problem.rounding().up(held + more[..extra].iter().sum::<f64>()));
        let Some(needed) = (0..=more.len()).find(|&extra| holds_all(extra)) else { return false };
        *count = Count { least: count.least.max(open + needed), most: count.most.min(open + more.len()) };
        if forced < waste.forced.len() || count.least > count.most {
            return false;
        } else if count.most > open || more.is_empty() {
            return true;
        }
        decide(choices, Choice::Closed);
    }
}
