//! The settings that every input of a run shares.

use anyhow::{Result, bail};
use thinning::{Algorithm, Recipe};

use crate::messages::{Activity, with_advice};
use crate::{binarize, check, read, units, write};

/// The settings of each stage, in the order of the stages.
pub struct Stages {
    pub read: read::Settings,
    /// The only page to thin, counted from 1.
    pub page: Option<usize>,
    pub binarize: binarize::Settings,
    pub units: units::Settings,
    pub recipe: Recipe,
    /// The algorithm, if the user named one. Flat images and volumes have different defaults.
    pub algorithm: Option<Algorithm>,
    pub check: check::Settings,
    pub write: write::Settings,
    pub activity: Activity,
}

impl Stages {
    /// The recipe for one input. It is refused before the input is decoded, if it does not suit it.
    pub(super) fn recipe_for(&self, is_volume: bool) -> Result<Recipe> {
        match self.algorithm {
            Some(named) if is_volume && !named.thins_volumes() => bail!(
                "{named} is only for flat images; choose one of {}, or thin each slice with --slices",
                Vec::from_iter(Algorithm::for_volumes().map(Algorithm::name)).join(", ")
            ),
            Some(named) if !is_volume && !named.thins_flat_images() => {
                bail!(
                    "{named} is only for volumes; choose another --algo, or give --volume for a stack"
                )
            }
            _ if is_volume => self.recipe.ensure_suits_volumes().map_err(with_advice)?,
            _ => {}
        }
        Ok(self.recipe.clone())
    }
}
