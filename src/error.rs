//! Why a call has no answer.

use std::fmt::Display;

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`], for programs that react to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, or the request does not apply to it.
    Invalid,
    /// Text could not be read; [`Error::position`] says where.
    Syntax,
    /// A denominator is exactly zero.
    DivisionByZero,
    /// The problem exceeds one of the context's [`Limits`](crate::Limits).
    TooLarge,
    /// The context's time limit ran out.
    TimeLimit,
    /// The call was cancelled by a token or by the progress callback.
    Cancelled,
    /// The answer is beyond what the library can prove.
    Undecided,
    /// One of the library's own checks failed. This is a defect in the library.
    Internal,
}

/// Why a call has no answer. It prints as a sentence that names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Details>);

/// Boxed, so that a `Result` stays small in inner loops.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<(usize, usize)>,
}

impl Error {
    /// An error of the given class.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self(Box::new(Details { kind, message: message.to_string(), position: None }))
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column, counted from 1, of an error in text.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.0.position
    }

    /// An internal error with the message of a panic that was caught.
    pub fn from_panic(payload: &(dyn std::any::Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str).or_else(|| payload.downcast_ref().copied());
        Self::internal(format_args!("internal error: {}", text.unwrap_or("a panic")))
    }

    /// Places the error in a text, and says so in its message.
    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.0.message = format!("line {line}, column {column}: {}", self.0.message);
        self.0.position = Some((line, column));
        self
    }

    pub(crate) fn invalid(message: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn division_by_zero(message: impl Display) -> Self {
        Self::new(ErrorKind::DivisionByZero, message)
    }

    pub(crate) fn too_large(message: impl Display) -> Self {
        Self::new(ErrorKind::TooLarge, message)
    }

    pub(crate) fn undecided(message: impl Display) -> Self {
        Self::new(ErrorKind::Undecided, message)
    }

    pub(crate) fn internal(message: impl Display) -> Self {
        Self::new(ErrorKind::Internal, message)
    }
}
