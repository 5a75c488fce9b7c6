//! A forked process has none of its parent's threads, so routing must leave rayon's global pool unbuilt.
//!
//! This is a program of its own, since any other test could build that pool.

#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "../examples/country/pbf.rs"]
mod pbf;
#[allow(dead_code, reason = "the other tests use the rest")]
#[path = "roads/support.rs"]
mod support;

use support::*;
use wasteloc_roads::{Truck, Watch};

#[test]
fn routing_and_tracing_leave_no_pool_behind() {
    let roads = bypassed("highway=primary|maxweight=30").route(&sites(&[WEST, EAST]), "").unwrap();
    assert!(!roads.paths(Truck::Transfer, &[(0, 1)], Watch::default()).unwrap()[0].is_empty());
    rayon::ThreadPoolBuilder::new().build_global().expect("nothing has built the global pool");
}
