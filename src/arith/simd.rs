//! Run-time choice of vector instructions.

/// Runs `kernel` compiled for AVX2 where the processor has it, and portably elsewhere.
///
/// Only code that is inlined into the closure gets the wider instructions, so mark the closure and what it calls
/// `#[inline(always)]`. Rust never fuses or reorders floating-point operations, so both paths give the same bits.
/// Setting `ZEROSET_PORTABLE` in the environment forces the portable path.
#[inline(always)]
pub(crate) fn vectorized<T>(kernel: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if has_avx2() {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2")]
        fn wide<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `has_avx2` has found every feature that `wide` enables.
        return unsafe { wide(kernel) };
    }
    // Apart from its caller, so that the wide path does not set up this one's frame.
    #[inline(never)]
    fn portable<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }
    portable(kernel)
}

/// Whether AVX2, FMA, BMI1 and BMI2 may be used.
#[cfg(target_arch = "x86_64")]
#[inline]
pub(crate) fn has_avx2() -> bool {
    static FOUND: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    *FOUND.get_or_init(|| {
        is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && std::env::var_os("ZEROSET_PORTABLE").is_none()
            && !is_under_valgrind()
    })
}

/// Valgrind 3.19 ends the process at a form of `vmovq` that the compiler emits for AVX, and hosts are debugged under it.
#[cfg(target_arch = "x86_64")]
fn is_under_valgrind() -> bool {
    std::env::var("LD_PRELOAD").is_ok_and(|libraries| libraries.contains("vgpreload_core"))
}
