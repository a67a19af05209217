//! Plain loops, at the speed of the processor's widest vectors.

/// Compiles an expression for each instruction set, and runs the best that the processor has.
/// The result is the same on all. Only what is inlined into the expression gains, and a loop
/// that needs many outer variables is best given them as a function's arguments.
macro_rules! vectorised {
    ($work:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), _ => $work)
    };
}

pub(crate) use vectorised;
