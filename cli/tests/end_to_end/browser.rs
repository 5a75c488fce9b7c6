//! Opens a page in headless Chromium, runs a script in it, and brings back the script's result.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

const FLAGS: [&str; 10] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    // The pages must work offline, so no host can be found.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1280,1600",
    "--dump-dom",
];

/// Runs `script`, the body of a JavaScript function, once the HTML file `page` has loaded, and gives what it returns.
///
/// It fails if the page or the script throws, or if the page tries to load anything and cannot.
/// The browser is `chromium` on the path, or the program that `CHROMIUM` names.
pub fn evaluate(page: &Path, script: &str) -> Value {
    let probe = format!(
        r#"<head><script>{{
        const errors = [];
        addEventListener("error", (event) => errors.push(event.message ?? `cannot load ${{event.target.outerHTML}}`), true);
        addEventListener("load", () => {{
            let result = null;
            try {{ result = (() => {{ {script} }})(); }} catch (error) {{ errors.push(String(error)); }}
            const bytes = new TextEncoder().encode(JSON.stringify({{ result, errors }}));
            document.documentElement.dataset.probe = bytes.join(",");
        }});
        }}</script>"#
    );
    let scratch = tempfile::tempdir().unwrap();
    let probed = scratch.path().join("page.html");
    let html = fs::read_to_string(page).unwrap().replacen("<head>", &probe, 1);
    // The mark tells the encoding, since the probe may push the page's own declaration out of sight.
    fs::write(&probed, format!("\u{feff}{html}")).unwrap();

    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args(FLAGS).arg(format!("--user-data-dir={}", scratch.path().join("profile").display()));
    if is_owned_by_root(&probed) {
        // Chromium refuses to start as root with its sandbox on.
        browser.arg("--no-sandbox");
    }
    let output = browser.arg(&probed).output().expect("install chromium, or name it in CHROMIUM");
    let dom = String::from_utf8_lossy(&output.stdout);
    let Some((_, rest)) = dom.split_once("data-probe=\"") else {
        panic!("the script did not run: {}", String::from_utf8_lossy(&output.stderr));
    };
    let bytes: Vec<u8> = rest.split('"').next().unwrap().split(',').map(|byte| byte.parse().unwrap()).collect();
    let mut answer: Value = serde_json::from_slice(&bytes).unwrap();
    assert_eq!(answer["errors"], serde_json::json!([]));
    answer["result"].take()
}

#[cfg(unix)]
fn is_owned_by_root(file: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&fs::metadata(file).unwrap()) == 0
}

#[cfg(not(unix))]
fn is_owned_by_root(_: &Path) -> bool {
    false
}
