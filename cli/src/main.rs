//! The `wasteloc` binary.

fn main() -> std::process::ExitCode {
    wasteloc::run(std::env::args_os().collect()).into()
}
