//! Finds the EPSG code of a coordinate system that is given as well-known text.

use super::tags::Code;

/// Only the code of the whole counts, not those of the datum and units within it.
pub fn code(system: &str) -> Option<Code> {
    if let Some(number) = system.strip_prefix("EPSG:") {
        let epsg = number.parse().ok()?;
        return Some(Code { epsg, is_geographic: (4000..5000).contains(&epsg) });
    }
    let (mut keyword, mut parts) = node(system)?;
    if matches!(&*keyword, "COMPD_CS" | "COMPOUNDCRS") {
        // The map comes first, and heights second.
        (keyword, parts) = parts.into_iter().find_map(node)?;
    }
    let epsg = parts.into_iter().filter_map(node).find_map(|(keyword, parts)| {
        match (&*keyword, &parts[..]) {
            ("AUTHORITY" | "ID", [r#""EPSG""#, number, ..]) => {
                number.trim_matches('"').parse().ok()
            }
            _ => None,
        }
    })?;
    Some(Code { epsg, is_geographic: keyword.starts_with("GEO") })
}

/// The keyword of `KEYWORD[part, part]`, and its parts.
fn node(text: &str) -> Option<(String, Vec<&str>)> {
    let (keyword, rest) = text.trim().strip_suffix(']')?.split_once('[')?;
    let (mut depth, mut is_quoted) = (0, false);
    let separates = |c: char| {
        match c {
            '"' => is_quoted = !is_quoted,
            '[' if !is_quoted => depth += 1,
            ']' if !is_quoted => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !is_quoted
    };
    Some((keyword.trim().to_ascii_uppercase(), rest.split(separates).map(str::trim).collect()))
}
