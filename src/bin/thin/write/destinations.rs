//! Where the outputs of one input go.

use anyhow::{Result, ensure};

use super::formats::{self, Format};
use super::listed::Listed;
use super::pictures::Illustration;
use super::tables::{Style, TableFlag};
use crate::files::{Protected, Target};
use crate::messages::only_for_flat_images;

pub struct Destinations<'a> {
    pub skeleton: Option<SkeletonFile>,
    pub illustrations: Vec<(&'static Illustration, Target)>,
    pub tables: &'a [PlannedTable],
    /// Whether the tables have the columns for volumes, because some input of the run is one.
    pub has_volume_columns: bool,
    /// Whether a file that was meant as an input may have been taken as one of these destinations,
    /// as when a wildcard matches two files.
    pub may_name_an_input: bool,
    /// If each label gets a file of its own, the files that those must not replace. The plan cannot
    /// know their names.
    pub file_per_label: Option<&'a Protected>,
}

impl Destinations<'_> {
    pub(super) fn ensure_suit_a_volume(&self) -> Result<()> {
        if let Some((what, _)) =
            self.illustrations.iter().find(|(what, _)| what.draw_volume.is_none())
        {
            return Err(only_for_flat_images(what.flag()));
        }
        let Some(SkeletonFile { format: Some(format), is_default_output, .. }) = self.skeleton
        else {
            return Ok(());
        };
        let choices = formats::listed(|format| format.holds_volumes());
        ensure!(
            !is_default_output,
            "a volume cannot be printed; name an OUTPUT that ends in {choices}"
        );
        ensure!(
            format.holds_volumes(),
            "a .{} file cannot hold a volume; use {choices}",
            format.extensions[0]
        );
        Ok(())
    }
}

pub struct SkeletonFile {
    pub target: Target,
    /// The file's format. `None` means one like the input's for text, arrays and volumes, and PNG
    /// for any other input.
    pub format: Option<Format>,
    /// Whether the user asked for no output and no format, so that the skeleton is printed only to
    /// be looked at.
    pub is_default_output: bool,
}

pub struct PlannedTable {
    pub what: &'static TableFlag,
    pub target: Target,
    pub style: Style,
    pub names: Vec<&'static str>,
}
