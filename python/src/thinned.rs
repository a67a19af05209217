//! The library's result for an array of two or of three axes.

use thinning::{Column, Error, SvgOptions, Table};
use thinning::{Thinned, ThinnedVolume, VtkOptions, write_graphml};

use crate::errors::unwrapped;

pub enum AnyThinned {
    Flat(Thinned),
    Volume(ThinnedVolume),
}

impl AnyThinned {
    /// A pixel's size comes with no unit, so there is no column for one.
    pub fn table(&self, table: Table) -> Result<Vec<Column<'static>>, Error> {
        let mut columns = match self {
            Self::Flat(thinned) => thinned.table(table)?,
            Self::Volume(thinned) => thinned.table(table)?,
        };
        columns.retain(|column| column.name != "unit");
        Ok(columns)
    }

    /// Returns `None` if there is no such format for these lines.
    pub fn encode(&self, extension: &str, sides: Option<&[f64]>) -> Result<Option<Vec<u8>>, Error> {
        let mut file = Vec::new();
        let written = match (extension, self) {
            (".svg", Self::Flat(thinned)) => thinned.write_svg(&mut file, &SvgOptions::default()),
            (".dxf", Self::Flat(thinned)) => thinned.write_dxf(&mut file, &SvgOptions::default()),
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
        Ok(Some(file))
    }
}
