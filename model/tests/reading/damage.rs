//! Damaged files give an error or a region, never a panic.
