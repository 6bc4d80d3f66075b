//! How the lines of a text fall into fields.

use std::collections::HashSet;

use super::{Row, delimiter};
use crate::formats::source::Source;
use crate::formats::text::{self, is_data};
use crate::{Format, ReadOptions};

/// What people put between a vertex and its neighbors.
const MARKS: [&str; 9] = [":", " - ", " -- ", "->", "<->", " => ", " – ", " → ", " ↔ "];
/// The lines that are looked at.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `a b`
    Words,
    /// `a,"b, c"`, with this delimiter
    Delimited(u8),
    /// `(0, 0) (0, 1)`, as networkx writes the vertices of a grid
    Tuples,
    /// `a: b c` or `a -> b, c`. Without commas, blanks separate the neighbors if no first label has any.
    Marked { mark: &'static str, by_blanks: bool },
    /// A workbook's cells
    Sheet,
}

impl Dialect {
    /// Each line is one field.
    #[cfg(feature = "cli")]
    pub const LINES: Self = Self::Delimited(0);

    pub fn of(source: &Source<'_>, options: &ReadOptions) -> Self {
        let lines = source.head_lines().filter(|line| is_data(line)).take(SAMPLE);
        let lines: Vec<&[u8]> =
            lines.map(|line| delimiter::without_attributes(line.trim_ascii()).trim_ascii()).collect();
        let split = options.split.as_ref().and_then(|split| split.bytes().next());
        let mut sniffed = delimiter::sniff(source, split);
        // In `a b,c,d` the commas are within the second word.
        let is_vertex_and_list = |line: &&[u8]| {
            let mut words = text::words(line);
            words.next().is_some_and(|first| split.is_some_and(|split| !first.contains(&split))) && words.count() <= 1
        };
        sniffed.take_if(|&mut own| Some(own) == split && lines.iter().all(is_vertex_and_list));
        match (options.format, sniffed) {
            (Some(Format::Tsv), _) => Self::Delimited(b'\t'),
            (Some(Format::Csv), None | Some(b' ')) => Self::Delimited(b','),
            (Some(Format::Csv), Some(delimiter)) => Self::Delimited(delimiter),
            (_, None | Some(b',')) if are_tuples(&lines) => Self::Tuples,
            (Some(Format::EdgeList), _) => Self::Words,
            _ => Self::marked(&lines, sniffed.is_some()).or(sniffed.map(Self::Delimited)).unwrap_or(Self::Words),
        }
    }

    /// Whether a field may be empty, and a label may hold blanks.
    pub fn has_cells(self) -> bool {
        matches!(self, Self::Delimited(_) | Self::Sheet)
    }

    pub fn format(self) -> Format {
        match self {
            Self::Delimited(b'\t') => Format::Tsv,
            Self::Delimited(b' ') | Self::Words | Self::Tuples | Self::Marked { .. } => Format::EdgeList,
            Self::Delimited(_) => Format::Csv,
            Self::Sheet => Format::Xlsx,
        }
    }

    /// Each line must have the mark once. As labels may hold one too, as in `Art: modern,Room 1`, a doubt is settled
    /// by whether what stands before the marks also stands after them.
    fn marked(lines: &[&[u8]], has_delimiter: bool) -> Option<Self> {
        MARKS.into_iter().rev().find_map(|mark| {
            let parts = lines.iter().map(|line| around(line, mark)).collect::<Option<Vec<_>>>()?;
            let is_sound = |&(first, rest): &(&[u8], &[u8])| {
                !first.trim_ascii().is_empty()
                    && !first.iter().any(|byte| b",;\t|\"".contains(byte))
                    && around(rest, mark).is_none()
            };
            if parts.is_empty() || !parts.iter().all(is_sound) {
                return None;
            }
            let by_blanks =
                parts.iter().all(|(first, rest)| !first.trim_ascii().contains(&b' ') && !rest.contains(&b','));
            let dialect = Self::Marked { mark, by_blanks };
            let (mut row, mut listed) = (Row::default(), HashSet::new());
            for line in lines {
                row.clear();
                dialect.split(line, &mut row);
                listed.extend(row.fields().skip(1).map(<[u8]>::to_vec));
            }
            let recurring = parts.iter().filter(|(first, _)| listed.contains(first.trim_ascii())).count();
            let is_spaced =
                parts.iter().all(|(_, rest)| mark != ":" || rest.first().is_none_or(u8::is_ascii_whitespace));
            let is_ragged = lines.iter().any(|line| line.contains(&b',') != lines[0].contains(&b','));
            (4 * recurring >= lines.len() || is_spaced && (!has_delimiter || is_ragged)).then_some(dialect)
        })
    }

    /// Appends the fields of a line, in a dialect that has no quotes.
    #[inline]
    pub(super) fn split(self, line: &[u8], row: &mut Row) {
        match self {
            Self::Tuples => outside_brackets(line).for_each(|field| row.push(field)),
            Self::Marked { mark, by_blanks } => {
                let (first, rest) = around(line, mark).unwrap_or((line, b""));
                let rest = match rest.trim_ascii() {
                    [b'[', inside @ .., b']'] | [b'{', inside @ .., b'}'] => inside,
                    rest => rest,
                };
                row.push(first.trim_ascii());
                let fields = rest.split(|byte| b",;\t".contains(byte) || by_blanks && *byte == b' ');
                fields
                    .map(super::cell_list::unquoted)
                    .filter(|field| !field.is_empty())
                    .for_each(|field| row.push(field));
            }
            _ => {
                for word in text::words(line) {
                    if word == b"#" || word.starts_with(b"#") && row.len() >= 2 {
                        break;
                    }
                    row.push(word);
                }
            }
        }
    }
}

fn around<'l>(line: &'l [u8], mark: &str) -> Option<(&'l [u8], &'l [u8])> {
    memchr::memmem::find(line, mark.as_bytes()).map(|place| (&line[..place], &line[place + mark.len()..]))
}

/// The pieces of a line between the blanks and commas that no round bracket encloses.
fn outside_brackets(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut depth = 0_usize;
    let is_gap = move |&byte: &u8| {
        depth = (depth + usize::from(byte == b'(')).saturating_sub((byte == b')').into());
        depth == 0 && (byte == b',' || byte.is_ascii_whitespace())
    };
    line.split(is_gap).filter(|piece| !piece.is_empty())
}

fn are_tuples(lines: &[&[u8]]) -> bool {
    let is_tuple = |piece: &[u8]| matches!(piece, [b'(', inside @ .., b')'] if inside.contains(&b','));
    let has_two = |line: &&[u8]| outside_brackets(line).take(2).filter(|piece| is_tuple(piece)).count() == 2;
    let starts_so = |line: &&&[u8]| outside_brackets(line).next().is_some_and(is_tuple);
    // A list of pairs on one line is not a vertex with its neighbors.
    let is_list = lines.len() == 1 && outside_brackets(lines[0]).count() > 2;
    lines.iter().any(has_two) && 2 * lines.iter().filter(starts_so).count() > lines.len() && !is_list
}
