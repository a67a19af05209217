//! The stages between a shape and its finished skeleton, in their fixed order.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use thinning::{Algorithm, Bitmap, Border, Options, Templates, thin};

use super::console::shown;
use super::{Args, args, verify};
use crate::read::decode_text;
use thinning::graph::{SpurLimit, keep_longest_paths, prune};
use thinning::regions::Regions;

pub struct Recipe {
    min_size: Option<u64>,
    fill_holes: Option<u64>,
    options: Options,
    tidy: bool,
    verify: bool,
    prune: Option<SpurLimit>,
    longest_path: bool,
}

pub struct Thinned {
    pub skeleton: Bitmap,
    /// Those of the algorithm itself.
    pub iterations: usize,
    /// What `--verify` found.
    pub damage: Option<String>,
}

impl Recipe {
    pub fn new(args: &Args, threads: usize) -> Result<Self> {
        let mut options = Options::default();
        options.border = match args.border {
            args::Border::Background => Border::Background,
            args::Border::Keep => Border::Keep,
        };
        options.max_iterations = args.max_iterations;
        options.threads = threads;
        if let Some(path) = &args.templates {
            let is_used = args.algo.takes_templates() || args.compare.is_some();
            ensure!(is_used, "{} takes no --templates; add --algo hit-or-miss", args.algo);
            options.templates = Some(templates(path).with_context(|| shown(path).into_owned())?);
        }
        let Args { min_size, fill_holes, tidy, verify, prune, longest_path, .. } = *args;
        Ok(Self { min_size, fill_holes, options, tidy, verify, prune, longest_path })
    }

    /// Whether [`thin`](Self::thin) must be given a copy of the shape.
    pub fn needs_shape(&self) -> bool {
        self.verify || matches!(self.prune, Some(SpurLimit::Widths(_)))
    }

    pub fn clean(&self, shape: &mut Bitmap) {
        if let Some(pixels) = self.min_size {
            Regions::components(shape).remove_smaller_than(pixels, shape);
        }
        if let Some(pixels) = self.fill_holes {
            Regions::holes(shape).remove_smaller_than(pixels, shape);
        }
    }

    /// Thins a cleaned shape in place, so that a plain run never holds the image twice.
    pub fn thin(
        &self,
        mut skeleton: Bitmap,
        shape: Option<&Bitmap>,
        algorithm: Algorithm,
    ) -> Result<Thinned> {
        let iterations = thin(&mut skeleton, algorithm, &self.options)?;
        if self.tidy {
            let mut to_the_end = self.options.clone();
            to_the_end.max_iterations = None;
            thin(&mut skeleton, Algorithm::default(), &to_the_end)?;
        }
        if let Some(limit) = self.prune {
            prune(&mut skeleton, shape, limit)?;
        }
        // Before the next stage, which opens loops on purpose.
        let damage =
            shape.filter(|_| self.verify).and_then(|shape| verify::damage(shape, &skeleton));
        if self.longest_path {
            skeleton = keep_longest_paths(&skeleton)?;
        }
        Ok(Thinned { skeleton, iterations, damage })
    }
}

fn templates(path: &Path) -> Result<Templates> {
    Ok(decode_text(&std::fs::read(path)?).parse()?)
}
