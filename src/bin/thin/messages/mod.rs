//! What a run tells its user: notes, errors, progress and the exit status.

mod activity;
mod console;
mod notes;
pub mod status;
mod wording;

pub use activity::{Activity, Stage};
pub use console::Console;
pub use notes::Notes;
pub use wording::{only_for_flat_images, with_advice};
