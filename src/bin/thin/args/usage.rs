//! The message for a command line that cannot be parsed.

use anyhow::{Result, anyhow, bail};
use clap::error::{ContextKind, ContextValue, ErrorKind};

use crate::messages::status::Status;

/// Prints the help or the version, or turns clap's long error message into one line.
pub fn explain(error: &clap::Error) -> Result<Status> {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.print()?;
        return Ok(if error.use_stderr() { Status::Failed } else { Status::Success });
    }
    if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg) {
        // These flags belong to other tools. Clap would suggest a flag with a similar spelling,
        // which would mislead.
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
