//! The `thin` command. The library thins a bitmap. The modules here read that bitmap from a file,
//! and write the results.
//!
//! Start with [`job`], which shows every step that one input goes through.

mod args;
mod batch;
mod binarize;
mod check;
mod decoded;
mod files;
mod geo;
mod job;
mod messages;
mod paint;
mod plan;
mod read;
mod report;
mod space;
mod support;
mod thinned;
mod units;
mod write;

use std::process::ExitCode;

use anyhow::Result;

use args::Args;
use messages::Console;
use messages::status::{self, Status};
use plan::Plan;

fn main() -> ExitCode {
    status::catch_fatal_signals();
    let status = run().unwrap_or_else(|error| {
        if status::is_closed_pipe(&error) {
            return Status::Success;
        }
        Console::default().error(&format!("{error:#}"));
        Status::Failed
    });
    status.into()
}

fn run() -> Result<Status> {
    // On Windows the shell leaves wildcards to the program.
    let args = match Args::from_words(wild::args_os()) {
        Ok(args) => args,
        Err(error) => return args::usage::explain(&error),
    };
    if args::about::print_if_asked(&args)? {
        return Ok(Status::Success);
    }
    let console = Console::new(args.quiet);
    let plan = Plan::new(args.request(), &console)?;
    let batch = args.batch(plan.inputs.len());
    let stages = args.stages(batch.threads_for_each_file())?;
    batch::run(&batch, &plan, &stages, &console)
}
