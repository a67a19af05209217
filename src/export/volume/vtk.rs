//! VTK's legacy format, for 3D Slicer and ParaView: a polyline for each branch.

use std::io::{self, Write};

use crate::geometry::Point3;
use crate::recipe::volume::measured::Measured;
use crate::support::decimal::decimals_for;
use crate::{Cell, Column, ColumnKind, Error, Extras, Table, ThinnedVolume};

/// The columns that must be in the unit of the points, and not in that of the tables.
const LENGTHS: [&str; 2] = ["root_distance", "min_width"];

/// Where the lines of [`ThinnedVolume::write_vtk`] lie. By default they are in voxels.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct VtkOptions {
    /// The step in space from a voxel to the next along x, y and z.
    pub steps: [[f64; 3]; 3],
    /// The place of the first voxel's centre.
    pub origin: [f64; 3],
    /// Whether the axes of the space point to the right, the front and the head. Otherwise 3D
    /// Slicer takes them for left, back and head.
    pub is_ras: bool,
}

impl Default for VtkOptions {
    fn default() -> Self {
        Self { steps: [0, 1, 2].map(|axis| Point3::along(axis).0), origin: [0.0; 3], is_ras: false }
    }
}

impl ThinnedVolume {
    /// Writes the lines with a radius at each point. Each has the numbers of its branch and its
    /// component, its label, and the columns of its [tree](crate::Recipe::tree). A dot is a line
    /// that stays at its point.
    ///
    /// # Errors
    /// Any error from `out`. An [`Error`] of this library is wrapped in an
    /// [`io::Error`].
    pub fn write_vtk(&self, out: &mut dyn Write, options: &VtkOptions) -> io::Result<()> {
        let parts = self.measured().map_err(io::Error::other)?;
        let tubes =
            || parts.iter().flat_map(|part| part.lines.tubes.iter().map(move |tube| (part, tube)));
        let steps = options.steps.map(Point3);
        let scale = steps[0].length() / self.grid.sides[0];
        let decimals = decimals_for(scale);
        let points: usize = tubes().map(|(_, tube)| tube.balls.len()).sum();
        let space = if options.is_ras { "RAS" } else { "LPS" };
        writeln!(out, "# vtk DataFile Version 3.0\nCentre lines from thin. SPACE={space}")?;
        writeln!(out, "ASCII\nDATASET POLYDATA\nPOINTS {points} double")?;
        for (part, tube) in tubes() {
            for ball in &part.smoothed(tube).balls {
                let place = part.place(ball.centre);
                let offset: Point3 = (0..3).map(|axis| steps[axis] * place[axis]).sum();
                let [x, y, z] = (Point3(options.origin) + offset).0;
                writeln!(out, "{x:.decimals$} {y:.decimals$} {z:.decimals$}")?;
            }
        }
        if points == 0 {
            return Ok(());
        }
        let lines = tubes().count();
        let dots = tubes().filter(|(_, tube)| tube.is_dot()).count();
        writeln!(out, "LINES {lines} {}", lines + points + dots)?;
        let mut first = 0;
        for (_, tube) in tubes() {
            let numbers = (first..first + tube.balls.len()).chain(tube.is_dot().then_some(first));
            write!(out, "{}", tube.balls.len().max(2))?;
            for number in numbers {
                write!(out, " {number}")?;
            }
            writeln!(out)?;
            first += tube.balls.len();
        }
        self.write_branch_data(out, &parts, lines, scale)?;
        writeln!(out, "POINT_DATA {points}\nSCALARS radius double\nLOOKUP_TABLE default")?;
        for ball in tubes().flat_map(|(_, tube)| &tube.balls) {
            writeln!(out, "{:.decimals$}", ball.radius * scale)?;
        }
        Ok(())
    }

    fn write_branch_data(
        &self,
        out: &mut dyn Write,
        parts: &[Measured<'_>],
        lines: usize,
        scale: f64,
    ) -> io::Result<()> {
        let names = &["branch", "component", "label"][..if self.has_labels { 3 } else { 2 }];
        let of_trees = self.tree_columns().map_err(io::Error::other)?;
        writeln!(out, "CELL_DATA {lines}\nFIELD branches {}", names.len() + of_trees.len())?;
        for (field, name) in names.iter().enumerate() {
            writeln!(out, "{name} 1 {lines} vtktypeint64")?;
            for part in parts {
                for (index, tube) in part.lines.tubes.iter().enumerate() {
                    let branch = part.before.branches + index + 1;
                    let component = part.before.components + part.lines.component_of(tube) + 1;
                    writeln!(
                        out,
                        "{}",
                        [branch as i64, component as i64, part.label().unwrap_or(1)][field]
                    )?;
                }
            }
        }
        for column in &of_trees {
            write_column(out, column, scale / self.in_unit(1.0), decimals_for(scale))?;
        }
        Ok(())
    }

    /// The columns that a tree adds to the table of branches, if these lines are rooted.
    fn tree_columns(&self) -> Result<Vec<Column<'static>>, Error> {
        let extras = self.extras();
        if !extras.tree {
            return Ok(Vec::new());
        }
        let others = Table::Branches.columns(Extras { tree: false, ..extras }).len();
        Ok(self.table(Table::Branches)?.split_off(others))
    }
}

/// An integer has no NaN, so in every column a cell with no value is -1. A flag is 0 or 1.
fn write_column(
    out: &mut dyn Write,
    Column { name, kind, cells }: &Column<'_>,
    scale: f64,
    decimals: usize,
) -> io::Result<()> {
    let kind = if *kind == ColumnKind::Real { "double" } else { "vtktypeint64" };
    writeln!(out, "{name} 1 {} {kind}", cells.len())?;
    for &cell in cells {
        match (cell, cell.number()) {
            (Cell::Flag(flag), _) => writeln!(out, "{}", u8::from(flag))?,
            (_, None) => writeln!(out, "-1")?,
            (_, Some(length)) if LENGTHS.contains(name) => {
                writeln!(out, "{:.decimals$}", length * scale)?
            }
            _ => writeln!(out, "{cell}")?,
        }
    }
    Ok(())
}
