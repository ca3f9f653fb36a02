//! Where the period's assemblers disagree.

/// Whose rules a source follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Intel's ASM80.
    #[default]
    Intel,
    /// Digital Research's ASM and MAC, for CP/M.
    Cpm,
}

impl Dialect {
    /// The value of a string of two characters.
    pub(crate) fn word(self, characters: [u8; 2]) -> u16 {
        match self {
            Self::Intel => u16::from_be_bytes(characters),
            Self::Cpm => u16::from_le_bytes(characters),
        }
    }

    /// Whether `IF value` assembles its first branch.
    pub(crate) fn holds(self, value: u16) -> bool {
        match self {
            Self::Intel => value != 0,
            Self::Cpm => value & 1 != 0,
        }
    }

    /// What takes the meaning from the next character of a macro's argument.
    pub(crate) fn escape(self) -> char {
        match self {
            Self::Intel => '!',
            Self::Cpm => '^',
        }
    }

    /// Splits `text` after the name or number that it starts with, if any.
    pub(crate) fn split_word(self, text: &str) -> (&str, &str) {
        let goes_on = |(at, c): &(usize, char)| match c {
            '$' => self == Self::Cpm && *at > 0,
            _ => c.is_ascii_alphanumeric() || matches!(c, '_' | '?' | '@'),
        };
        text.split_at(text.char_indices().take_while(goes_on).count())
    }
}

/// A word as it is compared: in capitals, and without the `$`s that only make it readable.
pub(crate) fn canonical(word: &str) -> String {
    word.chars().filter(|&c| c != '$').map(|c| c.to_ascii_uppercase()).collect()
}
