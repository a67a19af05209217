//! SWC, the format of neuron tools: points with radii, each with one parent.

use std::io::{self, Write};

use crate::ThinnedVolume;
use crate::lines::shared::network::TubeGraph;
use crate::lines::shared::tree::points::{self, TreePoint};
use crate::support::decimal::decimals_for;

/// SWC's code for a dendrite. The lines do not tell what they are, and some readers refuse the code
/// for an unknown kind.
const DENDRITE: u8 = 3;
const SOMA: u8 = 1;

impl ThinnedVolume {
    /// Writes a tree for each component, from the root that [`Recipe::tree`](crate::Recipe::tree)
    /// gave it. Without that, the root is its widest end, and each loop is opened at its thinnest
    /// place. `voxel_width` is the side of a voxel along x in micrometres, if it is known.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`](crate::Error) of this library is wrapped in an
    /// [`io::Error`].
    pub fn write_swc(&self, out: &mut dyn Write, voxel_width: Option<f64>) -> io::Result<()> {
        let unit = if voxel_width.is_some() { "micrometres" } else { "voxels" };
        writeln!(out, "# Centre lines from thin, in {unit}, from the centre of the first voxel.")?;
        writeln!(out, "# id type x y z radius parent")?;
        let scale = voxel_width.unwrap_or(1.0) / self.grid.sides[0];
        let decimals = decimals_for(scale);
        let mut before = 0;
        for part in self.measured().map_err(io::Error::other)? {
            if let Some(label) = part.label() {
                writeln!(out, "# label {label}")?;
            }
            let corner = self.grid.centre_of(part.part.frame.corner);
            let tubes = part.lines.tubes.iter().map(|tube| part.smoothed(tube).into_owned());
            let lines = TubeGraph { tubes: tubes.collect(), nodes: part.lines.nodes.clone() };
            let points = points::of(lines, part.part.forest.as_ref());
            for (number, TreePoint { ball, parent, is_a_body }) in (before + 1..).zip(&points) {
                let [x, y, z] = ((corner + ball.centre) * scale).0;
                let radius = ball.radius * scale;
                let kind = if *is_a_body { SOMA } else { DENDRITE };
                let parent = parent.map_or(-1, |parent| (before + parent + 1) as i64);
                writeln!(
                    out,
                    "{number} {kind} {x:.decimals$} {y:.decimals$} {z:.decimals$} {radius:.decimals$} {parent}"
                )?;
            }
            before += points.len();
        }
        Ok(())
    }
}
