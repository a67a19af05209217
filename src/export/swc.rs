//! SWC, the format of neuron tools: points with radii, each with one parent.

use std::io::{self, Write};

use crate::geometry::Point3;
use crate::lines::shared::network::{self, TubeGraph};
use crate::lines::shared::tree::Space;
use crate::lines::shared::tree::points::{self, TreePoint};
use crate::lines::shared::tree::{BYTES_FOR_A_BALL, BYTES_FOR_A_TUBE};
use crate::support::decimal::decimals_for;
use crate::{Error, Part, PixelShape, Ruler, Thinned, ThinnedVolume};

/// SWC's codes. The lines do not tell what they are, and some readers refuse the code for an unknown
/// kind, so all are dendrites.
const SOMA: u8 = 1;
const DENDRITE: u8 = 3;

impl ThinnedVolume {
    /// Writes a tree for each component, from the root that [`Recipe::tree`](crate::Recipe::tree)
    /// gave it. Without that, the root is its widest end, and each loop is opened at its thinnest
    /// place. `voxel_width` is the side of a voxel along x in micrometres, if it is known.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`] of this library is wrapped in an [`io::Error`].
    pub fn write_swc(&self, out: &mut dyn Write, voxel_width: Option<f64>) -> io::Result<()> {
        let scale = voxel_width.unwrap_or(1.0) / self.grid.sides[0];
        let mut swc = Swc::start(out, "voxel", voxel_width.is_some(), scale)?;
        for part in self.measured().map_err(io::Error::other)? {
            network::ensure_room(&part.lines.tubes, BYTES_FOR_A_TUBE, BYTES_FOR_A_BALL)
                .map_err(io::Error::other)?;
            let tubes = part.lines.tubes.iter().map(|tube| part.smoothed(tube).into_owned());
            let lines = TubeGraph { tubes: tubes.collect(), nodes: part.lines.nodes.clone() };
            let points = points::of(lines, part.part.forest.as_ref());
            swc.add(part.label(), self.grid.centre_of(part.part.frame.corner), &points)?;
        }
        Ok(())
    }
}

impl Thinned {
    /// Writes the trees as [`ThinnedVolume::write_swc`] does, with `z` at 0. `pixel` is the width and
    /// the height of a pixel in micrometres, if they are known.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`] of this library is wrapped in an [`io::Error`].
    pub fn write_swc(&self, out: &mut dyn Write, pixel: Option<[f64; 2]>) -> io::Result<()> {
        let [across, down] = pixel.unwrap_or([1.0; 2]);
        let shape = PixelShape::new(across, down);
        let mut swc = Swc::start(out, "pixel", pixel.is_some(), shape.area().sqrt())?;
        for part in &self.parts {
            let points = points_of(part, shape).map_err(io::Error::other)?;
            swc.add(part.label(), Point3::default(), &points)?;
        }
        Ok(())
    }
}

/// The points of a flat part, in multiples of the side of a square with the pixel's area.
fn points_of(part: &Part, pixel: PixelShape) -> Result<Vec<TreePoint>, Error> {
    let shape = part.shape()?;
    part.graph()?.ensure_room(BYTES_FOR_A_TUBE, BYTES_FOR_A_BALL)?;
    let pixel_at = |_| pixel;
    let ruler = Ruler { scale: Some(&pixel_at), ..Ruler::new(&shape) };
    let mut plane = part.plane(ruler, pixel);
    let mut lines = plane.tubes_of(part.graph()?);
    for tube in &mut lines.tubes {
        *tube = plane.true_shape(tube);
    }
    let mut points = points::of(lines, part.forest.as_ref());
    for body in points.iter_mut().filter(|point| point.is_a_body) {
        let in_pixels = part.place(body.ball.centre.flat());
        body.ball.centre = (pixel.of_step(in_pixels) / pixel.area().sqrt()).into();
    }
    Ok(points)
}

struct Swc<'a> {
    out: &'a mut dyn Write,
    /// What the points' lengths are multiplied by.
    scale: f64,
    points_written: usize,
    last_label: Option<i64>,
}

impl<'a> Swc<'a> {
    /// `cell` is the word "pixel" or "voxel".
    fn start(out: &'a mut dyn Write, cell: &str, has_a_size: bool, scale: f64) -> io::Result<Self> {
        let unit = if has_a_size { "micrometres".into() } else { format!("{cell}s") };
        writeln!(out, "# Centre lines from thin, in {unit}, from the centre of the first {cell}.")?;
        writeln!(out, "# id type x y z radius parent")?;
        Ok(Self { out, scale, points_written: 0, last_label: None })
    }

    fn add(&mut self, label: Option<i64>, corner: Point3, points: &[TreePoint]) -> io::Result<()> {
        if let Some(label) = label.filter(|_| label != self.last_label) {
            writeln!(self.out, "# label {label}")?;
        }
        self.last_label = label;
        let decimals = decimals_for(self.scale);
        let first = self.points_written + 1;
        for (number, TreePoint { ball, parent, is_a_body }) in (first..).zip(points) {
            let [x, y, z] = ((corner + ball.centre) * self.scale).0;
            let radius = ball.radius * self.scale;
            let kind = if *is_a_body { SOMA } else { DENDRITE };
            let parent = parent.map_or(-1, |parent| (first + parent) as i64);
            writeln!(
                self.out,
                "{number} {kind} {x:.decimals$} {y:.decimals$} {z:.decimals$} {radius:.decimals$} {parent}"
            )?;
        }
        self.points_written += points.len();
        Ok(())
    }
}
