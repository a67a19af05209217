//! The tags of one directory, as plain values.

use anyhow::{Context, Result};
use tiff::tags::{Tag, Type};

use super::directory::{Directory, Entry, Tiff};

pub struct Tags<'a> {
    pub tiff: &'a Tiff,
    pub directory: Directory,
}

impl<'a> Tags<'a> {
    pub fn at(tiff: &'a Tiff, offset: u64) -> Result<Self> {
        Ok(Self { tiff, directory: tiff.directory(offset)? })
    }

    /// The whole numbers in a tag. There are none if the tag is absent.
    pub fn numbers<T: TryFrom<u64>>(&self, tag: Tag) -> Result<Vec<T>> {
        let Some(entry) = self.entry(tag) else { return Ok(Vec::new()) };
        let is_whole = !matches!(
            Type::from_u16(entry.field_type),
            Some(Type::ASCII | Type::RATIONAL | Type::SRATIONAL | Type::FLOAT | Type::DOUBLE)
        );
        let number = |bytes| T::try_from(self.tiff.integer(bytes)).ok().filter(|_| is_whole);
        let values = self.tiff.values(entry)?;
        let numbers: Option<_> = values.chunks(entry.value_size()).map(number).collect();
        numbers.with_context(|| format!("the tag {tag:?} has an impossible value"))
    }

    /// The first whole number in a tag, or `None` if the tag is absent.
    pub fn number(&self, tag: Tag) -> Result<Option<u32>> {
        Ok(self.numbers(tag)?.first().copied())
    }

    /// The first whole number in a tag that must be present and not 0.
    pub fn required(&self, tag: Tag) -> Result<usize> {
        let number = self.number(tag)?.filter(|&number| number > 0);
        Ok(number.with_context(|| format!("the tag {tag:?} is missing or 0"))? as usize)
    }

    pub fn reals(&self, tag: Tag) -> Result<Vec<f64>> {
        let Some(entry) = self.entry(tag) else { return Ok(Vec::new()) };
        let integer = |bytes: &[u8]| self.tiff.integer(bytes);
        let real = |bytes: &[u8]| match Type::from_u16(entry.field_type) {
            Some(Type::DOUBLE) => Some(f64::from_bits(integer(bytes))),
            Some(Type::FLOAT) => Some(f32::from_bits(integer(bytes) as u32).into()),
            Some(Type::RATIONAL) => Some(integer(&bytes[..4]) as f64 / integer(&bytes[4..]) as f64),
            Some(Type::BYTE | Type::SHORT | Type::LONG | Type::LONG8) => {
                Some(integer(bytes) as f64)
            }
            _ => None,
        };
        Ok(self.tiff.values(entry)?.chunks(entry.value_size()).filter_map(real).collect())
    }

    /// The bytes of a tag. Text stays in the code page it was written in, and keeps its closing
    /// NUL.
    pub fn bytes(&self, tag: Tag) -> Result<Vec<u8>> {
        self.entry(tag).map_or(Ok(Vec::new()), |entry| self.tiff.values(entry))
    }

    /// The bytes of a tag up to the first NUL.
    pub fn text(&self, tag: Tag) -> Result<Vec<u8>> {
        let mut bytes = self.bytes(tag)?;
        bytes.truncate(bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len()));
        Ok(bytes)
    }

    fn entry(&self, tag: Tag) -> Option<&Entry> {
        self.directory.entries.iter().find(|entry| entry.tag == tag.to_u16())
    }
}
