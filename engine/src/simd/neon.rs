//! NEON: a block or 64 lanes in four registers.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::{Block, Bytes, LaneVertices, Portable, Simd};

type Quad = [uint8x16_t; 4];

/// The longest row whose bytes can be numbered in a byte: 256 bytes.
const LOOKED_UP_BLOCKS: usize = 4;
const LOW_BITS: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = LOW_BITS << 7;
/// Byte i has bit i.
const LANE_BITS: u64 = 0x8040_2010_0804_0201;

/// For each byte, the positions of its set bits.
static POSITIONS: [[u8; 8]; 256] = {
    let (mut positions, mut entry) = ([[0; 8]; 256], 0_usize);
    while entry < 256 * 8 {
        let (byte, bit) = (entry / 8, entry % 8);
        if byte >> bit & 1 == 1 {
            positions[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u8;
        }
        entry += 1;
    }
    positions
};

/// Only [`Neon::detect`] makes one.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }

    #[inline(always)]
    fn lane_bits(self) -> uint8x16_t {
        // SAFETY: `self` proves the feature.
        unsafe { vreinterpretq_u8_u64(vdupq_n_u64(LANE_BITS)) }
    }

    /// 0xff in each lane of the mask.
    #[inline(always)]
    fn expand(self, mask: u64) -> Quad {
        // SAFETY: `self` proves the feature, and both types are 64 bytes of plain data.
        unsafe {
            let sources = transmute::<[u64; 8], Quad>([0, 1, 2, 3, 4, 5, 6, 7].map(|byte| byte * LOW_BITS));
            let all = vreinterpretq_u8_u64(vdupq_n_u64(mask));
            std::array::from_fn(|quarter| vtstq_u8(vqtbl1q_u8(all, sources[quarter]), self.lane_bits()))
        }
    }

    /// The opposite.
    #[inline(always)]
    fn compress(self, lanes: Quad) -> u64 {
        // SAFETY: `self` proves the feature.
        unsafe {
            let [a, b, c, d] = lanes.map(|quarter| vandq_u8(quarter, self.lane_bits()));
            let fours = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }
}

/// Defines an operation that is one intrinsic on each quarter.
macro_rules! binary {
    ($name:ident, $type:ty, $intrinsic:ident) => {
        #[inline(always)]
        fn $name(self, a: $type, b: $type) -> $type {
            // SAFETY: `self` proves the feature, and both types are 64 bytes of plain data.
            unsafe {
                let (a, b) = (transmute::<$type, Quad>(a), transmute::<$type, Quad>(b));
                transmute::<Quad, $type>(std::array::from_fn(|quarter| $intrinsic(a[quarter], b[quarter])))
            }
        }
    };
}

#[inline(always)]
fn quad(bytes: Bytes) -> Quad {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn bytes(quad: Quad) -> Bytes {
    // SAFETY: both types are 64 bytes of plain data.
    unsafe { transmute(quad) }
}

impl Simd for Neon {
    /// Every target that has this level compiles all its code with it.
    #[inline(never)]
    fn enter<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    binary!(and, Block, vandq_u8);
    binary!(or, Block, vorrq_u8);
    binary!(xor, Block, veorq_u8);
    binary!(without, Block, vbicq_u8);
    binary!(min_bytes, Bytes, vminq_u8);
    binary!(or_bytes, Bytes, vorrq_u8);
    binary!(xor_bytes, Bytes, veorq_u8);
    binary!(sub_bytes, Bytes, vsubq_u8);

    #[inline(always)]
    fn occupied_words(self, a: Block) -> u8 {
        // SAFETY: `self` proves the feature, and each transmutation is between plain data of one size.
        unsafe {
            // Pairwise maxima fold each word to 32 bits, and then to 16.
            let [a, b, c, d] = transmute::<Block, [uint32x4_t; 4]>(a);
            let words = vpmaxq_u16(vreinterpretq_u16_u32(vpmaxq_u32(a, b)), vreinterpretq_u16_u32(vpmaxq_u32(c, d)));
            let bits = transmute::<[u16; 8], uint16x8_t>([1, 2, 4, 8, 16, 32, 64, 128]);
            vaddvq_u16(vandq_u16(vtstq_u16(words, words), bits)) as u8
        }
    }

    #[inline(always)]
    fn select(self, word: u64, rank: u32) -> u32 {
        // SAFETY: `self` proves the feature.
        let counts = unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(vcnt_u8(vcreate_u8(word)))) };
        // Byte i of the product counts the bits of bytes 0 to i. The subtraction sets the top bit of those above `rank`.
        let sums = counts.wrapping_mul(LOW_BITS);
        let beyond = ((u64::from(rank) * LOW_BITS) | HIGH_BITS).wrapping_sub(sums);
        let shift = (!beyond & HIGH_BITS).trailing_zeros() & 56;
        let rest = rank.wrapping_sub((sums << 8 >> shift) as u32);
        shift + u32::from(POSITIONS[usize::from((word >> shift) as u8)][rest as usize % 8])
    }

    #[inline(always)]
    fn extract(self, word: u64, mask: u64) -> u64 {
        Portable.extract(word, mask)
    }

    #[inline(always)]
    fn splat(self, value: u8) -> Bytes {
        // SAFETY: `self` proves the feature.
        bytes([unsafe { vdupq_n_u8(value) }; 4])
    }

    #[inline(always)]
    fn add_where(self, a: Bytes, mask: u64, amount: u8) -> Bytes {
        let (a, lanes) = (quad(a), self.expand(mask));
        // SAFETY: `self` proves the feature. A lane of the mask is -1, so taking away its product adds the amount.
        bytes(std::array::from_fn(|quarter| unsafe { vmlsq_u8(a[quarter], lanes[quarter], vdupq_n_u8(amount)) }))
    }

    #[inline(always)]
    fn fill_where(self, a: Bytes, mask: u64, value: u8) -> Bytes {
        let (a, lanes) = (quad(a), self.expand(mask));
        // SAFETY: `self` proves the feature.
        bytes(std::array::from_fn(|quarter| unsafe { vbslq_u8(lanes[quarter], vdupq_n_u8(value), a[quarter]) }))
    }

    #[inline(always)]
    fn equal_lanes(self, a: Bytes, b: Bytes) -> u64 {
        let (a, b) = (quad(a), quad(b));
        // SAFETY: `self` proves the feature.
        self.compress(std::array::from_fn(|quarter| unsafe { vceqq_u8(a[quarter], b[quarter]) }))
    }

    #[inline(always)]
    fn smallest_byte(self, a: Bytes) -> u8 {
        let [a, b, c, d] = quad(a);
        // SAFETY: `self` proves the feature.
        unsafe { vminvq_u8(vminq_u8(vminq_u8(a, b), vminq_u8(c, d))) }
    }

    /// A block is a table of 64 bytes, which one instruction looks up for 16 lanes.
    #[inline(always)]
    fn gather_bits(self, row: &[Block], vertices: &LaneVertices) -> u64 {
        if row.len() > LOOKED_UP_BLOCKS {
            return Portable.gather_bits(row, vertices);
        }
        // SAFETY: `self` proves the feature, and each transmutation is between plain data of one size.
        unsafe {
            let vertices = transmute::<LaneVertices, [[uint16x8_t; 2]; 4]>(*vertices);
            let mut places = vertices.map(|[low, high]| vshrn_high_n_u16::<3>(vshrn_n_u16::<3>(low), high));
            let mut found = [vdupq_n_u8(0); 4];
            for &block in row {
                for quarter in 0..4 {
                    // A place beyond these 64 bytes picks zero.
                    let picked = vqtbl4q_u8(transmute::<Block, uint8x16x4_t>(block), places[quarter]);
                    found[quarter] = vorrq_u8(found[quarter], picked);
                    places[quarter] = vsubq_u8(places[quarter], vdupq_n_u8(64));
                }
            }
            self.compress(std::array::from_fn(|quarter| {
                let [low, high] = vertices[quarter];
                let shifts = vandq_u8(vuzp1q_u8(vreinterpretq_u8_u16(low), vreinterpretq_u8_u16(high)), vdupq_n_u8(7));
                vtstq_u8(found[quarter], vqtbl1q_u8(self.lane_bits(), shifts))
            }))
        }
    }
}
