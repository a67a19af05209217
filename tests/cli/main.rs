//! The binary, driven as its users drive it.

mod batches;
mod centre_lines;
mod checks;
mod damaged_files;
mod dxf;
mod fitting;
#[cfg(unix)]
mod fuzzing;
#[cfg(target_os = "linux")]
mod guards;
mod keeping;
mod labels;
mod library;
mod main_job;
mod measuring;
mod microscopy;
mod networks;
mod no_data;
mod photographs;
mod pictures;
mod pinned;
mod projections;
mod reading;
mod reports;
#[cfg(unix)]
mod safety;
mod scientific;
mod sidecars;
mod steps;
mod stored_values;
mod support;
mod text;
mod tiff_structure;
mod units;
mod volume_files;
mod volumes;
mod writing;
