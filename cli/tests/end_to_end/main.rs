//! Runs the `wasteloc` binary as a user would.

mod browser;
mod check;
mod docs;
mod explain;
mod facilities;
mod faults;
mod inputs;
mod inspect;
mod limits;
mod manual;
mod maps;
mod outputs;
mod pages;
mod report_questions;
mod reproduce;
mod roads;
mod run;
mod solve;
mod studies;
mod study_questions;
mod textbook;
mod tree;
mod tutorial;
mod what_if;
mod wording;
