//! The stages between a shape and its finished skeleton, in their fixed order.

use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use thinning::{Algorithm, Bitmap, Border, Options, Templates, thin};

use super::console::shown;
use super::{Args, args, verify};
use crate::read::decode_text;
use thinning::{SpurLimit, fill_holes, longest_paths, prune, remove_specks};

pub struct Recipe {
    min_size: Option<u64>,
    fill_holes: Option<u64>,
    options: Options,
    tidy: bool,
    verify: bool,
    prune: Option<Pruning>,
    longest_path: bool,
}

/// The length under which an end branch is a spur.
#[derive(Clone, Copy)]
pub enum Pruning {
    Pixels(f64),
    Widths(f64),
}

impl FromStr for Pruning {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let widths = text.strip_suffix(['w', 'W']);
        match widths.unwrap_or(text).parse::<f64>() {
            Ok(n) if n.is_finite() && n >= 0.0 => {
                Ok(if widths.is_some() { Self::Widths(n) } else { Self::Pixels(n) })
            }
            _ => Err("expected pixels, as in 5, or stroke widths, as in 2w"),
        }
    }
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
        self.verify || matches!(self.prune, Some(Pruning::Widths(_)))
    }

    pub fn clean(&self, shape: &mut Bitmap) {
        if let Some(pixels) = self.min_size {
            remove_specks(shape, pixels);
        }
        if let Some(pixels) = self.fill_holes {
            fill_holes(shape, pixels);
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
        match (self.prune, shape) {
            (Some(Pruning::Pixels(n)), _) => prune(&mut skeleton, SpurLimit::Pixels(n))?,
            (Some(Pruning::Widths(n)), Some(shape)) => {
                prune(&mut skeleton, SpurLimit::Widths(n, shape))?
            }
            _ => {}
        }
        // Before the next stage, which opens loops on purpose.
        let damage =
            shape.filter(|_| self.verify).and_then(|shape| verify::damage(shape, &skeleton));
        if self.longest_path {
            skeleton = longest_paths(&skeleton)?;
        }
        Ok(Thinned { skeleton, iterations, damage })
    }
}

fn templates(path: &Path) -> Result<Templates> {
    Ok(decode_text(&std::fs::read(path)?).parse()?)
}
