//! Decodes the bytes of a text file into characters.

use std::borrow::Cow;

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken as one
/// character per byte. That works for any code page, since only one character is ink.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    let zeros_at = |parity: usize| bytes.iter().skip(parity).step_by(2).take(32).all(|&b| b == 0);
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [_, 0, ..] if zeros_at(1) => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] if zeros_at(0) => utf16(bytes, u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text.trim_start_matches('\u{feff}')),
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        },
    }
}
