//! Tells DIMACS' binary format from text, before anything is decoded.

use super::text::Lines;

/// Whether a file begins with a number alone on a line, and then a `c` or `p` line.
pub(super) fn starts(head: &[u8]) -> bool {
    let mut lines = Lines(head).map(<[u8]>::trim_ascii);
    let (length, preamble) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    !length.is_empty()
        && length.iter().all(u8::is_ascii_digit)
        && matches!(preamble, [b'c' | b'p'] | [b'c' | b'p', b' ' | b'\t', ..])
}
