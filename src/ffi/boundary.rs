//! What every C function does at the boundary: check its arguments, guard the host, and write outputs on success.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rug::Rational;

pub(super) use super::counted::free;
use super::float_state::DefaultState;
use super::status::{ZS_INVALID, ZS_OK, status_of, zs_status};
use crate::context::free_caches_at_thread_end;
use crate::{Context, Error, Interval, Result};

/// The value behind a handle argument.
macro_rules! arg {
    ($handle:ident) => {
        $crate::ffi::boundary::value($handle, stringify!($handle))?
    };
}

/// An array argument, of plain values or of `handles`.
macro_rules! array {
    (handles $pointer:ident, $count:expr) => {
        $crate::ffi::boundary::values($pointer, $count, stringify!($pointer))?
    };
    ($pointer:ident, $count:expr) => {
        $crate::ffi::boundary::slice($pointer, $count, stringify!($pointer))?
    };
}

/// A checked place for one output, or for `$count` of them among `$capacity`.
macro_rules! output {
    ($pointer:ident) => {
        output!($pointer, 1, 1)
    };
    ($pointer:ident, $count:expr, $capacity:expr) => {
        $crate::ffi::boundary::Output::new($pointer, $count, $capacity, stringify!($pointer))?
    };
}

/// Makes each `$handle`, a struct around one `$value`, an argument and an output of C functions.
macro_rules! handles {
    ($($handle:ident: $value:ty),* $(,)?) => {$(
        impl $crate::ffi::boundary::Handle for $handle {
            type Value = $value;

            fn value(&self) -> &$value {
                &self.0
            }
        }

        impl $crate::ffi::boundary::IntoC<*mut $handle> for $value {
            fn into_c(self) -> *mut $handle {
                // C may read a handle from many threads at once.
                fn shared<T: Send + Sync>(value: T) -> T {
                    value
                }
                $crate::ffi::counted::allocate($handle(shared(self)))
            }
        }
    )*};
}

/// Limits, cancellation, a progress callback, a thread count, scratch memory and the latest error. One thread at a
/// time may use it.
pub struct zs_context {
    inner: Context,
    pub(super) message: CString,
    pub(super) position: (usize, usize),
}

impl zs_context {
    pub(super) fn new() -> Self {
        Self { inner: Context::new(), message: CString::default(), position: (0, 0) }
    }

    #[cold]
    fn fail(&mut self, error: &Error) -> zs_status {
        (self.message, self.position) = (c_string(&error.to_string()), error.position().unwrap_or_default());
        status_of(error)
    }
}

thread_local! {
    /// Whether this thread is inside a C function, whose panics are not to be printed.
    pub(super) static IS_INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Runs the body of a C function that can fail.
#[inline(always)]
pub(super) unsafe fn call(ctx: *mut zs_context, body: impl FnOnce(&mut Context) -> Result<()>) -> zs_status {
    // A separate function keeps the compiler from moving arithmetic across the changes of state.
    #[inline(never)]
    fn guarded(ctx: &mut zs_context, body: impl FnOnce(&mut Context) -> Result<()>) -> zs_status {
        free_caches_at_thread_end();
        let outer = IS_INSIDE.replace(true);
        let outcome = catch_unwind(AssertUnwindSafe(|| body(&mut ctx.inner)));
        IS_INSIDE.set(outer);
        match outcome {
            Ok(Ok(())) => ZS_OK,
            Ok(Err(error)) => ctx.fail(&error),
            Err(panic) => ctx.fail(&Error::from_panic(&*panic)),
        }
    }
    let Some(ctx) = ctx.as_mut() else { return ZS_INVALID };
    let _state = DefaultState::enter();
    guarded(ctx, body)
}

/// The same for a function with one output.
#[inline(always)]
pub(super) unsafe fn give<C, T: IntoC<C>>(
    ctx: *mut zs_context,
    out: *mut C,
    body: impl FnOnce(&Context) -> Result<T>,
) -> zs_status {
    call(ctx, |ctx| output!(out).put(body(ctx)?))
}

/// An opaque type that wraps one value.
pub(super) trait Handle: Sized {
    type Value;

    fn value(&self) -> &Self::Value;
}

#[cold]
fn null(name: &str) -> Error {
    Error::invalid(format_args!("`{name}` is NULL"))
}

#[inline(always)]
pub(super) unsafe fn value<'a, H: Handle + 'a>(handle: *const H, name: &str) -> Result<&'a H::Value> {
    handle.as_ref().map(H::value).ok_or_else(|| null(name))
}

pub(super) unsafe fn mutable<'a, H>(handle: *mut H, name: &str) -> Result<&'a mut H> {
    handle.as_mut().ok_or_else(|| null(name))
}

