//! What `thin` can print about itself.

use std::io::{self, Write};

use clap::CommandFactory;
use thinning::Algorithm;

use super::Args;

/// Prints the list of algorithms, a completion script or the manual page, if a flag asks for it.
/// Returns whether it printed anything.
pub fn print_if_asked(args: &Args) -> io::Result<bool> {
    // The completion generator panics on a closed pipe, so everything goes through memory.
    let mut text = Vec::new();
    if args.list_algos {
        for &algorithm in Algorithm::all() {
            let topology =
                if algorithm.keeps_topology() { "keeps topology" } else { "can lose blobs" };
            let default = if algorithm == Algorithm::default() { " (default)" } else { "" };
            writeln!(text, "{algorithm:18}  {topology}  {}{default}", algorithm.summary())?;
        }
    } else if let Some(shell) = args.completions {
        clap_complete::generate(shell, &mut Args::command(), "thin", &mut text);
    } else if args.man {
        clap_mangen::Man::new(Args::command()).render(&mut text)?;
    } else {
        return Ok(false);
    }
    io::stdout().write_all(&text)?;
    Ok(true)
}
