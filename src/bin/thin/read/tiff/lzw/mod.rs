//! TIFF's LZW.
//!
//! Each word of the dictionary is a piece of what was decoded before, so it is simply copied from
//! there. On the noisy images of microscopes, that is over twice as fast as the `weezl` crate.

mod codes;

use std::io::{self, BufRead, Read};

use codes::{CLEAR, CODES, END, Splitter};

const FIRST_FREE: usize = 258;

/// A word of up to this many bytes is copied in one move of this constant size.
const SHORT: usize = 16;

/// Tuned: this many bytes are split into codes at a time. With fewer, the loops are too short. With
/// more, the codes leave the nearest cache.
const BYTES_AT_A_TIME: usize = 2048;

pub struct Lzw {
    input: Box<dyn BufRead>,
    splitter: Splitter,
    /// The codes that were split off last, and how many of them have been decoded.
    codes: Vec<u16>,
    used: usize,
    /// The start in `history` and the length of each code's word.
    words: Box<[(u32, u32); CODES]>,
    /// The first code that has no word yet. A word is defined as soon as all but its last byte is.
    next: usize,
    /// The 256 single bytes, then what was decoded since the dictionary was cleared, then room.
    history: Vec<u8>,
    /// How much of `history` has been handed on, and how much has been decoded.
    taken: usize,
    filled: usize,
    /// `CLEAR` or `END`, if it waits for the bytes before it to be taken.
    waiting: Option<usize>,
}

impl Lzw {
    pub fn new(mut input: Box<dyn BufRead>) -> io::Result<Self> {
        // The first code clears the dictionary, and so shows in which order the bits are.
        let is_old = matches!(input.fill_buf()?, [0, second, ..] if second & 1 == 1);
        Ok(Self {
            input,
            splitter: Splitter::new(is_old),
            codes: Vec::new(),
            used: 0,
            words: Box::new(std::array::from_fn(|code| (code as u32, 1))),
            next: FIRST_FREE,
            history: (0..=u8::MAX).collect(),
            taken: CLEAR,
            filled: CLEAR,
            waiting: None,
        })
    }

    /// Splits off more codes. The end of the input counts as the end code.
    fn read_codes(&mut self) -> io::Result<()> {
        let bytes = self.input.fill_buf()?;
        let count = bytes.len().min(BYTES_AT_A_TIME);
        self.splitter.split(&bytes[..count], &mut self.codes);
        self.input.consume(count);
        self.codes.extend((count == 0).then_some(END as u16));
        self.used = 0;
        Ok(())
    }

    /// Decodes until `wanted` bytes are ready, or a special code or the last of `codes` comes.
    /// Some writers leave out the end code, so nothing more may be decoded than is wanted.
    fn decode(&mut self, wanted: usize) -> io::Result<()> {
        let goal = self.filled + wanted;
        // No word is longer than there are codes.
        self.history.resize(self.history.len().max(goal + CODES + SHORT), 0);
        let history = &mut self.history[..];
        let words = &mut *self.words;
        let mut codes = self.codes[self.used..].iter().map(|&code| usize::from(code));
        let Self { mut next, mut filled, .. } = *self;
        while filled < goal
            && let Some(code) = codes.next()
        {
            if code == CLEAR || code == END {
                self.waiting = Some(code);
                break;
            }
            if code >= next {
                return Err(io::Error::other("invalid code in LZW stream"));
            }
            let (start, length) = words[code % CODES];
            let (start, length) = (start as usize, length as usize);
            if length <= SHORT {
                history.copy_within(start..start + SHORT, filled);
            } else {
                history.copy_within(start..start + length, filled);
            }
            // The newest word ends in the first byte of this one, which has only now been copied.
            if start + length > filled {
                history[filled + length - 1] = history[filled];
            }
            if next < CODES {
                words[next] = (filled as u32, length as u32 + 1);
                next += 1;
            }
            filled += length;
        }
        self.used = self.codes.len() - codes.len();
        self.next = next;
        self.filled = filled;
        Ok(())
    }

    /// Drops the history that no word refers to. All of it must have been taken.
    fn forget(&mut self) {
        if self.waiting.take_if(|code| *code == CLEAR).is_some() {
            self.next = FIRST_FREE;
            self.filled = CLEAR;
        } else if self.next == CODES {
            let (start, length) = self.words[CODES - 1];
            self.filled = self.filled.min((start + length) as usize);
        }
        self.taken = self.filled;
    }
}

impl Read for Lzw {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        /// More is not decoded at a time, so that the history stays small.
        const MOST: usize = 1 << 16;
        while self.taken == self.filled && self.waiting != Some(END) && !buffer.is_empty() {
            self.forget();
            if self.used == self.codes.len() {
                self.read_codes()?;
            }
            self.decode(buffer.len().min(MOST))?;
        }
        let read = (&self.history[self.taken..self.filled]).read(buffer)?;
        self.taken += read;
        Ok(read)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use weezl::BitOrder;
    use weezl::encode::Encoder;

    use super::*;

    #[test]
    fn noise_runs_and_patterns_come_back_in_both_bit_orders() {
        let mut rng = fastrand::Rng::with_seed(4);
        for (values, longest_run) in [(255, 1), (1, 1), (3, 40), (0, 9000)] {
            let mut plain = Vec::new();
            while plain.len() < 300_000 {
                plain.resize(plain.len() + rng.usize(1..=longest_run), rng.u8(..=values));
            }
            for mut encoder in
                [Encoder::with_tiff_size_switch(BitOrder::Msb, 8), Encoder::new(BitOrder::Lsb, 8)]
            {
                let coded =
                    io::BufReader::with_capacity(999, Cursor::new(encoder.encode(&plain).unwrap()));
                let mut decoded = Vec::new();
                Lzw::new(Box::new(coded)).unwrap().read_to_end(&mut decoded).unwrap();
                assert!(decoded == plain);
            }
        }
    }
}
