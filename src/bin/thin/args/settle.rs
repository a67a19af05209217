//! The one place where flags become each stage's own settings.

use std::num::NonZeroUsize;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use thinning::{Extras, Polarity, Recipe, Table, Templates, Threshold, Thresholding};

use super::{Args, Border, Ends, Foreground};
use crate::files::shown;
use crate::job::Stages;
use crate::messages::Activity;
use crate::read::{Grouping, Values};
use crate::report::Form;
use crate::units::LengthUnit;
use crate::write::pictures::steps;
use crate::write::{Asked, Compression, Illustration, Listed};
use crate::{batch, binarize, check, plan, read, report, units, write};

impl Args {
    pub fn request(&self) -> plan::Request {
        plan::Request {
            paths: self.paths.clone(),
            grouping: self.grouping(),
            files_from: self.files_from.clone(),
            templates: self.templates.clone(),
            within: self.within.clone(),
            out_dir: self.out_dir.clone(),
            root: self.root.clone(),
            format: self.format,
            file_per_label: self.file_per_label,
            output_flags: plan::OutputFlags {
                units: self.units.is_some(),
                compression: self.compression.is_some(),
                simplify: self.simplify.is_some(),
                tree: self.tree.is_some() && self.path_to.is_none(),
            },
            tables: self.tables.0.clone(),
            extras: self.extras(),
            illustrations: self.illustrations.0.clone(),
            goldens: self.check.clone(),
            diffs: self.diff.clone(),
            reports: self.report.clone(),
            verifies: self.verify,
            skip_existing: self.skip_existing,
        }
    }

    pub fn batch(&self, files: usize) -> batch::Settings {
        let report = report::Settings { is_strict: self.strict, flags: self.given.clone() };
        batch::Settings::new(self.jobs, files, self.timings, report)
    }

    pub fn stages(&self, threads: usize) -> Result<Stages> {
        self.ensure_no_clash()?;
        let max_pixels = self.max_pixels;
        let activity = Activity::default();
        let mut recipe = self.recipe(threads)?;
        recipe.options.progress = activity.thinning.clone();
        Ok(Stages {
            read: read::Settings {
                max_pixels,
                spelling: (!self.chars.has_a_blank()).then(|| self.chars.into()),
                values: self.stored_values(),
                colours: self.threshold == Threshold::Lines || self.inks.is_some(),
                sidecars: true,
                grouping: self.grouping(),
                threads,
            },
            page: self.page.map(NonZeroUsize::get),
            binarize: binarize::Settings {
                thresholding: self.thresholding(threads),
                object: self.object.clone(),
                keeps_colours: self.inks.is_some(),
                labels: self.labels,
            },
            units: units::Settings {
                unit: self.unit().unwrap_or(LengthUnit::PIXELS),
                pixel_size: self.pixel_size,
            },
            recipe,
            algorithm: self.algo,
            check: check::Settings {
                tolerance: self.tolerance.unwrap_or(0.0),
                wants_thumbnails: self
                    .report
                    .iter()
                    .any(|path| Form::for_path(path).is_ok_and(|form| form == Form::Html)),
                read: read::Settings {
                    spelling: Some(self.chars.into()),
                    values: if self.labels { Values::AsStored } else { Values::Unused },
                    ..read::Settings::plain(max_pixels)
                },
            },
            write: write::Settings {
                chars: self.chars,
                simplify: self.simplify,
                extras: self.extras(),
                compression: self.compression,
            },
            activity,
        })
    }

    fn thresholding(&self, threads: usize) -> Thresholding {
        let mut thresholding = Thresholding::default();
        thresholding.threshold = self.threshold;
        thresholding.foreground = match self.foreground {
            Foreground::Auto => None,
            Foreground::Dark => Some(Polarity::Dark),
            Foreground::Light => Some(Polarity::Light),
        };
        thresholding.sensitivity = self.sensitivity.unwrap_or_default();
        thresholding.threads = threads;
        thresholding.discard_tones = !self.fit;
        thresholding
    }

