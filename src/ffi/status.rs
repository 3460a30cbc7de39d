//! Statuses.
//!
//! Every function that can fail returns one of these. Only ZS_OK is zero.

use std::ffi::{c_char, c_int};

use crate::{Error, ErrorKind};

/// What a call that can fail returns. Later releases may add statuses.
pub type zs_status = c_int;

/// The call succeeded, and wrote its outputs.
pub const ZS_OK: zs_status = 0;
/// An argument is NULL, out of range or malformed, or the request does not apply to it.
pub const ZS_INVALID: zs_status = 1;
/// Text could not be read; `zs_context_position` says where.
pub const ZS_SYNTAX: zs_status = 2;
/// A denominator is exactly zero.
pub const ZS_DIVISION_BY_ZERO: zs_status = 3;
/// The problem exceeds a limit.
pub const ZS_TOO_LARGE: zs_status = 4;
/// The context's time limit ran out.
pub const ZS_TIME_LIMIT: zs_status = 5;
/// A token or the progress callback stopped the call.
pub const ZS_CANCELLED: zs_status = 6;
/// The answer is beyond what the library can prove.
pub const ZS_UNDECIDED: zs_status = 7;
/// A check inside the library failed. The context stays usable.
pub const ZS_INTERNAL: zs_status = 8;

pub(super) fn status_of(error: &Error) -> zs_status {
    match error.kind() {
        ErrorKind::Invalid => ZS_INVALID,
        ErrorKind::Syntax => ZS_SYNTAX,
        ErrorKind::DivisionByZero => ZS_DIVISION_BY_ZERO,
        ErrorKind::TooLarge => ZS_TOO_LARGE,
        ErrorKind::TimeLimit => ZS_TIME_LIMIT,
        ErrorKind::Cancelled => ZS_CANCELLED,
        ErrorKind::Undecided => ZS_UNDECIDED,
        ErrorKind::Internal => ZS_INTERNAL,
    }
}

/// A word or two for a status.
///
/// Ownership: the string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zs_status_name(status: zs_status) -> *const c_char {
    let names = [
        c"ok",
        c"invalid",
        c"syntax",
        c"division by zero",
        c"too large",
        c"time limit",
        c"cancelled",
        c"undecided",
        c"internal",
    ];
    names.get(status as usize).unwrap_or(&c"unknown").as_ptr()
}
