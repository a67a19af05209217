//! The binary, driven as its users drive it.

mod batches;
mod checks;
mod damaged_files;
mod main_job;
mod measuring;
mod pictures;
mod reading;
#[cfg(unix)]
mod safety;
mod sandbox;
mod scientific;
mod text;
mod writing;
