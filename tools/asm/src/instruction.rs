//! The instruction set, and how operands become bytes.

use crate::dialect::Dialect;
use crate::expression::{Expression, Scope};
use crate::layout::Field;
use crate::register::{self, PAIRS, POINTER_PAIRS, REGISTERS, STACKED_PAIRS};
use crate::token::Token;

const CONDITIONS: &[&str] = &["NZ", "Z", "NC", "C", "PO", "PE", "P", "M"];
const HLT: u8 = 0x76;

/// Bits of an opcode that an operand fills.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    /// One of these names. Its index goes into the opcode, shifted left this far.
    Register(&'static [&'static str], u8),
    Restart,
}

impl Slot {
    /// The bits for an operand that is given as a number.
    pub fn bits(self, value: u16) -> Result<u16, String> {
        match self {
            Self::Register(names, shift) => match register::numbered(names, value) {
                Some(index) => Ok(u16::from(index) << shift),
                None => Err(format!("{value} is not the number of {}", wanted(names))),
            },
            Self::Restart if value < 8 => Ok(value << 3),
            Self::Restart => Err(format!("RST takes 0 to 7, not {value}")),
        }
    }
}

#[derive(Clone, Copy)]
enum Operand {
    Bits(Slot),
    Byte,
    Word,
}

const fn register(names: &'static [&'static str], shift: u8) -> Operand {
    Operand::Bits(Slot::Register(names, shift))
}

#[derive(Clone, Copy)]
pub(crate) struct Instruction {
    opcode: u8,
    operands: &'static [Operand],
}

impl Instruction {
    pub fn named(mnemonic: &str) -> Option<Self> {
        use Operand::{Bits, Byte, Word};
        const SOURCE: Operand = register(REGISTERS, 0);
        const DESTINATION: Operand = register(REGISTERS, 3);
        const PAIR: Operand = register(PAIRS, 4);
        const POINTER: Operand = register(POINTER_PAIRS, 4);
        const STACKED: Operand = register(STACKED_PAIRS, 4);

        let (opcode, operands): (u8, &[Operand]) = match mnemonic {
            "MOV" => (0x40, &[DESTINATION, SOURCE]),
            "MVI" => (0x06, &[DESTINATION, Byte]),
            "LXI" => (0x01, &[PAIR, Word]),
            "STAX" => (0x02, &[POINTER]),
            "LDAX" => (0x0A, &[POINTER]),
            "SHLD" => (0x22, &[Word]),
            "LHLD" => (0x2A, &[Word]),
            "STA" => (0x32, &[Word]),
            "LDA" => (0x3A, &[Word]),
            "XCHG" => (0xEB, &[]),

            "ADD" => (0x80, &[SOURCE]),
            "ADC" => (0x88, &[SOURCE]),
            "SUB" => (0x90, &[SOURCE]),
            "SBB" => (0x98, &[SOURCE]),
            "ANA" => (0xA0, &[SOURCE]),
            "XRA" => (0xA8, &[SOURCE]),
            "ORA" => (0xB0, &[SOURCE]),
            "CMP" => (0xB8, &[SOURCE]),
            "ADI" => (0xC6, &[Byte]),
            "ACI" => (0xCE, &[Byte]),
            "SUI" => (0xD6, &[Byte]),
            "SBI" => (0xDE, &[Byte]),
            "ANI" => (0xE6, &[Byte]),
            "XRI" => (0xEE, &[Byte]),
            "ORI" => (0xF6, &[Byte]),
            "CPI" => (0xFE, &[Byte]),
            "INR" => (0x04, &[DESTINATION]),
            "DCR" => (0x05, &[DESTINATION]),
            "INX" => (0x03, &[PAIR]),
            "DCX" => (0x0B, &[PAIR]),
            "DAD" => (0x09, &[PAIR]),
            "RLC" => (0x07, &[]),
            "RRC" => (0x0F, &[]),
            "RAL" => (0x17, &[]),
            "RAR" => (0x1F, &[]),
            "DAA" => (0x27, &[]),
            "CMA" => (0x2F, &[]),
            "STC" => (0x37, &[]),
            "CMC" => (0x3F, &[]),

            "JMP" => (0xC3, &[Word]),
            "CALL" => (0xCD, &[Word]),
            "RET" => (0xC9, &[]),
            "RST" => (0xC7, &[Bits(Slot::Restart)]),
            "PCHL" => (0xE9, &[]),

            "PUSH" => (0xC5, &[STACKED]),
            "POP" => (0xC1, &[STACKED]),
            "XTHL" => (0xE3, &[]),
            "SPHL" => (0xF9, &[]),
            "OUT" => (0xD3, &[Byte]),
            "IN" => (0xDB, &[Byte]),
            "DI" => (0xF3, &[]),
            "EI" => (0xFB, &[]),
            "HLT" => (HLT, &[]),
            "NOP" => (0x00, &[]),

            // The 8085's two documented and ten undocumented additions.
            "RIM" => (0x20, &[]),
            "SIM" => (0x30, &[]),
            "DSUB" => (0x08, &[]),
            "ARHL" => (0x10, &[]),
            "RDEL" => (0x18, &[]),
            "LDHI" => (0x28, &[Byte]),
            "LDSI" => (0x38, &[Byte]),
            "RSTV" => (0xCB, &[]),
            "SHLX" => (0xD9, &[]),
            "LHLX" => (0xED, &[]),
            "JNK" | "JNX5" => (0xDD, &[Word]),
            "JK" | "JX5" => (0xFD, &[Word]),

            _ => {
                let (kind, condition) = mnemonic.split_at_checked(1)?;
                let condition = code(CONDITIONS, condition)? << 3;
                match kind {
                    "R" => (0xC0 | condition, &[]),
                    "J" => (0xC2 | condition, &[Word]),
                    "C" => (0xC4 | condition, &[Word]),
                    _ => return None,
                }
            }
        };
        Some(Self { opcode, operands })
    }

