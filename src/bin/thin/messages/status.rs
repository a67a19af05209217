//! The exit status of a run.

use std::io;
use std::process::ExitCode;

/// The exit status, which reports the worst thing that happened in the run.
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

/// Makes two fatal signals end the run with status 2.
///
/// Memory is asked for before it is used, but a small allocation can still fail. Rust then prints
/// a line and aborts (`SIGABRT`). A write past the limit on file size raises `SIGXFSZ`.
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
