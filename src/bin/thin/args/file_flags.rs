//! Makes a flag for each entry in the lists of tables and illustrations.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, FromArgMatches, value_parser};

use crate::write::{Asked, Listed};

pub const HEADING: &str = "Writing";

/// The tables or illustrations that the user asked for, in the order of [`Listed::ALL`].
pub struct FileFlags<T: 'static>(pub Vec<Asked<T>>);

impl<T: Listed> clap::Args for FileFlags<T> {
    fn augment_args(command: Command) -> Command {
        command.args(T::ALL.iter().map(|entry| {
            let help = entry.help();
            let summary = help.lines().next().unwrap_or_default();
            Arg::new(entry.flag())
                .long(entry.flag())
                .value_name("FILE")
                .value_parser(value_parser!(PathBuf))
                .help(summary)
                .long_help(help)
                .hide_short_help(!entry.is_common())
                .help_heading(HEADING)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Listed> FromArgMatches for FileFlags<T> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let asked = |what: &'static T| {
            Some(Asked { what, path: matches.get_one::<PathBuf>(what.flag())?.clone() })
        };
        Ok(Self(T::ALL.iter().filter_map(asked).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
