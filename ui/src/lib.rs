//! The live map: a page in the browser, and the server behind it.
//!
//! The server holds the one study that every tab shows. A tab sends actions, and waits for the parts of the state that
//! have changed. Every file is held in memory and read through [`Source::confined`], so nothing that a tab sends can name
//! a file on disk, and nothing is ever written there.
//!
//! Each module imports only from those listed before it.
//!
//! | Stage | Modules |
//! |---|---|
//! | What the planner has said | `control`, `study`, `history`, `examples`, `intake`, `jobs`, `start` |
//! | What follows from it | `advice`, `reading`, `ground`, `solved`, `question`, `downloads` |
//! | What the tabs share | `board`, `desk`, `worker`, `action` |
//! | The way in | `http` |
//!
//! [`Source::confined`]: wasteloc_model::read::Source::confined

mod action;
mod advice;
mod board;
mod control;
mod desk;
mod downloads;
mod examples;
mod ground;
mod history;
mod http;
mod intake;
mod jobs;
mod question;
mod reading;
mod solved;
mod start;
mod study;
mod worker;

pub use control::Control;
pub use http::Server;
pub use start::Start;
