//! Tells what separates the fields of a table.

use crate::formats::source::Source;
use crate::formats::text::{self, is_data, real};

/// In the order in which they win: a CSV file with semicolons may have commas in its fields too.
const DELIMITERS: &[u8] = b"\t;,|";
/// The lines that are looked at.
const SAMPLE: usize = 200;
/// A title may take this many lines, which need not have the delimiter.
const TITLE_LINES: usize = 3;

/// The delimiter of a CSV file, which is a blank where quoted words are separated by blanks. None for plain words.
/// `split` separates the entries within a cell, so any other delimiter goes before it.
pub(crate) fn sniff(source: &Source<'_>, split: Option<u8>) -> Option<u8> {
    // This first line tells Excel the delimiter.
    if let Some(&[b's', b'e', b'p', b'=', delimiter]) = source.head_lines().next() {
        return Some(delimiter);
    }
    let records = outlines(source);
    let title = title_lines(&records);
    let records = &records[title..];
    let body = &records[usize::from(records.len() > 1)..];
    let has_titled_tabs = title > 0 && body.iter().all(|record| !record.contains(&b' '));
    if are_padded_numbers(records) && !has_titled_tabs {
        return None;
    }
    // Tabs at the end of a line are empty cells only if each line has as many.
    let is_table = is_even(records, b'\t') && records.iter().any(|record| record.trim_ascii_end().contains(&b'\t'));
    let has =
        |record: &[u8], delimiter: u8| if is_table { record } else { record.trim_ascii_end() }.contains(&delimiter);
    let count = |delimiter: u8| records.iter().filter(|record| has(record, delimiter)).count();
    let prevails = |&delimiter: &u8| {
        let (with, without) = (count(delimiter), records.len() - count(delimiter));
        (with > without || (1..=TITLE_LINES).contains(&with) && with == without)
            && (delimiter != b',' || !body.iter().all(|record| has_decimal_commas(record)))
    };
    let candidates = DELIMITERS.iter().copied().filter(prevails);
    let (most, allowance) = (candidates.clone().map(count).max(), TITLE_LINES.min(records.len() / 4));
    let has_quoted_words = || records.iter().flat_map(|record| text::words(record)).any(|word| word.starts_with(b"\""));
    let Some(likeliest) = candidates.clone().find(|&delimiter| Some(count(delimiter) + allowance) >= most) else {
        return has_quoted_words().then_some(b' ');
    };
    // In `student,exams` above `Ada,Logic;Optics`, the semicolons are within cells.
    let is_outer = |&other: &u8| {
        let is_inner = likeliest != b'\t' && !is_even(records, likeliest) && !is_within_numbers(body, other);
        other != likeliest && (Some(likeliest) == split || is_inner && is_even(records, other))
    };
    candidates.into_iter().find(is_outer).or(Some(likeliest))
}

/// The first records that are words without any delimiter, above a record with one. A record of as many words as the
/// numbers below it is their header.
fn title_lines(records: &[Vec<u8>]) -> usize {
    let has_delimiter = |record: &Vec<u8>| record.iter().any(|byte| DELIMITERS.contains(byte));
    let is_title = |record: &&Vec<u8>| !has_delimiter(record) && text::words(record).any(|word| real(word).is_none());
    let count = records.iter().take_while(is_title).count();
    match (count, &records[count..]) {
        (1..=TITLE_LINES, [first, rest @ ..]) if has_delimiter(first) && rest.len() > count => {
            let is_header = is_numbers(first) && text::words(first).count() == text::words(&records[count - 1]).count();
            let is_table = 2 * rest.iter().filter(|&record| has_delimiter(record)).count() > rest.len();
            if is_table && !is_header { count } else { 0 }
        }
        _ => 0,
    }
}

