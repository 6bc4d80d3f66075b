//! AVX2: a block or 64 lanes in two registers.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Block, Bytes, LaneVertices, Simd};

type Pair = [__m256i; 2];

/// The longest row whose bytes can be numbered in a byte: 256 bytes.
const SHUFFLED_BLOCKS: usize = 4;

/// Only [`Avx2::detect`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    /// [`Simd::gather_bits`] by a shuffle of each 16 bytes of a short row, which is several times quicker than a gather.
    #[inline(always)]
    fn shuffle_bits(self, row: &[Block], vertices: &LaneVertices) -> u64 {
        // SAFETY: `self` proves the features, and each transmutation is between plain data of one size.
        unsafe {
            let [a, b, c, d] = transmute::<LaneVertices, [__m256i; 4]>(*vertices);
            let mut places = [
                _mm256_packus_epi16(_mm256_srli_epi16::<3>(a), _mm256_srli_epi16::<3>(b)),
                _mm256_packus_epi16(_mm256_srli_epi16::<3>(c), _mm256_srli_epi16::<3>(d)),
            ];
            let mut found = [_mm256_setzero_si256(); 2];
            for block in row {
                for table in transmute::<Block, [__m128i; 4]>(*block) {
                    for half in 0..2 {
                        // A place beyond these 16 bytes gets the top bit, and so picks zero.
                        let picks = _mm256_adds_epu8(places[half], _mm256_set1_epi8(0x70));
                        let picked = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), picks);
                        found[half] = _mm256_or_si256(found[half], picked);
                        places[half] = _mm256_sub_epi8(places[half], _mm256_set1_epi8(16));
                    }
                }
            }
            let (mut mask, seven) = (0, _mm256_set1_epi16(7));
            for (half, [low, high]) in [[a, b], [c, d]].into_iter().enumerate() {
                let shifts = _mm256_packus_epi16(_mm256_and_si256(low, seven), _mm256_and_si256(high, seven));
                let bits = _mm256_shuffle_epi8(_mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64), shifts);
                let is_set = _mm256_cmpeq_epi8(_mm256_and_si256(found[half], bits), bits);
                // Packing has interleaved the two registers' quarters.
                let ordered = _mm256_permute4x64_epi64::<0b11_01_10_00>(is_set);
                mask |= u64::from(_mm256_movemask_epi8(ordered) as u32) << (32 * half);
            }
            mask
        }
    }

    /// 0xff in each lane of the mask.
    #[inline(always)]
    fn expand(self, mask: u64) -> Pair {
        const EACH: i64 = 0x0101_0101_0101_0101;
        // SAFETY: `self` proves the features.
        unsafe {
            let all = _mm256_set1_epi64x(mask as i64);
            let bit = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let low = _mm256_shuffle_epi8(all, _mm256_setr_epi64x(0, EACH, 2 * EACH, 3 * EACH));
            let high = _mm256_shuffle_epi8(all, _mm256_setr_epi64x(4 * EACH, 5 * EACH, 6 * EACH, 7 * EACH));
            [_mm256_cmpeq_epi8(_mm256_and_si256(low, bit), bit), _mm256_cmpeq_epi8(_mm256_and_si256(high, bit), bit)]
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn smallest_of_32(bytes: __m256i) -> u8 {
    let half = _mm_min_epu8(_mm256_castsi256_si128(bytes), _mm256_extracti128_si256::<1>(bytes));
    _mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu8(half, _mm_srli_epi16::<8>(half)))) as u8
}

/// Defines an operation that is one intrinsic on each half.
macro_rules! binary {
    ($name:ident, $type:ty, |$a:ident, $b:ident| $body:expr) => {
        #[inline(always)]
        fn $name(self, a: $type, b: $type) -> $type {
            // SAFETY: `self` proves the features, and both types are 64 bytes of plain data.
            unsafe {
                let (a, b) = (transmute::<$type, Pair>(a), transmute::<$type, Pair>(b));
                let ($a, $b) = (a[0], b[0]);
                let low = $body;
                let ($a, $b) = (a[1], b[1]);
                transmute::<Pair, $type>([low, $body])
            }
        }
    };
}

#[inline(always)]
fn pair(bytes: Bytes) -> Pair {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn bytes(pair: Pair) -> Bytes {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(pair) }
}

