//! Why a command stops, and with which exit code.

use std::fmt::Display;
use std::io::{self, Write};

use zeroset::{Error, ErrorKind};

/// The code that shells give a process ended by Ctrl-C.
const INTERRUPTED: u8 = 130;
/// The code that shells give a process ended by a closed pipe.
const CLOSED_PIPE: u8 = 141;

/// What a subcommand returns.
pub type CommandResult<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    Library(Error),
    /// What could not be done, and the system's reason.
    Io(String, io::Error),
    /// Arguments that are each valid, but not together.
    Usage(String),
}

impl Failure {
    /// For `map_err`: says that the command cannot do `action`, such as "read a.txt".
    pub fn io(action: impl Display) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::Io(format!("cannot {action}"), error)
    }

    /// Tells the user, and gives the exit code.
    pub fn report(&self) -> u8 {
        let (code, message) = match self {
            Self::Io(_, error) if error.kind() == io::ErrorKind::BrokenPipe => return CLOSED_PIPE,
            Self::Io(action, error) => (3, format!("{action}: {error}")),
            Self::Usage(message) => (2, message.clone()),
            Self::Library(error) => match error.kind() {
                ErrorKind::Cancelled => (INTERRUPTED, "interrupted".into()),
                ErrorKind::TooLarge => (4, format!("{error} (`zeroset --help` lists the flags that raise limits)")),
                ErrorKind::TimeLimit => (4, error.to_string()),
                ErrorKind::Undecided => (5, error.to_string()),
                ErrorKind::Internal => (6, error.to_string()),
                _ => (1, error.to_string()),
            },
        };
        // With standard error closed there is nobody left to tell.
        let _ = writeln!(io::stderr(), "zeroset: {message}");
        code
    }

    /// Ends the process from any thread, whatever the others are waiting for.
    pub fn exit(&self) -> ! {
        std::process::exit(self.report().into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

/// An error for input that makes no sense.
pub fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

/// For an error in a short text, such as a field or a flag, whose "line 1" would be taken for a line of the file.
pub fn without_first_line(error: Error) -> Error {
    let message = error.to_string();
    message.strip_prefix("line 1, ").map_or_else(|| error.clone(), |rest| Error::new(error.kind(), rest))
}

/// The same error, saying in what it was found.
pub fn found_in(place: impl Display, error: &Error) -> Error {
    Error::new(error.kind(), format_args!("{place}: {error}"))
}
