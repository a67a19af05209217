//! Numbers as text, for the tables and drawings that hold many thousands. `fmt` would take most of
//! their time.

pub fn push_whole(text: &mut Vec<u8>, number: u64) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// With three decimals.
pub fn push_thousandths(text: &mut Vec<u8>, value: f64) {
    // Not `round`, which is a call on plain x86-64. The difference is exact.
    let scaled = value.abs() * 1000.0;
    let thousandths = scaled as i64 as u64 + u64::from(scaled - scaled as i64 as f64 >= 0.5);
    if value < 0.0 && thousandths > 0 {
        text.push(b'-');
    }
    push_whole(text, thousandths / 1000);
    let digit = |place: u64| b'0' + (thousandths / place % 10) as u8;
    text.extend_from_slice(&[b'.', digit(100), digit(10), digit(1)]);
}

/// With as few of those as it needs.
pub fn push_short(text: &mut Vec<u8>, value: f64) {
    push_thousandths(text, value);
    while text.pop_if(|digit| *digit == b'0').is_some() {}
    text.pop_if(|last| *last == b'.');
}
