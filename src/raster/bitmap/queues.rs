//! Sorts very many pixels by their rank, and keeps those of one rank in the order of their places.
//!
//! With a queue for each rank, a thick shape would write to more queues than the cache holds. So
//! high ranks share queues, and a queue is sorted when its turn comes.

use std::iter::successors;

use crate::Error;
use crate::support::memory;
use crate::support::zeros::Zeros;

/// Tuned: this many ranks share a queue. With fewer, the ends of the queues outgrow the cache. With
/// more, one queue does.
const SHARING: usize = 64;

/// Tuned: the ranks below this have queues of their own. With a lower value, more pixels are moved
/// twice. With a higher one, too many queues are written at once.
const FIRST_SHARED: usize = 64 * SHARING;

/// Tuned: the pixels in a block. Smaller blocks must be started too often, and larger ones leave too
/// much room unused.
const BLOCK: usize = 256;

/// Tuned: there is room for this many queues at first. With fewer, small labels spend their time on
/// growing. With more, they spend it on clearing.
const FEWEST_QUEUES: usize = 4;

/// Each queue is a linked list of blocks.
pub struct Queues {
    /// The pixels of all blocks. Each is its step from the place before, times [`SHARING`], plus
    /// its rank among those that share the queue.
    entries: Zeros<u32>,
    blocks: Vec<Block>,
    /// The first block of each queue.
    heads: Vec<Option<u32>>,
    tails: Vec<Tail>,
    /// The lowest rank that has not been taken, and the places of each rank in the queue that was
    /// unpacked last.
    rank: usize,
    lists: Vec<Vec<usize>>,
}

struct Block {
    first_place: usize,
    /// The next block of the queue, and the number of pixels in this one. The last block's pixels
    /// end where the queue's tail says.
    next: Option<(u32, u32)>,
}

#[derive(Clone, Copy, Default)]
struct Tail {
    /// The index after that of the queue's last entry, or 0 if it has none.
    end: usize,
    last_place: usize,
}

#[inline(always)]
fn queue_of(rank: usize) -> usize {
    rank.min(rank / SHARING + (FIRST_SHARED - FIRST_SHARED / SHARING))
}

impl Queues {
    pub fn with_capacity(pixels: usize) -> Result<Self, Error> {
        // Most queues end in a block that is not full. A disc has the most shared queues, and its
        // highest rank is under a third of its pixels.
        let own_queues = (pixels / 32).clamp(FEWEST_QUEUES, FIRST_SHARED);
        let shared_queues = (pixels / 3).saturating_sub(FIRST_SHARED) / SHARING;
        let blocks = pixels / BLOCK + own_queues + shared_queues;
        Ok(Self {
            entries: Zeros::new(blocks * BLOCK)?,
            blocks: memory::with_capacity(blocks)?,
            heads: Vec::with_capacity(4 * FEWEST_QUEUES),
            tails: Vec::with_capacity(4 * FEWEST_QUEUES),
            rank: 0,
            lists: Vec::new(),
        })
    }

