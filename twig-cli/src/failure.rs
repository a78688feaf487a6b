//! How a subcommand can end badly, and the exit status of each way.

use std::error::Error as _;
use std::io;
use std::process::ExitCode;

use twig_core::{Error, ErrorKind};

use crate::report;

/// What a subcommand returns.
pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a subcommand stopped.
#[derive(Debug)]
pub enum Failure {
    /// A template is at fault: status 1.
    Template(Error),
    /// Templates are at fault, and the subcommand has said how: status 1.
    Reported,
    /// The arguments, the configuration, the data or a file's permissions are at fault: status 2.
    Misuse(Error),
    /// The reader has seen enough, as `head` does: status 0, and no message.
    ClosedPipe,
}

impl Failure {
    /// A misuse that has no place.
    pub fn misuse(message: impl Into<String>) -> Self {
        Self::Misuse(Error::new(ErrorKind::Config, message))
    }

    /// Lets a check go on to its verdict, which stands even if the reader has left.
    pub fn unless_closed_pipe(self) -> Outcome {
        if matches!(self, Self::ClosedPipe) { Ok(()) } else { Err(self) }
    }

    /// Says what is left to say, and gives the exit status.
    pub fn exit(self) -> ExitCode {
        if let Self::Template(error) | Self::Misuse(error) = &self {
            report::error(error);
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Template(_) | Self::Reported => 1,
            Self::Misuse(_) => 2,
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
        match error.kind() {
            ErrorKind::Io if cause == Some(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            ErrorKind::Io | ErrorKind::Config => Self::Misuse(error),
            _ => Self::Template(error),
        }
    }
}

/// A failure to write the output.
impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Error::from(cause).into()
    }
}
