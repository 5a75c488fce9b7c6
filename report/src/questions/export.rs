//! What `export` wrote.

use serde_json::{Value, json};
use wasteloc_model::export::Milp;

use crate::Table;
use crate::number::whole;
use crate::plan::FORMAT_VERSION;

/// A table of one row on `milp`, which was written to `file`.
pub fn table(milp: &Milp, file: &str) -> Table {
    let mut table = Table::new().left("Wrote").left("Formulation").right("Variables").right("Constraints");
    table.row([file, milp.formulation().name(), &whole(milp.columns() as f64), &whole(milp.rows() as f64)]);
    table
}

/// The same as JSON.
pub fn json(milp: &Milp, file: &str) -> Value {
    json!({
        "format_version": FORMAT_VERSION,
        "file": file,
        "formulation": milp.formulation().name(),
        "variables": milp.columns(),
        "constraints": milp.rows(),
    })
}
