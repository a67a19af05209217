//! From the command line to an exit status.

#[path = "../args/about.rs"]
mod about;
#[path = "../args/mod.rs"]
mod args;
#[path = "../batch/mod.rs"]
mod batch;
#[path = "../check/golden.rs"]
mod check;
#[path = "../write/tables/stats.rs"]
mod columns;
#[path = "../write/pictures/compare.rs"]
mod compare;
#[path = "../plan/conflicts.rs"]
mod conflicts;
#[path = "../console.rs"]
mod console;
#[path = "../plan/inputs.rs"]
mod inputs;
#[path = "../job.rs"]
mod job;
#[path = "../write/writer.rs"]
mod outputs;
#[path = "../plan/mod.rs"]
mod plan;
#[path = "../recipe/mod.rs"]
mod recipe;
#[path = "../recipe/verify.rs"]
mod verify;

use std::io;
use std::process::ExitCode;

use anyhow::{Result, anyhow, bail};
use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};

use args::Args;
use console::Console;
use plan::Plan;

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

pub fn run() -> Status {
    catch_fatal_signals();
    try_run().unwrap_or_else(|error| {
        if is_closed_pipe(&error) {
            return Status::Success;
        }
        Console::default().error(&format!("{error:#}"));
        Status::Failed
    })
}

fn try_run() -> Result<Status> {
    let args = match Args::try_parse() {
        Ok(args) => args,
        Err(error) => return explain_usage(&error),
    };
    if about::print_if_asked(&args)? {
        return Ok(Status::Success);
    }
    let console = Console::new(args.quiet);
    batch::run(&Plan::new(args, &console)?, &console)
}

/// Prints the help, or turns clap's paragraph into one line.
fn explain_usage(error: &clap::Error) -> Result<Status> {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.print()?;
        return Ok(if error.use_stderr() { Status::Failed } else { Status::Success });
    }
    if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg) {
        // Other tools' flags, for which clap's guess by spelling would mislead.
        match flag.as_str() {
            "-o" | "--output" => {
                bail!("there is no {flag}; OUTPUT is the second path, or use --out-dir")
            }
            "--invert" | "--negate" => bail!("there is no {flag}; use --foreground dark or light"),
            _ => {}
        }
    }
    let text = error.to_string();
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let wanted =
        paragraphs.take_while(|text| !text.starts_with("Usage:") && !text.starts_with("For more"));
    let lines = wanted.map(|text| text.lines().map(str::trim).collect::<Vec<_>>().join(" "));
    Err(anyhow!(lines.collect::<Vec<_>>().join("; ")))
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Large buffers are allocated fallibly, but a small one can be the last straw, and Rust then
/// prints a line and aborts. That is made status 2. So is a write past the limit on file size.
fn catch_fatal_signals() {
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
