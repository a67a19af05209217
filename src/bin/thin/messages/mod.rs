//! What a run tells its user: notes, errors, progress and the exit status.

mod console;
mod notes;
pub mod status;
mod wording;

pub use console::Console;
pub use notes::Notes;
pub use wording::with_advice;
