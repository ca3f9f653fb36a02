//! The registers that stay in memory during a run.

use crate::Registers;

/// A host stalls on reading more than it has just written. So each register is a word of its own,
/// and the halves of a pair lie apart, where the compiler cannot merge their accesses.
/// Whole pairs are no faster, and Rust 1.95 miscompiles the insertion of their low byte in `MOV L,M`.
#[repr(C)]
pub(super) struct Pairs {
    pub d: u32,
    pub b: u32,
    pub h: u32,
    pub sp: u32,
    pub e: u32,
    pub c: u32,
    pub l: u32,
}

impl Pairs {
    #[inline(always)]
    pub fn of(&Registers { b, c, d, e, h, l, sp, .. }: &Registers) -> Self {
        let [b, c, d, e, h, l] = [b, c, d, e, h, l].map(u32::from);
        Self { b, c, d, e, h, l, sp: sp.into() }
    }

    /// Field by field, so that the compiler drops those that an instruction leaves alone.
    #[inline(always)]
    pub fn copy(&self) -> Self {
        let Self { d, b, h, sp, e, c, l } = *self;
        Self { d, b, h, sp, e, c, l }
    }

    /// Likewise.
    #[inline(always)]
    pub fn take_from(&mut self, other: &Self) {
        (self.d, self.b, self.h, self.sp) = (other.d, other.b, other.h, other.sp);
        (self.e, self.c, self.l) = (other.e, other.c, other.l);
    }

    #[inline(always)]
    pub fn with(&self, pc: u16, a: u8, flags: u8) -> Registers {
        let [b, c, d, e, h, l] = [self.b, self.c, self.d, self.e, self.h, self.l].map(|r| r as u8);
        Registers { a, flags, b, c, d, e, h, l, sp: self.sp as u16, pc }
    }
}
