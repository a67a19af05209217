//! Reads a TIFF's header and its image file directories.
//!
//! The `tiff` crate is not used for this. It refuses text that is not ASCII, and any file whose
//! first directory it could not decode itself. It also sets no bound on directories that overlap.

use std::io::Read;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};

use crate::read::Source;

/// The budget at the start, in multiples of the file's size. Tuned: a lower value refuses sound
/// files, since headers are read more than once and a few tags may be shared. A higher one lets a
/// malicious file waste more time.
const READINGS_OF_THE_FILE: u64 = 8;

/// The version number in the header of a BigTIFF. A classic TIFF has 42.
const BIG_TIFF: u8 = 43;

pub struct Tiff {
    source: Source,
    pub little_endian: bool,
    /// The number of bytes in an offset: 4, or 8 in BigTIFF.
    word: usize,
    /// How many more bytes may be read. Many offsets can point at the same large range of bytes, so
    /// neither the file's size nor its number of pixels bounds the work.
    budget: AtomicU64,
}

pub struct Directory {
    pub entries: Vec<Entry>,
    /// The offset of the next directory, or 0 if this is the last.
    pub next: u64,
}

pub struct Entry {
    pub tag: u16,
    pub field_type: u16,
    count: u64,
    /// The entry's values if they fit here, and otherwise their offset.
    field: [u8; 8],
}

impl Entry {
    /// The bytes in one value, or 0 for an unknown type.
    pub fn value_size(&self) -> usize {
        const SIZES: [usize; 19] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
        SIZES.get(usize::from(self.field_type)).copied().unwrap_or(0)
    }
}

impl Tiff {
    pub fn new(source: Source) -> Result<Self> {
        let magic = source.byte_range(0, 4)?.to_vec()?;
        let budget = AtomicU64::new(READINGS_OF_THE_FILE * source.remaining());
        let word = if magic.contains(&BIG_TIFF) { 8 } else { 4 };
        Ok(Self { source, little_endian: magic[0] == b'I', word, budget })
    }

    /// The file's length in bytes.
    pub fn length(&self) -> u64 {
        self.source.remaining()
    }

    pub fn first_directory(&self) -> Result<u64> {
        Ok(self.integer(&self.bytes(self.word as u64, self.word as u64)?))
    }

    pub fn directory(&self, offset: u64) -> Result<Directory> {
        let count_size = if self.word == 8 { 8 } else { 2 };
        let entry_size = 4 + 2 * self.word;
        let count = self.integer(&self.bytes(offset, count_size)?);
        ensure!(count <= u16::MAX.into(), "a directory has more tags than there are");
        let bytes =
            self.bytes(offset + count_size, count * entry_size as u64 + self.word as u64)?;
        let (list, next) = bytes.split_at(bytes.len() - self.word);
        let entries = list.chunks(entry_size).map(|entry| self.entry(entry));
        let known = entries.filter(|entry| entry.value_size() > 0);
        Ok(Directory { entries: known.collect(), next: self.integer(next) })
    }

    fn entry(&self, bytes: &[u8]) -> Entry {
        let (count, stored) = bytes[4..].split_at(self.word);
        let mut field = [0; 8];
        field[..self.word].copy_from_slice(stored);
        Entry {
            tag: self.integer(&bytes[..2]) as u16,
            field_type: self.integer(&bytes[2..4]) as u16,
            count: self.integer(count),
            field,
        }
    }

    /// The bytes of an entry's values, as the file stores them.
    pub fn values(&self, entry: &Entry) -> Result<Vec<u8>> {
        let length = entry.count.saturating_mul(entry.value_size() as u64);
        if length <= self.word as u64 {
            return Ok(entry.field[..length as usize].to_vec());
        }
        self.bytes(self.integer(&entry.field[..self.word]), length)
    }

    /// Reads an unsigned integer in the file's byte order.
    pub fn integer(&self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        if self.little_endian {
            bytes.iter().rfold(0, append)
        } else {
            bytes.iter().fold(0, append)
        }
    }

    pub fn byte_range(&self, offset: u64, length: u64) -> Result<Source> {
        self.source.byte_range(offset, length)
    }

    /// Allows more bytes to be read. It is for work that yields pixels, which the limit on pixels
    /// already bounds.
    pub fn add_to_budget(&self, bytes: u64) {
        self.budget.update(Relaxed, Relaxed, |left| left.saturating_add(bytes));
    }

    /// Takes bytes from the budget, and fails if too few are left.
    pub fn spend(&self, bytes: u64) -> Result<()> {
        ensure!(
            self.budget.try_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_ok(),
            "its strips or tags share the same bytes so often that reading them would pass the \
             limit of {READINGS_OF_THE_FILE} times the file's size"
        );
        Ok(())
    }

    fn bytes(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        let mut source = self.byte_range(offset, length)?;
        self.spend(length)?;
        let mut bytes = crate::read::buffer(length as usize)?;
        source.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}
