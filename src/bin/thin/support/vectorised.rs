//! Runs plain loops with the processor's widest vector instructions.

/// Compiles an expression for each instruction set, and runs the best that the processor has.
/// The result is the same with every set. Only code that is inlined into the expression gets
/// faster. If a loop needs many outer variables, put it in a function and pass them as arguments.
macro_rules! vectorised {
    ($work:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), _ => $work)
    };
}

pub(crate) use vectorised;
