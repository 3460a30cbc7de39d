//! Contexts, limits, cancellation and progress.
//!
//! A context holds the settings under which calls run, and the reason for the latest failure. It holds no results. The
//! child of a fork may use and free every context and handle that no other thread was using at the fork.

use std::ffi::{c_char, c_int, c_void};
use std::ops::ControlFlow;
use std::time::Duration;

use super::boundary::{IS_INSIDE, c_string, call, free, give, peek, value, zs_context};
use super::counted::allocate;
use super::float_state::DefaultState;
use super::handles::zs_token;
use super::status::zs_status;
use crate::context::{ThreadSlot, is_on_worker};
use crate::{Error, Limits, Result};

/// Called on the thread of the running call, when its work starts and then at most every 10 ms. `total` is 0 if
/// unknown. A result other than 0 cancels the call. It must return normally, and must neither use the context nor fork.
pub type zs_progress =
    Option<unsafe extern "C" fn(data: *mut c_void, stage: *const c_char, done: u64, total: u64) -> c_int>;

/// Variables in a system; 1,024 at first.
pub const ZS_LIMIT_VARIABLES: c_int = 0;
/// Total degree of a polynomial; 10,000 at first.
pub const ZS_LIMIT_DEGREE: c_int = 1;
/// Terms in a polynomial; a million at first.
pub const ZS_LIMIT_TERMS: c_int = 2;
/// Decimal digits in a number from text; 100,000 at first.
pub const ZS_LIMIT_DIGITS: c_int = 3;
/// Depth of parentheses; 1,000 at first.
pub const ZS_LIMIT_NESTING: c_int = 4;
/// Bytes of text; 64 MiB at first.
pub const ZS_LIMIT_FILE_SIZE: c_int = 5;
/// Bytes in any one large working structure; 1 GiB at first.
pub const ZS_LIMIT_MEMORY: c_int = 6;

fn limit_of(limits: &mut Limits, which: c_int) -> Result<&mut usize> {
    Ok(match which {
        ZS_LIMIT_VARIABLES => &mut limits.variables,
        ZS_LIMIT_DEGREE => &mut limits.degree,
        ZS_LIMIT_TERMS => &mut limits.terms,
        ZS_LIMIT_DIGITS => &mut limits.digits,
        ZS_LIMIT_NESTING => &mut limits.nesting,
        ZS_LIMIT_FILE_SIZE => &mut limits.file_size,
        ZS_LIMIT_MEMORY => &mut limits.memory,
        _ => return Err(Error::invalid(format_args!("{which} is no ZS_LIMIT constant"))),
    })
}

/// Keeps the library's own panics off the host's standard error. Those of other Rust code print as before.
fn silence_panics() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let print = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_INSIDE.get() && !is_on_worker() {
                print(panic);
            }
        }));
    });
}

/// The version of the library, such as "1.1.0".
///
/// Ownership: the string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// A context with the default limits, no time limit and one thread.
///
/// Ownership: the caller frees it with zs_context_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_new() -> *mut zs_context {
    if !std::thread::panicking() {
        silence_panics();
    }
    allocate(zs_context::new())
}

/// The calling thread's own context, which is made on first use. It also serves calls from the destructors of static
/// and thread-local objects. The result is NULL only if the system has no thread-local slot left.
///
/// Ownership: the library frees it when the thread ends.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_of_thread() -> *mut zs_context {
    unsafe extern "C" fn destroy(ctx: *mut c_void) {
        free(ctx.cast::<zs_context>());
    }

    static OWN: ThreadSlot = ThreadSlot::new(destroy);
    if OWN.get().is_null() {
        let ctx = zs_context_new();
        if !OWN.set(ctx.cast()) {
            free(ctx);
        }
    }
    OWN.get().cast()
}

/// Frees a context, and ends its threads. Handles that were made with it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_free(ctx: *mut zs_context) {
    free(ctx);
}

