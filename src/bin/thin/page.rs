//! One thinned page, as checks and writers see it.

use std::cell::OnceCell;

use anyhow::{Context, Result};
use thinning::{Bitmap, Graph, Measures};

use crate::binarize::Origin;
use crate::recipe::{Recipe, Thinned};

pub struct Page<'a> {
    /// The input's name.
    pub file: &'a str,
    /// From 0.
    pub index: usize,
    pub origin: Origin,
    pub recipe: &'a Recipe,
    pub thinned: Thinned,
    /// Each is worked out when it is first asked for.
    graph: OnceCell<Graph>,
    measures: OnceCell<Vec<Measures>>,
}

impl<'a> Page<'a> {
    pub fn new(
        file: &'a str,
        index: usize,
        origin: Origin,
        recipe: &'a Recipe,
        thinned: Thinned,
    ) -> Self {
        Self {
            file,
            index,
            origin,
            recipe,
            thinned,
            graph: OnceCell::new(),
            measures: OnceCell::new(),
        }
    }

    pub fn skeleton(&self) -> &Bitmap {
        &self.thinned.skeleton
    }

    /// It is kept only for a writer that says that it needs it.
    pub fn shape(&self) -> Result<&Bitmap> {
        self.thinned.shape.as_ref().context("internal error: the shape was not kept")
    }

    pub fn graph(&self) -> Result<&Graph> {
        once(&self.graph, || Ok(Graph::of(self.skeleton())?))
    }

    /// For each branch of the graph.
    pub fn measures(&self) -> Result<&[Measures]> {
        Ok(once(&self.measures, || Ok(self.graph()?.measure(self.shape()?)))?)
    }
}

fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(known) = cell.get() {
        return Ok(known);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}
