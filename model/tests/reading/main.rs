//! Reading planners' files: the same region as from clean files, or a message that names the cause.

mod boundaries;
mod builders;
mod damage;
mod distances;
mod folders;
mod gis;
mod headings;
mod hints;
mod joins;
mod layers;
mod layouts;
mod networks;
mod numbers;
mod plausibility;
mod reference;
mod selection;
mod settings;
mod sites;
mod stages;
mod support;
mod text;
mod totals;
mod units;
mod workbooks;
mod writing;
