//! Routing on small extracts that the tests write, and on the reference extracts.

mod damage;
#[path = "../../examples/country/pbf.rs"]
mod pbf;
mod random;
mod reference;
mod rules;
mod sites;
mod support;
mod turns;
mod watching;