/// Why the latest call that failed did so.
///
/// Ownership: the string belongs to the context, and lasts until the next call with it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_message(ctx: *const zs_context) -> *const c_char {
    ctx.as_ref().map_or(c"the context is NULL", |ctx| &ctx.message).as_ptr()
}

/// The line and column, from 1, of the latest error if it was in text; else 0.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_position(ctx: *mut zs_context, line: *mut usize, column: *mut usize) -> zs_status {
    let position = ctx.as_ref().map_or((0, 0), |ctx| ctx.position);
    call(ctx, |_| {
        let (line, column) = (output!(line), output!(column));
        line.put(position.0).and(column.put(position.1))
    })
}

/// Sets the seconds that each call may take; 0 or infinity for no limit.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_time_limit(ctx: *mut zs_context, seconds: f64) -> zs_status {
    call(ctx, |ctx| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::invalid(format_args!("a time limit cannot be {seconds} seconds")));
        }
        ctx.set_time_limit(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0));
        Ok(())
    })
}

/// Sets the threads that a call may use, up to 1024; 0 means one for each core. Answers do not depend on it.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_threads(ctx: *mut zs_context, threads: usize) -> zs_status {
    call(ctx, |ctx| match threads {
        ..=1024 => {
            ctx.set_threads(threads);
            Ok(())
        }
        _ => Err(Error::invalid(format_args!("{threads} threads are more than 1024"))),
    })
}

/// Sets one of the ZS_LIMIT values.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_limit(ctx: *mut zs_context, which: c_int, limit: usize) -> zs_status {
    call(ctx, |ctx| limit_of(ctx.limits_mut(), which).map(|place| *place = limit))
}

/// Reads one of the ZS_LIMIT values.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_limit(ctx: *mut zs_context, which: c_int, out: *mut usize) -> zs_status {
    give(ctx, out, |ctx| limit_of(&mut ctx.limits().clone(), which).copied())
}

/// Sets the progress callback and the `data` that it gets; NULL removes it.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_progress(
    ctx: *mut zs_context,
    callback: zs_progress,
    data: *mut c_void,
) -> zs_status {
    // The address only travels back to the callback, on the thread that makes the call.
    let address = data.expose_provenance();
    call(ctx, |ctx| {
        match callback {
            None => ctx.clear_progress(),
            Some(callback) => ctx.set_progress(move |progress| {
                let (stage, _restored) = (c_string(progress.stage), DefaultState::enter());
                match callback(
                    std::ptr::with_exposed_provenance_mut(address),
                    stage.as_ptr(),
                    progress.done,
                    progress.total,
                ) {
                    0 => ControlFlow::Continue(()),
                    _ => ControlFlow::Break(()),
                }
            }),
        }
        Ok(())
    })
}

/// A token that cancels this context's calls.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_token(ctx: *mut zs_context, out: *mut *mut zs_token) -> zs_status {
    give(ctx, out, |ctx| Ok(ctx.cancel_token()))
}

/// Makes this context obey `token`, so that one token can stop several contexts.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_context_set_token(ctx: *mut zs_context, token: *const zs_token) -> zs_status {
    call(ctx, |ctx| value(token, "token").map(|token| ctx.set_cancel_token(token.clone())))
}

/// Makes running and later calls fail as cancelled, until the token is reset. A signal handler may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_token_cancel(token: *const zs_token) {
    peek(token, |token| token.cancel());
}

/// Lets calls run again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_token_reset(token: *const zs_token) {
    peek(token, |token| token.reset());
}

/// Frees a token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_token_free(token: *mut zs_token) {
    free(token);
}

/// Fails with ZS_INTERNAL by way of a real panic, on a worker thread if the context has any. It is for testing how a
/// host copes.
///
/// Statuses: ZS_INVALID, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_debug_panic(ctx: *mut zs_context) -> zs_status {
    call(ctx, |ctx| ctx.budget().map(vec![(); 2], |()| -> Result<()> { panic!("a panic was asked for") }).map(drop))
}
