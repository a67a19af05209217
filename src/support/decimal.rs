//! Writes numbers as text, for tables and drawings that hold many thousands of them. With `fmt`,
//! the numbers would take most of the time.

/// The number of decimals that shows a thousandth of a pixel whose side has this length.
pub fn decimals_for(mut side: f64) -> usize {
    let mut decimals = 3;
    while side < 0.99 && decimals < 20 {
        side *= 10.0;
        decimals += 1;
    }
    decimals
}

pub fn push_whole(text: &mut Vec<u8>, number: u64) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Appends a number with exactly three decimals.
pub fn push_thousandths(text: &mut Vec<u8>, value: f64) {
    // This avoids `round`, which is a function call on plain x86-64. The subtraction is exact.
    let scaled = value.abs() * 1000.0;
    let thousandths = scaled as i64 as u64 + u64::from(scaled - scaled as i64 as f64 >= 0.5);
    if value < 0.0 && thousandths > 0 {
        text.push(b'-');
    }
    push_whole(text, thousandths / 1000);
    let digit = |place: u64| b'0' + (thousandths / place % 10) as u8;
    text.extend_from_slice(&[b'.', digit(100), digit(10), digit(1)]);
}

/// Appends a number with up to three decimals, and no trailing zeros.
pub fn push_short(text: &mut Vec<u8>, value: f64) {
    push_thousandths(text, value);
    while text.pop_if(|digit| *digit == b'0').is_some() {}
    text.pop_if(|last| *last == b'.');
}
