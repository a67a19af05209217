//! Decides what a run will read and write, before the run changes any file.

mod conflicts;
mod idle;
mod input;
mod list;
mod request;
mod search;
mod stale;
mod walker;
mod within;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::check;
use crate::files::{
    Protected, Target, extension_of, is_standard_output, is_stream, names_a_folder, resolved, shown,
};
use crate::messages::Console;
use crate::read;
use crate::report::Form;
use crate::write::tables::{Style, column_names};
use crate::write::{Asked, Destinations, Listed, PlannedTable, SkeletonFile, TableFlag};
use conflicts::{Claimant, Claims};
pub use input::Input;
use request::SingleOutput;
pub use request::{OutputFlags, Request};
use search::Found;
pub use within::Within;

pub struct Plan {
    pub inputs: Vec<Input>,
    pub is_batch: bool,
    pub tables: Vec<PlannedTable>,
    pub reports: Vec<(Target, Form)>,
    /// The folders that were searched.
    searched: Vec<Input>,
    request: Request,
    output: Option<SingleOutput>,
    protected: Protected,
}

/// The files that belong to one input.
pub struct Task<'a> {
    pub input: &'a Path,
    pub within: Option<Within>,
    pub golden: Option<check::Files<'a>>,
    pub destinations: Destinations<'a>,
    skip_existing: bool,
}

impl Task<'_> {
    pub fn is_already_done(&self) -> bool {
        let skeleton = self.destinations.skeleton.as_ref();
        self.skip_existing && skeleton.is_some_and(|file| file.target.path.is_file())
    }
}

impl Plan {
    pub fn new(mut request: Request, console: &Console) -> Result<Self> {
        ensure!(
            !request.paths.is_empty() || request.files_from.is_some(),
            "no input; usage: thin [OPTIONS] INPUT [OUTPUT]"
        );
        request.ensure_the_mask_can_be_read()?;
        let is_batch = request.is_batch();
        let (Found { inputs, folders: searched }, output) = if is_batch {
            request.ensure_suits_a_batch()?;
            (search::inputs(&request, console)?, None)
        } else {
            let input = Input::named(&request.paths[0], &request);
            (Found { inputs: vec![input], folders: Vec::new() }, request.single_output()?)
        };
        request.ensure_suits_a_file_per_label(output.as_ref())?;
        let writes_a_file = output.as_ref().is_some_and(|output| !is_stream(&output.path));
        ensure!(
            !request.skip_existing || request.out_dir.is_some() || writes_a_file,
            "--skip-existing needs --out-dir or an OUTPUT file"
        );
        request.extras.volume = !request.tables.is_empty()
            && inputs.iter().any(|input| input.is_volume(request.grouping));
        let tables = request.tables.iter().map(|asked| planned_table(asked, &request));
        let tables = tables.collect::<Result<_>>()?;
        let report = |path: &PathBuf| {
            let target = side_target(path, &request);
            let form = Form::for_path(path).with_context(|| shown(path).into_owned())?;
            Ok((target, form))
        };
        let reports = request.reports.iter().map(report).collect::<Result<_>>()?;
        let protected = Protected::default();
        let mut plan =
            Self { inputs, is_batch, tables, reports, searched, request, output, protected };
        plan.protected = Protected::new(plan.files_read());
        plan.ensure_no_conflicts()?;
        Ok(plan)
    }

    pub fn checks(&self) -> bool {
        self.request.checks()
    }

    pub fn compares_with_goldens(&self) -> bool {
        self.request.goldens.is_some()
    }

    /// Whether each input is checked or gets a file written, apart from any output to a stream.
    pub fn does_more_than_print(&self) -> bool {
        let folders = self.request.folders().map(|(_, path)| path);
        let mut files = folders.chain(self.output.as_ref().map(|output| &*output.path));
        self.request.checks() || !self.reports.is_empty() || files.any(|path| !is_stream(path))
    }

    pub fn prints_skeleton(&self) -> bool {
        self.output.as_ref().is_some_and(|output| is_standard_output(&output.path))
    }

    pub fn task<'a>(&'a self, input: &'a Input) -> Task<'a> {
        let request = &self.request;
        let name = input.output_name(request.root.as_deref());
        let mut picture_name = name.clone();
        if extension_of(&name) != "png" {
            picture_name.add_extension("png");
        }
        let illustrations = request.illustrations.iter().map(|Asked { what, path }| {
            let target = if what.serves_batches {
                self.place(path, &picture_name)
            } else {
                self.target(path.clone())
            };
            (*what, target)
        });
        let within = request.within.as_ref().map(|within| {
            let may_be_slices = !self.is_batch && input.is_volume(request.grouping);
            within.for_input(&input.path, &input.own_name(request.root.as_deref()), may_be_slices)
        });
        let golden = request.goldens.as_ref().map(|goldens| check::Files {
            golden: self.place(goldens, &name).path,
            input_in_batch: self.is_batch.then_some(&*input.path),
            mask: within.as_ref().and_then(Within::path).map(Path::to_path_buf),
            diff: request.diffs.as_ref().map(|diffs| self.place(diffs, &picture_name)),
            protected: &self.protected,
        });
        let destinations = Destinations {
            skeleton: self.skeleton_file(input, &name),
            illustrations: illustrations.collect(),
            tables: &self.tables,
            has_volume_columns: request.extras.volume,
            may_name_an_input: !self.is_batch,
            file_per_label: request.file_per_label.then_some(&self.protected),
        };
        Task {
            input: &input.path,
            within,
            golden,
            destinations,
            skip_existing: request.skip_existing,
        }
    }

