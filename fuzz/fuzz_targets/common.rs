use std::time::Duration;

use zeroset::{Context, ErrorKind, Result};

/// Low limits, so that the fuzzer spends its time on new paths.
pub fn context() -> Context {
    let mut ctx = Context::new();
    let limits = ctx.limits_mut();
    (limits.degree, limits.terms, limits.digits, limits.memory) = (60, 2000, 2000, 1 << 24);
    ctx.set_time_limit(Some(Duration::from_millis(50)));
    ctx
}

/// Any error but an internal one is an answer.
pub fn answered<T>(result: Result<T>) -> Option<T> {
    result.map_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}")).ok()
}
