//! The solver against an independent brute force, on thousands of seeded cases. [`seeds`] says how to try more.

mod amount;
mod assign;
mod benchmarks;
mod clusters;
mod covering;
mod crowded;
mod enumerate;
mod exclusive;
mod following;
mod generate;
mod magnitudes;
mod met;
mod networks;
mod patterns;
mod promises;
mod regions;
mod replay;
mod seeds;
mod studies;
mod switches;
mod textbook;
mod variety;
