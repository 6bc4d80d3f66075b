//! A solution as text: the DIMACS and PACE forms, a [table], or a bare list. That has the labels
//! of a set, perhaps after their count; or for every vertex in turn its color, or 1 if it is in the set and else 0.

use super::entries::{Entries, label};
use super::{Stored, table};
use crate::formats::source::Source;
use crate::formats::table::{Table, heading, workbook};
use crate::formats::text::{self, quoted};
use crate::{Error, Label, Solution, Value};

pub(super) fn read(source: Source<'_>, entries: Entries<'_>) -> Result<Stored, Error> {
    let (problem, input) = (entries.problem, entries.input);
    if workbook::starts(&source) {
        return table::read(Table::open(source, &Default::default())?, entries, false);
    }
    let is_known = |line: &[u8]| entries.knows(&label(&text::decoded(line.trim_ascii())));
    let lines = source.head_lines().filter(|line| !line.trim_ascii().is_empty());
    let has_keywords = lines.clone().any(|line| match *text::words(line).take(4).collect::<Vec<_>>().as_slice() {
        [b"s" | b"S", _, value, ..] | [b"l" | b"L", _, value] => text::real(value).is_some(),
        [b"v" | b"V", _, ..] => !problem.is_coloring() && !is_known(line),
        _ => false,
    });
    let is_ours = text::decoded(lines.clone().next().unwrap_or_default()).split(',').next() == Some(input.noun());
    match (is_ours || !has_keywords).then(|| table::dialect(&source, &entries, is_ours)).flatten() {
        Some(dialect) => table::read(Table::with_dialect(source, dialect)?, entries, is_ours),
        None => read_words(source, entries, has_keywords),
    }
}

/// The words of a line, where one in quotes is a JSON string.
pub(in crate::formats) fn words(line: &[u8], separators: &[char]) -> Result<Vec<Label>, String> {
    let line = text::decoded(line);
    let is_gap = |letter: char| letter.is_ascii_whitespace() || separators.contains(&letter);
    let (mut rest, mut words) = (line.trim_start_matches(is_gap), Vec::new());
    while !rest.is_empty() {
        let length = if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            words.push(label(
                &strings.next().and_then(Result::ok).ok_or_else(|| format!("the label {} is damaged", quoted(rest)))?,
            ));
            strings.byte_offset()
        } else {
            let word = rest.split(is_gap).next().unwrap_or(rest);
            words.push(label(word));
            word.len()
        };
        rest = rest[length..].trim_start_matches(is_gap);
    }
    Ok(words)
}

fn read_words(mut source: Source<'_>, mut entries: Entries<'_>, has_keywords: bool) -> Result<Stored, Error> {
    let is_coloring = entries.problem.is_coloring();
    let form = if is_coloring { "`l VERTEX COLOR`" } else { "`v VERTEX`" };
    let (mut claim, mut is_declared, mut bare) = (None::<Value>, false, Vec::new());
    while source.advance()? {
        let (line, number) = (source.line().trim_ascii(), source.line_number());
        let whole = label(&text::decoded(line));
        if !has_keywords && !is_coloring && entries.knows(&whole) {
            bare.push((number, whole));
            continue;
        }
        if !has_keywords && number == 1 && heading::names_labels(line) {
            continue;
        }
        let keyword = text::words(line).next().unwrap_or_default().to_ascii_lowercase();
        let is_comment = match keyword.as_slice() {
            [] => true,
            [b'#' | b'%', ..] | b"c" if !has_keywords => {
                !entries.knows(&label(&text::decoded(text::words(line).next().unwrap_or_default())))
            }
            [b'#' | b'%', ..] | b"c" | b"b" | b"o" => has_keywords,
            _ => false,
        };
        if is_comment {
            continue;
        }
        let words = words(line, if has_keywords { &[] } else { &[','] }).map_err(|cause| source.error(cause))?;
        match (has_keywords.then_some(keyword.as_slice()), words.as_slice(), is_coloring) {
            (Some(b"s"), ..) if is_declared => return Err(source.error("a second solution begins here")),
            (Some(b"s"), [.., last], _) => (claim, is_declared) = (last.to_string().parse().ok(), true),
            (Some(b"v"), [_, labels @ ..], false) => {
                labels.iter().try_for_each(|label| entries.add(label, Label::Number(1), Some(number)))?
            }
            (Some(b"l" | b"v"), [_, label, color], true) | (None, [label, color], true) => {
                entries.add(label, color.clone(), Some(number))?
            }
            (Some(_), [only], false) => entries.add(only, Label::Number(1), Some(number))?,
            (Some(b"l"), [_, a, b, _], true) if entries.knows(a) && entries.knows(b) => {
                return Err(
                    source.error(format!("expected {form}: found {}; an edge coloring needs --edges", quoted(line)))
                );
            }
            (Some(_), ..) => return Err(source.error(format!("expected {form}: found {}", quoted(line)))),
            (None, [names @ .., color], true) if names.len() > 1 && entries.knows(&joined(names)) => {
                entries.add(&joined(names), color.clone(), Some(number))?
            }
            (None, ..) => bare.extend(words.into_iter().map(|word| (number, word))),
        }
    }
    if !is_declared && entries.is_empty() && bare.is_empty() {
        return Err(source.refusal("the file holds no solution"));
    }
    let readings = match bare.first() {
        None => vec![entries.finish()?],
        Some(&(line, _)) if !entries.is_empty() => {
            return Err(source.error_at(line, "expected a label and a color, as on the other lines"));
        }
        Some(_) => read_bare(&bare, &mut entries)?,
    };
    Ok(Stored { readings, claim })
}

fn joined(words: &[Label]) -> Label {
    Label::Text(words.iter().map(Label::to_string).collect::<Vec<_>>().join(" "))
}

fn read_bare(words: &[(u64, Label)], entries: &mut Entries<'_>) -> Result<Vec<Solution>, Error> {
    let (order, is_coloring) = (entries.input.labels().len(), entries.problem.is_coloring());
    let is_bit = |(_, word): &(u64, Label)| matches!(word, Label::Number(0 | 1));
    if is_coloring || words.len() == order && order > 2 && words.iter().all(is_bit) {
        // A count of the colors may come first.
        let words = &words[usize::from(words.len() == order + 1)..];
        if words.len() != order {
            return Err(entries.rejection(None, format!("it lists {} colors, for {order} vertices", words.len())));
        }
        let chosen = words.iter().enumerate().filter(|(_, (_, word))| is_coloring || *word == Label::Number(1));
        chosen.for_each(|(vertex, (_, color))| entries.add_vertex(vertex, color.clone()));
        return Ok(vec![entries.finish()?]);
    }
    let mut reading = |words: &[(u64, Label)]| {
        let added = words.iter().try_for_each(|(line, label)| entries.add(label, Label::Number(1), Some(*line)));
        let solution = entries.finish();
        added.and(solution)
    };
    let plain = reading(words);
    let starts_with_count =
        words[0].1 == Label::Number(words.len() as u64 - 1) && words.get(1).is_none_or(|next| next.0 > words[0].0);
    match starts_with_count.then(|| reading(&words[1..])) {
        Some(Ok(counted)) => Ok(plain.into_iter().chain([counted]).collect()),
        _ => Ok(vec![plain?]),
    }
}
