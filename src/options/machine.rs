//! The instruction set, and the sizes that suit its caches.

use fearless_simd::Level;

/// How the work meets the hardware. No setting changes a pixel, as the tests show by varying them.
#[derive(Clone, Copy, Debug)]
pub struct Machine {
    pub level: Level,
    /// From this many tiles on, an image outgrows the cache and is worth starting threads for.
    pub large: usize,
    /// How many tiles each step of a wave advances at a time.
    pub stripe: usize,
    /// The rows of tiles that an average band must have for each step of its wave. It takes at
    /// least 4, and with 32 the wedges, which one thread fills in, are a sixteenth of the work.
    pub rows_per_step: usize,
}

impl Default for Machine {
    fn default() -> Self {
        Self { level: Level::new(), large: 1 << 16, stripe: 1 << 11, rows_per_step: 32 }
    }
}
