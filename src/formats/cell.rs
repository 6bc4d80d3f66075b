//! A label as a cell of a CSV file. One that a spreadsheet would run as a formula, or turn into a number, a date or a
//! truth value, gets an apostrophe in front. That is how spreadsheets mark text, and reading takes it off again.

use crate::graph::plain_number;

/// Spreadsheets take the first three or more letters of these for a part of a date. So the gene SEPT2 becomes one.
const DATE_WORDS: [&str; 19] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
const CONSTANTS: [&str; 9] = ["true", "false", "#n/a", "#name?", "#num!", "#null!", "#ref!", "#value!", "#div/0!"];

/// Which labels get an apostrophe.
#[derive(Clone, Copy)]
#[cfg(feature = "cli")]
pub(crate) enum Guard {
    /// All that a spreadsheet would change.
    All,
    /// Those that it would run, so that other programs find the rest as they are in the input.
    Formulas,
}

/// Spreadsheets for East Asia also take the full-width forms.
fn starts_like_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

fn is_digit(letter: char) -> bool {
    matches!(letter, '0'..='9' | '０'..='９')
}

/// Whether it is digits with nothing but the signs and words of numbers, amounts of money, dates and times.
fn looks_numeric(text: &str) -> bool {
    let is_sign = |letter| ".,:/-+%() \u{a0}\u{202f}$¢£¤¥".contains(letter) || ('₠'..='⃀').contains(&letter);
    let is_word = |letter: char| letter.is_ascii_alphabetic();
    let (mut rest, is_time) = (text, text.contains(':'));
    while let Some(start) = rest.find(|letter| !is_digit(letter) && !is_sign(letter)) {
        let before = &text[..text.len() - rest.len() + start];
        let (word, after) = rest[start..].split_at(rest[start..].find(|l| !is_word(l)).unwrap_or(rest.len() - start));
        let is = |other: &str| word.eq_ignore_ascii_case(other);
        let is_date = word.len() >= 3 && DATE_WORDS.iter().any(|name| name.get(..word.len()).is_some_and(is));
        let is_exponent = !word.is_empty() && !before.is_empty() && word.bytes().all(|byte| byte | 0x20 == b'e');
        let is_of_time = is("am")
            || is("pm")
            || (is("a") || is("p")) && after.is_empty() && (is_time || before.ends_with(' '))
            || (is("t") || is("z")) && is_time;
        if !(is_date || is_exponent || is_of_time && before.trim_end().ends_with(is_digit)) {
            return false;
        }
        rest = after;
    }
    text.contains(is_digit)
}

/// Apostrophes in front do not count, so that a label that has one of its own comes back with it.
fn needs_guard(label: &str) -> bool {
    let bare = label.trim_start_matches('\'');
    // A spreadsheet keeps 15 digits.
    let is_kept = bare.len() <= 15 && plain_number(bare.as_bytes()).is_some();
    starts_like_formula(bare)
        || looks_numeric(bare) && !is_kept
        || CONSTANTS.iter().any(|constant| bare.trim().eq_ignore_ascii_case(constant))
}

pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|label| needs_guard(label)).unwrap_or(cell)
}

/// The cell with [`Guard::All`].
#[cfg(feature = "cli")]
pub(crate) fn of(label: &crate::Label) -> String {
    guarded(label, Guard::All)
}

#[cfg(feature = "cli")]
pub(crate) fn guarded(label: &crate::Label, guard: Guard) -> String {
    let text = label.to_string();
    let is_signed_number = || text.ends_with(is_digit) && text.parse::<f64>().is_ok();
    let is_guarded = matches!(label, crate::Label::Text(_))
        && match guard {
            Guard::All => needs_guard(&text),
            Guard::Formulas => starts_like_formula(&text) && !is_signed_number() || unguarded(&text) != text,
        };
    let is_plain = |letter: char| letter.is_alphanumeric() || "_.-".contains(letter);
    if !is_guarded && !text.is_empty() && text.chars().all(is_plain) {
        return text;
    }
    format!("\"{}{}\"", if is_guarded { "'" } else { "" }, text.replace('"', "\"\""))
}