/// Columns of numbers are often padded with tabs and blanks at will. But tabs count where they set apart headings of
/// several words, or empty cells.
fn are_padded_numbers(records: &[Vec<u8>]) -> bool {
    let (header, body) = records.split_at(usize::from(records.len() > 1));
    let is_padded = |record: &Vec<u8>| {
        is_numbers(record.split(|&byte| byte == b'#').next().unwrap_or(record)) && !record.contains(&b',')
    };
    let needs_tabs = |header: &Vec<u8>| {
        let has_corner = header.starts_with(b"\t") && body.iter().all(|record| !record.starts_with(b"\t"));
        has_corner
            || !is_numbers(header) && (header.starts_with(b"\t") || header.contains(&b'\t') && header.contains(&b' '))
    };
    let words = |record: &Vec<u8>| text::words(record).count();
    let has_empty_cells = is_even(records, b'\t')
        && records.iter().all(|record| record.contains(&b'\t') && !record.contains(&b' '))
        && records.iter().any(|record| words(record) != words(&records[0]));
    body.iter().all(is_padded) && !header.iter().any(needs_tabs) && !has_empty_cells
}

/// Whether each record has the delimiter equally often.
fn is_even(records: &[Vec<u8>], delimiter: u8) -> bool {
    let count = |record: &Vec<u8>| memchr::memchr_iter(delimiter, record).count();
    records.iter().all(|record| count(record) == count(&records[0]))
}

/// Whether the delimiter is just the decimal comma of the last field.
fn is_within_numbers(records: &[Vec<u8>], delimiter: u8) -> bool {
    let last = |record: &[u8]| {
        record.rsplit(|&byte| byte == b';').next().is_some_and(|last| last.contains(&b',') && real(last).is_some())
    };
    delimiter == b',' && records.iter().all(|record| record.contains(&b';') && last(record))
}

/// The first records, without comments and without what stands in quotes. A quote inside a word opens nothing.
fn outlines(source: &Source<'_>) -> Vec<Vec<u8>> {
    let (mut records, mut record, mut is_quoted) = (Vec::new(), Vec::new(), false);
    for line in source.head_lines().filter(|line| !is_comment(line)).take(SAMPLE) {
        for &byte in without_attributes(line) {
            let may_open = record.last().is_none_or(|before| DELIMITERS.contains(before) || b" \"".contains(before));
            let is_quote = byte == b'"' && (is_quoted || may_open);
            is_quoted ^= is_quote;
            record.extend((is_quote || !is_quoted).then_some(byte));
        }
        if !is_quoted {
            records.push(std::mem::take(&mut record));
        }
    }
    records.push(record);
    records.retain(|record| !record.trim_ascii().is_empty());
    // Among plain words `#so, this` is a comment too.
    if records.iter().any(|record| is_data(record) && !record.iter().any(|byte| DELIMITERS[1..].contains(byte))) {
        records.retain(|record| is_data(record));
    }
    records
}

fn is_numbers(record: &[u8]) -> bool {
    text::words(record).nth(1).is_some()
        && text::words(record).all(|word| !word.ends_with(b",") && real(word).is_some())
}

/// Whether a record is words, like `1 2 0,5`, whose commas all lie within numbers.
fn has_decimal_commas(record: &[u8]) -> bool {
    let is_sound = |word: &[u8]| !word.contains(&b',') || !word.ends_with(b",") && real(word).is_some();
    text::words(record).all(is_sound) && (text::words(record).count() > 2 || is_numbers(record))
}

/// Whether a line is a comment even in a CSV file, where `#tag` is a label.
pub(crate) fn is_comment(line: &[u8]) -> bool {
    matches!(line, [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..])
}

/// A line without the dictionary that networkx writes after an edge.
pub(super) fn without_attributes(line: &[u8]) -> &[u8] {
    let follows_two_words =
        |&place: &usize| line[..place].ends_with(b" ") && text::words(&line[..place]).nth(1).is_some();
    let opening = line.ends_with(b"}").then(|| memchr::memchr_iter(b'{', line).take(3).find(follows_two_words));
    &line[..opening.flatten().unwrap_or(line.len())]
}
