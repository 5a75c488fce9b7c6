//! Showing a panic only if nothing catches it.
//!
//! A damaged workbook can make its parser panic. The reader catches that and reports a damaged file, but Rust would
//! already have printed the panic's message.

use std::panic::{self, UnwindSafe};
use std::sync::Mutex;

use crate::output;

static LAST_MESSAGE: Mutex<String> = Mutex::new(String::new());

/// Runs `work`, and holds back each panic's message until the panic gets out of it. `RUST_BACKTRACE=1` shows them all.
pub fn held_back<T>(work: impl FnOnce() -> T + UnwindSafe) -> T {
    if std::env::var_os("RUST_BACKTRACE").is_some_and(|setting| setting != "0") {
        return work();
    }
    panic::set_hook(Box::new(|panic| {
        if let Ok(mut message) = LAST_MESSAGE.lock() {
            *message = panic.to_string();
        }
    }));
    panic::catch_unwind(work).unwrap_or_else(|cause| {
        if let Ok(message) = LAST_MESSAGE.lock() {
            output::note(format_args!("error: this is a bug in wasteloc, which {message}"));
        }
        panic::resume_unwind(cause)
    })
}
