//! A file's bytes, which several readers can read at once without holding them all in memory.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
#[cfg(unix)]
use std::os::unix::fs::FileExt;
#[cfg(windows)]
use std::os::windows::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::sniff::HEAD;
use super::{Kind, TRUNCATED};

/// A file of at least this many bytes is streamed. Tuned: a smaller file is quicker to read whole,
/// and a larger one would take up memory.
const STREAMED_FROM: u64 = 1 << 18;

enum Store {
    File(File),
    Memory(Vec<u8>),
}

/// A range of the file's bytes, with its own read position.
#[derive(Clone)]
pub struct Source {
    store: Arc<Store>,
    position: u64,
    end: u64,
}

impl Source {
    pub fn open(path: &Path) -> Result<(Kind, Self)> {
        if path == "-" {
            return Self::read_whole(io::stdin().lock(), 0);
        }
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() || metadata.len() < STREAMED_FROM {
            return Self::read_whole(file, metadata.len().min(STREAMED_FROM) as usize);
        }
        let mut head = [0; HEAD];
        file.read_exact(&mut head)?;
        let store = Arc::new(Store::File(file));
        Ok((Kind::of(&head)?, Self { store, position: 0, end: metadata.len() }))
    }

    /// Opens a file of any content. It refuses pipes and devices, which may never end.
    pub fn of_regular_file(path: &Path) -> Result<Self> {
        let metadata = path.metadata()?;
        ensure!(metadata.is_file(), "not a plain file");
        Ok(Self {
            store: Arc::new(Store::File(File::open(path)?)),
            position: 0,
            end: metadata.len(),
        })
    }

    /// Reads a stream into memory. It finds the format first, so that an endless stream of noise is
    /// refused at once.
    fn read_whole(mut stream: impl Read, expected: usize) -> Result<(Kind, Self)> {
        let mut bytes = Vec::with_capacity(expected.max(HEAD));
        stream.by_ref().take(HEAD as u64).read_to_end(&mut bytes)?;
        let kind = Kind::of(&bytes)?;
        stream.read_to_end(&mut bytes)?;
        let end = bytes.len() as u64;
        Ok((kind, Self { store: Arc::new(Store::Memory(bytes)), position: 0, end }))
    }

    /// The number of bytes from the position to the end.
    pub fn remaining(&self) -> u64 {
        self.end.saturating_sub(self.position)
    }

    /// A reader of `length` bytes from `start`, which is counted from the start of the file.
    pub fn byte_range(&self, start: u64, length: u64) -> Result<Self> {
        ensure!(start <= self.end && length <= self.end - start, TRUNCATED);
        Ok(Self { store: self.store.clone(), position: start, end: start + length })
    }

    /// A reader of `length` bytes, which start `skip` bytes after the position.
    pub fn part(&self, skip: u64, length: u64) -> Result<Self> {
        self.byte_range(self.position.saturating_add(skip), length)
    }

    /// A reader of all that follows the next `skip` bytes.
    pub fn after(&self, skip: u64) -> Result<Self> {
        self.part(skip, self.remaining().saturating_sub(skip))
    }

    pub fn buffered(&self) -> BufReader<Self> {
        BufReader::with_capacity(self.remaining().clamp(1, 1 << 15) as usize, self.clone())
    }

    pub fn to_vec(&self) -> Result<Vec<u8>> {
        let mut bytes = super::buffer(self.remaining() as usize)?;
        self.clone().read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = self.remaining().min(buffer.len() as u64) as usize;
        let read = match &*self.store {
            _ if wanted == 0 => 0,
            Store::Memory(bytes) => {
                (&bytes[self.position as usize..]).read(&mut buffer[..wanted])?
            }
            #[cfg(unix)]
            Store::File(file) => file.read_at(&mut buffer[..wanted], self.position)?,
            #[cfg(windows)]
            Store::File(file) => file.seek_read(&mut buffer[..wanted], self.position)?,
        };
        self.position += read as u64;
        Ok(read)
    }
}

impl Seek for Source {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.end.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
