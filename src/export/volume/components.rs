//! Counts and measures each component of a part's lines.

use crate::lines::shared::network::Tube;
use crate::lines::shared::paths::longest_path_length;
use crate::lines::volume::draw;
use crate::recipe::volume::measured::Measured;
use crate::support::memory;
use crate::table::{Totals, components::Record};
use crate::{Error, NodeKind, Region, Regions, Volume};

/// Measured: the memory for its measures, and for the search for the longest path.
const BYTES_FOR_A_TUBE: usize = 200;

/// A component of the shape: the corners of its box, and its voxels that no line has counted yet.
#[derive(Clone)]
struct Body {
    corners: [[usize; 3]; 2],
    voxels: u64,
}

impl Measured<'_> {
    pub fn components(&self) -> Result<Vec<Record>, Error> {
        let shape = self.part.shape()?.get()?;
        let voxels = self.part.voxels.get()?;
        let size @ [_, height, _] = shape.size();
        let grid = self.result.grid;
        let regions = shape.components()?;
        let mut bodies = bodies(&regions, &shape);
        let body_at = |[x, y, z]: [usize; 3]| regions.at(x, z.checked_mul(height)?.checked_add(y)?);
        // Thinning leaves at most one component in each body, so the bodies can count for them.
        let mut skeleton_voxels = vec![0; bodies.len()];
        voxels.for_each_run(|run, y, z| {
            if let Some(body) = body_at([run.start, y, z]) {
                skeleton_voxels[body] += run.len() as u64;
            }
        });
        let mut cavities = vec![0; bodies.len()];
        for cavity in voxels.cavities()?.list() {
            let [x, y, z] = voxels.place_in_row(cavity.first);
            if let Some(body) = body_at([x - 1, y, z]) {
                cavities[body] += 1;
            }
        }
        let mut is_cut = vec![false; bodies.len()];
        if self.result.rim.is_some() {
            regions.for_each_run(|body, row, mut run| {
                let [_, y, z] = shape.place_in_row((0, row));
                is_cut[body] = is_cut[body] || run.any(|x| self.is_on_the_rim([x, y, z]));
            });
        }
        let mut drawn = self.part.fitted.as_ref().map(|_| Volume::new(size)).transpose()?;
        let mut records = memory::with_capacity(self.lines.components().count())?;
        memory::ensure_room(self.lines.tubes.len(), BYTES_FOR_A_TUBE)?;
        for (index, tubes) in self.lines.components().enumerate() {
            let mut balls = tubes.iter().flat_map(|tube| &tube.balls);
            let body = balls.find_map(|ball| body_at(grid.voxel_at(ball.centre))).unwrap_or(0);
            let Body { corners, voxels } = &mut bodies[body];
            let on_edge =
                (0..3).any(|axis| corners[0][axis] == 0 || corners[1][axis] + 1 == size[axis]);
            records.push(Record {
                component: self.before.components + index,
                corners: corners.map(|corner| {
                    [0, 1, 2].map(|axis| corner[axis] + self.part.frame.corner[axis])
                }),
                object_pixels: std::mem::take(voxels),
                skeleton_pixels: drawn
                    .as_mut()
                    .map_or(skeleton_voxels[body], |drawn| draw(tubes, grid, drawn)),
                holes: cavities[body],
                on_edge: on_edge || is_cut[body],
                ..self.of_the_graph(tubes)
            });
        }
        Ok(records)
    }

    /// The record of one component, with only what its tubes alone can tell.
    fn of_the_graph(&self, tubes: &[Tube]) -> Record {
        // The nodes of a component have numbers that follow one another.
        let first = tubes[0].nodes[0];
        let last = tubes.iter().flat_map(|tube| tube.nodes).max().unwrap_or(first);
        let nodes = &self.lines.nodes[first..=last];
        let count = |kind| nodes.iter().filter(|node| node.kind == kind).count();
        let measures = Vec::from_iter(tubes.iter().map(|tube| self.measures(tube)));
        let edges = tubes
            .iter()
            .zip(&measures)
            .map(|(tube, own)| (tube.nodes.map(|node| node - first), own.length));
        Record {
            component: 0,
            corners: [[0; 3]; 2],
            object_pixels: 0,
            skeleton_pixels: 0,
            holes: 0,
            // This is Euler's formula. A dot is listed as a branch, but is no edge of the graph.
            tunnels: tubes.len() + 1 - count(NodeKind::Dot) - nodes.len(),
            endpoints: count(NodeKind::End),
            junctions: count(NodeKind::Junction),
            branches: tubes.len(),
            totals: Totals::of(measures.iter()),
            longest_path: longest_path_length(&Vec::from_iter(edges), nodes.len()),
            on_edge: false,
            label: self.label(),
        }
    }
}

fn bodies(regions: &Regions, shape: &Volume) -> Vec<Body> {
    let empty = |region: &Region| Body {
        corners: [shape.place_in_row(region.first); 2],
        voxels: region.pixels,
    };
    let mut bodies = Vec::from_iter(regions.list().iter().map(empty));
    regions.for_each_run(|region, row, run| {
        let [low, high] = &mut bodies[region].corners;
        let [_, y, z] = shape.place_in_row((0, row));
        *low = [low[0].min(run.start), low[1].min(y), low[2].min(z)];
        *high = [high[0].max(run.end - 1), high[1].max(y), high[2].max(z)];
    });
    bodies
}
