//! tifffile's description: the shape of an array and the letters of its axes, in JSON.

use serde_json::Value;

use crate::picture::Stack;

/// Keeps the leading axes, whose lengths multiply to the number of pages.
pub fn parse(json: &Value, pages: u64) -> Option<Stack> {
    let shape: Vec<u64> =
        json["shape"].as_array()?.iter().map(Value::as_u64).collect::<Option<_>>()?;
    let product = |axes: usize| {
        shape[..axes].iter().try_fold(1_u64, |product, &length| product.checked_mul(length))
    };
    let axes =
        (1..shape.len().min(32).saturating_sub(1)).rfind(|&axes| product(axes) == Some(pages))?;
    let letters = json["axes"].as_str().and_then(|letters| letters.get(..axes));
    Some(Stack::Array {
        lengths: shape[..axes].to_vec(),
        letters: letters.map(|leading| format!("{leading}YX")),
    })
}
