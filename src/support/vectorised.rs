//! Runs code with the processor's widest vector instructions.

/// Compiles an expression for each instruction set, and runs the best that the processor has, or
/// that of a given `Level`. The result is the same with every set.
///
/// Only code that is inlined into the expression gets faster. If a loop needs many outer variables,
/// put it in a function and pass them as arguments.
#[doc(hidden)]
#[macro_export]
macro_rules! vectorised {
    ($level:expr, $simd:pat => $work:expr) => {{
        let level: fearless_simd::Level = $level;
        // `dispatch!` would add a copy for SSE4.2, which is slow to compile and serves few processors.
        #[cfg(target_arch = "x86_64")]
        let result = if let Some(avx512) = level.as_avx512() {
            $crate::vectorised!(@with avx512, $simd => $work)
        } else if let Some(avx2) = level.as_avx2() {
            $crate::vectorised!(@with avx2, $simd => $work)
        } else {
            let sse2 = level.as_sse2().expect("every x86-64 processor has SSE2");
            $crate::vectorised!(@with sse2, $simd => $work)
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $work);
        result
    }};
    (@with $token:ident, $simd:pat => $work:expr) => {{
        let $simd = $token;
        fearless_simd::Simd::vectorize($token, #[inline(always)] || $work)
    }};
    ($work:expr) => {
        $crate::vectorised!(fearless_simd::Level::new(), _ => $work)
    };
}
