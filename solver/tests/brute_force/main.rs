//! The solver against an independent brute force, on thousands of seeded cases.

mod benchmarks;
mod clusters;
mod covering;
mod enumerate;
mod exclusive;
mod generate;
mod promises;
mod regions;
mod replay;
mod switches;
mod variety;
