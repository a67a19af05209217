//! Histograms: how many pixels have each tone.

use std::cmp::Ordering;

use super::tone::Tone;
use crate::support::memory;
use crate::{Error, vectorised};

/// Tones with too many possible values to count each are counted in this many equal bins.
const BINS: usize = 1 << 16;

/// A tone that occurs in the image, and how many pixels have it. In a binned histogram, the count
/// also includes the tones between this level and the one before it.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    /// The tone.
    pub value: f64,
    /// The number of pixels.
    pub count: u64,
}

/// Whether a tone is at an end of `f32`'s range. Infinities are clamped to these ends, and GIS
/// programs fill gaps with them.
#[inline]
fn is_extreme(tone: f64) -> bool {
    tone.abs() >= f32::MAX.into()
}

/// Returns the levels without the extreme ones, which would dominate any sum. If fewer than two
/// levels would be left, it returns them all.
pub fn measurable(levels: &[Level]) -> &[Level] {
    let start = usize::from(levels.first().is_some_and(|level| is_extreme(level.value)));
    let end =
        levels.len() - usize::from(levels.last().is_some_and(|level| is_extreme(level.value)));
    if start + 2 <= end { &levels[start..end] } else { levels }
}

/// Returns the levels in ascending order, without empty ones. `visit_samples` must call its
/// argument with slices that together hold every sample. It may be called twice.
pub fn histogram<T: Tone>(
    visit_samples: impl Fn(&mut dyn FnMut(&[T])),
) -> Result<Vec<Level>, Error> {
    memory::ensure_room(T::VALUES.unwrap_or(BINS), size_of::<Bin<T>>() + 2 * size_of::<Level>())?;
    Ok(match T::VALUES {
        Some(256) => counted::<T, 4>(256, visit_samples),
        Some(values) => counted::<T, 1>(values, visit_samples),
        None => binned(visit_samples),
    })
}

/// The first and the last level of the [`histogram`], each with a count of 1.
pub fn lowest_and_highest<T: Tone>(visit_samples: impl Fn(&mut dyn FnMut(&[T]))) -> Vec<Level> {
    let Range { low, high } = Range::of(visit_samples, |_| false);
    let values = match low.partial_cmp(&high) {
        Some(Ordering::Less) => vec![low, high],
        Some(Ordering::Equal) => vec![low],
        _ => Vec::new(),
    };
    values.into_iter().map(|value| Level { value, count: 1 }).collect()
}

/// The histograms of many slices, added up.
#[derive(Debug, Default)]
pub struct Sum(Vec<Level>);

impl Sum {
    /// Adds the histogram of one slice.
    pub fn add(&mut self, levels: &[Level]) -> Result<(), Error> {
        memory::reserve(&mut self.0, levels.len())?;
        self.0.extend(levels);
        if self.0.len() > 8 * BINS {
            self.merge()?;
        }
        Ok(())
    }

    /// The levels in ascending order. As for one image, very many are counted in bins.
    pub fn into_levels(mut self) -> Result<Vec<Level>, Error> {
        self.merge()?;
        Ok(self.0)
    }

    fn merge(&mut self) -> Result<(), Error> {
        memory::ensure_room(self.0.len(), 2 * size_of::<Level>())?;
        self.0.sort_by(|a, b| a.value.total_cmp(&b.value));
        self.0 = self.0.chunk_by(|a, b| a.value == b.value).filter_map(together).collect();
        if self.0.len() <= 2 * BINS {
            return Ok(());
        }
        let ordinary = measurable(&self.0);
        let (low, high) = (ordinary[0].value, ordinary[ordinary.len() - 1].value);
        let bin = |level: &Level| bin_of(level.value, low, high);
        let bins = self.0.chunk_by(|a, b| bin(a) == bin(b));
        self.0 =
            bins.flat_map(|bin| [together(&bin[..1]), together(&bin[1..])]).flatten().collect();
        Ok(())
    }
}

/// Counts some ascending levels as their highest.
fn together(levels: &[Level]) -> Option<Level> {
    Some(Level { count: levels.iter().map(|level| level.count).sum(), ..*levels.last()? })
}

/// Counts each possible value exactly. Neighbours often have the same tone, so they use different
/// counters: then one increment need not wait for the one before.
fn counted<T: Tone, const COUNTERS: usize>(
    values: usize,
    visit_samples: impl Fn(&mut dyn FnMut(&[T])),
) -> Vec<Level> {
    let mut counters = vec![[0_u64; COUNTERS]; values];
    visit_samples(&mut |samples| {
        // With a constant length, the compiler can leave out the bounds checks.
        let counters = &mut counters[..T::VALUES.unwrap_or(0)];
        let (groups, rest) = samples.as_chunks::<4>();
        for group in groups {
            for (i, sample) in group.iter().enumerate() {
                counters[sample.index()][i % COUNTERS] += 1;
            }
        }
        for sample in rest {
            counters[sample.index()][0] += 1;
        }
    });
    let level = |(value, partial_counts): (u32, &[u64; COUNTERS])| Level {
        value: value.into(),
        count: partial_counts.iter().sum(),
    };
    (0..).zip(&counters).map(level).filter(|level| level.count > 0).collect()
}

