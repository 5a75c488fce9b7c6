//! Reading planners' files: the same region as from clean files, or a message that names the cause.

mod boundaries;
mod damage;
mod distances;
mod folders;
mod numbers;
mod reference;
mod settings;
mod sites;
mod support;
mod text;
mod workbooks;
mod writing;
