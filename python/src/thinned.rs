//! The library's result for an array of two or of three axes.

use std::io::{self, Write};

use thinning::{Column, Error, Note, SvgOptions, Table, memory};
use thinning::{Thinned, ThinnedVolume, VtkOptions, write_graphml};

use crate::errors::unwrapped;

pub enum AnyThinned {
    Flat(Thinned),
    Volume(ThinnedVolume),
}

/// The points of all branches, one after another and with x last.
#[derive(Default)]
pub struct Paths {
    pub coordinates: Vec<f64>,
    /// For each branch, the index after that of its last coordinate.
    pub ends: Vec<usize>,
}

impl Paths {
    fn add<const AXES: usize>(
        &mut self,
        points: impl ExactSizeIterator<Item = [f64; AXES]>,
    ) -> Result<(), Error> {
        memory::reserve(&mut self.coordinates, AXES * points.len())?;
        self.coordinates.extend(points.flatten());
        memory::push(&mut self.ends, self.coordinates.len())
    }
}

/// A file in memory, for which a lack of memory is an error.
#[derive(Default)]
struct File(Vec<u8>);

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        memory::reserve(&mut self.0, bytes.len()).map_err(io::Error::other)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl AnyThinned {
    pub fn notes(&self) -> &[Note] {
        match self {
            Self::Flat(thinned) => thinned.notes(),
            Self::Volume(thinned) => thinned.notes(),
        }
    }

    /// Fills one byte for each pixel with `value` for the skeleton, and 0 elsewhere.
    pub fn fill_mask(&self, mut bytes: &mut [u8], value: u8) -> Result<(), Error> {
        let slices = match self {
            Self::Flat(thinned) => std::slice::from_ref(thinned.skeleton()?),
            Self::Volume(thinned) => thinned.skeleton()?.slices(),
        };
        for slice in slices {
            let area = slice.width() * slice.height();
            slice.unpack(value, bytes.split_off_mut(..area).ok_or(Error::WrongSize)?);
        }
        Ok(())
    }

    /// Writes each label along its skeleton, into one zero of 64 bits for each pixel.
    pub fn fill_labels(&self, bytes: &mut [u8]) -> Result<(), Error> {
        if bytes.is_empty() {
            return Ok(());
        }
        let values = bytemuck::try_cast_slice_mut(bytes).map_err(|_| Error::WrongSize)?;
        match self {
            Self::Flat(thinned) => {
                let (width, _) = thinned.size();
                thinned.for_each_run(|label, y, columns| values[y * width..][columns].fill(label))
            }
            Self::Volume(thinned) => {
                let [width, height, _] = thinned.size();
                thinned.for_each_run(|label, columns, y, z| {
                    values[(z * height + y) * width..][columns].fill(label)
                })
            }
        }
    }

    /// A pixel's size comes with no unit, so there is no column for one.
    pub fn table(&self, table: Table) -> Result<Vec<Column<'static>>, Error> {
        let mut columns = match self {
            Self::Flat(thinned) => thinned.table(table)?,
            Self::Volume(thinned) => thinned.table(table)?,
        };
        columns.retain(|column| column.name != "unit");
        Ok(columns)
    }

    pub fn paths(&self) -> Result<Paths, Error> {
        let mut paths = Paths::default();
        match self {
            Self::Flat(thinned) => {
                for path in thinned.paths(0.0)? {
                    paths.add(path.iter().map(|at| [at.y, at.x]))?;
                }
            }
            Self::Volume(thinned) => {
                for path in thinned.paths()? {
                    paths.add(path.iter().map(|&[x, y, z]| [z, y, x]))?;
                }
            }
        }
        Ok(paths)
    }

    /// Returns `None` if there is no such format for these lines.
    pub fn encode(&self, extension: &str, sides: Option<&[f64]>) -> Result<Option<Vec<u8>>, Error> {
        let mut file = File::default();
        let written = match (extension, self) {
            (".svg", Self::Flat(thinned)) => thinned.write_svg(&mut file, &SvgOptions::default()),
            (".dxf", Self::Flat(thinned)) => thinned.write_dxf(&mut file, &SvgOptions::default()),
            (".swc", Self::Flat(thinned)) => {
                thinned.write_swc(&mut file, sides.map(|sides| [sides[0], sides[1]]))
            }
            (".swc", Self::Volume(thinned)) => {
                thinned.write_swc(&mut file, sides.map(|sides| sides[0]))
            }
            (".vtk", Self::Volume(thinned)) => {
                let mut options = VtkOptions::default();
                for (axis, &side) in sides.unwrap_or_default().iter().enumerate() {
                    options.steps[axis][axis] = side;
                }
                thinned.write_vtk(&mut file, &options)
            }
            (".graphml", _) => {
                write_graphml(&mut file, &self.table(Table::Nodes)?, &self.table(Table::Branches)?)
            }
            _ => return Ok(None),
        };
        written.map_err(unwrapped)?;
        Ok(Some(file.0))
    }
}
