//! The error bounds need rounding to nearest, subnormal numbers and no traps, whatever the host has set.
//!
//! The registers are read directly. C's `fegetenv` and `fesetenv` would cost more than the smallest calls do, and the
//! `libc` crate does not declare them.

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

/// The SSE unit does all arithmetic on doubles.
#[cfg(target_arch = "x86_64")]
mod sse {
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

#[cfg(all(target_arch = "x86_64", not(windows)))]
use sse as platform;

/// MinGW's mathematical functions use the x87 unit, so on Windows its state matters too.
#[cfg(all(target_arch = "x86_64", windows))]
mod platform {
    use std::arch::asm;

    use super::sse;

    /// The SSE register in the low half, then the x87 control word, then the x87 status word.
    pub(super) type State = u64;
    const CONTROL_SHIFT: u32 = 32;
    const STATUS_SHIFT: u32 = 48;
    /// The control word with which Windows starts every thread.
    const X87_DEFAULT: State = 0x27f;
    /// The exceptions that have occurred, without the condition codes and the top of the stack.
    const X87_FLAGS: u16 = 0xff;
    pub(super) const DEFAULT: State = sse::DEFAULT as State | X87_DEFAULT << CONTROL_SHIFT;
    pub(super) const FLAGS: State = sse::FLAGS as State | (X87_FLAGS as State) << STATUS_SHIFT;

    #[inline(always)]
    pub(super) fn read() -> State {
        let (mut control, mut status) = (0u16, 0u16);
        // SAFETY: this stores two bytes into each variable.
        unsafe { asm!("fnstcw [{}]", "fnstsw [{}]", in(reg) &mut control, in(reg) &mut status, options(nostack)) };
        State::from(sse::read())
            | State::from(control) << CONTROL_SHIFT
            | State::from(status & X87_FLAGS) << STATUS_SHIFT
    }

    /// The status word can only be written as a part of the whole environment.
    pub(super) fn write(state: State) {
        const CONTROL: usize = 0;
        const STATUS: usize = 2;
        let mut environment = [0u16; 14];
        // SAFETY: this stores 28 bytes, and masks every exception.
        unsafe { asm!("fnstenv [{}]", in(reg) &mut environment, options(nostack)) };
        environment[CONTROL] = (state >> CONTROL_SHIFT) as u16;
        environment[STATUS] = environment[STATUS] & !X87_FLAGS | (state >> STATUS_SHIFT) as u16;
        // SAFETY: the two words are the default or were read from the unit, and the rest is as it was.
        unsafe { asm!("fldenv [{}]", in(reg) &environment, options(nostack)) };
        sse::write(state as u32);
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