impl Simd for Avx2 {
    #[inline(always)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn compiled<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` proves that the processor has these features.
        unsafe { compiled(kernel) }
    }

    binary!(and, Block, |a, b| _mm256_and_si256(a, b));
    binary!(or, Block, |a, b| _mm256_or_si256(a, b));
    binary!(xor, Block, |a, b| _mm256_xor_si256(a, b));
    binary!(without, Block, |a, b| _mm256_andnot_si256(b, a));
    binary!(min_bytes, Bytes, |a, b| _mm256_min_epu8(a, b));
    binary!(or_bytes, Bytes, |a, b| _mm256_or_si256(a, b));
    binary!(xor_bytes, Bytes, |a, b| _mm256_xor_si256(a, b));
    binary!(sub_bytes, Bytes, |a, b| _mm256_sub_epi8(a, b));

    #[inline(always)]
    fn occupied_words(self, a: Block) -> u8 {
        // SAFETY: `self` proves the features, and both types are 64 bytes of plain data.
        unsafe {
            let [low, high] = transmute::<Block, Pair>(a);
            let low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(low, _mm256_setzero_si256())));
            let high = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(high, _mm256_setzero_si256())));
            !(low | high << 4) as u8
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
        bytes([unsafe { _mm256_set1_epi8(value as i8) }; 2])
    }

    #[inline(always)]
    fn add_where(self, a: Bytes, mask: u64, amount: u8) -> Bytes {
        let (a, lanes, [amount, _]) = (pair(a), self.expand(mask), pair(self.splat(amount)));
        // SAFETY: `self` proves the features.
        bytes(unsafe {
            [
                _mm256_add_epi8(a[0], _mm256_and_si256(lanes[0], amount)),
                _mm256_add_epi8(a[1], _mm256_and_si256(lanes[1], amount)),
            ]
        })
    }

    #[inline(always)]
    fn fill_where(self, a: Bytes, mask: u64, value: u8) -> Bytes {
        let (a, lanes, [value, _]) = (pair(a), self.expand(mask), pair(self.splat(value)));
        // SAFETY: `self` proves the features.
        bytes(unsafe { [_mm256_blendv_epi8(a[0], value, lanes[0]), _mm256_blendv_epi8(a[1], value, lanes[1])] })
    }

    #[inline(always)]
    fn equal_lanes(self, a: Bytes, b: Bytes) -> u64 {
        let (a, b) = (pair(a), pair(b));
        // SAFETY: `self` proves the features.
        let (low, high) = unsafe {
            (_mm256_movemask_epi8(_mm256_cmpeq_epi8(a[0], b[0])), _mm256_movemask_epi8(_mm256_cmpeq_epi8(a[1], b[1])))
        };
        u64::from(low as u32) | u64::from(high as u32) << 32
    }

    #[inline(always)]
    fn smallest_byte(self, a: Bytes) -> u8 {
        let [low, high] = pair(a);
        // SAFETY: `self` proves the features.
        unsafe { smallest_of_32(_mm256_min_epu8(low, high)) }
    }

    #[inline(always)]
    fn gather_bits(self, row: &[Block], vertices: &LaneVertices) -> u64 {
        assert!(!row.is_empty());
        if row.len() <= SHUFFLED_BLOCKS {
            return self.shuffle_bits(row, vertices);
        }
        // SAFETY: `self` proves the features, the transmutation is between plain data of one size,
        // and each gathered index is clamped to the last 32-bit word of `row`.
        unsafe {
            let last = _mm256_set1_epi32((row.len() * 16 - 1) as i32);
            let mut mask = 0;
            for (eighth, vertices) in transmute::<LaneVertices, [__m128i; 8]>(*vertices).into_iter().enumerate() {
                let vertices = _mm256_cvtepu16_epi32(vertices);
                let index = _mm256_min_epu32(_mm256_srli_epi32::<5>(vertices), last);
                let words = _mm256_i32gather_epi32::<4>(row.as_ptr().cast(), index);
                let on_top = _mm256_sllv_epi32(words, _mm256_andnot_si256(vertices, _mm256_set1_epi32(31)));
                mask |= (_mm256_movemask_ps(_mm256_castsi256_ps(on_top)) as u64) << (8 * eighth);
            }
            mask
        }
    }
}
