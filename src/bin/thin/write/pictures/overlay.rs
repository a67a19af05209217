//! `--overlay`: the skeleton over its shape.

use std::path::Path;

use anyhow::Result;

use super::{Drawing, Illustration, trees};
use crate::paint::{Overlay, Projections};
use crate::thinned::{FlatPage, VolumePage};

pub const PICTURE: Illustration = Illustration {
    flag: "overlay",
    help: "Draw the skeleton over the shape, as a PNG\n\n\
           Lines are blue, ends vermilion, junctions black and bridged gaps green. A volume is \
           shown from three sides. In a batch this names a folder.\n\n\
           With --tree, each root has a black ring. The orders from 1 up are blue, green, orange, \
           vermilion, pink and black, and a branch that closes a loop is grey.",
    extensions: &["png"],
    serves_batches: true,
    prints: false,
    runs_every_algorithm: false,
    draw,
    draw_volume: Some(draw_volume),
};

fn draw(page: &FlatPage<'_>, _: &Path) -> Result<Drawing> {
    let thinned = &page.thinned;
    if thinned.extras().tree {
        return Drawing::of(&trees::of_an_image(thinned)?);
    }
    let mut overlay = Overlay::new(&*thinned.shape()?, thinned.skeleton()?)?;
    if page.origin.labelling.is_some() {
        for (first_choice, parts) in
            thinned.parts().chunk_by(|a, b| a.label() == b.label()).enumerate()
        {
            let shapes = parts.iter().map(|part| part.shape()).collect::<Result<Vec<_>, _>>()?;
            let placed = shapes.iter().zip(parts).map(|(shape, part)| (&**shape, part.offset()));
            overlay.tint(&placed.collect::<Vec<_>>(), first_choice)?;
        }
    }
    for part in thinned.parts() {
        let graph = part.graph()?;
        let placed = |point| part.place(point);
        overlay.mark(graph.endpoints().map(placed), graph.junctions().map(placed));
    }
    Drawing::of(&overlay.into_painting(thinned.bridges()?)?)
}

fn draw_volume(page: &VolumePage<'_>) -> Result<Drawing> {
    let thinned = &page.thinned;
    if thinned.extras().tree {
        return Drawing::of(&trees::of_a_volume(thinned, page.voxel)?);
    }
    let views = Projections::new(thinned.size(), page.voxel);
    let mut overlay =
        Overlay::new(&views.of(&*thinned.shape()?)?, &views.of(thinned.skeleton()?)?)?;
    let [ends, junctions] = thinned
        .ends_and_junctions()?
        .map(|places| places.into_iter().flat_map(|place| views.places(place)));
    overlay.mark(ends, junctions);
    Drawing::of(&overlay.into_painting(None)?)
}
