//! `--files-from`: reads a list of file names.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::read::decode_text;

/// Reads the names in a list. They are split at NUL bytes if the list has any, and otherwise at
/// line ends.
pub fn names(list: &Path) -> Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if list == "-" {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(list)?;
    }
    if is_utf16_without_a_mark(&bytes) {
        let zeros_at = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&b| b == 0).count();
        let mark = if zeros_at(0) > zeros_at(1) { [0xfe, 0xff] } else { [0xff, 0xfe] };
        bytes.splice(..0, mark);
    }
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0xef, 0xbb, 0xbf, ..]) {
        bytes = decode_text(&bytes).into_owned().into_bytes();
        ensure!(!is_utf16_without_a_mark(&bytes), "a list in UTF-32 is not read; save it as UTF-8");
    }
    Ok(split(&bytes).map(path_from_bytes).collect())
}

fn split(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    let separators: &[u8] = if list.contains(&0) { b"\0" } else { b"\r\n" };
    list.split(|byte| separators.contains(byte)).filter(|name| !name.is_empty())
}

/// Whether a list is UTF-16 without a byte order mark.
///
/// Split at its NUL bytes, such a list would fall into single letters, and each dot would name the
/// whole current folder. So two one-letter names in a row are taken as a sign of UTF-16, unless
/// both files exist.
fn is_utf16_without_a_mark(list: &[u8]) -> bool {
    let has_a_mark = matches!(list, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let exists = |name: &[u8]| path_from_bytes(name).exists();
    let are_letters =
        |(a, b): (&[u8], &[u8])| a.len() == 1 && b.len() == 1 && !(exists(a) && exists(b));
    !has_a_mark && list.contains(&0) && split(list).zip(split(list).skip(1)).any(are_letters)
}

fn path_from_bytes(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}
