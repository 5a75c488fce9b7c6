//! The stored JSON of the other commands: today's has its fields.

use std::ffi::OsStr;
use std::path::Path;

use serde_json::Value;

use crate::{STORED, answer, assert_keeps, assert_keeps_fields};

#[test]
fn each_answer_keeps_its_fields_and_its_rows_their_objectives() {
    let region = Path::new(STORED).join("b03e27e/plants");
    let plan = region.join("out/plan.json");
    let vary = OsStr::new("--vary=collection-limit=30,40");
    for (command, rest) in [("sweep", &[vary][..]), ("rank", &[]), ("check", &[plan.as_os_str()]), ("inspect", &[])] {
        let old = std::fs::read(region.join(format!("out/{command}.json"))).unwrap();
        let old: Value = serde_json::from_slice(&old).unwrap();
        let new = answer(command, &region, rest);
        assert_keeps_fields(&old, &new, command);
        let objectives = |result: &Value| -> Value {
            result["rows"].as_array().into_iter().flatten().map(|row| row["objective"].clone()).collect()
        };
        assert_keeps(&objectives(&old), &objectives(&new), command);
    }
}