    /// Adds pixels, each as its rank and its place. The places must rise.
    #[inline(always)]
    pub fn extend(
        &mut self,
        mut pixels: impl Iterator<Item = (usize, usize)>,
    ) -> Result<(), Error> {
        while let Some((rank, place)) = append(&mut self.entries, &mut self.tails, &mut pixels) {
            self.start_block(rank, place)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn start_block(&mut self, rank: usize, place: usize) -> Result<(), Error> {
        let queue = queue_of(rank);
        while queue >= self.tails.len() {
            memory::push(&mut self.heads, None)?;
            memory::push(&mut self.tails, Tail::default())?;
        }
        let new = u32::try_from(self.blocks.len()).map_err(|_| Error::TooLarge)?;
        match self.tails[queue].end.checked_sub(1) {
            None => self.heads[queue] = Some(new),
            Some(last) => self.blocks[last / BLOCK].next = Some((new, (last % BLOCK + 1) as u32)),
        }
        let start = self.blocks.len() * BLOCK;
        memory::push(&mut self.blocks, Block { first_place: place, next: None })?;
        self.entries.grow_to(start + BLOCK)?;
        self.entries[start] = (rank % SHARING) as u32;
        self.tails[queue] = Tail { end: start + 1, last_place: place };
        Ok(())
    }

    /// The lowest rank that has not been taken yet, and its places. No pixel may be added after this.
    pub fn next_rank(&mut self) -> Result<Option<(usize, &[usize])>, Error> {
        while queue_of(self.rank) < self.heads.len() {
            let rank = self.rank;
            self.rank += 1;
            if rank < FIRST_SHARED || rank.is_multiple_of(SHARING) {
                self.unpack(queue_of(rank))?;
            }
            let list = if rank < FIRST_SHARED { 0 } else { rank % SHARING };
            if !self.lists[list].is_empty() {
                return Ok(Some((rank, &self.lists[list])));
            }
        }
        Ok(None)
    }

    /// Replaces the lists with the places in a queue.
    fn unpack(&mut self, queue: usize) -> Result<(), Error> {
        let mut lists = std::mem::take(&mut self.lists);
        lists.resize(if queue < FIRST_SHARED { 1 } else { SHARING }, Vec::new());
        lists.iter_mut().for_each(Vec::clear);
        for pixels in self.blocks_of(queue) {
            if let [only] = &mut lists[..] {
                memory::reserve(only, pixels.len())?;
                only.extend(pixels.map(|(_, place)| place));
                continue;
            }
            for (list, place) in pixels {
                memory::push(&mut lists[list], place)?;
            }
        }
        self.lists = lists;
        Ok(())
    }

    /// A queue's pixels, a block at a time. Each has its rank within the queue, and its place.
    #[inline(always)]
    fn blocks_of(
        &self,
        queue: usize,
    ) -> impl Iterator<Item = impl ExactSizeIterator<Item = (usize, usize)>> {
        let next = |&number: &u32| Some(self.blocks[number as usize].next?.0);
        successors(self.heads[queue], next).map(move |number| {
            let Block { first_place: mut place, next } = self.blocks[number as usize];
            let start = number as usize * BLOCK;
            let end = next.map_or(self.tails[queue].end, |(_, count)| start + count as usize);
            self.entries[start..end].iter().map(move |&entry| {
                place += entry as usize / SHARING;
                (entry as usize % SHARING, place)
            })
        })
    }
}

/// Appends pixels to their queues, and stops at the first that needs a new block.
#[inline(always)]
fn append(
    entries: &mut [u32],
    tails: &mut [Tail],
    pixels: impl Iterator<Item = (usize, usize)>,
) -> Option<(usize, usize)> {
    for (rank, place) in pixels {
        let Some(tail) = tails.get_mut(queue_of(rank)).filter(|tail| tail.end % BLOCK != 0) else {
            return Some((rank, place));
        };
        let Ok(entry) = u32::try_from((place - tail.last_place) * SHARING + rank % SHARING) else {
            return Some((rank, place));
        };
        entries[tail.end] = entry;
        *tail = Tail { end: tail.end + 1, last_place: place };
    }
    None
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn each_rank_keeps_its_order_however_far_apart_the_pixels_lie() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut expected = BTreeMap::<usize, Vec<usize>>::new();
        let mut queues = Queues::with_capacity(0).unwrap();
        let mut place = 0;
        for count in 0..50_000 {
            let around = [3, FIRST_SHARED, 5 * FIRST_SHARED + SHARING][count % 3];
            let rank = around - 3 + rng.usize(..6);
            expected.entry(rank).or_default().push(place);
            queues.extend([(rank, place)].into_iter()).unwrap();
            place += if count % 997 == 0 { 1 << (20 + count % 16) } else { rng.usize(1..9) };
        }
        for (rank, places) in expected {
            assert!(queues.next_rank().unwrap() == Some((rank, &places[..])), "rank {rank}");
        }
        assert!(queues.next_rank().unwrap().is_none());
    }
}
