//! Which seeds a test tries.
//!
//! `WASTELOC_MORE_SEEDS=20` tries twenty times as many, and `WASTELOC_SEED=417` tries that one alone.

use std::env;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A test goes on past a failure, since several seeds often show a cause that one does not, but only this far.
const MOST_FAILURES: usize = 8;

/// Runs `test` on each of the first `usual` seeds, and fails with a list of those on which it panicked.
pub fn each_seed(usual: u64, mut test: impl FnMut(u64)) {
    let number = |name| env::var(name).ok().map(|text| text.parse::<u64>().expect(name));
    let seeds = number("WASTELOC_SEED").map_or(0..usual * number("WASTELOC_MORE_SEEDS").unwrap_or(1), |it| it..it + 1);
    let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| test(seed))).is_err();
    let failed: Vec<u64> = seeds.filter(fails).take(MOST_FAILURES).collect();
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}
