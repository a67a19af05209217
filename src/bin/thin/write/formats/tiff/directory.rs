//! A little-endian TIFF directory.
//!
//! The `tiff` crate's encoder needs to seek, which a pipe cannot, and takes only ASCII as text.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use tiff::tags::{Tag, Type};

const ENTRY_SIZE: usize = 12;

#[derive(Default)]
pub struct Directory(BTreeMap<u16, Field>);

struct Field {
    field_type: Type,
    count: usize,
    bytes: Vec<u8>,
}

/// Each method that adds a tag leaves the tag out if it has no values.
impl Directory {
    pub fn shorts(&mut self, tag: Tag, values: &[u16]) {
        self.add(tag, Type::SHORT, values.len(), values.iter().flat_map(|v| v.to_le_bytes()));
    }

    pub fn longs(&mut self, tag: Tag, values: &[u32]) {
        self.add(tag, Type::LONG, values.len(), values.iter().flat_map(|v| v.to_le_bytes()));
    }

    pub fn doubles(&mut self, tag: Tag, values: &[f64]) {
        self.add(tag, Type::DOUBLE, values.len(), values.iter().flat_map(|v| v.to_le_bytes()));
    }

    /// Adds a fraction with the fewest decimals that give the value exactly, or with as many as
    /// fit.
    pub fn rational(&mut self, tag: Tag, value: f64) {
        let scaled = |denominator: u32| value * f64::from(denominator);
        let has_room = |denominator| {
            denominator < 1_000_000_000 && scaled(denominator) * 10.0 < f64::from(u32::MAX)
        };
        let mut denominator = 1;
        while scaled(denominator).fract() != 0.0 && has_room(denominator) {
            denominator *= 10;
        }
        let parts = [scaled(denominator).round() as u32, denominator];
        self.add(tag, Type::RATIONAL, 1, parts.into_iter().flat_map(u32::to_le_bytes));
    }

    /// Adds text. Its bytes stay as they are, and gain a closing NUL if they lack one.
    pub fn text(&mut self, tag: Tag, text: &[u8]) {
        let end = text.last().filter(|&&last| last != 0).map(|_| 0);
        self.add(tag, Type::ASCII, text.len() + end.iter().len(), text.iter().copied().chain(end));
    }

    fn add(&mut self, tag: Tag, field_type: Type, count: usize, bytes: impl Iterator<Item = u8>) {
        if count > 0 {
            self.0.insert(tag.to_u16(), Field { field_type, count, bytes: bytes.collect() });
        }
    }

    /// Returns the directory as it is stored at offset `start`, followed by the values that do not
    /// fit in it. Unless this is the last directory, the next one must follow directly.
    pub fn to_bytes(&self, start: u64, is_last: bool) -> Result<Vec<u8>> {
        let values_start = start + (2 + self.0.len() * ENTRY_SIZE + 4) as u64;
        let mut bytes = (self.0.len() as u16).to_le_bytes().to_vec();
        let mut values = Vec::new();
        for (tag, field) in &self.0 {
            bytes.extend(tag.to_le_bytes());
            bytes.extend(field.field_type.to_u16().to_le_bytes());
            bytes.extend(offset(field.count as u64)?.to_le_bytes());
            if field.bytes.len() <= 4 {
                bytes.extend(field.bytes.iter().chain(&[0; 4]).take(4));
            } else {
                bytes.extend(offset(values_start + values.len() as u64)?.to_le_bytes());
                values.extend(&field.bytes);
                values.resize(values.len().next_multiple_of(2), 0);
            }
        }
        let next = if is_last { 0 } else { values_start + values.len() as u64 };
        bytes.extend(offset(next)?.to_le_bytes());
        bytes.extend(values);
        Ok(bytes)
    }
}

pub fn offset(bytes: u64) -> Result<u32> {
    u32::try_from(bytes).ok().context("a TIFF holds at most 4 GB; use --compression group4")
}
