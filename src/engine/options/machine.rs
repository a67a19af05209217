//! The instruction set, and the sizes that suit its caches.

use fearless_simd::Level;

/// The settings that adapt the work to the hardware. No setting changes a pixel, as the tests show
/// by varying them.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub level: Level,
    /// Tuned: an image of this many tiles or more outgrows the cache, and gets waves and threads.
    /// On a smaller image those cost more than they save.
    pub large: usize,
    /// Tuned: a volume of this many tiles or more gets threads. On a smaller one they cost more
    /// than they save.
    pub large_volume: usize,
    /// Tuned: how many tiles each step of a wave advances at a time. With fewer, changing between
    /// the steps costs too much. More would leave the cache before the next step reads them.
    pub stripe: usize,
    /// Tuned: the rows of tiles that an average band must have for each step of its wave. It must
    /// be at least 4. With 32 the wedges, which one thread fills in, are a sixteenth of the work. A
    /// higher value allows fewer threads and shallower waves.
    pub rows_per_step: usize,
}

impl Default for Machine {
    fn default() -> Self {
        Self {
            level: Level::new(),
            large: 1 << 16,
            large_volume: 1 << 12,
            stripe: 1 << 11,
            rows_per_step: 32,
        }
    }
}
