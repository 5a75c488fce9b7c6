//! The page's files, built into the binary.

macro_rules! files {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = files!(
    "blocks.js" "controls.css" "controls.js" "decisions.js" "dom.js" "icon.svg" "index.html" "layout.css" "main.js"
    "notices.js" "server.js" "state.js" "words.js" "map/camera.js" "map/furniture.js" "map/gestures.js"
    "map/map.css" "map/map.js" "map/paint.js" "map/popup.js" "map/scene.js" "map/symbols.js" "panels/card.js"
    "panels/data.js" "panels/headline.js" "panels/plan.js" "panels/preview.js" "panels/questions.js"
    "panels/settings.js" "panels/table.js" "panels/toolbar.js"
);

/// The name and content of the file at a `path`.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let name = if path.is_empty() { "index.html" } else { path };
    FILES.iter().copied().chain([("report.css", wasteloc_report::live::STYLE)]).find(|file| file.0 == name)
}
