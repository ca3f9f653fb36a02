//! What a user is told when the dumps do not settle what to run.

use glasstty_machine::Description;
use glasstty_media::program;
use glasstty_roms::Dump;

use super::{Dumps, Examined, Match, Verdict, choice, identify};
use crate::setup;

impl Dumps {
    /// The one machine that the dumps are for. The error says what to try instead.
    pub fn machine(&self) -> Result<Description, setup::Error> {
        let cause = match (&self.machines()[..], &self.files[..]) {
            ([only], _) => return Ok((*only).clone()),
            ([], [Examined { name, verdict: Verdict::Unknown { size, sha1 }, .. }])
                if !self.has_archive =>
            {
                trial(name, *size, sha1)
            }
            ([], _) => format!(
                "it holds no known dump{}\nTo try one, give it by itself: glasstty MACHINE --rom FILE",
                self.strangers()
            ),
            (several, _) => format!(
                "this suits several machines: {}\nName one: glasstty {} --rom PATH",
                names(several),
                several[0].name()
            ),
        };
        Err(setup::Error::NoMachine(cause))
    }

    /// What the files are, for a user who hoped for a known dump: a line for each of the first few.
    pub fn strangers(&self) -> String {
        const MOST_LINES: usize = 8;
        let lines = self.files.iter().filter_map(|Examined { name, verdict, .. }| match verdict {
            Verdict::Unknown { size, sha1 } => {
                Some(format!("\n  {name}: {size} bytes, SHA-1 {sha1}"))
            }
            Verdict::Unreadable(cause) => Some(format!("\n  {name}: {cause}")),
            _ => None,
        });
        let more = lines.clone().count().saturating_sub(MOST_LINES);
        let more = (more > 0).then(|| format!("\n  and {more} more"));
        lines.take(MOST_LINES).chain(more).collect()
    }
}

/// A warning, if `file` is a known dump that belongs in another machine or slot.
pub fn misplacement(description: &Description, slot: &str, file: &[u8]) -> Option<String> {
    let known = identify(file);
    let is_placed = |Match { dump, .. }: &Match| {
        dump.slot == slot
            && (description.is_or_extends(dump.machine) || choice::fits(dump, description))
    };
    let Dump { title, machine, slot: own, .. } = known.first()?.dump;
    let name = description.name();
    let warning = format!("{title}, for {machine}'s {own} slot, not {name}'s {slot} slot");
    (!known.iter().any(is_placed)).then_some(warning)
}

/// The names of some machines, as a phrase.
pub fn names(machines: &[&Description]) -> String {
    machines.iter().map(|machine| machine.name()).collect::<Vec<_>>().join(", ")
}

/// What to say of a file that is no known dump: its hash, and the commands that would try it.
pub fn unknown(name: &str, file: &[u8]) -> String {
    let size = match program::read(file, None) {
        Ok(segments) => segments.iter().map(|segment| segment.bytes.len()).sum(),
        Err(_) => file.len(),
    };
    trial(name, size, &identify::sha1(file))
}

fn trial(name: &str, size: usize, sha1: &str) -> String {
    let machines = glasstty_machines::names().filter_map(setup::builtin_description);
    let has_room =
        |it: &&Description| setup::find_slot(it, "program").is_ok_and(|slot| slot.size >= size);
    let roomy: Vec<_> = machines.filter(has_room).collect();
    let as_rom = roomy.first().map(|first| {
        let (first, all) = (first.name(), names(&roomy));
        format!("\nTo try it as a ROM: glasstty {first} --rom {name}\nIt would fit {all}")
    });
    format!(
        "not a known dump; {size} bytes, SHA-1 {sha1}{}\nA raw program goes after --load",
        as_rom.unwrap_or_default()
    )
}
