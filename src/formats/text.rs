//! Lines, words and numbers in bytes.

pub(super) use super::encoding::decoded;
use crate::Value;

/// Lines that end with LF, CRLF or CR.
#[derive(Clone)]
pub(crate) struct Lines<'a>(pub &'a [u8]);

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        let text = Some(self.0).filter(|text| !text.is_empty())?;
        let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
        self.0 = rest.strip_prefix(b"\r\n").unwrap_or(rest.get(1..).unwrap_or_default());
        Some(line)
    }
}

#[derive(Clone)]
pub(crate) struct Words<'a>(&'a [u8]);

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let text = self.0.trim_ascii_start();
        let word;
        (word, self.0) = text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()));
        (!word.is_empty()).then_some(word)
    }
}

pub(super) fn words(line: &[u8]) -> Words<'_> {
    Words(line)
}

/// Whether a line is neither blank nor a `#` or `%` comment.
pub(super) fn is_data(line: &[u8]) -> bool {
    !matches!(line.trim_ascii_start(), [] | [b'#' | b'%', ..])
}

#[inline]
pub(super) fn whole(word: &[u8]) -> Option<u64> {
    let append = |number: u64, &byte: &u8| number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into());
    word.iter().try_fold(0, append).filter(|_| !word.is_empty())
}

/// A number of up to ten digits without a leading zero, and what follows it.
#[inline(always)]
pub(super) fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    // Up to eight digits at once: pairs of them are joined, then fours, and then those two.
    if let Some((&bytes, [next, ..])) = text.split_first_chunk::<8>() {
        let digits = u64::from_le_bytes(bytes) ^ (0x30 * EACH);
        let length = (((digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH)).trailing_zeros() / 8) as usize;
        if length > 0 && bytes[0] != b'0' && (length < 8 || !next.is_ascii_digit()) {
            let pairs = ((digits << (64 - 8 * length)).wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            return Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32, &text[length..]));
        }
    }
    let (mut number, mut length) = (0, 0);
    for digit in text.iter().take(10).map(|byte| byte.wrapping_sub(b'0')).take_while(|&digit| digit < 10) {
        (number, length) = (number * 10 + u64::from(digit), length + 1);
    }
    (length == 1 || length > 1 && text[0] != b'0').then(|| (number, &text[length..]))
}

/// A decimal number, with a point or a comma. `what` says what it stands for.
pub(super) fn number(word: &[u8], what: &str) -> Result<Value, String> {
    if word.is_empty() {
        return Err(format!("{what} is missing"));
    }
    Value::parse(word, true).map_err(|fault| format!("{what} {fault}: found {}", quoted(word)))
}

/// A finite number of any length, with a point or a comma.
pub(super) fn real(word: &[u8]) -> Option<f64> {
    let text = str::from_utf8(word).ok()?;
    text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).ok().filter(|number: &f64| number.is_finite())
}

/// A word for a message: short, and with control characters escaped.
pub(crate) fn quoted(word: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 40;
    let word = word.as_ref();
    let text = decoded(&word[..word.len().min(4 * SHOWN)]).into_owned();
    let escaped =
        |letter: char| if letter.is_control() { letter.escape_debug().collect() } else { String::from(letter) };
    let rest = if text.chars().nth(SHOWN).is_some() { "..." } else { "" };
    format!("`{}{rest}`", text.chars().take(SHOWN).map(escaped).collect::<String>())
}

/// Several words for a message: the first few, and the last.
pub(crate) fn listed(words: &[impl AsRef<[u8]>]) -> String {
    const SHOWN: usize = 4;
    let joined = |words: &[_]| words.iter().map(quoted).collect::<Vec<_>>().join(", ");
    match words {
        [first, .., last] if words.len() > SHOWN => {
            format!("{}, {} and {} more", quoted(first), quoted(last), words.len() - 2)
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {}", joined(others), quoted(last)),
        _ => joined(words),
    }
}

/// "1 edge" or "2 edges".
pub(crate) fn counted(count: impl std::fmt::Display, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_leading_number_is_read_at_every_length_and_before_every_byte() {
        for number in (0..34).flat_map(|bits| [(1_u64 << bits) - 1, 10_u64.pow(bits % 10), 10_u64.pow(bits % 11) - 1]) {
            for rest in (0..=255_u8).filter(|byte| !byte.is_ascii_digit()).flat_map(|byte| [vec![byte], vec![byte; 9]])
            {
                let text = [number.to_string().as_bytes(), &rest].concat();
                assert_eq!(super::leading_number(&text), Some((number, rest.as_slice())));
                assert_eq!(super::leading_number(&[b"0", text.as_slice()].concat()), None);
            }
        }
    }
}
