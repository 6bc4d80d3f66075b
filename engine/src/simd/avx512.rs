//! AVX-512: a block or 64 lanes in one register, and lane masks in mask registers.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, Bytes, LaneVertices, Simd};

/// Only [`Avx512::detect`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        present.then_some(Self(()))
    }
}

/// Defines an operation that is one intrinsic on two whole registers.
macro_rules! binary {
    ($name:ident, $type:ty, |$a:ident, $b:ident| $body:expr) => {
        #[inline(always)]
        fn $name(self, $a: $type, $b: $type) -> $type {
            // SAFETY: `self` proves the features, and both types are 64 bytes of plain data.
            unsafe {
                let ($a, $b) = (transmute::<$type, __m512i>($a), transmute::<$type, __m512i>($b));
                transmute::<__m512i, $type>($body)
            }
        }
    };
}

#[inline(always)]
fn register(bytes: Bytes) -> __m512i {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn bytes(register: __m512i) -> Bytes {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(register) }
}

impl Simd for Avx512 {
    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn compiled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { compiled(kernel) }
    }

    binary!(and, Block, |a, b| _mm512_and_si512(a, b));
    binary!(or, Block, |a, b| _mm512_or_si512(a, b));
    binary!(xor, Block, |a, b| _mm512_xor_si512(a, b));
    binary!(without, Block, |a, b| _mm512_andnot_si512(b, a));
    binary!(min_bytes, Bytes, |a, b| _mm512_min_epu8(a, b));
    binary!(or_bytes, Bytes, |a, b| _mm512_or_si512(a, b));
    binary!(xor_bytes, Bytes, |a, b| _mm512_xor_si512(a, b));
    binary!(sub_bytes, Bytes, |a, b| _mm512_sub_epi8(a, b));

    #[inline(always)]
    fn occupied_words(self, a: Block) -> u8 {
        // SAFETY: `self` proves the features, and both types are 64 bytes of plain data.
        unsafe {
            let a = transmute::<Block, __m512i>(a);
            _mm512_test_epi64_mask(a, a)
        }
    }

    #[inline(always)]
    fn select(self, word: u64, rank: u32) -> u32 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(1 << rank, word) }.trailing_zeros()
    }

    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _pext_u64(word, mask) }
    }

    #[inline(always)]
    fn splat(self, value: u8) -> Bytes {
        // SAFETY: `self` proves the features.
        bytes(unsafe { _mm512_set1_epi8(value as i8) })
    }

    #[inline(always)]
    fn add_where(self, a: Bytes, mask: u64, amount: u8) -> Bytes {
        // SAFETY: `self` proves the features.
        bytes(unsafe { _mm512_mask_add_epi8(register(a), mask, register(a), register(self.splat(amount))) })
    }

    #[inline(always)]
    fn fill_where(self, a: Bytes, mask: u64, value: u8) -> Bytes {
        // SAFETY: `self` proves the features.
        bytes(unsafe { _mm512_mask_set1_epi8(register(a), mask, value as i8) })
    }

    #[inline(always)]
    fn equal_lanes(self, a: Bytes, b: Bytes) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmpeq_epi8_mask(register(a), register(b)) }
    }

    #[inline(always)]
    fn smallest_byte(self, a: Bytes) -> u8 {
        let a = register(a);
        // SAFETY: `self` proves the features, which include AVX2.
        unsafe {
            super::avx2::smallest_of_32(_mm256_min_epu8(_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a)))
        }
    }

    /// Two blocks are a table of 64 16-bit words, which one permutation looks up for 32 lanes.
    #[inline(always)]
    fn gather_bits(self, row: &[Block], vertices: &LaneVertices) -> u64 {
        // SAFETY: `self` proves the features, and each transmutation is between plain data of one size.
        unsafe {
            let mut mask = 0;
            for (half, vertices) in transmute::<LaneVertices, [__m512i; 2]>(*vertices).into_iter().enumerate() {
                let word = _mm512_srli_epi16::<4>(vertices);
                let table = _mm512_srli_epi16::<10>(vertices);
                let mut words = _mm512_setzero_si512();
                for (index, pair) in row.chunks(2).enumerate() {
                    let low = transmute::<Block, __m512i>(pair[0]);
                    let high = transmute::<Block, __m512i>(pair[pair.len() - 1]);
                    let here = _mm512_cmpeq_epi16_mask(table, _mm512_set1_epi16(index as i16));
                    words = _mm512_mask_mov_epi16(words, here, _mm512_permutex2var_epi16(low, word, high));
                }
                let bit = _mm512_sllv_epi16(_mm512_set1_epi16(1), _mm512_and_si512(vertices, _mm512_set1_epi16(15)));
                mask |= u64::from(_mm512_test_epi16_mask(words, bit)) << (32 * half);
            }
            mask
        }
    }
}
