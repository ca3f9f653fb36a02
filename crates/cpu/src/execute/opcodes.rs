//! The instruction table, grouped as in the data sheet's summary.

use super::Core;
use super::chain::{Arguments, Link};
use super::direct::{self, Trial};
use super::operands::{Condition::*, Operand::*, Pair::*};
use crate::Bus;

/// Expands the table to a `match`, and to a function for each opcode in each chain. The operands are
/// constants and the methods are inlined, so no decoding is left for run time.
macro_rules! opcodes {
    ($($code:literal $name:ident $operands:tt $(| $name85:ident $operands85:tt)?,)*) => {
        impl<B: Bus + ?Sized, const I8085: bool> Core<'_, B, I8085> {
            /// Carries out the instruction whose opcode has just been fetched.
            #[inline(always)]
            pub(super) fn execute(&mut self, opcode: u8) {
                match opcode {
                    $($code => $(if I8085 { self.$name85 $operands85 } else)? { self.$name $operands },)*
                }
            }
        }

        impl<B: Bus, const I8085: bool> Core<'_, B, I8085> {
            pub(super) const LINKS: [Link<B, I8085>; 256] = {
                let mut table: [Link<B, I8085>; 256] = [|_, _, _, _, _, _| (); 256];
                $(table[$code] = |chain, bus, budget, pc, a, flags| {
                    chain.link(bus, Arguments { budget, pc, a, flags }, #[inline(always)] |core| {
                        $(if I8085 { core.$name85 $operands85 } else)? { core.$name $operands }
                    });
                };)*
                table
            };
        }

        impl<const I8085: bool> Core<'_, Trial<'_>, I8085> {
            pub(super) const DIRECT_LINKS: [direct::Link<I8085>; 256] = {
                let mut table: [direct::Link<I8085>; 256] = [|_, _, _, _, _, _| (); 256];
                $(table[$code] = |chain, word, budget, pc, a, flags| {
                    chain.link($code, word, Arguments { budget, pc, a, flags }, #[inline(always)] |core| {
                        $(if I8085 { core.$name85 $operands85 } else)? { core.$name $operands }
                    });
                };)*
                table
            };
        }
    };
}

