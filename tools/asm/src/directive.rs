//! The names of the directives.

/// What the test of a conditional asks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Test {
    Value,
    Defined,
    Undefined,
}

/// What starts lines that `ENDM` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Block {
    Macro,
    Rept,
    Irp,
    Irpc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Directive {
    Org,
    Equ,
    Set,
    Db,
    Dw,
    Ds,
    End,
    Assert,
    Phase,
    Dephase,
    If(Test),
    Else,
    Endif,
    Block(Block),
    Endm,
    Exitm,
    Local,
    Include,
    Maclib,
    /// A line of Intel's `$` controls.
    Controls,
    Cpu,
    /// It lays out a listing, or asks for what is so anyway.
    Ignored,
    /// It is another assembler's, and is refused for this reason.
    Refused(&'static str),
}

impl Directive {
    /// The directives that are never labels without a colon.
    pub fn reserved(name: &str) -> Option<Self> {
        Some(match name {
            "ORG" => Self::Org,
            "EQU" => Self::Equ,
            "SET" => Self::Set,
            "DB" => Self::Db,
            "DW" => Self::Dw,
            "DS" => Self::Ds,
            "END" => Self::End,
            "IF" => Self::If(Test::Value),
            "ELSE" => Self::Else,
            "ENDIF" => Self::Endif,
            "ASSERT" => Self::Assert,
            _ => return None,
        })
    }

    /// Any of them may have a dot before it.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            ".PHASE" => Some(Self::Phase),
            ".DEPHASE" => Some(Self::Dephase),
            ".8080" | ".8085" | ".LIST" | ".XLIST" | ".NOLIST" | ".LALL" | ".SALL" | ".XALL"
            | ".CREF" | ".XCREF" | ".LFCOND" | ".SFCOND" | ".TFCOND" | ".PRINTX" => {
                Some(Self::Ignored)
            }
            ".Z80" => Some(Self::Refused("asks for the Z80's instructions; these are the 8080's")),
            _ => Self::undotted(name.strip_prefix('.').unwrap_or(name)),
        }
    }

    fn undotted(name: &str) -> Option<Self> {
        Some(match name {
            "DEFL" => Self::Set,
            "DEFB" | "DEFM" => Self::Db,
            "DEFW" => Self::Dw,
            "DEFS" => Self::Ds,
            "IFDEF" => Self::If(Test::Defined),
            "IFNDEF" => Self::If(Test::Undefined),
            "MACRO" => Self::Block(Block::Macro),
            "REPT" => Self::Block(Block::Rept),
            "IRP" => Self::Block(Block::Irp),
            "IRPC" => Self::Block(Block::Irpc),
            "ENDM" => Self::Endm,
            "EXITM" => Self::Exitm,
            "LOCAL" => Self::Local,
            "INCLUDE" => Self::Include,
            "MACLIB" => Self::Maclib,
            "CPU" => Self::Cpu,
            "TITLE" | "SUBTTL" | "NAME" | "PAGE" | "EJECT" | "ASEG" => Self::Ignored,
            "CSEG" | "DSEG" | "COMMON" | "PUBLIC" | "EXTRN" | "EXTERN" | "EXTERNAL" | "STKLN" => {
                Self::Refused("needs a linker; only absolute code can be assembled")
            }
            "IF1" | "IF2" | "IFE" | "IFB" | "IFNB" | "IFIDN" | "IFDIF" | "ENDC" => {
                Self::Refused("is not supported; use IF, ELSE and ENDIF")
            }
            _ => return Self::reserved(name),
        })
    }

    /// Whether the word before it is the name that it defines, rather than a label.
    pub fn defines_name(self) -> bool {
        matches!(self, Self::Equ | Self::Set | Self::Block(Block::Macro))
    }
}
