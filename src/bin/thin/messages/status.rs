//! How a run ends.

use std::io;
use std::process::ExitCode;

/// The worst thing that happened decides.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    Different = 1,
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Large buffers are allocated fallibly, but a small one can be the last straw, and Rust then
/// prints a line and aborts. That is made status 2. So is a write past the limit on file size.
pub fn catch_fatal_signals() {
    #[cfg(unix)]
    {
        use std::sync::Arc;

        use signal_hook::consts::{SIGABRT, SIGXFSZ};
        use signal_hook::flag;

        flag::register_conditional_shutdown(SIGABRT, Status::Failed as i32, Arc::new(true.into()))
            .ok();
        flag::register(SIGXFSZ, Arc::default()).ok();
    }
}
