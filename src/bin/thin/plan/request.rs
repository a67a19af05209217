//! Holds the paths on the command line, and checks that they make sense together.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use thinning::Extras;

use super::within::Within;
use crate::files::{extension_of, is_stream, names_a_folder, shown};
use crate::read::{self, Grouping};
use crate::write::formats::{self, Medium};
use crate::write::{Asked, Format, Illustration, Listed, TableFlag};

pub struct Request {
    /// INPUT and OUTPUT, or in a batch only the inputs.
    pub paths: Vec<PathBuf>,
    pub grouping: Grouping,
    pub files_from: Option<PathBuf>,
    pub templates: Option<PathBuf>,
    pub within: Option<Within>,
    pub out_dir: Option<PathBuf>,
    pub root: Option<PathBuf>,
    pub format: Option<Format>,
    pub file_per_label: bool,
    pub output_flags: OutputFlags,
    pub tables: Vec<Asked<TableFlag>>,
    pub extras: Extras,
    pub illustrations: Vec<Asked<Illustration>>,
    pub goldens: Option<PathBuf>,
    pub diffs: Option<PathBuf>,
    pub reports: Vec<PathBuf>,
    pub verifies: bool,
    pub skip_existing: bool,
}

/// Which of the flags were given that concern only some outputs.
#[derive(Clone, Copy)]
pub struct OutputFlags {
    pub units: bool,
    pub compression: bool,
    pub simplify: bool,
    /// `--tree` without `--path-to`.
    pub tree: bool,
}

/// Where the skeleton of a single input goes.
pub struct SingleOutput {
    pub path: PathBuf,
    /// The output's format, or `None` if it depends on the kind of input.
    pub format: Option<Format>,
    pub is_default_output: bool,
}

impl Request {
    pub fn is_batch(&self) -> bool {
        let many_goldens = |goldens: &Path| names_a_folder(goldens) || self.paths.len() > 1;
        self.has_a_flag_for_a_batch()
            || self.paths.first().is_some_and(|first| first.is_dir() && !self.holds_slices(first))
            || self.goldens.as_deref().is_some_and(many_goldens)
    }

    fn has_a_flag_for_a_batch(&self) -> bool {
        self.out_dir.is_some() || self.root.is_some() || self.files_from.is_some()
    }

    /// Whether a folder is one volume, and not a batch.
    pub fn holds_slices(&self, folder: &Path) -> bool {
        self.grouping == Grouping::Volumes && read::holds_slices(folder)
    }

    pub fn checks(&self) -> bool {
        self.goldens.is_some() || self.verifies
    }

    fn asks_for_more_than_skeletons(&self) -> bool {
        self.checks()
            || !self.reports.is_empty()
            || !self.tables.is_empty()
            || !self.illustrations.is_empty()
    }

    /// Yields each flag that names a folder in a batch, with its path.
    pub fn folders(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let pictures = self.illustrations.iter().filter(|asked| asked.what.serves_batches);
        let pictures = pictures.map(|asked| (asked.what.flag(), Some(&asked.path)));
        [("out-dir", self.out_dir.as_ref()), ("check", self.goldens.as_ref())]
            .into_iter()
            .chain(pictures)
            .chain([("diff", self.diffs.as_ref())])
            .filter_map(|(flag, path)| Some((flag, path?.as_path())))
    }

    /// Yields the files that the run reads besides the images.
    pub fn side_inputs(&self) -> impl Iterator<Item = &Path> {
        let lists = self.templates.iter().chain(&self.files_from).map(PathBuf::as_path);
        lists.chain(self.within.as_ref().and_then(Within::path))
    }

    pub fn ensure_the_mask_can_be_read(&self) -> Result<()> {
        match self.within.as_ref().and_then(Within::path) {
            Some(mask) if mask == "-" => ensure!(
                !self.is_batch() && self.paths[0] != *"-",
                "standard input can be read only once; give --within a file"
            ),
            Some(mask) => {
                ensure!(mask.exists(), "{}: there is no such mask for --within", shown(mask))
            }
            None => {}
        }
        Ok(())
    }

