//! Reads a length that is given in pixels or in stroke widths.

/// Parses text such as `12` or `3w`. Returns the number, which is finite, and whether it counts
/// stroke widths.
pub fn pixels_or_widths(text: &str) -> Option<(f64, bool)> {
    let widths = text.strip_suffix(['w', 'W']);
    let number: f64 = widths.unwrap_or(text).parse().ok()?;
    number.is_finite().then_some((number, widths.is_some()))
}
