//! What Ctrl-C does. It asks the work in hand to stop, if that work can. Otherwise, or if pressed again, it ends the
//! process and leaves no half-written file.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use wasteloc_model::save;

use crate::exit::Exit;

/// Whether any work is watching [`PRESSED`].
static IS_WATCHED: AtomicBool = AtomicBool::new(false);

static PRESSED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    let pressed = Arc::clone(&flag);
    // Should the handler be refused, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if pressed.swap(true, Ordering::SeqCst) || !IS_WATCHED.load(Ordering::SeqCst) {
            save::abandon_and_exit(Exit::Stopped as i32);
        }
    });
    flag
});

/// Takes charge of Ctrl-C.
pub fn listen() {
    LazyLock::force(&PRESSED);
}

/// The flag that the first Ctrl-C sets from now on. A search that sees it returns its best plan.
pub fn flag() -> Arc<AtomicBool> {
    IS_WATCHED.store(true, Ordering::SeqCst);
    Arc::clone(&PRESSED)
}

/// Lends the [`flag`] to work that comes before any search. `None` if it was set, whether or not the work saw it.
pub fn unless_pressed<T>(work: impl FnOnce(&AtomicBool) -> T) -> Option<T> {
    let result = work(&flag());
    IS_WATCHED.store(false, Ordering::SeqCst);
    (!PRESSED.load(Ordering::SeqCst)).then_some(result)
}
