//! The reader's modules import one way, in the order that its documentation lists them.

use std::fs;
use std::path::Path;

/// The source of a module, with that of any within it.
fn source(module: &Path) -> String {
    let Ok(files) = fs::read_dir(module) else { return fs::read_to_string(module.with_extension("rs")).unwrap() };
    // Within a folder, only `mod.rs` means the reader by `super`.
    let text = |path: &Path| {
        let text = fs::read_to_string(path).unwrap();
        if path.ends_with("mod.rs") { text } else { text.replace("super::", "") }
    };
    files.map(|file| text(&file.unwrap().path())).collect()
}

#[test]
fn each_module_imports_only_from_those_listed_before_it() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/read");
    let root = fs::read_to_string(folder.join("mod.rs")).unwrap();
    let table = root.lines().filter(|line| line.starts_with("//! |"));
    let listed: Vec<&str> = table.flat_map(|line| line.split('`').skip(1).step_by(2)).collect();
    assert_eq!(listed.len(), root.lines().filter(|line| line.starts_with("mod ")).count());
    for (place, module) in listed.iter().enumerate() {
        let source = source(&folder.join(module)).replace("crate::read::", "super::");
        for import in source.split("use super::").skip(1).filter_map(|rest| rest.split(';').next()) {
            let paths = import.strip_prefix('{').map_or(vec![import], |list| list.split(',').collect());
            for used in paths.iter().filter_map(|path| path.trim().split([':', '}']).next()) {
                assert!(!listed[place + 1..].contains(&used), "{module} imports {used}");
            }
        }
    }
}