opcodes! {
    // Move, load and store
    0x40 mov(B, B), 0x41 mov(B, C), 0x42 mov(B, D), 0x43 mov(B, E),
    0x44 mov(B, H), 0x45 mov(B, L), 0x46 mov(B, M), 0x47 mov(B, A),
    0x48 mov(C, B), 0x49 mov(C, C), 0x4A mov(C, D), 0x4B mov(C, E),
    0x4C mov(C, H), 0x4D mov(C, L), 0x4E mov(C, M), 0x4F mov(C, A),
    0x50 mov(D, B), 0x51 mov(D, C), 0x52 mov(D, D), 0x53 mov(D, E),
    0x54 mov(D, H), 0x55 mov(D, L), 0x56 mov(D, M), 0x57 mov(D, A),
    0x58 mov(E, B), 0x59 mov(E, C), 0x5A mov(E, D), 0x5B mov(E, E),
    0x5C mov(E, H), 0x5D mov(E, L), 0x5E mov(E, M), 0x5F mov(E, A),
    0x60 mov(H, B), 0x61 mov(H, C), 0x62 mov(H, D), 0x63 mov(H, E),
    0x64 mov(H, H), 0x65 mov(H, L), 0x66 mov(H, M), 0x67 mov(H, A),
    0x68 mov(L, B), 0x69 mov(L, C), 0x6A mov(L, D), 0x6B mov(L, E),
    0x6C mov(L, H), 0x6D mov(L, L), 0x6E mov(L, M), 0x6F mov(L, A),
    0x70 mov(M, B), 0x71 mov(M, C), 0x72 mov(M, D), 0x73 mov(M, E),
    0x74 mov(M, H), 0x75 mov(M, L), 0x76 hlt(),     0x77 mov(M, A),
    0x78 mov(A, B), 0x79 mov(A, C), 0x7A mov(A, D), 0x7B mov(A, E),
    0x7C mov(A, H), 0x7D mov(A, L), 0x7E mov(A, M), 0x7F mov(A, A),
    0x06 mvi(B), 0x0E mvi(C), 0x16 mvi(D), 0x1E mvi(E),
    0x26 mvi(H), 0x2E mvi(L), 0x36 mvi(M), 0x3E mvi(A),
    0x01 lxi(BC), 0x11 lxi(DE), 0x21 lxi(HL), 0x31 lxi(SP),
    0x02 stax(BC), 0x12 stax(DE), 0x0A ldax(BC), 0x1A ldax(DE),
    0x32 sta(),    0x3A lda(),    0x22 shld(),   0x2A lhld(),
    0xEB xchg(),

    // Stack
    0xC5 push(BC),  0xD5 push(DE),  0xE5 push(HL),  0xF5 push(PSW),
    0xC1 pop(BC),  0xD1 pop(DE),  0xE1 pop(HL),  0xF1 pop(PSW),
    0xE3 xthl(), 0xF9 sphl(),

    // Jump, call and return
    0xC3 jmp(),  0xCD call(), 0xC9 ret(),  0xE9 pchl(),
    0xC2 jump_if(NZ),    0xCA jump_if(Z),     0xD2 jump_if(NC),    0xDA jump_if(CY),
    0xE2 jump_if(PO),    0xEA jump_if(PE),    0xF2 jump_if(Plus),  0xFA jump_if(Minus),
    0xC4 call_if(NZ),    0xCC call_if(Z),     0xD4 call_if(NC),    0xDC call_if(CY),
    0xE4 call_if(PO),    0xEC call_if(PE),    0xF4 call_if(Plus),  0xFC call_if(Minus),
    0xC0 return_if(NZ),    0xC8 return_if(Z),     0xD0 return_if(NC),    0xD8 return_if(CY),
    0xE0 return_if(PO),    0xE8 return_if(PE),    0xF0 return_if(Plus),  0xF8 return_if(Minus),
    0xC7 rst(0), 0xCF rst(1), 0xD7 rst(2), 0xDF rst(3),
    0xE7 rst(4), 0xEF rst(5), 0xF7 rst(6), 0xFF rst(7),

    // Increment and decrement
    0x04 inr(B), 0x0C inr(C), 0x14 inr(D), 0x1C inr(E),
    0x24 inr(H), 0x2C inr(L), 0x34 inr(M), 0x3C inr(A),
    0x05 dcr(B), 0x0D dcr(C), 0x15 dcr(D), 0x1D dcr(E),
    0x25 dcr(H), 0x2D dcr(L), 0x35 dcr(M), 0x3D dcr(A),
    0x03 inx(BC), 0x13 inx(DE), 0x23 inx(HL), 0x33 inx(SP),
    0x0B dcx(BC), 0x1B dcx(DE), 0x2B dcx(HL), 0x3B dcx(SP),

    // Add, subtract and logical
    0x80 add(B), 0x81 add(C), 0x82 add(D), 0x83 add(E),
    0x84 add(H), 0x85 add(L), 0x86 add(M), 0x87 add(A),
    0x88 adc(B), 0x89 adc(C), 0x8A adc(D), 0x8B adc(E),
    0x8C adc(H), 0x8D adc(L), 0x8E adc(M), 0x8F adc(A),
    0x90 sub(B), 0x91 sub(C), 0x92 sub(D), 0x93 sub(E),
    0x94 sub(H), 0x95 sub(L), 0x96 sub(M), 0x97 sub(A),
    0x98 sbb(B), 0x99 sbb(C), 0x9A sbb(D), 0x9B sbb(E),
    0x9C sbb(H), 0x9D sbb(L), 0x9E sbb(M), 0x9F sbb(A),
    0xA0 ana(B), 0xA1 ana(C), 0xA2 ana(D), 0xA3 ana(E),
    0xA4 ana(H), 0xA5 ana(L), 0xA6 ana(M), 0xA7 ana(A),
    0xA8 xra(B), 0xA9 xra(C), 0xAA xra(D), 0xAB xra(E),
    0xAC xra(H), 0xAD xra(L), 0xAE xra(M), 0xAF xra(A),
    0xB0 ora(B), 0xB1 ora(C), 0xB2 ora(D), 0xB3 ora(E),
    0xB4 ora(H), 0xB5 ora(L), 0xB6 ora(M), 0xB7 ora(A),
    0xB8 cmp(B), 0xB9 cmp(C), 0xBA cmp(D), 0xBB cmp(E),
    0xBC cmp(H), 0xBD cmp(L), 0xBE cmp(M), 0xBF cmp(A),
    0xC6 add(Immediate), 0xCE adc(Immediate), 0xD6 sub(Immediate), 0xDE sbb(Immediate),
    0xE6 ana(Immediate), 0xEE xra(Immediate), 0xF6 ora(Immediate), 0xFE cmp(Immediate),
    0x09 dad(BC), 0x19 dad(DE), 0x29 dad(HL), 0x39 dad(SP),

    // Rotate and specials
    0x07 rlc(), 0x0F rrc(), 0x17 ral(), 0x1F rar(),
    0x2F cma(), 0x37 stc(), 0x3F cmc(), 0x27 daa(),

    // Input, output and control
    0xDB input(),  0xD3 output(), 0xFB ei(),     0xF3 di(),
    0x00 nop(),

    // Aliases on the 8080 | instructions on the 8085
    0x20 nop() | rim(),        0x30 nop() | sim(),
    0x08 nop() | dsub(),       0x10 nop() | arhl(),
    0x18 nop() | rdel(),       0x28 nop() | ldhi(),
    0x38 nop() | ldsi(),       0xCB jmp() | rstv(),
    0xD9 ret() | shlx(),       0xED call() | lhlx(),
    0xDD call() | jump_if(NK), 0xFD call() | jump_if(K),
}
