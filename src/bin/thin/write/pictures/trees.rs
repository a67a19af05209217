//! What `--overlay` shows with `--tree`.

use anyhow::{Context, Result};
use thinning::{Cell, Column, Table, Thinned, ThinnedVolume};

use crate::paint::{Painting, Projections, TreeOverlay};

pub fn of_an_image(thinned: &Thinned) -> Result<Painting> {
    let mut overlay = TreeOverlay::new(thinned.shape()?.try_clone()?)?;
    for (path, (order, is_first)) in
        thinned.paths(0.0)?.zip(ranks(&thinned.table(Table::Branches)?)?)
    {
        overlay.add_branch(&path, order, is_first);
    }
    Ok(overlay.into_painting())
}

pub fn of_a_volume(thinned: &ThinnedVolume, voxel: [f64; 3]) -> Result<Painting> {
    let shape = thinned.shape()?;
    let views = Projections::round(&shape, voxel);
    let mut overlay = TreeOverlay::new(views.of(&shape)?)?;
    for (path, (order, is_first)) in
        thinned.paths()?.iter().zip(ranks(&thinned.table(Table::Branches)?)?)
    {
        for view in 0..3 {
            let seen = Vec::from_iter(path.iter().map(|&place| views.places(place)[view]));
            overlay.add_branch(&seen, order, is_first);
        }
    }
    Ok(overlay.into_painting())
}

/// The order of each branch, and whether it starts at the root.
fn ranks(branches: &[Column<'_>]) -> Result<Vec<(Option<usize>, bool)>> {
    let cells = |name: &str| {
        let column = branches.iter().find(|column| column.name == name);
        column.map(|column| &column.cells).context("internal error: the lines have no roots")
    };
    let rank = |(order, parent): (&Cell<'_>, &Cell<'_>)| {
        (order.number().map(|order| order as usize), *parent == Cell::Empty)
    };
    Ok(cells("strahler")?.iter().zip(cells("parent")?).map(rank).collect())
}