    pub fn operand_count(&self) -> usize {
        self.operands.len()
    }

    /// The opcode with 0 in the bits of its operands.
    pub fn base(&self) -> u16 {
        self.opcode.into()
    }

    /// The opcode, and the byte or word that follows it.
    pub fn encode(
        &self,
        operands: &[&[Token]],
        scope: &dyn Scope,
        depth: usize,
    ) -> Result<(Expression, Option<Field>), String> {
        let mut opcode = self.opcode;
        let mut numbered = Vec::new();
        let mut data = None;
        for (&operand, tokens) in self.operands.iter().zip(operands) {
            let value = || Expression::parse_nested(tokens, scope, depth);
            match operand {
                Operand::Bits(slot @ Slot::Register(names, shift)) => match named(names, tokens) {
                    Ok(index) => opcode |= index << shift,
                    Err(_) if scope.dialect() == Dialect::Cpm && may_be_number(names, tokens) => {
                        numbered.push((slot, value()?));
                    }
                    Err(cause) => return Err(cause),
                },
                Operand::Bits(slot) => numbered.push((slot, value()?)),
                Operand::Byte => data = Some(Field::Byte(value()?)),
                Operand::Word => data = Some(Field::Word(value()?)),
            }
        }
        if opcode == HLT && self.opcode != HLT {
            return Err("there is no MOV M,M: its code is HLT".into());
        }
        let opcode = Expression::number(opcode.into());
        Ok((numbered.into_iter().fold(opcode, Expression::with_slot), data))
    }
}

fn code(names: &[&str], name: &str) -> Option<u8> {
    names.iter().zip(0..).find_map(|(&known, code)| (known == name).then_some(code))
}

fn wanted(names: &[&str]) -> String {
    format!("a register ({})", names.join(", "))
}

fn named(names: &[&str], tokens: &[Token]) -> Result<u8, String> {
    match tokens {
        [] => Err(format!("{} is missing", wanted(names))),
        [only] => {
            let code = only.word().and_then(|name| code(names, name));
            code.ok_or_else(|| only.instead_of(&wanted(names)))
        }
        _ => Err(format!("expected only {}", wanted(names))),
    }
}

/// A register of the wrong kind is better named in the message than numbered.
fn may_be_number(names: &[&str], tokens: &[Token]) -> bool {
    match tokens {
        [] => false,
        [Token::Word(name)] => {
            register::number(name).is_none_or(|it| register::numbered(names, it).is_some())
        }
        _ => true,
    }
}
