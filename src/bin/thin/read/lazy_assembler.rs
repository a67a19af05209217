//! Gathers rows into an image. Only a file that has shown one whole row gets the memory for the rest.

use anyhow::{Context, Result};

use super::{Reading, TRUNCATED};
use crate::decoded::{Assembler, DecodedPage, Layout, Metadata};

pub struct LazyAssembler {
    layout: Layout,
    reading: Reading,
    assembler: Option<Box<dyn Assembler>>,
}

impl LazyAssembler {
    pub fn new(layout: Layout, reading: Reading) -> Self {
        Self { layout, reading, assembler: None }
    }

    pub fn push_row(&mut self, row: &[u8]) -> Result<()> {
        let assembler = match &mut self.assembler {
            Some(assembler) => assembler,
            none => none.insert(self.reading.assembler(&self.layout)?),
        };
        assembler.push_row(row)
    }

    pub fn finish(self, metadata: Metadata) -> Result<DecodedPage> {
        Ok(self.assembler.context(TRUNCATED)?.finish(metadata))
    }
}
