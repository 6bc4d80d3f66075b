//! Files for set packing: a set on each line, with its items after an optional `WEIGHT:`; or [constraints].

use super::source::Source;
use super::text::{self, counted};
use super::{Format, ReadOptions, cats, constraints, detect, weight_list};
use crate::graph::{Builder, Labels, Namer};
use crate::{Error, SetSystem, Value};

const SEPARATORS: &[u8] = b",;\t";

pub(super) struct Content {
    pub items: Labels,
    /// Each set with each of its items.
    pub pairs: Vec<[u32; 2]>,
    /// One for each set.
    pub weights: Vec<Option<Value>>,
}

pub(crate) fn read(mut source: Source<'_>, options: &ReadOptions) -> Result<(SetSystem, Format), Error> {
    detect::refuse_graphs(&source, options, "sets")?;
    if options.format.map_or_else(|| cats::starts(&source), |format| format == Format::Cats) {
        return Ok((cats::read(&mut source)?, Format::Cats));
    }
    let format = options.format.unwrap_or(if constraints::fit(&source) { Format::Constraints } else { Format::Sets });
    let Content { items, pairs, weights } = match format {
        Format::Sets => read_lines(&mut source)?,
        Format::Constraints => constraints::read(&mut source)?,
        _ => return Err(source.refusal(format!("{format} is not a format of sets"))),
    };
    let mut sets = SetSystem::from_pairs(weights.len(), items, &pairs).map_err(|cause| source.refusal(cause))?;
    let missing = weights.iter().filter(|weight| weight.is_none()).count();
    if missing == weights.len() {
        return Ok((sets, format));
    }
    if missing > 0 {
        sets.overlaps.warnings.push(format!("gave the weight 1 to {} without one", counted(missing, "set", "sets")));
    }
    let weights = weights.into_iter().map(|weight| weight.unwrap_or(1.into()));
    Ok((sets.with_weights(weights).map_err(|cause| source.refusal(cause))?, format))
}

fn read_lines(source: &mut Source<'_>) -> Result<Content, Error> {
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
            tickets.push(namer.ticket(&text::decoded(item)));
        }
        weights.push(weight.map(weight_list::parse).transpose().map_err(|cause| source.error(cause))?);
        Builder::admit_listed(tickets.len().max(weights.len())).map_err(|cause| source.error(cause))?;
    }
    let items = namer.finish(&mut [&mut tickets]);
    Ok(Content { items, pairs: sets.into_iter().zip(tickets).map(Into::into).collect(), weights })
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
