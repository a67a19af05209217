//! Finds where a path leads, through any links: to a file, a folder or a stream.

use std::fs;
use std::path::{Component, Path, PathBuf, Prefix};

/// The most symbolic links to follow, which is the same limit as Linux has.
const MOST_LINKS: usize = 40;

/// Yields the path itself, and then each path that it leads to through symbolic links.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// Returns where writing to a path would put the file. The result is absolute, and has no links or
/// `..`. The file and its folders need not exist yet.
pub fn resolved(path: &Path) -> PathBuf {
    let target = links(path).last().unwrap_or_default();
    let target = std::path::absolute(&target).unwrap_or(target);
    let split =
        |folder: &Path| Some((folder.canonicalize().ok()?, target.strip_prefix(folder).ok()?));
    let (mut place, unmade) =
        target.ancestors().find_map(split).unwrap_or((PathBuf::new(), &target));
    for part in unmade {
        if part == ".." {
            place.pop();
        } else {
            place.push(part);
        }
    }
    place
}

pub fn is_standard_output(path: &Path) -> bool {
    let names = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    path == "-" || links(path).any(|link| names.iter().any(|&name| link == *name))
}

/// Whether a path is a stream, such as a pipe or a device, which is written to directly and cannot
/// be replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_descriptor =
        |link: PathBuf| link.starts_with("/dev/fd") || link.starts_with("/proc/self/fd");
    path == "-"
        || links(path).any(is_descriptor)
        || is_windows_device(path)
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Whether a path is `NUL`, `CON`, a port or a named pipe. Windows moves these names into `\\.\` as
/// it makes them absolute, and gives no metadata for them.
fn is_windows_device(path: &Path) -> bool {
    let Some(Ok(path)) = cfg!(windows).then(|| std::path::absolute(path)) else { return false };
    let mut parts = path.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return false };
    let Prefix::DeviceNS(device) = prefix.kind() else { return false };
    // A drive is a device too, but the files on it are not.
    device.eq_ignore_ascii_case("pipe") || !parts.any(|part| matches!(part, Component::Normal(_)))
}

/// Whether a path is an existing folder, or ends in a separator.
pub fn names_a_folder(path: &Path) -> bool {
    let last = path.as_os_str().as_encoded_bytes().last();
    path.is_dir() || last.is_some_and(|&byte| std::path::is_separator(byte.into()))
}
