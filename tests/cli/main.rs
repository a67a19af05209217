//! The binary, driven as its users drive it.

mod batches;
mod binarising;
mod centre_lines;
mod channels;
mod checks;
mod cleaning;
mod damaged_files;
mod fitting;
mod folders;
#[cfg(unix)]
mod fuzzing;
#[cfg(target_os = "linux")]
mod guards;
mod imagej;
mod keeping;
mod labels;
mod library;
mod main_job;
mod microscopy;
mod no_data;
mod ome_sets;
mod photographs;
mod pictures;
mod pinned;
mod places;
mod projections;
mod reading;
mod regions;
mod reports;
#[cfg(unix)]
mod safety;
mod sidecars;
mod steps;
mod stored_values;
mod support;
mod tables;
mod text;
mod threshold_notes;
mod tiff_structure;
mod trees;
mod units;
mod usage;
mod vectors;
mod volume_files;
mod volumes;
mod writing;
