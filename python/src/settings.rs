//! Turns the keywords into the library's settings.

use std::num::NonZeroUsize;
use std::str::FromStr;

use pyo3::prelude::*;
use thinning::{Algorithm, Border, Ends, Polarity, Recipe, Threshold, Thresholding};

use crate::errors::wrong;

/// The keywords. Python has checked their types and their ranges.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    threshold: Option<String>,
    foreground: Option<String>,
    sensitivity: Option<String>,
    algo: Option<String>,
    border: String,
    max_iterations: Option<usize>,
    clean: bool,
    min_size: Option<u64>,
    fill_holes: Option<u64>,
    close_gaps: Option<f64>,
    outline: Option<String>,
    tidy: bool,
    prune: Option<String>,
    longest_path: bool,
    fit: bool,
    ends: Option<String>,
    tree: Option<String>,
    path_to: Option<String>,
    inks: Option<NonZeroUsize>,
    pub threads: Option<usize>,
    /// The sides of a pixel, with x first.
    pub pixel_size: Option<Vec<f64>>,
    pub is_measured: bool,
}

impl Settings {
    pub fn thresholding(&self) -> PyResult<Thresholding> {
        let mut thresholding = Thresholding::default();
        let threshold = parsed("threshold", self.threshold.as_deref())?.unwrap_or_default();
        thresholding.threshold = threshold;
        thresholding.foreground = match (self.foreground.as_deref(), threshold) {
            (Some("light"), _) | (None, Threshold::Fixed(_)) => Some(Polarity::Light),
            (Some("dark"), _) => Some(Polarity::Dark),
            (Some("auto") | None, _) => None,
            _ => return Err(wrong("foreground", "must be 'auto', 'dark' or 'light'")),
        };
        thresholding.judges_a_lone_value =
            matches!(threshold, Threshold::Fixed(_)) && thresholding.foreground.is_some();
        if self.sensitivity.is_some() && threshold != Threshold::Lines {
            return Err(wrong("sensitivity", "needs threshold='lines'"));
        }
        thresholding.sensitivity =
            parsed("sensitivity", self.sensitivity.as_deref())?.unwrap_or_default();
        thresholding.discard_tones = !self.fit;
        Ok(thresholding)
    }

    pub fn recipe(&self, is_volume: bool) -> PyResult<Recipe> {
        let mut recipe = Recipe::default();
        if let Some(name) = &self.algo {
            recipe.algorithm = algorithm(name, is_volume)?;
        }
        match &*self.border {
            "background" => {}
            "keep" => recipe.options.border = Border::Keep,
            "extend" => recipe.extend = true,
            _ => return Err(wrong("border", "must be 'background', 'keep' or 'extend'")),
        }
        recipe.options.max_iterations = self.max_iterations;
        recipe.clean = self.clean;
        recipe.min_size = self.min_size;
        recipe.fill_holes = self.fill_holes;
        recipe.close_gaps = self.close_gaps;
        recipe.outline = parsed("outline", self.outline.as_deref())?;
        recipe.tidy = self.tidy;
        recipe.prune = parsed("prune", self.prune.as_deref())?;
        recipe.longest_path = self.longest_path;
        recipe.fit = match (self.fit, self.ends.as_deref()) {
            (false, None) => None,
            (false, Some(_)) => return Err(wrong("ends", "is only for a fit; add fit=True")),
            (true, _) if self.max_iterations.is_some() => {
                return Err(wrong("max_iterations", "cannot stop a fit; leave one of them out"));
            }
            (true, None | Some("centre" | "center")) => Some(Ends::Centre),
            (true, Some("tip")) => Some(Ends::Tip),
            (true, Some(_)) => return Err(wrong("ends", "must be 'centre' or 'tip'")),
        };
        let root = "must be 'widest', 'top', 'bottom', 'left', 'right', 'front', 'back' or a point";
        let tree = self.tree.as_deref().map(str::parse).transpose();
        recipe.tree = tree.map_err(|_| wrong("tree", root))?;
        let path_to = self.path_to.as_deref().map(str::parse).transpose();
        recipe.path_to = path_to.map_err(|_| wrong("path_to", "must be 'main' or a point"))?;
        if self.inks.is_some() && !self.fit {
            return Err(wrong("inks", "is only for a fit; add fit=True"));
        }
        recipe.inks = self.inks;
        recipe.discard_shape = !self.is_measured;
        Ok(recipe)
    }

    /// Whether the time follows the pixels alone, with no stage that can be slow on a small array.
    pub fn only_thins(&self) -> bool {
        !(self.fit
            || self.threshold.is_some()
            || self.clean
            || self.is_measured
            || self.close_gaps.is_some()
            || self.prune.is_some()
            || self.tree.is_some()
            || self.path_to.is_some())
    }
}

fn algorithm(name: &str, is_volume: bool) -> PyResult<Algorithm> {
    let known: Vec<_> =
        if is_volume { Algorithm::for_volumes().collect() } else { Algorithm::all().into() };
    Algorithm::named(name).filter(|algorithm| known.contains(algorithm)).ok_or_else(|| {
        let names = Vec::from_iter(known.into_iter().map(Algorithm::name)).join(", ");
        let axes = if is_volume { "three" } else { "two" };
        wrong(
            "algo",
            format!("{name:?} is not known for arrays of {axes} axes; choose one of {names}"),
        )
    })
}

fn parsed<T: FromStr<Err = &'static str>>(
    keyword: &str,
    text: Option<&str>,
) -> PyResult<Option<T>> {
    let parse = |text: &str| {
        text.parse().map_err(|fault| wrong(keyword, format!("is {text:?}, but {fault}")))
    };
    text.map(parse).transpose()
}
