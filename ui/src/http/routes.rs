//! What each path answers. None of them is ever a path on disk.

use hyper::{Method, StatusCode};
use wasteloc_report::Files;

use super::assets;
use super::reply::Reply;
use crate::action::{self, Action};
use crate::desk::Desk;
use crate::{downloads, intake};

/// The most bytes in the body of a request for `path`.
pub fn most_bytes(path: &str) -> usize {
    const ACTION: usize = 1_000_000;
    if path == "files" { intake::MOST_IN_A_DROP + ACTION / 10 } else { ACTION }
}

pub fn answer(desk: &std::sync::Arc<Desk>, method: &Method, path: &str, query: &str, body: &[u8]) -> Reply {
    let number = |name: &str| query.strip_prefix(name)?.strip_prefix('=')?.parse::<u64>().ok();
    let done = |result: Result<u64, String>| match result {
        Ok(version) => Reply::file("done.json", format!("{{\"version\":{version}}}")),
        Err(why) => Reply::refusal(StatusCode::BAD_REQUEST, why),
    };
    let reply = match (method.as_str(), path) {
        ("GET", "state") => Some(Reply::file("state.json", desk.news(number("since").unwrap_or(0)))),
        ("POST", "action") => {
            let action = serde_json::from_slice::<Action>(body).map_err(|error| format!("That is no action: {error}."));
            Some(done(action.and_then(|action| action.perform(desk))))
        }
        ("POST", "files") => Some(done(action::drop_files(desk, body))),
        ("GET", _) => match path.strip_prefix("download/") {
            Some(name) => Some(download(desk, name, number("revision"))),
            None => assets::find(path).map(|(name, content)| Reply::file(name, content)),
        },
        _ => None,
    };
    reply.unwrap_or_else(|| Reply::refusal(StatusCode::NOT_FOUND, "There is no such page."))
}

/// A file of the present study. A link that names another `revision` was made for other settings, and gives nothing.
fn download(desk: &Desk, name: &str, revision: Option<u64>) -> Reply {
    let state = desk.state();
    if revision.is_some_and(|revision| revision != state.revision) {
        return Reply::refusal(StatusCode::CONFLICT, "The settings have changed since this link was made.");
    }
    let case = state.case.clone();
    let solved = state.solved.clone();
    let answered = state.answer().cloned();
    drop(state);
    let member = |files: Files| files.get(name).map(Vec::from);
    let content = match name {
        "region.zip" => case.and_then(|case| downloads::region(&case.loaded).ok()),
        "plan.zip" => solved.and_then(|solved| downloads::all(&downloads::plan(&solved)?).ok()),
        _ if wasteloc_report::Answer::FILES.contains(&name) => {
            solved.and_then(|it| downloads::plan(&it)).and_then(member)
        }
        _ => answered.and_then(|answered| member(answered.files())),
    };
    match content {
        Some(content) => Reply::download(name, content),
        None => Reply::refusal(StatusCode::NOT_FOUND, "The present plan has no such file."),
    }
}
