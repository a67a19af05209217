//! Records the flags as the user gave them, so that the commands in a report can repeat them.

use std::ffi::OsString;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches};

use super::{Args, READING, THINNING};
use crate::report::Flags;

impl Args {
    pub fn from_words(words: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let mut command = Self::command();
        let matches = command.try_get_matches_from_mut(words)?;
        let args = Self::from_arg_matches(&matches).map_err(|error| error.format(&mut command))?;
        let deciding = command.get_arguments().filter(|flag| decides_the_skeleton(flag));
        let given: Flags = deciding.filter_map(|flag| as_given(flag, &matches)).collect();
        Ok(Self { given, ..args })
    }
}

fn decides_the_skeleton(flag: &Arg) -> bool {
    matches!(flag.get_help_heading(), Some(READING | THINNING))
        || matches!(flag.get_long(), Some("compression" | "chars" | "units"))
}

/// Returns `--flag` or `--flag=value`, or `None` if the flag was not on the command line.
fn as_given(flag: &Arg, matches: &ArgMatches) -> Option<OsString> {
    let id = flag.get_id().as_str();
    matches.value_source(id).filter(|&source| source == ValueSource::CommandLine)?;
    let mut word = OsString::from(format!("--{}", flag.get_long()?));
    if flag.get_action().takes_values() {
        word.extend(["=".as_ref(), matches.get_raw(id)?.next_back()?]);
    }
    Some(word)
}
