//! Routing on small extracts that the tests write, and on the reference extracts.

mod damage;
mod extracts;
mod ferries;
mod minutes;
mod obstacles;
#[path = "../../examples/country/pbf.rs"]
mod pbf;
mod random;
mod reference;
mod rules;
mod sites;
mod support;
mod turns;
mod watching;
mod zones;