/// What `read` says of a handle, or zero for NULL.
#[inline(always)]
pub(super) unsafe fn peek<H: Handle, T: Default>(handle: *const H, read: impl FnOnce(&H::Value) -> T) -> T {
    handle.as_ref().map(|handle| read(handle.value())).unwrap_or_default()
}

/// No real array has this many items, so such a count is a mistake, such as a negative number.
const MAX_COUNT: usize = 1 << 40;

#[inline]
pub(super) unsafe fn slice<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    match count {
        0 => Ok(&[]),
        MAX_COUNT.. => Err(Error::invalid(format_args!("`{name}` cannot have {count} items"))),
        _ if pointer.is_null() => Err(null(name)),
        _ => Ok(std::slice::from_raw_parts(pointer, count)),
    }
}

pub(super) unsafe fn values<H: Handle<Value: Clone>>(
    pointer: *const *const H,
    count: usize,
    name: &str,
) -> Result<Vec<H::Value>> {
    let item = |(index, handle): (usize, &*const H)| {
        handle.as_ref().map(|handle| handle.value().clone()).ok_or_else(|| null(&format!("{name}[{index}]")))
    };
    slice(pointer, count, name)?.iter().enumerate().map(item).collect()
}

pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(null(name));
    }
    CStr::from_ptr(pointer).to_str().map_err(|error| Error::invalid(format_args!("`{name}` is not UTF-8: {error}")))
}

pub(super) unsafe fn texts<'a>(pointer: *const *const c_char, count: usize, name: &str) -> Result<Vec<&'a str>> {
    slice(pointer, count, name)?.iter().map(|&item| text(item, name)).collect()
}

pub(super) fn exact(x: f64) -> Result<Rational> {
    Rational::from_f64(x).ok_or_else(|| Error::invalid(format_args!("{x} is not a finite number")))
}

pub(super) fn all_exact(values: &[f64]) -> Result<Vec<Rational>> {
    values.iter().copied().map(exact).collect()
}

pub(super) fn item<'a, T>(items: &'a [T], index: usize, what: &str) -> Result<&'a T> {
    items.get(index).ok_or_else(|| Error::invalid(format_args!("there is no {what} {index} among {}", items.len())))
}

/// A number of variables that is within the limit, and so safe to allocate for.
pub(super) fn variables(count: usize, ctx: &Context) -> Result<usize> {
    crate::poly::check_size("number of variables", count, ctx.limits().variables).map(|()| count)
}

/// Room for outputs that has been checked, so that writing to it cannot fail.
pub(super) struct Output<C> {
    pointer: *mut C,
    count: usize,
}

impl<C> Output<C> {
    #[inline(always)]
    pub(super) fn new(pointer: *mut C, count: usize, capacity: usize, name: &str) -> Result<Self> {
        if count > capacity {
            return Err(Error::invalid(format_args!("`{name}` has room for {capacity} items, but needs {count}")));
        }
        if pointer.is_null() && count > 0 { Err(null(name)) } else { Ok(Self { pointer, count }) }
    }

    /// Always succeeds; the result is there to end a body with.
    #[inline(always)]
    pub(super) unsafe fn put(self, value: impl IntoC<C>) -> Result<()> {
        self.fill([value])
    }

    #[inline(always)]
    pub(super) unsafe fn fill(self, values: impl IntoIterator<Item = impl IntoC<C>>) -> Result<()> {
        values
            .into_iter()
            .take(self.count)
            .enumerate()
            .for_each(|(index, value)| self.pointer.add(index).write(value.into_c()));
        Ok(())
    }
}

/// Writes the lower and the upper end of each side.
pub(super) unsafe fn put_box(sides: &[Interval], bounds: *mut f64, capacity: usize) -> Result<()> {
    output!(bounds, 2 * sides.len(), capacity).fill(sides.iter().flat_map(|side| [side.lo(), side.hi()]))
}

/// How a Rust value is handed to C.
pub(super) trait IntoC<C> {
    fn into_c(self) -> C;
}

macro_rules! unchanged {
    ($($type:ty),*) => {$(
        impl IntoC<$type> for $type {
            fn into_c(self) -> Self {
                self
            }
        }
    )*};
}

unchanged!(bool, usize, u32, u64, c_int, isize, f64, *const u64);

impl IntoC<c_int> for Ordering {
    fn into_c(self) -> c_int {
        self as c_int
    }
}

impl IntoC<*mut c_char> for String {
    fn into_c(self) -> *mut c_char {
        c_string(&self).into_raw()
    }
}

impl<H, T: IntoC<*mut H>> IntoC<*mut H> for Option<T> {
    fn into_c(self) -> *mut H {
        self.map_or(std::ptr::null_mut(), T::into_c)
    }
}

pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).expect("no zero byte is left")
}
