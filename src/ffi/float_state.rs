//! The error bounds need rounding to nearest, subnormal numbers and no traps, whatever the host has set.

/// Holds the default floating-point state on this thread, and puts back the host's, flags included, when dropped.
pub(super) struct DefaultState(State);

impl DefaultState {
    #[inline(always)]
    pub(super) fn enter() -> Self {
        let host = read();
        if host & !FLAGS != DEFAULT {
            write(DEFAULT);
        }
        Self(host)
    }
}

impl Drop for DefaultState {
    #[inline(always)]
    fn drop(&mut self) {
        if read() != self.0 {
            write(self.0);
        }
    }
}

use platform::{DEFAULT, FLAGS, State, read, write};

#[cfg(target_arch = "x86_64")]
mod platform {
    use std::arch::asm;

    pub(super) type State = u32;
    pub(super) const DEFAULT: State = 0x1f80;
    pub(super) const FLAGS: State = 0x3f;

    #[inline(always)]
    pub(super) fn read() -> State {
        let mut state = 0;
        // SAFETY: this stores four bytes into `state`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut state, options(nostack)) };
        state
    }

    #[inline(always)]
    pub(super) fn write(state: State) {
        // SAFETY: the value is the default or was read from the register. Rust code only runs under the default.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod platform {
    use std::arch::asm;

    /// The control register in the low half, and the status register in the high one.
    pub(super) type State = u64;
    pub(super) const DEFAULT: State = 0;
    pub(super) const FLAGS: State = !0 << 32;

    #[inline(always)]
    pub(super) fn read() -> State {
        let (control, status): (u64, u64);
        // SAFETY: this only reads two registers.
        unsafe { asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack)) };
        control & !FLAGS | status << 32
    }

    #[inline(always)]
    pub(super) fn write(state: State) {
        // SAFETY: the value is the default or was read from the registers. Rust code only runs under the default.
        unsafe { asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) state & !FLAGS, in(reg) state >> 32, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("zeroset can set the floating-point state only on x86-64 and AArch64");
