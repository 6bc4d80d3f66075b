//! Files for set packing: a set on each line, with its items after an optional `WEIGHT:`; a [table](bids); or
//! [constraints].

use super::set_list::Content;
use super::shapes::{bid_layout, bids};
use super::source::Source;
use super::table::{Dialect, Kind, Notation, Table, workbook};
use super::text;
use super::{Format, ReadOptions, cats, constraints, detect, spelling, weight_list};
use crate::graph::{Builder, Namer};
use crate::{Error, SetSystem};

const SEPARATORS: &[u8] = b",;\t";

pub(crate) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<(SetSystem, Format), Error> {
    detect::refuse_graphs(&source, options, "sets")?;
    if options.format.map_or_else(|| cats::starts(&source), |format| format == Format::Cats) {
        return Ok((cats::read(&mut source)?, Format::Cats));
    }
    let (name, mut warnings, mut read_as) = (source.name().to_owned(), Vec::new(), Box::default());
    let mut format = match options.format {
        Some(format) => format,
        None if options.asks_for_table() || options.header == Some(true) || workbook::starts(&source) => Format::Csv,
        None if constraints::fit(&source) => Format::Constraints,
        None if is_table(&source, options, &mut warnings)? => Format::Csv,
        None => Format::Sets,
    };
    let content = match format {
        Format::Csv | Format::Tsv | Format::Xlsx => {
            let mut table = Table::open(source, options)?;
            let content = bids::read(&mut table, options)?;
            (format, read_as) = (table.dialect.format(), table.finish(&mut warnings));
            content
        }
        _ if options.asks_for_table() => {
            return Err(source.refusal(format!("only a table has columns, and this is in {format} format")));
        }
        Format::Sets => read_lines(&mut source, options, &mut warnings)?,
        Format::Constraints => constraints::read(&mut source)?,
        _ => return Err(source.refusal(format!("{format} is not a format of sets"))),
    };
    let mut sets = content.sets(warnings).map_err(|cause| Error::input(&name, None, cause))?;
    sets.overlaps.read_as = read_as;
    Ok((sets, format))
}

/// Whether the file begins with the header of a table. Without one, a column of numbers before the items may be the
/// weights, which is refused or gets a warning.
fn is_table(source: &Source<'_>, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<bool, Error> {
    let mut lines = source.head_lines().filter(|line| text::is_data(line)).take(8);
    let has_weights =
        lines.any(|line| split_weight(line.trim_ascii()).0.is_some_and(|weight| text::real(weight).is_some()));
    let head = || Table::open(source.excerpt(source.head_lines().0, 0)?, options);
    let Some(Ok(mut table)) = (!has_weights).then(head) else { return Ok(false) };
    table.skip_preamble();
    if options.header.is_none() && bid_layout::has_header(&table) {
        return Ok(true);
    }
    let columns = table.columns();
    let is_weights = |&place: &usize| {
        let is_other = |(other, column): (usize, &super::table::Column)| other <= place || column.kind == Kind::Text;
        columns[place].is_numeric
            && columns[place].filled == table.ahead.len()
            && columns.len() > place + 1
            && columns.iter().enumerate().all(is_other)
    };
    let Some(place) = (0..2).find(is_weights).filter(|_| table.ahead.len() > 2) else { return Ok(false) };
    let cure = format!("give --weights-column {} if it does, or --input-format sets if they are items", place + 1);
    let cause = format!("column {} has only numbers, and may hold the weights: {cure}", place + 1);
    if columns[place].kind == Kind::Real || place == 1 && columns[0].is_key() {
        return Err(source.refusal(cause));
    }
    warnings.push(cause);
    Ok(false)
}

fn read_lines(source: &mut Source<'_>, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Content, Error> {
    let given =
        source.head_lines().filter(|line| text::is_data(line)).filter_map(|line| split_weight(line.trim_ascii()).0);
    let notation = Notation::of(given, Dialect::Words, options.decimal_mark);
    let (mut namer, mut sets, mut tickets, mut weights) = (Namer::default(), Vec::new(), Vec::new(), Vec::new());
    let separates = |line: &[u8]| {
        let unquoted = split_weight(line).1.trim_ascii().split(|&byte| byte == b'"').step_by(2);
        unquoted.flatten().any(|byte| SEPARATORS.contains(byte))
    };
    // Where the items are set apart by more than blanks, they may hold blanks.
    let by_blanks = !source.head_lines().filter(|line| text::is_data(line)).any(separates);
    while source.advance()? {
        if !text::is_data(source.line()) {
            continue;
        }
        let (weight, rest) = split_weight(source.line().trim_ascii());
        for item in items(rest, by_blanks).map_err(|cause| source.error(cause))? {
            sets.push(weights.len() as u32);
            tickets.push(namer.ticket(text::decoded(item).trim()));
        }
        let weight = weight.map(|weight| weight_list::parse_in(weight, notation)).transpose();
        weights.push(weight.map_err(|cause| source.error(cause))?);
        Builder::admit_listed(tickets.len().max(weights.len())).map_err(|cause| source.error(cause))?;
    }
    let items = spelling::finish(namer, &mut [&mut tickets], warnings);
    Ok(Content { labels: None, items, pairs: sets.into_iter().zip(tickets).map(Into::into).collect(), weights })
}

fn items(mut rest: &[u8], by_blanks: bool) -> Result<Vec<&[u8]>, &'static str> {
    let mut items = Vec::new();
    while let [first, after @ ..] = rest.trim_ascii_start() {
        let (item, end) = if *first == b'"' {
            let length = memchr::memchr(b'"', after).ok_or("a quote opens an item, and does not close")?;
            (&after[..length], &after[length + 1..])
        } else {
            let mut parts =
                rest.trim_ascii_start().splitn(2, |byte| SEPARATORS.contains(byte) || by_blanks && *byte == b' ');
            (parts.next().unwrap_or_default().trim_ascii(), parts.next().unwrap_or_default())
        };
        items.extend((!item.is_empty()).then_some(item));
        rest = end;
    }
    Ok(items)
}

/// What stands before a colon is a weight, unless it is part of the first item, as in `room:12` or `9:30 10:00`.
fn split_weight(line: &[u8]) -> (Option<&[u8]>, &[u8]) {
    let Some(colon) = memchr::memchr2(b':', b'"', line).filter(|&place| line[place] == b':') else {
        return (None, line);
    };
    let (before, after) = (line[..colon].trim_ascii(), &line[colon + 1..]);
    let mut words = text::words(after);
    let is_time =
        words.next().is_some_and(|minutes| matches!(minutes, [b'0'..=b'5', b'0'..=b'9'] | [_, _, b',' | b'-', ..]))
            && words.next().is_some_and(|next| next.contains(&b':'));
    let is_weight = after.first().is_none_or(u8::is_ascii_whitespace) || text::real(before).is_some() && !is_time;
    if is_weight { (Some(before), after) } else { (None, line) }
}
