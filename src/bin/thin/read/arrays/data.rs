//! Finds an array's samples, and decompresses them.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files::{folder_of, is_stream, resolved, shown};
use crate::read::{Source, TRUNCATED};

/// The bytes before the samples may unpack to this many times the file's size. No gzip file reaches
/// that, but bzip2 packs zeros a million times over.
const DEFLATES_BEST_RATIO: u64 = 1032;

/// This many may come before the samples in a file of any size.
const ALWAYS_SKIPPED: u64 = 1 << 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Raw,
    Gzip,
    Zlib,
    Bzip2,
    /// Numbers in text, which are handed on as big-endian `f64`.
    Text,
}

pub struct Data {
    pub source: Source,
    /// The path of `source`, if it is not the header's own file.
    pub file: Option<PathBuf>,
    pub encoding: Encoding,
    /// The bytes to skip after decompressing. `None` means that the samples are the last bytes.
    pub skip: Option<u64>,
}

impl Data {
    /// Takes the samples that follow a header in its own file.
    pub fn attached(source: Source, encoding: Encoding) -> Self {
        Self { source, file: None, encoding, skip: Some(0) }
    }

    /// Opens the file that a header of text names, unless it names a list or a pattern of files.
    pub fn named(header: &Path, name: &str, encoding: Encoding) -> Result<Self> {
        let mut words = name.split_whitespace();
        let are_many = words
            .next()
            .is_some_and(|first| first == "LIST" || first.contains('%') && words.count() > 2);
        ensure!(
            !are_many,
            "an array with a data file for each slice is not read; save it as one file"
        );
        Self::detached(header, Path::new(name), encoding)
    }

    /// Opens the file that a header names. It must lie in or below the header's folder, so that a
    /// header from a stranger cannot put any other file into the output.
    pub fn detached(header: &Path, name: &Path, encoding: Encoding) -> Result<Self> {
        ensure!(
            !is_stream(header),
            "its data is in {}, so it must be read from a file",
            shown(name)
        );
        let folder = folder_of(header);
        let path = folder.join(name);
        let stays_below = name.components().all(|part| part != Component::ParentDir)
            && resolved(folder_of(&path)).starts_with(resolved(folder))
            && is_linked_like(&path, header);
        ensure!(stays_below, "its data file {} is not in or below its own folder", shown(name));
        let source = Source::of_regular_file(&path)
            .with_context(|| format!("its data file {}", shown(&path)))?;
        Ok(Self { file: Some(path), ..Self::attached(source, encoding) })
    }

    /// The stored samples, if they need no decoding. They take `bytes` bytes.
    pub fn in_place(&self, bytes: u64) -> Result<Option<Source>> {
        if self.encoding != Encoding::Raw {
            return Ok(None);
        }
        let skip = self.skip.unwrap_or(self.source.remaining().saturating_sub(bytes));
        self.source.part(skip, bytes).map(Some)
    }

    /// Finds where compressed samples start, which take `bytes` bytes when they are decoded. It
    /// refuses to unpack too much else on the way.
    pub fn find_samples(&mut self, bytes: u64) -> Result<()> {
        if matches!(self.encoding, Encoding::Raw | Encoding::Text) {
            return Ok(());
        }
        let most = self.source.remaining().saturating_mul(DEFLATES_BEST_RATIO).max(ALWAYS_SKIPPED);
        let skip = match self.skip {
            Some(skip) => skip,
            None => {
                let mut all =
                    self.decompressed().take(bytes.saturating_add(most).saturating_add(1));
                io::copy(&mut all, &mut io::sink())?.saturating_sub(bytes)
            }
        };
        ensure!(
            skip <= most,
            "its samples start after over {most} unpacked bytes, which is too far for a file of its size"
        );
        self.skip = Some(skip);
        Ok(())
    }

    /// Starts to read the samples, once [`find_samples`](Self::find_samples) has been called.
    pub fn stream(&self, bytes: u64) -> Result<Box<dyn Read>> {
        if let Some(samples) = self.in_place(bytes)? {
            return Ok(Box::new(samples.buffered()));
        }
        if self.encoding == Encoding::Text {
            let text = self.source.after(self.skip.unwrap_or(0))?;
            return Ok(Box::new(Numbers { text: text.buffered(), number: [0; 8], taken: 8 }));
        }
        let skip = self.skip.unwrap_or(0);
        let mut stream = self.decompressed();
        ensure!(io::copy(&mut stream.by_ref().take(skip), &mut io::sink())? == skip, TRUNCATED);
        Ok(stream)
    }

    pub fn decompressed(&self) -> Box<dyn Read> {
        /// A decompressor is slow if it is asked for only one short row at a time.
        const BUFFER: usize = 1 << 16;
        let stored = self.source.buffered();
        let decoder: Box<dyn Read> = match self.encoding {
            Encoding::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(stored)),
            Encoding::Zlib => Box::new(flate2::bufread::ZlibDecoder::new(stored)),
            Encoding::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(stored)),
            Encoding::Raw | Encoding::Text => return Box::new(stored),
        };
        Box::new(BufReader::with_capacity(BUFFER, decoder))
    }
}

/// Whether a data file leads, through any links, to its header's folder or to where that header
/// itself leads.
fn is_linked_like(data: &Path, header: &Path) -> bool {
    let target = resolved(data);
    target.starts_with(resolved(folder_of(header)))
        || target.starts_with(folder_of(&resolved(header)))
}

/// Reads numbers that are separated by white space or commas.
struct Numbers {
    text: BufReader<Source>,
    number: [u8; 8],
    /// How many bytes of `number` have been handed on.
    taken: usize,
}

impl Read for Numbers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// No number is longer than this, so a file of noise is not gathered into one word.
        const LONGEST: usize = 64;
        if self.taken == self.number.len() {
            let mut word = String::new();
            while let Some(&byte) = self.text.fill_buf()?.first().filter(|_| word.len() < LONGEST) {
                self.text.consume(1);
                if !byte.is_ascii_whitespace() && byte != b',' {
                    word.push(byte.into());
                } else if !word.is_empty() {
                    break;
                }
            }
            if word.is_empty() {
                return Ok(0);
            }
            let number = word.parse::<f64>().ok().filter(|_| word.len() < LONGEST);
            let fault = || io::Error::other(format!("{word:?} is not a number"));
            self.number = number.ok_or_else(fault)?.to_be_bytes();
            self.taken = 0;
        }
        let read = (&self.number[self.taken..]).read(buffer)?;
        self.taken += read;
        Ok(read)
    }
}
