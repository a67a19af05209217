//! `--files-from`: a list of names.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::read;

/// The names in a list, split at NUL if there is one, and otherwise at line ends.
pub fn names(list: &Path) -> io::Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if list == "-" {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = fs::read(list)?;
    }
    if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0xef, 0xbb, 0xbf, ..]) {
        bytes = read::decode_text(&bytes).into_owned().into_bytes();
    }
    let separators: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let names = bytes.split(|byte| separators.contains(byte));
    Ok(names.filter(|name| !name.is_empty()).map(path_from_bytes).collect())
}

fn path_from_bytes(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}
