//! The exit codes of the command.

use crate::Error;

pub(super) const SUCCESS: u8 = 0;
/// `verify` has found a violation.
pub(super) const REJECTED: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;
/// The run ended before it had an answer to give.
pub(super) const NO_ANSWER: u8 = 3;

pub(super) fn of(error: &Error) -> u8 {
    if matches!(error, Error::Worker(_)) { NO_ANSWER } else { BAD_INPUT }
}
