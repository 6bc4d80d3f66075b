//! The exit codes of the command.

use crate::{Error, Unsolved};

pub(super) const SUCCESS: u8 = 0;
/// `verify` has found a violation.
pub(super) const REJECTED: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;
/// The run ended before it had an answer to give.
pub(super) const NO_ANSWER: u8 = 3;
/// No coloring meets the constraints.
const INFEASIBLE: u8 = 4;
/// No such coloring was found, and none was ruled out.
const UNKNOWN: u8 = 5;

pub(super) fn of(error: &Error) -> u8 {
    match error {
        Error::Worker(_) => NO_ANSWER,
        Error::Unsolved(unsolved) => of_unsolved(unsolved),
        _ => BAD_INPUT,
    }
}

pub(super) fn of_unsolved(unsolved: &Unsolved) -> u8 {
    if unsolved.infeasible { INFEASIBLE } else { UNKNOWN }
}
