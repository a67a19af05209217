//! One thinned page, as checks and writers see it.

use std::cell::OnceCell;

use anyhow::Result;
use thinning::{Bitmap, Graph, Measures};

use crate::binarize::Origin;
use crate::recipe::{Recipe, Thinned, once};

pub struct Page<'a> {
    /// The input's name.
    pub file: &'a str,
    /// From 0.
    pub index: usize,
    pub origin: Origin,
    pub recipe: &'a Recipe,
    pub thinned: Thinned,
    /// The width and the height.
    pub size: (usize, usize),
    measures: OnceCell<Vec<Measures>>,
}

impl<'a> Page<'a> {
    pub fn new(
        file: &'a str,
        index: usize,
        origin: Origin,
        size: (usize, usize),
        recipe: &'a Recipe,
        thinned: Thinned,
    ) -> Self {
        Self { file, index, origin, recipe, thinned, size, measures: OnceCell::new() }
    }

    pub fn skeleton(&self) -> Result<&Bitmap> {
        self.thinned.skeleton()
    }

    pub fn shape(&self) -> Result<&Bitmap> {
        self.thinned.shape()
    }

    pub fn graph(&self) -> Result<&Graph> {
        self.thinned.graph()
    }

    /// For each branch of the graph.
    pub fn measures(&self) -> Result<&[Measures]> {
        Ok(once(&self.measures, || Ok(self.graph()?.measure(self.shape()?)))?)
    }
}
