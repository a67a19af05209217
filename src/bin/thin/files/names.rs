//! Paths as text.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::{Path, PathBuf};

/// Returns a path's extension in lower case, or an empty string if it has none. That of a
/// compressed NIfTI has two parts, as in `nii.gz`.
pub fn extension_of(path: &Path) -> String {
    let last =
        |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    match (&*last(&path.with_extension("")), last(path)) {
        (inner @ ("nii" | "hdr" | "img"), outer) if outer == "gz" => format!("{inner}.gz"),
        (_, outer) => outer,
    }
}

/// Replaces all that [`extension_of`] returns.
pub fn with_extension(path: &Path, extension: &str) -> PathBuf {
    if extension_of(path).contains('.') {
        path.with_extension("").with_extension(extension)
    } else {
        path.with_extension(extension)
    }
}

/// Returns a path as text. Bytes that are not UTF-8 become `\xNN`, so that different names stay
/// different.
pub fn shown(path: &Path) -> Cow<'_, str> {
    if let Some(text) = path.to_str() {
        return text.into();
    }
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        write!(text, "{}{}", chunk.valid(), chunk.invalid().escape_ascii()).ok();
    }
    text.into()
}

/// Returns the last part of a path as text.
pub fn shown_name(path: &Path) -> Cow<'_, str> {
    shown(Path::new(path.file_name().unwrap_or_default()))
}
