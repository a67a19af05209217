//! The lines of each part of a result, in the volume's coordinates and in the tables' unit.

use std::borrow::Cow;

use super::ThinnedVolume;
use super::part::{self, Part};
use crate::geometry::Point3;
use crate::lines::shared::network::{self, Tube, TubeGraph};
use crate::lines::volume::{Probe, measure};
use crate::recipe::counts::Counts;
use crate::support::memory;
use crate::support::once::once;
use crate::{Error, Measures, NodeKind};

/// Measured: the working memory of any table or file.
const BYTES_TO_MEASURE_A_TUBE: usize = 160;

/// A part with its lines, and the counts of all the parts before it.
#[derive(Clone, Copy)]
pub struct Measured<'a> {
    pub result: &'a ThinnedVolume,
    pub part: &'a Part,
    pub lines: &'a TubeGraph,
    pub before: Counts,
}

impl ThinnedVolume {
    pub(crate) fn measured(&self) -> Result<Vec<Measured<'_>>, Error> {
        let mut before = self.before;
        let mut all = memory::with_capacity(self.parts.len())?;
        for part in &self.parts {
            let lines = once(&part.lines, || self.traced(part))?;
            all.push(Measured { result: self, part, lines, before });
            before.components += lines.nodes.last().map_or(0, |node| node.component + 1);
            before.nodes += lines.nodes.len();
            before.branches += lines.tubes.len();
        }
        memory::ensure_room(before.branches - self.before.branches, BYTES_TO_MEASURE_A_TUBE)?;
        Ok(all)
    }

    fn traced(&self, part: &Part) -> Result<TubeGraph, Error> {
        if self.grid.is_too_stretched() {
            return Err(Error::TooStretched);
        }
        let probe = Probe { shape: &*part.shape()?.get()?, grid: self.grid };
        part::traced(&*part.voxels.get()?, probe, &self.recipe.options)
    }

    /// Converts a length in space to the tables' unit.
    pub(crate) fn in_unit(&self, length: f64) -> f64 {
        length * self.voxel_width / self.grid.sides[0]
    }

    /// The places of the ends of lines and of their junctions, in voxels.
    pub fn ends_and_junctions(&self) -> Result<[Vec<[f64; 3]>; 2], Error> {
        let mut ends = Vec::new();
        let mut junctions = Vec::new();
        for measured in self.measured()? {
            let TubeGraph { tubes, nodes } = measured.lines;
            let graph = measured.lines.graph();
            for (index, node) in nodes.iter().enumerate() {
                let arm = graph.at(index)[0];
                let place = measured.place(tubes[arm.edge()].end(arm.side()).centre);
                match node.kind {
                    NodeKind::End => ends.push(place),
                    NodeKind::Junction => junctions.push(place),
                    _ => {}
                }
            }
        }
        Ok([ends, junctions])
    }

    /// The points of each branch in voxels, in the order of [`Table::Branches`](crate::Table). They
    /// are those of [`Table::Points`](crate::Table).
    pub fn paths(&self) -> Result<Vec<Vec<[f64; 3]>>, Error> {
        let mut paths = Vec::new();
        for measured in self.measured()? {
            let path =
                |tube: &Tube| tube.balls.iter().map(|ball| measured.place(ball.centre)).collect();
            network::ensure_room(&measured.lines.tubes, 0, size_of::<[f64; 3]>())?;
            memory::reserve(&mut paths, measured.lines.tubes.len())?;
            paths.extend(measured.lines.tubes.iter().map(path));
        }
        Ok(paths)
    }
}

impl Measured<'_> {
    /// A point's place in the whole volume, rounded to a thousandth of a voxel.
    pub fn place(&self, point: Point3) -> [f64; 3] {
        let place = self.result.grid.place_of(point);
        [0, 1, 2].map(|axis| {
            ((place[axis] + self.part.frame.corner[axis] as f64) * 1e3).round() / 1e3 + 0.0
        })
    }

    /// The tube along the line whose length the tables give.
    pub fn smoothed<'t>(&self, tube: &'t Tube) -> Cow<'t, Tube> {
        match self.part.fitted {
            Some(_) => Cow::Borrowed(tube),
            None => Cow::Owned(measure::smoothed_tube(tube)),
        }
    }

    pub fn measures(&self, tube: &Tube) -> Measures {
        let widest = tube.balls.iter().fold(0.0, |widest: f64, ball| widest.max(ball.radius));
        let in_unit = |length| self.result.in_unit(length);
        Measures {
            length: in_unit(self.smoothed(tube).length()),
            step_length: in_unit(tube.length()),
            chord: in_unit(tube.end(0).centre.distance(tube.end(1).centre)),
            mean_width: in_unit(2.0 * tube.mean_radius()),
            max_width: in_unit(2.0 * widest),
        }
    }

    /// Whether a voxel of the part is one of the outermost of the region.
    pub fn is_on_the_rim(&self, voxel: [usize; 3]) -> bool {
        let placed = [0, 1, 2].map(|axis| voxel[axis] + self.part.frame.corner[axis]);
        self.result.rim.as_ref().is_some_and(|rim| rim.get(placed))
    }

    pub fn label(&self) -> Option<i64> {
        self.part.frame.label
    }
}
