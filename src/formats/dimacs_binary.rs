//! DIMACS binary: a line with the preamble's length, the preamble in DIMACS text, and then the lower
//! triangle of the adjacency matrix, with each row padded to whole bytes and the highest bit first.

use std::io::Read;

use super::dimacs_text;
use super::source::Source;
use crate::graph::Adjacency;
use crate::{Error, Graph};
use engine::simd::{BitMatrix, bits};

pub(super) fn read(source: &mut Source<'_>) -> Result<Graph, Error> {
    source.advance()?;
    let length = source.whole(source.words().next(), "the length of the preamble")?;
    let preamble = take(source, length, "preamble")?;
    let text = dimacs_text::parse(&mut source.excerpt(&preamble, 1)?, &mut Default::default())?;
    if text.edge_lines > 0 {
        return Err(source.error_at(1, "a number here marks a binary file, but edges follow as text"));
    }
    let order = text.builder.order();
    // Reading comes before the matrix is allocated, so that a false header costs nothing.
    let triangle = take(source, (0..order as u64).map(|row| row / 8 + 1).sum(), "adjacency matrix")?;
    // Reading on to the end also checks a compressed file's checksum.
    let surplus = std::io::copy(source, &mut std::io::sink()).map_err(|cause| source.unreadable(cause))?;
    let (matrix, loops) = unpack(order, &triangle);
    let adjacency = Adjacency::from_matrix(matrix);
    let surplus = (surplus > 0).then(|| format!("ignored {surplus} bytes after the adjacency matrix"));
    let warnings = text.warnings(adjacency.edges()).chain(surplus).collect();
    Ok(text.weights.attach(Graph::new(adjacency, 1, warnings).with_loops(loops), source.name()))
}

fn take(source: &mut Source<'_>, length: u64, what: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    source.take(length).read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
    if (bytes.len() as u64) < length {
        let cause = format!("the file is cut short: its {what} ends after {} of {length} bytes", bytes.len());
        return Err(source.refusal(cause));
    }
    Ok(bytes)
}

/// The symmetric matrix, and the vertices of the loops left out of it.
fn unpack(order: usize, mut triangle: &[u8]) -> (BitMatrix, Vec<u32>) {
    let (mut matrix, mut loops) = (BitMatrix::new(order), Vec::new());
    for vertex in 0..order {
        let row;
        (row, triangle) = triangle.split_at(vertex / 8 + 1);
        let words = bits::words_mut(matrix.row_mut(vertex));
        for (word, bytes) in words.iter_mut().zip(row.chunks(8)) {
            let mut padded = [0; 8];
            padded[..bytes.len()].copy_from_slice(bytes);
            *word = u64::from_be_bytes(padded).reverse_bits();
        }
        loops.extend((words[vertex / 64] >> (vertex % 64) & 1 == 1).then_some(vertex as u32));
        words[vertex / 64] &= (1 << (vertex % 64)) - 1;
    }
    matrix.mirror();
    (matrix, loops)
}

#[cfg(feature = "cli")]
pub(super) fn write(out: &mut dyn std::io::Write, graph: &Graph) -> std::io::Result<()> {
    let mut preamble = Vec::new();
    dimacs_text::write_preamble(&mut preamble, graph)?;
    writeln!(out, "{}", preamble.len())?;
    out.write_all(&preamble)?;
    let graph = &graph.adjacency;
    (0..graph.order()).try_for_each(|vertex| {
        let words = bits::words(graph.matrix().row(vertex)).iter();
        let mut row: Vec<u8> = words.flat_map(|word| word.reverse_bits().to_be_bytes()).take(vertex / 8 + 1).collect();
        row[vertex / 8] &= !(0xff >> (vertex % 8));
        out.write_all(&row)
    })
}
