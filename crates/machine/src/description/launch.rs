//! What a machine's owner types to start a file.

use glasstty_parts::{Node, Result, Table};

/// The `[launch]` section. Each command is a line without its return, and `None` if there is no such.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Launch {
    /// The codes that bring the firmware to its prompt, from whatever it does at power-on.
    pub prompt: Vec<u8>,
    /// Boots the first drive.
    pub boot: Option<String>,
    /// Loads the next record on tape and starts it.
    pub run_tape: Option<String>,
    /// Loads the next record on tape.
    pub load_tape: Option<String>,
    /// Comes before either of those for a tape of 300 baud.
    pub slow_tape: Option<String>,
    run: Option<String>,
}

impl Launch {
    /// The command that starts the program at `address`.
    pub fn run(&self, address: u16) -> Option<String> {
        Some(self.run.as_ref()?.replace("{address}", &format!("{address:04X}")))
    }

    pub(super) fn read(node: &Node) -> Result<Self> {
        let mut table = Table::new(node)?;
        let codes = |node: &Node| node.items().iter().map(Node::byte).collect();
        let prompt = table.or("prompt", Vec::new(), codes)?;
        let mut command = |key| table.optional(key).map(read_command).transpose();
        let launch = Self {
            prompt,
            run: command("run")?,
            boot: command("boot")?,
            run_tape: command("run_tape")?,
            load_tape: command("load_tape")?,
            slow_tape: command("slow_tape")?,
        };
        table.finish()?;
        Ok(launch)
    }
}

fn read_command(node: &Node) -> Result<String> {
    let line = node.label()?;
    if line.is_ascii() { Ok(line.into()) } else { Err(node.error("a command to type is ASCII")) }
}
