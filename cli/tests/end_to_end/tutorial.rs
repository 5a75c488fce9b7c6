//! The tutorial's commands run, and its quoted output is what they print.
//!
//! After a change to the solver, rewrite the quotations with
//! `WASTELOC_REWRITE_TUTORIAL=1 cargo test -p wasteloc --test end_to_end tutorial`, and read the prose around them.

use std::fs;

use crate::manual::{self, docs};
use crate::run::Desk;

const PAGE: &str = "tutorial.md";

/// The tutorial's region in which stations fill up, with its settings.
const VALLEYS: &str =
    "valleys.csv --incinerator Plant --close-station Plant --collection-limit 40 --station-cost 20000 --max-stations 8";

/// A search that restarts early, since strong branching spends much work on each node. It stops a little later.
pub const RESTARTING: &str = "valleys.csv --incinerator Plant --close-station Plant --collection-limit 40 \
    --station-cost 60000 --max-stations 8 --no-decomposition --no-cuts --no-propagation --branching strong --node-limit 250";

/// The flags of `VALLEYS` and of its near relations. Which of them takes a certain step is a matter of the solver's tuning.
pub fn valleys() -> impl Iterator<Item = String> {
    let closed =
        ["Lime", "Box", "Pine", "Plum", "Beech", "Thorn"].map(|site| format!("{VALLEYS} --close-station {site}"));
    [VALLEYS.to_owned()].into_iter().chain(closed)
}

/// Each of the tutorial's tables and scenarios, saved under the last name that the text before it quotes.
pub fn desk_with_tables() -> Desk {
    let desk = Desk::new();
    for pair in manual::read(PAGE).split("```").collect::<Vec<_>>().windows(2) {
        if let Some(table) = pair[1].strip_prefix("csv\n").or(pair[1].strip_prefix("toml\n")) {
            desk.write(pair[0].rsplit('`').nth(1).unwrap(), table);
        }
    }
    desk
}

#[test]
fn the_commands_print_what_is_quoted() {
    let desk = desk_with_tables();
    for region in ["lesson-8", "lesson-24", "network-30"] {
        for name in ["sites.csv", "scenario.toml"] {
            let path = format!("data/regions/{region}/{name}");
            desk.write(&path, fs::read_to_string(docs().join("..").join(&path)).unwrap());
        }
    }
    manual::assert_quotes_are_printed(&desk, PAGE);
}