    fn skeleton_file(&self, input: &Input, name: &Path) -> Option<SkeletonFile> {
        if let Some(folder) = &self.request.out_dir {
            let target = self.place(folder, name);
            return Some(SkeletonFile {
                target,
                format: Some(input.format),
                is_default_output: false,
            });
        }
        let SingleOutput { path, format, is_default_output } = self.output.as_ref()?;
        Some(SkeletonFile {
            target: self.target(path.clone()),
            format: *format,
            is_default_output: *is_default_output,
        })
    }

    /// Returns the target `name` within `given` if that is a folder, and otherwise `given` itself.
    fn place(&self, given: &Path, name: &Path) -> Target {
        let is_folder = self.is_batch || names_a_folder(given);
        self.target(if is_folder { given.join(name) } else { given.into() })
    }

    fn target(&self, path: PathBuf) -> Target {
        let mut for_outputs = self.request.folders().filter(|&(flag, _)| flag != "check");
        let makes_folders =
            for_outputs.any(|(_, folder)| path != folder && path.starts_with(folder));
        Target { path, makes_folders }
    }

    fn files_read(&self) -> impl Iterator<Item = PathBuf> {
        let of_inputs = self.inputs.iter().flat_map(|input| self.files_read_for(input));
        of_inputs.chain(self.request.side_inputs().map(Path::to_path_buf))
    }

    fn files_read_for(&self, input: &Input) -> Vec<PathBuf> {
        let mut files = input.companions(self.request.grouping);
        files.push(input.path.to_path_buf());
        // No output of a batch has a sidecar's name, and looking for them all would take long.
        if !self.is_batch {
            files.extend(read::sidecars_of(&input.path));
        }
        let Task { within, golden, .. } = self.task(input);
        if let Some(Within::Mask(mask)) = within {
            files.extend(read::companions(&mask));
            files.push(mask);
        }
        if let Some(check::Files { golden, input_in_batch, .. }) = golden
            && let Some(golden) = check::locate(&golden, input_in_batch)
        {
            files.extend(read::companions(&golden));
            files.push(golden);
        }
        files
    }

    fn ensure_no_conflicts(&self) -> Result<()> {
        let mut claims = Claims::new(&self.inputs, &self.protected);
        for PlannedTable { what, target, .. } in &self.tables {
            claims.write(&target.path, Claimant::flag(what.flag()))?;
        }
        for (target, _) in &self.reports {
            claims.write(&target.path, Claimant::flag("report"))?;
        }
        for Asked { what, .. } in
            self.request.illustrations.iter().filter(|asked| asked.what.prints)
        {
            claims.write(Path::new("-"), Claimant::table_of(what.flag()))?;
        }
        for (index, input) in self.inputs.iter().enumerate() {
            let Task { golden, destinations, .. } = self.task(input);
            let claimant = |flag| {
                if self.is_batch {
                    Claimant::flag(flag).of_input(index)
                } else {
                    Claimant::flag(flag)
                }
            };
            if let Some(file) = &destinations.skeleton {
                claims.write(
                    &file.target.path,
                    if self.is_batch { claimant("out-dir") } else { Claimant::OUTPUT },
                )?;
            }
            for (illustration, target) in &destinations.illustrations {
                claims.write(&target.path, claimant(illustration.flag()))?;
            }
            if let Some(check::Files { golden, diff, .. }) = &golden {
                if let Some(diff) = diff {
                    claims.write(&diff.path, claimant("diff"))?;
                }
                claims.read(golden, claimant("check"))?;
            }
        }
        Ok(())
    }
}

fn planned_table(
    Asked { what, path }: &Asked<TableFlag>,
    request: &Request,
) -> Result<PlannedTable> {
    let style = Style::for_path(path).with_context(|| shown(path).into_owned())?;
    Ok(PlannedTable {
        what,
        target: side_target(path, request),
        style,
        names: column_names(what.table, request.extras),
    })
}

/// Returns the target of a table or a report. Its folders may be created if it lies within
/// `--out-dir` or `--diff`, since the run creates those folders anyway.
fn side_target(path: &Path, request: &Request) -> Target {
    let holds_it = |folder: &PathBuf| resolved(path).starts_with(resolved(folder));
    Target {
        path: path.into(),
        makes_folders: request.out_dir.iter().chain(&request.diffs).any(holds_it),
    }
}
