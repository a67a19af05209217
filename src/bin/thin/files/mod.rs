//! What every stage needs from the file system: names, resolved paths and atomic writes.

mod names;
mod output;
mod places;
mod protected;
mod target;

pub use names::{extension_of, shown, shown_name, with_extension};
pub use output::Output;
pub use places::{folder_of, is_standard_output, is_stream, names_a_folder, resolved};
pub use protected::Protected;
pub use target::{Target, cannot_write};
