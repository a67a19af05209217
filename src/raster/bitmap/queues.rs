//! Very many numbered queues of pixels, which share one allocation.

use super::BitIndex;
use crate::Error;
use crate::support::memory;

/// With this many pixels, a block fills exactly two cache lines.
const PIXELS_IN_A_BLOCK: usize = 28;

/// The index that stands for no block. Block 0 never holds a pixel.
const NONE: u32 = 0;

/// Each queue is a linked list of blocks.
pub struct Queues {
    blocks: Vec<Block>,
    ends: Vec<Ends>,
}

/// The indices of the first and the last block of one queue.
#[derive(Clone, Copy, Default)]
struct Ends {
    first: u32,
    last: u32,
}

/// Some consecutive pixels of one queue. They lie close together, so each is stored as its offset
/// from the first, which is `origin`.
#[derive(Clone, Copy, Default)]
struct Block {
    origin: usize,
    next: u32,
    filled: u32,
    offsets: [i32; PIXELS_IN_A_BLOCK],
}

impl Queues {
    pub fn with_capacity(pixels: usize) -> Result<Self, Error> {
        // Block 0 counts as full, so the first push to an empty queue starts a new block.
        let mut blocks = vec![Block { filled: PIXELS_IN_A_BLOCK as u32, ..Block::default() }];
        memory::reserve(&mut blocks, pixels / PIXELS_IN_A_BLOCK * 5 / 4)?;
        Ok(Self { blocks, ends: Vec::new() })
    }

    #[inline]
    pub fn push(&mut self, queue: usize, pixel: BitIndex) -> Result<(), Error> {
        let last = self.ends.get(queue).map_or(NONE, |ends| ends.last);
        let block = &mut self.blocks[last as usize];
        let offset = i32::try_from(pixel.0.wrapping_sub(block.origin) as isize);
        let (Some(free), Ok(offset)) = (block.offsets.get_mut(block.filled as usize), offset)
        else {
            return self.start_block(queue, pixel);
        };
        *free = offset;
        block.filled += 1;
        Ok(())
    }

    #[cold]
    fn start_block(&mut self, queue: usize, pixel: BitIndex) -> Result<(), Error> {
        if queue >= self.ends.len() {
            let more = queue + 1 - self.ends.len();
            memory::reserve(&mut self.ends, more)?;
            self.ends.resize(queue + 1, Ends::default());
        }
        let new = u32::try_from(self.blocks.len()).map_err(|_| Error::TooLarge)?;
        memory::reserve(&mut self.blocks, 1)?;
        self.blocks.push(Block { origin: pixel.0, filled: 1, ..Block::default() });
        let ends = &mut self.ends[queue];
        match std::mem::replace(&mut ends.last, new) {
            NONE => ends.first = new,
            last => self.blocks[last as usize].next = new,
        }
        Ok(())
    }

    /// The numbers of the queues that are not empty, in rising order.
    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.ends.len()).filter(|&queue| self.ends[queue].first != NONE)
    }

    /// A queue's pixels, a block at a time.
    #[inline(always)]
    pub fn blocks(&self, queue: usize) -> impl Iterator<Item = impl Iterator<Item = BitIndex>> {
        let block = |index: u32| (index != NONE).then(|| &self.blocks[index as usize]);
        std::iter::successors(block(self.ends[queue].first), move |last| block(last.next)).map(
            |block| {
                let origin = block.origin;
                let offsets = &block.offsets[..block.filled as usize];
                offsets
                    .iter()
                    .map(move |&offset| BitIndex(origin.wrapping_add_signed(offset as isize)))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_keeps_its_order_however_far_apart_the_pixels_lie() {
        let places = |queue: usize| (0..100).map(move |i: usize| (i ^ 1) * queue * (1 << 26));
        let mut queues = Queues::with_capacity(0).unwrap();
        for (near, far) in places(0).zip(places(70)) {
            queues.push(70, BitIndex(far)).unwrap();
            queues.push(0, BitIndex(near)).unwrap();
        }
        assert!(queues.numbers().eq([0, 70]));
        for queue in [0, 70] {
            assert!(queues.blocks(queue).flatten().map(|pixel| pixel.0).eq(places(queue)));
        }
    }
}
