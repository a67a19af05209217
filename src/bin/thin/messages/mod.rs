//! What a run tells its user: notes, errors, progress and the exit status.

mod console;
mod notes;
pub mod status;

pub use console::Console;
pub use notes::Notes;
