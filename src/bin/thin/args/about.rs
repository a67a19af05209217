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
        // Scripts try each listed name on their images, so the two lists stay apart.
        let (algorithms, keeps_topology): (Vec<_>, fn(Algorithm) -> bool) = if args.volume {
            (Algorithm::for_volumes().collect(), Algorithm::keeps_volume_topology)
        } else {
            (Algorithm::all().to_vec(), Algorithm::keeps_topology)
        };
        for (index, algorithm) in algorithms.into_iter().enumerate() {
            let topology =
                if keeps_topology(algorithm) { "keeps topology" } else { "can lose blobs" };
            let default = if index == 0 { " (default)" } else { "" };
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
