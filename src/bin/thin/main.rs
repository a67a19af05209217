//! The `thin` command. The library thins a bitmap; the modules here get it from a file and back.

mod binarize;
mod cli;
mod notes;
mod packed;
mod paint;
mod picture;
mod read;
mod write;

fn main() -> std::process::ExitCode {
    cli::run().into()
}
