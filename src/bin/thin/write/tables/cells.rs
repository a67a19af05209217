//! Writes one cell of a table as CSV or as JSON.

use thinning::Cell;

#[inline]
pub fn push_csv(out: &mut Vec<u8>, cell: Cell<'_>) {
    match cell {
        Cell::Text(text) => push_csv_text(out, text),
        _ => cell.append_to(out),
    }
}

pub fn push_json(out: &mut Vec<u8>, cell: Cell<'_>) {
    match cell {
        Cell::Text(text) => push_json_text(out, text),
        Cell::Colour(colour) => push_json_text(out, &colour.to_string()),
        Cell::Empty => out.extend(b"null"),
        _ => cell.append_to(out),
    }
}

fn push_csv_text(out: &mut Vec<u8>, text: &str) {
    // A spreadsheet would run text that starts with one of these characters as a formula.
    let is_formula = text != "-" && text.starts_with(['=', '+', '-', '@', '\t', '\r']);
    let guard = if is_formula { "'" } else { "" };
    let is_special = |byte: u8| matches!(byte, b',' | b'"' | b'\r' | b'\n');
    if text.bytes().fold(false, |any, byte| any | is_special(byte)) {
        out.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).as_bytes());
    } else {
        out.extend(guard.as_bytes());
        out.extend(text.as_bytes());
    }
}

/// Writes a JSON string with every control character escaped. JSON allows those from U+007F upwards
/// unescaped, but a terminal would obey them.
fn push_json_text(out: &mut Vec<u8>, text: &str) {
    for c in serde_json::Value::from(text).to_string().chars() {
        if c.is_control() {
            out.extend(format!("\\u{:04x}", u32::from(c)).as_bytes());
        } else {
            out.extend(c.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}
