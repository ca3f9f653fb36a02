//! What the machines are made to do, and how the screen proves that they did it.

use anyhow::{Result, ensure};

/// A built-in machine, and its period ROMs in the corpus.
pub struct Board {
    pub name: &'static str,
    pub rom: &'static str,
    pub font: &'static str,
    pub cpu_megahertz: f64,
}

pub const SOL: Board = Board {
    name: "sol20",
    rom: "sol/solos.bin",
    font: "sol/6574.bin",
    cpu_megahertz: 14.31818 / 7.0,
};
pub const RADIO: Board = Board {
    name: "radio86rk",
    rom: "radio86rk/monitor.bin",
    font: "radio86rk/font.bin",
    cpu_megahertz: 16.0 / 9.0,
};
pub const BELL: Board =
    Board { name: "bell", rom: "bell/a12.bin", font: "bell/a7.bin", cpu_megahertz: 6.144 / 2.0 };
/// Its program is four chips, which glasstty finds in their folder.
pub const VT100: Board =
    Board { name: "vt100", rom: "vt100", font: "vt100/23-018E2.bin", cpu_megahertz: 24.8832 / 9.0 };

/// The emulated length of a run.
pub const SECONDS: u32 = 120;

/// BASIC/5, which starts at 0000.
pub const BASIC: &str = "sol/basic5.ent";
/// Short, because MAME types only some eight keys a second.
pub const LOOP: &str = "1 FOR I=1 TO 99999\r2 PRINT \"LINE\";I,I*I,I/7\r3 NEXT I\rRUN\r";
/// The loop prints about 18 lines a second. The margin is for the time that MAME spends typing it.
const LEAST_LINES_A_SECOND: u32 = 14;

/// Something that both glasstty and MAME can run.
#[derive(Clone, Copy, PartialEq)]
pub enum Scene {
    SolPrompt,
    SolBasic,
    RadioPrompt,
    /// Its screen is blank, so SET-UP is pressed at the end for a sign of life.
    Vt100Idle,
}

impl Scene {
    pub fn board(self) -> &'static Board {
        match self {
            Self::SolPrompt | Self::SolBasic => &SOL,
            Self::RadioPrompt => &RADIO,
            Self::Vt100Idle => &VT100,
        }
    }

    /// Fails unless `screen` is what `seconds` of the scene leave behind.
    pub fn check(self, screen: &str, seconds: u32) -> Result<()> {
        let has_row = |text| screen.lines().any(|row| row.trim() == text);
        let (is_right, wanted) = match self {
            Self::SolPrompt => (has_row(">"), "the SOLOS prompt"),
            Self::RadioPrompt => (has_row("-->"), "the monitor's prompt"),
            Self::Vt100Idle => (screen.contains("SET-UP A"), "SET-UP A"),
            Self::SolBasic => {
                let last = screen.lines().filter_map(loop_count).max().unwrap_or(0);
                let is_running = last >= seconds * LEAST_LINES_A_SECOND && !has_row("READY");
                (is_running, "a BASIC loop that ran throughout")
            }
        };
        ensure!(is_right, "the screen does not show {wanted}:\n{screen}");
        Ok(())
    }
}

fn loop_count(row: &str) -> Option<u32> {
    row.strip_prefix("LINE")?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_must_be_alone_on_its_row() {
        assert!(Scene::SolPrompt.check("\n>   \n", 1).is_ok());
        assert!(Scene::SolPrompt.check("\n>EX 0\n", 1).is_err());
        assert!(Scene::RadioPrompt.check("\n\n", 1).is_err());
    }

    #[test]
    fn a_loop_that_fell_behind_or_stopped_is_refused() {
        let screen = "LINE 180   32400\nLINE 179   32041\n";
        assert!(Scene::SolBasic.check(screen, 10).is_ok());
        assert!(Scene::SolBasic.check(screen, 20).is_err());
        assert!(Scene::SolBasic.check(&format!("{screen}READY\n"), 10).is_err());
    }
}