/// One bin of a histogram. It counts its lowest tone apart from the rest, so that one outlier
/// cannot merge a mask's 0 and 1.
#[derive(Clone, Copy)]
struct Bin<T> {
    lowest: T,
    highest: T,
    at_lowest: u64,
    count: u64,
}

impl<T: Tone> Bin<T> {
    #[inline]
    fn add(&mut self, tone: T) {
        if tone <= self.lowest {
            self.at_lowest = if tone < self.lowest { 1 } else { self.at_lowest + 1 };
            self.lowest = tone;
        }
        self.highest = if tone > self.highest { tone } else { self.highest };
        self.count += 1;
    }

    fn levels(self) -> [Level; 2] {
        [
            Level { value: self.lowest.into(), count: self.at_lowest },
            Level { value: self.highest.into(), count: self.count - self.at_lowest },
        ]
    }
}

/// Counts the tones in [`BINS`] equal bins, and the two extremes in a bin each.
fn binned<T: Tone>(visit_samples: impl Fn(&mut dyn FnMut(&[T]))) -> Vec<Level> {
    let Range { low, high } = Range::of(&visit_samples, is_extreme);
    let [lowest, highest] = [f64::INFINITY, f64::NEG_INFINITY].map(T::exactly);
    let mut bins = vec![Bin { lowest, highest, at_lowest: 0, count: 0 }; BINS + 2];
    let mut indices = [0; 256];
    visit_samples(&mut |samples| {
        for tones in samples.chunks(indices.len()) {
            vectorised!(for (index, &tone) in indices.iter_mut().zip(tones) {
                *index = bin_of(tone.into(), low, high);
            });
            for (&tone, &index) in tones.iter().zip(&indices) {
                bins[index as usize].add(tone);
            }
        }
    });
    bins.into_iter().flat_map(Bin::levels).filter(|level| level.count > 0).collect()
}

#[inline(always)]
fn bin_of(tone: f64, low: f64, high: f64) -> u32 {
    // Adding this to a whole number leaves the number in the low bits of the float. A cast would
    // not be vectorised.
    const TO_LOW_BITS: f64 = (1_u64 << 52) as f64;
    let ordinary = 1.0 + ((tone - low) / (high - low) * (BINS - 1) as f64).max(0.0).floor();
    let extreme = if tone < 0.0 { 0.0 } else { (BINS + 1) as f64 };
    (if is_extreme(tone) { extreme } else { ordinary } + TO_LOW_BITS).to_bits() as u32
}

/// The lowest and the highest of some tones.
#[derive(Clone, Copy)]
struct Range {
    low: f64,
    high: f64,
}

impl Range {
    fn of<T: Tone>(
        visit_samples: impl Fn(&mut dyn FnMut(&[T])),
        is_left_out: impl Fn(f64) -> bool,
    ) -> Self {
        // Each lane of the widest vectors has its own lowest and highest tone.
        let mut lows = [f64::MAX; 16];
        let mut highs = [f64::MIN; 16];
        visit_samples(&mut |samples| {
            vectorised!({
                let (groups, rest) = samples.as_chunks::<16>();
                let mut local_lows = lows;
                let mut local_highs = highs;
                for tones in groups {
                    widen(&mut local_lows, &mut local_highs, tones, &is_left_out);
                }
                widen(&mut local_lows, &mut local_highs, rest, &is_left_out);
                lows = local_lows;
                highs = local_highs;
            })
        });
        Self {
            low: lows.into_iter().fold(f64::MAX, f64::min),
            high: highs.into_iter().fold(f64::MIN, f64::max),
        }
    }
}

/// Widens each lane's range to include its tone. A tone that is left out becomes NaN, which fails both
/// comparisons.
#[inline(always)]
fn widen<T: Tone>(
    lows: &mut [f64],
    highs: &mut [f64],
    tones: &[T],
    is_left_out: impl Fn(f64) -> bool,
) {
    for ((low, high), &tone) in lows.iter_mut().zip(highs).zip(tones) {
        let tone = if is_left_out(tone.into()) { f64::NAN } else { tone.into() };
        *low = if tone < *low { tone } else { *low };
        *high = if tone > *high { tone } else { *high };
    }
}
