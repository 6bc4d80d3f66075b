//! What can go wrong.

/// Why a graph could not be read, a search could not run, or a solution was rejected.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read, or does not hold what it should.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file's name, as it was given.
        file: String,
        /// The line of the fault, counted from 1, if it has one.
        line: Option<u64>,
        /// What is wrong.
        cause: String,
    },
    /// An argument or option is out of range, or does not fit the problem or the machine.
    #[error("{0}")]
    Usage(String),
    /// A solution breaks a rule of its problem. The text names the first violation.
    #[error("{0}")]
    InvalidSolution(String),
    /// A worker panicked or a rank failed.
    #[error("the search failed: {0}")]
    Worker(String),
    /// No coloring meets the [constraints](crate::Constraints), or none was found.
    #[error("{}", .0.reason)]
    Unsolved(Box<crate::Unsolved>),
}

impl Error {
    pub(crate) fn input(file: &str, line: Option<u64>, cause: impl ToString) -> Self {
        Self::Input { file: file.to_owned(), line, cause: cause.to_string() }
    }
}
