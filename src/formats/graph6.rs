//! graph6 and sparse6 (McKay): a graph on each line, with six bits in each character from `?` to `~`. Both start
//! with the number of vertices, which count from 0. Then graph6 has the upper triangle, column by column. A
//! sparse6 line starts with a colon, and lists the edges.

use super::multigraph::{Listing, Multigraph};
use super::source::Source;
use super::text::quoted;
use crate::graph::Builder;
use crate::{Error, Format, Graph};

const ZERO: u8 = b'?';
/// Announces a number of vertices that takes more characters.
const MORE: u8 = b'~';

fn without_header(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    line.strip_prefix(b">>graph6<<").or(line.strip_prefix(b">>sparse6<<")).unwrap_or(line)
}

/// Which of the two formats a line is in, if it has only their characters.
pub(super) fn kind(line: &[u8]) -> Option<Format> {
    let (line, has_header) = (without_header(line), line.starts_with(b">>"));
    let body = line.strip_prefix(b":").unwrap_or(line);
    let format = if line.starts_with(b":") { Format::Sparse6 } else { Format::Graph6 };
    (has_header || body.iter().all(|letter| (ZERO..=MORE).contains(letter))).then_some(format)
}

/// Whether a line is a small graph in graph6 format, with just the characters that its order takes.
pub(super) fn is_whole(line: &[u8]) -> bool {
    line.first().is_some_and(|first| (ZERO..MORE).contains(first)) && decode(line, &mut Multigraph::default()).is_ok()
}

/// How much is read beyond a graph, so that the head shows whether another follows.
pub(super) const LOOK_AHEAD: usize = 4;

/// The next graph, if there is one. Its line is left in `text`.
pub(super) fn read(
    source: &mut Source<'_>,
    mut multigraph: Multigraph,
    text: &mut Vec<u8>,
) -> Result<Option<Graph>, Error> {
    while source.advance()? {
        let line = without_header(source.line());
        if !line.is_empty() {
            let graph = decode(line, &mut multigraph).map_err(|cause| source.error(cause))?;
            // Only sparse6 can have parallel edges.
            let graph =
                if line.starts_with(b":") { multigraph.attach(graph, Listing::Once, source.name())? } else { graph };
            line.clone_into(text);
            source.prefetch(LOOK_AHEAD)?;
            return Ok(Some(graph));
        }
    }
    Ok(None)
}

fn bits(letters: &[u8]) -> impl Iterator<Item = bool> {
    letters.iter().flat_map(|letter| (0..6).rev().map(move |bit| (letter - ZERO) >> bit & 1 == 1))
}

fn decode(line: &[u8], multigraph: &mut Multigraph) -> Result<Graph, String> {
    let (letters, is_sparse) = line.strip_prefix(b":").map_or((line, false), |rest| (rest, true));
    if let Some(&letter) = letters.iter().find(|letter| !(ZERO..=MORE).contains(letter)) {
        return Err(format!("graph6 and sparse6 have only the characters from `?` to `~`: found {}", quoted([letter])));
    }
    let (skipped, length) = match letters {
        [MORE, MORE, ..] => (2, 6),
        [MORE, ..] => (1, 3),
        _ => (0, 1),
    };
    let (count, body) =
        letters[skipped..].split_at_checked(length).ok_or("the line is cut short in the number of vertices")?;
    let order = bits(count).fold(0_u64, |number, bit| 2 * number + u64::from(bit));
    let expected = (u128::from(order) * u128::from(order.saturating_sub(1)) / 2).div_ceil(6);
    if !is_sparse && body.len() as u128 != expected {
        let fault = if (body.len() as u128) < expected { "cut short" } else { "too long" };
        return Err(format!(
            "the line is {fault}: in graph6 format {order} vertices take {expected} characters, not {}",
            body.len()
        ));
    }
    let mut builder = Builder::new(order.try_into().unwrap_or(usize::MAX))?;
    let (order, mut bits) = (builder.order(), bits(body));
    if is_sparse {
        let mut take = |width: u32| (0..width).try_fold(0, |number, _| Some(2 * number + usize::from(bits.next()?)));
        let mut vertex = 0;
        while let (Some(step), Some(other)) = (take(1), take(width(order))) {
            vertex += step;
            if vertex.max(other) >= order {
                break;
            } else if other > vertex {
                vertex = other;
            } else {
                builder.join(other, vertex);
                multigraph.add(other, vertex, None, 0)?;
            }
        }
    } else {
        let pairs = (0..order).flat_map(|b| (0..b).map(move |a| (a, b)));
        pairs.zip(bits).filter(|&(_, is_edge)| is_edge).for_each(|((a, b), _)| builder.join(a, b));
    }
    Ok(Graph::numbered(builder, 0, Vec::new()))
}

/// The bits that sparse6 has for a vertex.
fn width(order: usize) -> u32 {
    order.saturating_sub(1).max(1).ilog2() + 1
}

#[cfg(feature = "cli")]
pub(super) use writing::{write, write_sparse};

#[cfg(feature = "cli")]
mod writing {
    use std::io::{self, Write};

    use super::{Graph, MORE, ZERO, width};

    /// Characters in the making.
    struct Letters {
        letters: Vec<u8>,
        /// The bits that the last one has room for.
        room: u32,
    }

    impl Letters {
        fn starting(prefix: &[u8], order: usize) -> Self {
            let (announced, width) = match order {
                ..63 => (0, 6),
                63..258_048 => (1, 18),
                _ => (2, 36),
            };
            let mut letters = Self { letters: [prefix, &[MORE; 2][..announced]].concat(), room: 0 };
            letters.push(order as u64, width);
            letters
        }

        fn push(&mut self, number: u64, width: u32) {
            for bit in (0..width).rev() {
                if self.room == 0 {
                    self.letters.push(ZERO);
                }
                self.room = (self.room + 5) % 6;
                *self.letters.last_mut().expect("there is a letter") += ((number >> bit & 1) as u8) << self.room;
            }
        }
    }

    pub fn write(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
        let order = graph.vertex_count();
        if order * order / 12 > super::super::limits::LONGEST_LINE {
            return Err(io::Error::other(format!("{order} vertices are too many for a line of graph6: use sparse6")));
        }
        let mut line = Letters::starting(b"", order);
        (0..order).for_each(|b| (0..b).for_each(|a| line.push(graph.has_edge(a, b).into(), 1)));
        out.write_all(&line.letters).and_then(|()| writeln!(out))
    }

    pub fn write_sparse(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
        let (order, width) = (graph.vertex_count(), width(graph.vertex_count()));
        let (mut line, mut current) = (Letters::starting(b":", order), 0);
        for vertex in 0..order {
            graph.adjacency.for_neighbors(vertex, |earlier| {
                if earlier < vertex {
                    if vertex > current + 1 {
                        line.push(1 << width | vertex as u64, width + 1);
                    }
                    line.push(u64::from(vertex == current + 1) << width | earlier as u64, width + 1);
                    current = vertex;
                }
            });
        }
        // The padding is ones, unless those would read as a loop at the last vertex.
        if order == 1 << width && current + 2 == order && line.room > width {
            line.push(0, 1);
        }
        line.push(u64::MAX, line.room);
        out.write_all(&line.letters).and_then(|()| writeln!(out))
    }
}
