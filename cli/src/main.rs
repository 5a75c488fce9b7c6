//! The `wasteloc` command.

fn main() {}
