//! Every RAM and ROM of a machine, end to end in one array, so that the bus reaches any of them by an index.

use std::ops::{Index, IndexMut};

/// Where one RAM or ROM lies in [`Memory`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region {
    /// The index of its first byte.
    pub start: usize,
    /// Bytes.
    pub size: usize,
    /// Writes do not change it.
    pub is_rom: bool,
}

impl Region {
    /// The index in [`Memory`] of `offset`. Unused high address lines make a small chip repeat.
    #[inline]
    pub fn index(self, offset: usize) -> usize {
        self.start
            + if self.size.is_power_of_two() {
                offset & (self.size - 1)
            } else {
                offset % self.size
            }
    }
}

/// The contents of every region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    /// End to end.
    pub bytes: Vec<u8>,
}

impl Memory {
    /// RAM starts cleared, and ROM erased.
    pub fn new(regions: impl IntoIterator<Item = Region>) -> Self {
        let mut bytes = Vec::new();
        for region in regions {
            bytes.resize(region.start + region.size, if region.is_rom { 0xFF } else { 0 });
        }
        Self { bytes }
    }
}

impl Index<Region> for Memory {
    type Output = [u8];
    #[inline]
    fn index(&self, region: Region) -> &[u8] {
        &self.bytes[region.start..][..region.size]
    }
}

impl IndexMut<Region> for Memory {
    #[inline]
    fn index_mut(&mut self, region: Region) -> &mut [u8] {
        &mut self.bytes[region.start..][..region.size]
    }
}
