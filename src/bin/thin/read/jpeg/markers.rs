//! What a JPEG's markers say, without decoding anything.

use anyhow::{Result, ensure};

use crate::decoded::{Resolution, Unit};
use crate::read::TRUNCATED;

const BASELINE_FRAME: u8 = 0xc0;
const PROGRESSIVE_FRAME: u8 = 0xc2;
pub const START_OF_IMAGE: u8 = 0xd8;
pub const END_OF_IMAGE: u8 = 0xd9;
const SCAN: u8 = 0xda;
const APPLICATION_0: u8 = 0xe0;

#[derive(Default)]
pub struct Markers {
    /// The offset at which the end-of-image marker starts.
    pub end: usize,
    pub density: Option<Resolution>,
    is_progressive: bool,
    components: Vec<Sampling>,
    scans: usize,
    /// The number of coefficients, over all components, whose last bit some scan gives. A complete
    /// progressive file has 64 for each component.
    finished: usize,
}

/// The sampling factors of a colour component: its blocks across and down in each minimum coded
/// unit.
struct Sampling {
    across: u8,
    down: u8,
}

impl Markers {
    /// Reads the markers. Returns `None` if the file stops before its end-of-image marker.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let mut markers = Self::default();
        let mut rest = bytes;
        loop {
            rest = &rest[memchr::memchr(0xff, rest)? + 1..];
            match *rest {
                [END_OF_IMAGE, ..] => {
                    return Some(Self { end: bytes.len() - rest.len() - 1, ..markers });
                }
                // Stuffed bytes, fill bytes, restart markers and the start of the image have no
                // length field.
                [0 | 1 | 0xd0..=START_OF_IMAGE | 0xff, ..] => {}
                [marker, high, low, ..] => {
                    let end = 1 + usize::from(u16::from_be_bytes([high, low]).max(2));
                    markers.add(marker, rest.get(3..end)?);
                    rest = &rest[end..];
                }
                _ => return None,
            }
        }
    }

    pub fn is_single_scan(&self) -> bool {
        self.scans == 1 && !self.is_progressive
    }

    /// Refuses the files that the decoder would decode wrongly without reporting an error.
    pub fn ensure_readable(&self) -> Result<()> {
        const CURE: &str = "convert it to PNG first";
        if self.is_progressive {
            ensure!(self.finished >= 64 * self.components.len(), TRUNCATED);
        } else if let [first, others @ ..] = &self.components[..] {
            let is_finer =
                |other: &Sampling| other.across > first.across || other.down > first.down;
            ensure!(
                !others.iter().any(is_finer),
                "a JPEG whose colour is sampled more finely than its brightness is not read; {CURE}"
            );
            ensure!(
                self.scans == 1 || others.is_empty() || first.down == 1,
                "a subsampled baseline JPEG with a scan for each component is not read; {CURE}"
            );
        }
        Ok(())
    }

    fn add(&mut self, marker: u8, segment: &[u8]) {
        match (marker, segment) {
            (APPLICATION_0, &[b'J', b'F', b'I', b'F', 0, _, _, unit, x1, x0, y1, y0, ..]) => {
                let [x, y] = [[x1, x0], [y1, y0]].map(|pair| u16::from_be_bytes(pair).into());
                self.density = Resolution::new(x, y, Unit::from_tag(Some(u32::from(unit) + 1)));
            }
            (BASELINE_FRAME..=PROGRESSIVE_FRAME, [_, _, _, _, _, _, components @ ..]) => {
                let sampling = |&[_, factors, _]: &[u8; 3]| Sampling {
                    across: factors >> 4,
                    down: factors & 0xf,
                };
                self.components = components.as_chunks().0.iter().map(sampling).collect();
                self.is_progressive = marker == PROGRESSIVE_FRAME;
            }
            (SCAN, &[components, .., first, last, precision]) => {
                self.scans += 1;
                if precision & 0xf == 0 {
                    self.finished += usize::from(components) * (first..=last).len();
                }
            }
            _ => {}
        }
    }
}
