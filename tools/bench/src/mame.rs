//! Runs a scene in MAME.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use glasstty_testbed::try_corpus;
use tempfile::TempDir;

use crate::bench::Bench;
use crate::child::{self, Finished};
use crate::scene::{self, Scene};

/// It takes the place of the script that loads MAME's plug-ins. As an `-autoboot_script` it would
/// now and then crash MAME 0.251 on exit.
const BOOT_SCRIPT: &str = include_str!("mame.lua");

struct Driver {
    name: &'static str,
    /// MAME's name for each ROM, and the corpus's. MAME only warns of a dump that differs from its own.
    roms: &'static [(&'static str, &'static str)],
    /// Where the firmware keeps the screen, as a Lua table.
    screen: &'static str,
}

const SOL: Driver = Driver {
    name: "sol20",
    roms: &[
        ("solos.bin", scene::SOL.rom),
        ("6574.bin", scene::SOL.font),
        ("6575.bin", "sol/6575.bin"),
    ],
    screen: "{ address = 0xCC00, columns = 64, rows = 16 }",
};
const RADIO: Driver = Driver {
    name: "radio86",
    roms: &[("bios.rom", scene::RADIO.rom), ("radio86.fnt", scene::RADIO.font)],
    screen: "{ address = 0x76D0, columns = 78, rows = 30 }",
};
const VT100: Driver = Driver {
    name: "vt100",
    roms: &[
        ("23-061e2-00.e56", "vt100/23-061E2.bin"),
        ("23-032e2-00.e52", "vt100/23-032E2.bin"),
        ("23-033e2-00.e45", "vt100/23-033E2.bin"),
        ("23-034e2-00.e40", "vt100/23-034E2.bin"),
        ("23-018e2-00.e4", scene::VT100.font),
    ],
    // Its rows are a linked list, so this is all its RAM.
    screen: "{ address = 0x2000, columns = 0xC00, rows = 1 }",
};

pub struct Mame {
    program: PathBuf,
    pub version: String,
}

impl Mame {
    pub fn find() -> Result<Self> {
        let path = env::var_os("PATH").unwrap_or_default();
        // Debian's package is not on root's PATH.
        let program = env::split_paths(&path)
            .chain([PathBuf::from("/usr/games")])
            .map(|folder| folder.join("mame").with_extension(env::consts::EXE_EXTENSION))
            .find(|program| program.is_file())
            .context(
                "MAME is not on PATH or in /usr/games: install it, or name works that do without",
            )?;
        let program = std::path::absolute(program)?;
        let answer = child::run(Command::new(&program).arg("-version"))?.stdout;
        let version = answer.split_whitespace().next().context("MAME gave no version")?.to_owned();
        Ok(Self { program, version })
    }

    /// Runs `seconds` of `scene`, setting it up included.
    pub fn play(&self, bench: &Bench, scene: Scene, seconds: u32) -> Result<Finished> {
        let driver = match scene {
            Scene::SolPrompt | Scene::SolBasic => &SOL,
            Scene::RadioPrompt => &RADIO,
            Scene::Vt100Idle => &VT100,
        };
        let folder = TempDir::new_in(bench.scratch())?;
        furnish(folder.path(), driver, scene, seconds)?;

        // With no configuration read, all that MAME writes goes below its current folder.
        let mut command = Command::new(&self.program);
        command.current_dir(folder.path()).arg(driver.name);
        command.args(["-noreadconfig", "-rompath", ".", "-pluginspath", "."]);
        let run = bench.run(command.args(["-bench", &seconds.to_string()]))?;
        scene.check(&run.stdout, seconds).context("in MAME")?;
        Ok(run)
    }
}

/// Puts the ROMs and the boot script in `folder`.
fn furnish(folder: &Path, driver: &Driver, scene: Scene, seconds: u32) -> Result<()> {
    let roms = folder.join(driver.name);
    fs::create_dir(&roms)?;
    for (name, source) in driver.roms {
        fs::copy(try_corpus(source)?, roms.join(name))?;
    }

    let mut settings = format!("local screen = {}\n", driver.screen);
    if scene == Scene::SolBasic {
        let basic = fs::read(try_corpus(scene::BASIC)?)?;
        let segments: Vec<_> = glasstty_media::program::read(&basic, None)?
            .iter()
            .map(|part| format!("[{}] = '{}'", part.address, lua_escaped(&part.bytes)))
            .collect();
        settings += &format!("local basic = {{ {} }}\n", segments.join(", "));
        settings += &format!("local keys = '{}'\n", lua_escaped(scene::LOOP.as_bytes()));
    }
    if scene == Scene::Vt100Idle {
        settings += &format!("local set_up_at = {}\n", seconds.saturating_sub(1));
    }
    Ok(fs::write(folder.join("boot.lua"), settings + BOOT_SCRIPT)?)
}

fn lua_escaped(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(r"\x{byte:02X}")).collect()
}

/// Times real time by MAME's own account, which leaves out its start-up.
pub fn speed(output: &str) -> Result<f64> {
    let percent = output.lines().find_map(|line| {
        line.strip_prefix("Average speed: ")?.split_once('%')?.0.parse::<f64>().ok()
    });
    Ok(percent.with_context(|| format!("MAME gave no average speed:\n{output}"))? / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_speed_is_read_from_the_closing_line() {
        assert_eq!(speed(">\nAverage speed: 4250.00% (119 seconds)\n").unwrap(), 42.5);
        assert!(speed(">\n").is_err());
    }
}