    fn ensure_no_clash(&self) -> Result<()> {
        ensure!(
            self.object.is_none() || self.threshold == Threshold::Auto,
            "--object takes the place of --threshold; give one of them"
        );
        ensure!(
            !self.labels || self.threshold == Threshold::Auto,
            "--labels takes the place of --threshold; give one of them"
        );
        ensure!(
            self.sensitivity.is_none() || self.threshold == Threshold::Lines,
            "--sensitivity needs --threshold lines"
        );
        ensure!(
            !self.labels || self.compression != Some(Compression::Group4),
            "group4 cannot hold labels; use --compression packbits or deflate"
        );
        let shows_steps = self.illustrations.0.iter().any(|asked| asked.what.flag() == steps::FLAG);
        ensure!(!(shows_steps && self.fit), "--steps shows pixels being deleted; leave --fit out");
        ensure!(
            !(shows_steps && self.labels),
            "--steps shows one object; choose it with --object in place of --labels"
        );
        let judges_the_thinning = |asked: &&Asked<Illustration>| {
            asked.what.flag() == steps::FLAG || asked.what.runs_every_algorithm
        };
        if let Some(asked) = self.illustrations.0.iter().find(judges_the_thinning) {
            let flag = asked.what.flag();
            ensure!(self.path_to.is_none(), "--{flag} shows whole skeletons; leave --path-to out");
        }
        Ok(())
    }

    fn grouping(&self) -> Grouping {
        match (self.volume, self.slices) {
            (true, _) => Grouping::Volumes,
            (_, true) => Grouping::Slices,
            _ => Grouping::ByFormat,
        }
    }

    fn extras(&self) -> Extras {
        let mut extras = Extras::default();
        extras.source = true;
        extras.fitted = self.fit;
        extras.nodes = self.tables.0.iter().any(|asked| asked.what.table == Table::Nodes);
        extras.label = self.labels;
        extras.ink = self.inks.is_some();
        extras.tree = self.tree.is_some() || self.path_to.is_some();
        extras.unit = self.unit().is_some();
        extras
    }

    fn unit(&self) -> Option<LengthUnit> {
        self.units.or(self.pixel_size.map(|given| given.unit))
    }

    fn stored_values(&self) -> Values {
        match self.threshold {
            _ if self.object.is_some() || self.labels => Values::AsStored,
            Threshold::NonZero => Values::AsInArrays,
            _ => Values::Unused,
        }
    }

    fn recipe(&self, threads: usize) -> Result<Recipe> {
        let mut recipe = Recipe::default();
        let algorithm = self.algo.unwrap_or_default();
        let options = &mut recipe.options;
        options.border = match self.border {
            Border::Background | Border::Extend => thinning::Border::Background,
            Border::Keep => thinning::Border::Keep,
        };
        options.max_iterations = self.max_iterations;
        options.threads = threads;
        if let Some(path) = &self.templates {
            let tries_all =
                self.illustrations.0.iter().any(|asked| asked.what.runs_every_algorithm);
            let is_used = algorithm.takes_templates() || tries_all;
            ensure!(
                is_used,
                "{algorithm} takes no --templates; add --algo hit-or-miss, for a flat image"
            );
            options.templates = Some(templates(path).with_context(|| shown(path).into_owned())?);
        }
        recipe.clean = self.clean;
        recipe.min_size = self.min_size;
        recipe.fill_holes = self.fill_holes;
        recipe.close_gaps = self.close_gaps;
        recipe.outline = self.outline;
        recipe.extend = matches!(self.border, Border::Extend);
        recipe.algorithm = algorithm;
        recipe.tidy = self.tidy;
        recipe.prune = self.prune;
        recipe.verify = self.verify;
        recipe.longest_path = self.longest_path;
        recipe.fit = self.fit.then_some(match self.ends {
            None | Some(Ends::Centre) => thinning::Ends::Centre,
            Some(Ends::Tip) => thinning::Ends::Tip,
        });
        recipe.tree = self.tree;
        recipe.path_to = self.path_to;
        recipe.inks = self.inks;
        Ok(recipe)
    }
}

fn templates(path: &Path) -> Result<Templates> {
    Ok(read::decode_text(&std::fs::read(path)?).parse()?)
}
