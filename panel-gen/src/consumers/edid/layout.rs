//! Where an EDID keeps each figure.

pub(super) const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];
pub(super) const CLOCK_STEP_HZ: u32 = 10_000;

/// A detailed timing descriptor.
pub(super) type Descriptor = [u8; 18];

/// One figure of a descriptor, as runs of bits from its least significant one. Each run is a byte,
/// the lowest bit in that byte, and a count of bits.
#[derive(Clone, Copy)]
pub(super) struct Bits(&'static [(usize, u32, u32)]);

/// The figures of one direction.
pub(super) struct Direction {
    pub active: Bits,
    pub blanking: Bits,
    pub front_porch: Bits,
    pub sync: Bits,
    pub size_mm: Bits,
    pub is_sync_high: Bits,
}

/// In steps of [`CLOCK_STEP_HZ`]. A descriptor with no clock holds text.
pub(super) const CLOCK: Bits = Bits(&[(0, 0, 8), (1, 0, 8)]);
pub(super) const ACROSS: Direction = Direction {
    active: Bits(&[(2, 0, 8), (4, 4, 4)]),
    blanking: Bits(&[(3, 0, 8), (4, 0, 4)]),
    front_porch: Bits(&[(8, 0, 8), (11, 6, 2)]),
    sync: Bits(&[(9, 0, 8), (11, 4, 2)]),
    size_mm: Bits(&[(12, 0, 8), (14, 4, 4)]),
    is_sync_high: Bits(&[(17, 1, 1)]),
};
pub(super) const DOWN: Direction = Direction {
    active: Bits(&[(5, 0, 8), (7, 4, 4)]),
    blanking: Bits(&[(6, 0, 8), (7, 0, 4)]),
    front_porch: Bits(&[(10, 4, 4), (11, 2, 2)]),
    sync: Bits(&[(10, 0, 4), (11, 0, 2)]),
    size_mm: Bits(&[(13, 0, 8), (14, 0, 4)]),
    is_sync_high: Bits(&[(17, 2, 1)]),
};
pub(super) const SYNC_KIND: Bits = Bits(&[(17, 3, 2)]);
pub(super) const SEPARATE_SYNCS: u32 = 0b11;
#[cfg(feature = "read")]
pub(super) const BORDERS: [Bits; 2] = [Bits(&[(15, 0, 8)]), Bits(&[(16, 0, 8)])];
#[cfg(feature = "read")]
pub(super) const IS_INTERLACED: Bits = Bits(&[(17, 7, 1)]);

impl Bits {
    pub const fn largest(self) -> u16 {
        let (mut count, mut run) = (0, 0);
        while run < self.0.len() {
            count += self.0[run].2;
            run += 1;
        }
        u16::MAX >> (u16::BITS - count)
    }

    #[cfg(feature = "read")]
    pub fn get(self, descriptor: &Descriptor) -> u32 {
        let add = |high: u32, &(byte, lowest, count): &(usize, u32, u32)| {
            high << count | u32::from(descriptor[byte]) >> lowest & ((1 << count) - 1)
        };
        self.0.iter().rev().fold(0, add)
    }

    /// Into bits that are still 0.
    pub fn set(self, descriptor: &mut Descriptor, mut value: u32) {
        for &(byte, lowest, count) in self.0 {
            descriptor[byte] |= ((value & ((1 << count) - 1)) << lowest).to_le_bytes()[0];
            value >>= count;
        }
    }
}

/// The last byte of a block, with which all its bytes add up to 0.
pub(super) fn checksum(others: &[u8]) -> u8 {
    others.iter().fold(0, |rest, &byte| rest.wrapping_sub(byte))
}
