//! What a run will read and write, settled before it touches anything.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::Args;
use super::conflicts::{self, ReadFiles};
use super::console::{Console, shown};
use super::inputs::{self, Input};
use super::recipe::Recipe;
use crate::write::table::Style;
use crate::write::{Format, extension_of, is_standard_output, is_stream};

pub struct Plan {
    pub args: Args,
    pub recipe: Recipe,
    pub inputs: Vec<Input>,
    pub is_batch: bool,
    /// The threads that share the files.
    pub workers: usize,
    /// Where a single skeleton goes.
    output: Option<PathBuf>,
    /// Its format, unless that hangs on what the input turns out to be.
    format: Option<Format>,
    /// Whether nothing was asked for, so that the skeleton is printed for a look.
    pub is_glance: bool,
    pub stats_style: Option<Style>,
    pub branches_style: Option<Style>,
    pub read_files: ReadFiles,
}

/// The files that belong to one input.
pub struct Paths {
    pub skeleton: Option<PathBuf>,
    pub golden: Option<PathBuf>,
    pub overlay: Option<PathBuf>,
    pub diff: Option<PathBuf>,
}

/// Whether a path is a folder, or is written as one.
fn names_a_folder(path: &Path) -> bool {
    let last = path.as_os_str().as_encoded_bytes().last();
    path.is_dir() || last.is_some_and(|&byte| std::path::is_separator(byte.into()))
}

impl Plan {
    pub fn new(args: Args, console: &Console) -> Result<Self> {
        let Some(first) = args.paths.first().or(args.files_from.as_ref()) else {
            bail!("no input; usage: thin [OPTIONS] INPUT [OUTPUT]");
        };
        let many_goldens = args
            .check
            .as_deref()
            .is_some_and(|golden| names_a_folder(golden) || args.paths.len() > 1);
        let is_batch =
            args.out_dir.is_some() || args.files_from.is_some() || first.is_dir() || many_goldens;
        let reports = [&args.check, &args.stats, &args.branches, &args.overlay, &args.compare];
        let asks_for_more = args.verify || reports.iter().any(|path| path.is_some());

        let (mut output, mut format, mut is_glance) = (None, args.format, false);
        let inputs = if is_batch {
            ensure!(
                args.out_dir.is_some() || asks_for_more,
                "several images need a folder to go to; give --out-dir DIR"
            );
            batch_inputs(&args, console)?
        } else {
            ensure!(
                args.paths.len() < 3,
                "more than INPUT and OUTPUT; to thin several images, give --out-dir DIR"
            );
            [&args.overlay, &args.compare, &args.diff]
                .into_iter()
                .flatten()
                .try_for_each(|path| ensure_suits_a_picture(path))?;
            output = args.paths.get(1).cloned();
            if let Some(path) = &output {
                ensure!(
                    !names_a_folder(path),
                    "{}: is a folder; to write into it, give it to --out-dir",
                    shown(path)
                );
                format = output_format(path, format).with_context(|| shown(path).into_owned())?;
            } else if !asks_for_more {
                output = Some("-".into());
                is_glance = format.is_none();
                format = format.or(Some(Format::Ascii));
            }
            vec![Input::named(first, args.format)]
        };
        let has_output =
            args.out_dir.is_some() || output.as_deref().is_some_and(|path| !is_stream(path));
        ensure!(
            has_output || !args.skip_existing,
            "--skip-existing needs --out-dir or an OUTPUT file"
        );

        let cores = || std::thread::available_parallelism().ok();
        let threads = args.jobs.or_else(cores).map_or(1, NonZeroUsize::get).min(MOST_THREADS);
        let workers = threads.min(inputs.len()).max(1);
        let style = |path: &Option<PathBuf>| {
            path.as_deref()
                .map(|path| Style::for_path(path).with_context(|| shown(path).into_owned()))
                .transpose()
        };
        let mut plan = Self {
            recipe: Recipe::new(&args, threads / workers)?,
            stats_style: style(&args.stats)?,
            branches_style: style(&args.branches)?,
            args,
            inputs,
            is_batch,
            workers,
            output,
            format,
            is_glance,
            read_files: ReadFiles::default(),
        };
        plan.read_files = ReadFiles::of(&plan);
        conflicts::ensure_none(&plan)?;
        Ok(plan)
    }

    /// `None` if it is to be text for text, and PNG for anything else.
    pub fn format(&self, input: &Input) -> Option<Format> {
        if self.is_batch { Some(input.format) } else { self.format }
    }

    /// Whether an input has a check to pass or a file to get, beside what goes down a pipe.
    pub fn does_more_than_print(&self) -> bool {
        let args = &self.args;
        let mut files = [&self.output, &args.out_dir, &args.overlay].into_iter().flatten();
        args.verify || args.check.is_some() || files.any(|path| !is_stream(path))
    }

    pub fn prints_skeleton(&self) -> bool {
        self.output.as_deref().is_some_and(is_standard_output)
    }

    pub fn paths(&self, input: &Input) -> Paths {
        let name = input.output_name();
        let mut picture_name = name.clone();
        if extension_of(&name) != "png" {
            picture_name.add_extension("png");
        }
        let place = |path: &Option<PathBuf>, name: &Path| {
            let in_folder = |path: &Path| self.is_batch || names_a_folder(path);
            path.as_deref().map(|path| if in_folder(path) { path.join(name) } else { path.into() })
        };
        Paths {
            skeleton: place(&self.args.out_dir, &name).or_else(|| self.output.clone()),
            golden: place(&self.args.check, &name),
            overlay: place(&self.args.overlay, &picture_name),
            diff: place(&self.args.diff, &picture_name),
        }
    }
}

/// More would only exhaust the system.
const MOST_THREADS: usize = 1024;

fn ensure_suits_a_picture(path: &Path) -> Result<()> {
    let suits =
        matches!(&*extension_of(path), "png" | "") || names_a_folder(path) || is_stream(path);
    ensure!(suits, "{}: this picture is a PNG, so its name must end in .png", shown(path));
    Ok(())
}

fn output_format(path: &Path, stated: Option<Format>) -> Result<Option<Format>> {
    match stated {
        None if is_stream(path) => Ok(Format::for_path(path).ok()),
        None => Format::for_path(path).map(Some),
        _ => Ok(stated),
    }
}

fn batch_inputs(args: &Args, console: &Console) -> Result<Vec<Input>> {
    ensure!(args.compare.is_none(), "--compare takes one image, not a batch");
    for (flag, folder) in [
        ("--out-dir", &args.out_dir),
        ("--check", &args.check),
        ("--overlay", &args.overlay),
        ("--diff", &args.diff),
    ] {
        if let Some(path) =
            folder.as_deref().filter(|&path| path == "-" || path.exists() && !path.is_dir())
        {
            bail!(
                "{}: not a folder, which {flag} needs in a batch, where every path is an input",
                shown(path)
            );
        }
    }
    let goldens_are_vectors = args.check.is_some() && args.format.is_some_and(Format::is_vector);
    ensure!(
        !goldens_are_vectors,
        "--check compares pixels, so its goldens cannot be in a vector --format"
    );
    let inputs = inputs::collect(args, console)?;
    if inputs.is_empty() {
        ensure!(
            args.check.is_none() && !args.verify,
            "found no input images, so nothing was checked"
        );
        console.remark("warning: found no input images");
    }
    Ok(inputs)
}
