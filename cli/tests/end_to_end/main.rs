//! Runs the `wasteloc` binary as a user would.

mod browser;
mod explain;
mod limits;
mod outputs;
mod pages;
mod reproduce;
mod run;
mod solve;
mod tree;
mod tutorial;