    pub fn ensure_suits_a_file_per_label(&self, output: Option<&SingleOutput>) -> Result<()> {
        if !self.file_per_label {
            return Ok(());
        }
        let format = match output {
            Some(output) if !is_stream(&output.path) => output.format,
            None if self.out_dir.is_some() => self.format,
            _ => bail!("--file-per-label needs an OUTPUT file, or --out-dir"),
        };
        let holds_lines = |format: Format| format.medium == Medium::Vectors;
        ensure!(
            format.is_some_and(holds_lines),
            "--file-per-label is for files of lines; write {}",
            formats::listed(holds_lines)
        );
        Ok(())
    }

    pub fn ensure_suits_a_batch(&self) -> Result<()> {
        let has_a_destination = self.out_dir.is_some() || self.asks_for_more_than_skeletons();
        // With no flag for a batch, the folder was meant as one volume, and the other path as OUTPUT.
        if let [folder] | [folder, _] = &self.paths[..]
            && !self.has_a_flag_for_a_batch()
            && !self.goldens.as_deref().is_some_and(names_a_folder)
            && (self.grouping == Grouping::Volumes || !has_a_destination)
        {
            if let Some(unread) = read::only_unread_in(folder) {
                bail!("{}: {unread}", shown(folder));
            }
            if let Some(fault) = read::why_slices_are_loose(folder) {
                bail!(
                    "{}: {fault}; to thin each file by itself, give --out-dir DIR",
                    shown(folder)
                );
            }
        }
        ensure!(
            has_a_destination,
            "several images need a folder to go to; give --out-dir DIR{}",
            if self.grouping == Grouping::Volumes {
                ""
            } else {
                ", or --volume if they are slices"
            }
        );
        for Asked { what, .. } in &self.illustrations {
            ensure!(what.serves_batches, "--{} takes one image, not a batch", what.flag());
        }
        for (flag, path) in self.folders() {
            if path == "-" || path.exists() && !path.is_dir() {
                bail!(
                    "{}: not a folder, which --{flag} needs in a batch, where every path is an input",
                    shown(path)
                );
            }
        }
        let are_vectors = self.format.is_some_and(|format| format.medium == Medium::Vectors);
        ensure!(
            !(self.goldens.is_some() && are_vectors),
            "--check compares pixels, so its goldens cannot be in a vector --format"
        );
        Ok(())
    }

    /// Decides where the skeleton goes in a run that is not a batch. Returns `None` if no skeleton
    /// is to be written.
    pub fn single_output(&self) -> Result<Option<SingleOutput>> {
        ensure!(
            self.paths.len() < 3,
            "more than INPUT and OUTPUT; to thin several images, give --out-dir DIR"
        );
        for Asked { what, path } in &self.illustrations {
            ensure_suits_a_picture(path, what.extensions)?;
        }
        if let Some(path) = &self.diffs {
            ensure_suits_a_picture(path, &["png"])?;
        }
        let Some(path) = self.paths.get(1) else {
            let format = self.format.or(Some(formats::TEXT));
            let printed =
                SingleOutput { path: "-".into(), format, is_default_output: self.format.is_none() };
            return Ok((!self.asks_for_more_than_skeletons()).then_some(printed));
        };
        ensure!(
            !names_a_folder(path),
            "{}: is a folder; to write into it, give it to --out-dir",
            shown(path)
        );
        let format = match self.format {
            None if is_stream(path) => formats::for_path(path).ok(),
            None => Some(formats::for_path(path).with_context(|| shown(path).into_owned())?),
            stated => stated,
        };
        Ok(Some(SingleOutput { path: path.clone(), format, is_default_output: false }))
    }
}

fn ensure_suits_a_picture(path: &Path, extensions: &[&str]) -> Result<()> {
    let extension = extension_of(path);
    let suits = extension.is_empty()
        || extensions.contains(&&*extension)
        || names_a_folder(path)
        || is_stream(path);
    ensure!(
        suits,
        "{}: this picture's name must end in .{}",
        shown(path),
        extensions.join(" or .")
    );
    Ok(())
}
