//! A square matrix of bits, with a set of vertices in each row.

use serde::{Deserialize, Serialize};

use super::{BitSet, Block, bits};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BitMatrix {
    order: usize,
    stride: usize,
    blocks: Vec<Block>,
}

impl BitMatrix {
    pub fn new(order: usize) -> Self {
        let stride = Block::needed(order);
        Self { order, stride, blocks: vec![Block::EMPTY; order * stride] }
    }

    #[inline(always)]
    pub fn order(&self) -> usize {
        self.order
    }

    #[inline(always)]
    pub fn row(&self, vertex: usize) -> &[Block] {
        &self.blocks[vertex * self.stride..][..self.stride]
    }

    pub fn row_mut(&mut self, vertex: usize) -> &mut [Block] {
        &mut self.blocks[vertex * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> bool {
        bits::contains(self.row(row), column)
    }

    /// Sets both mirror entries.
    pub fn join(&mut self, a: usize, b: usize) {
        bits::insert(self.row_mut(a), b);
        bits::insert(self.row_mut(b), a);
    }

    /// Flips every entry off the diagonal.
    pub fn complement(&self) -> Self {
        let mut flipped = Self::new(self.order);
        let all = BitSet::full(self.order);
        let mut row = all.clone();
        for vertex in 0..self.order {
            row.assign(&all);
            row.subtract(self.row(vertex));
            row.remove(vertex);
            flipped.row_mut(vertex).copy_from_slice(&row);
        }
        flipped
    }

    /// The rows and columns of `kept`, in that order.
    pub fn select(&self, kept: &[u32]) -> Self {
        // Choosing rows, transposing and choosing rows again moves 64 bits at a time.
        let mut chosen = Self::new(kept.len());
        let mut columns = vec![0; self.order.next_multiple_of(64)];
        for (band, vertices) in kept.chunks(64).enumerate() {
            for (word, tile) in columns.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                tile.fill(0);
                for (entry, &vertex) in tile.iter_mut().zip(vertices) {
                    *entry = bits::words(self.row(vertex as usize))[word];
                }
                transpose(tile);
            }
            for (row, &vertex) in kept.iter().enumerate() {
                bits::words_mut(chosen.row_mut(row))[band] = columns[vertex as usize];
            }
        }
        chosen
    }

    /// Copies the lower triangle to the upper one.
    pub fn mirror(&mut self) {
        for band in 0..self.order.div_ceil(64) {
            for word in 0..=band {
                let mut tile = [0; 64];
                for (entry, row) in tile.iter_mut().zip(band * 64..self.order) {
                    *entry = bits::words(self.row(row))[word];
                }
                transpose(&mut tile);
                for (entry, row) in tile.into_iter().zip(word * 64..self.order) {
                    bits::words_mut(self.row_mut(row))[band] |= entry;
                }
            }
        }
    }
}

/// Transposes 64 by 64 bits by exchanging ever smaller off-diagonal squares.
fn transpose(tile: &mut [u64; 64]) {
    let mut low_halves = u64::MAX;
    for width in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << width;
        for rows in tile.chunks_exact_mut(2 * width) {
            let (upper, lower) = rows.split_at_mut(width);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> width ^ *lower) & low_halves;
                *upper ^= differing << width;
                *lower ^= differing;
            }
        }
    }
}
