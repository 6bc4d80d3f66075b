//! The reference level: plain loops, which the compiler vectorizes as far as the target allows.

use std::array::from_fn;

use super::{Block, Bytes, LaneVertices, Simd, bits};

const LOW_BITS: u64 = 0x0101_0101_0101_0101;

#[derive(Clone, Copy, Debug)]
pub struct Portable;

/// 0xff in each lane of the mask.
#[inline(always)]
fn expand(mask: u64) -> [u8; 64] {
    let mut lanes = [0; 64];
    for (eight, bits) in lanes.chunks_exact_mut(8).zip(mask.to_le_bytes()) {
        // Byte i keeps bit i, and the addition carries that bit to the top of its byte.
        let spread = (u64::from(bits) * LOW_BITS) & 0x8040_2010_0804_0201;
        let ones = ((spread + 0x7f * LOW_BITS) >> 7) & LOW_BITS;
        eight.copy_from_slice(&(ones * 0xff).to_le_bytes());
    }
    lanes
}

impl Simd for Portable {
    #[inline(never)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    fn and(self, a: Block, b: Block) -> Block {
        Block(from_fn(|i| a.0[i] & b.0[i]))
    }

    #[inline(always)]
    fn or(self, a: Block, b: Block) -> Block {
        Block(from_fn(|i| a.0[i] | b.0[i]))
    }

    #[inline(always)]
    fn xor(self, a: Block, b: Block) -> Block {
        Block(from_fn(|i| a.0[i] ^ b.0[i]))
    }

    #[inline(always)]
    fn without(self, a: Block, b: Block) -> Block {
        Block(from_fn(|i| a.0[i] & !b.0[i]))
    }

    #[inline(always)]
    fn occupied_words(self, a: Block) -> u8 {
        (0..8).fold(0, |mask, i| mask | u8::from(a.0[i] != 0) << i)
    }

    #[inline(always)]
    fn select(self, word: u64, rank: u32) -> u32 {
        (0..rank).fold(word, |rest, _| rest & rest.wrapping_sub(1)).trailing_zeros()
    }

    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        bits::ones(mask).enumerate().fold(0, |packed, (place, bit)| packed | (word >> bit & 1) << place)
    }

    #[inline(always)]
    fn splat(self, value: u8) -> Bytes {
        Bytes([value; 64])
    }

    #[inline(always)]
    fn min_bytes(self, a: Bytes, b: Bytes) -> Bytes {
        Bytes(from_fn(|i| a.0[i].min(b.0[i])))
    }

    #[inline(always)]
    fn or_bytes(self, a: Bytes, b: Bytes) -> Bytes {
        Bytes(from_fn(|i| a.0[i] | b.0[i]))
    }

    #[inline(always)]
    fn xor_bytes(self, a: Bytes, b: Bytes) -> Bytes {
        Bytes(from_fn(|i| a.0[i] ^ b.0[i]))
    }

    #[inline(always)]
    fn sub_bytes(self, a: Bytes, b: Bytes) -> Bytes {
        Bytes(from_fn(|i| a.0[i].wrapping_sub(b.0[i])))
    }

    #[inline(always)]
    fn add_where(self, a: Bytes, mask: u64, amount: u8) -> Bytes {
        let lanes = expand(mask);
        Bytes(from_fn(|i| a.0[i].wrapping_add(lanes[i] & amount)))
    }

    #[inline(always)]
    fn fill_where(self, a: Bytes, mask: u64, value: u8) -> Bytes {
        let lanes = expand(mask);
        Bytes(from_fn(|i| a.0[i] & !lanes[i] | value & lanes[i]))
    }

    #[inline(always)]
    fn equal_lanes(self, a: Bytes, b: Bytes) -> u64 {
        let equal: [u8; 64] = from_fn(|i| u8::from(a.0[i] == b.0[i]));
        let eights = equal.as_chunks::<8>().0;
        // The product collects the low bit of each byte in the top byte.
        u64::from_le_bytes(from_fn(|i| (u64::from_le_bytes(eights[i]).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8))
    }

    #[inline(always)]
    fn smallest_byte(self, a: Bytes) -> u8 {
        a.0.into_iter().fold(u8::MAX, u8::min)
    }

    #[inline(always)]
    fn gather_bits(self, row: &[Block], vertices: &LaneVertices) -> u64 {
        vertices.0.iter().rev().fold(0, |mask, &vertex| mask << 1 | u64::from(bits::contains(row, vertex.into())))
    }
}
