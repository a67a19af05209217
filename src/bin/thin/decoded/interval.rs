//! The spacing of a fourth axis, which is mostly the time from one volume to the next.

use crate::space::tidy;

#[derive(Clone, Copy)]
pub struct Interval {
    pub length: f64,
    /// If this is not set, the file names no unit of time.
    pub is_in_seconds: bool,
}

impl Interval {
    /// Returns `None` for a length that says nothing, such as the 1 with no unit that writers put
    /// for "not known".
    pub fn new(length: f64, unit: &str) -> Option<Self> {
        let seconds = seconds_in(unit);
        let is_known = length.is_normal() && length > 0.0 && (seconds.is_some() || length != 1.0);
        is_known.then(|| Self {
            length: tidy(length * seconds.unwrap_or(1.0)),
            is_in_seconds: seconds.is_some(),
        })
    }
}

fn seconds_in(unit: &str) -> Option<f64> {
    Some(match &*unit.trim().to_lowercase().replace(['µ', 'μ'], "u") {
        "us" | "usec" => 1e-6,
        "ms" | "msec" => 1e-3,
        "s" | "sec" | "second" | "seconds" => 1.0,
        "min" | "minute" | "minutes" => 60.0,
        "h" | "hr" | "hour" | "hours" => 3600.0,
        _ => return None,
    })
}
