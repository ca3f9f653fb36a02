//! A machine that is switched on, with the user's hands, files and port.

use std::time::Duration;

use anyhow::Result;
use glasstty_machine::{Machine, Microphone, Time};
use glasstty_view::keys::{Hands, Pasting};
use glasstty_view::status::Status;
use glasstty_view::{REWIND_SPAN, keys_to_list, place_of, setup};
use serde_json::{Value, json};

use crate::keys::Keys;
use crate::line::Line;
use crate::media::Media;

/// Keys are moved, and sound is taken, this often in emulated time.
const SLICE: Duration = Duration::from_millis(20);
const LONGEST_RUN: Duration = Duration::from_secs(1);

pub struct Run {
    pub machine: Machine,
    pub media: Media,
    pub hands: Hands,
    pub keys: Keys,
    pub line: Line,
    /// The page is running it at full speed.
    pub is_fast: bool,
    microphone: Microphone,
    /// Where the page's clock has got to. The machine stops at the first instruction after that.
    due: Time,
    /// The place of each switch among its positions, as the page last heard.
    positions: Vec<usize>,
}

impl Run {
    pub fn new(machine: Machine) -> Self {
        Self::with_media(Media::of(&machine), machine)
    }

    /// Another state of the same machine, with the same files.
    pub fn clone_with(&self, machine: Machine) -> Self {
        Self { line: self.line.clone(), ..Self::with_media(self.media.clone(), machine) }
    }

    fn with_media(media: Media, mut machine: Machine) -> Self {
        // Whatever it put out on its way here has been passed on once already.
        machine.take_traffic();
        machine.take_lost_writes();
        (0..machine.decks().count()).for_each(|deck| _ = machine.take_recording(deck));
        machine.keep_history();
        machine.release_keys();
        Self {
            media,
            hands: Hands::on(&machine),
            keys: Keys::default(),
            line: Line::default(),
            is_fast: false,
            microphone: Microphone::default(),
            due: machine.now(),
            positions: positions(&machine),
            machine,
        }
    }

    pub fn restarted(&self) -> Result<Self> {
        let mut machine = self.machine.restarted()?;
        setup::preset_ram(&mut machine)?;
        Ok(self.clone_with(machine))
    }

    /// Starts again with another ROM in `slot`.
    pub fn fit(&mut self, slot: &str, bytes: &[u8]) -> Result<()> {
        let mut run = self.restarted()?;
        setup::fit_rom(
            &mut run.machine,
            setup::find_slot(self.machine.description(), slot)?,
            bytes,
        )?;
        *self = run;
        Ok(())
    }

    /// Goes back a few seconds, and says how many. The files keep all that was written to them.
    pub fn go_back(&mut self) -> Result<String> {
        let span = self.machine.time(REWIND_SPAN).min(self.machine.history_length());
        let seconds = self.machine.duration(span).as_secs_f64();
        let mut earlier = self.machine.rewound(span)?;
        Media::hand_over(&self.machine, &mut earlier)?;
        *self = self.clone_with(earlier);
        Ok(format!("went back {seconds:.1} seconds"))
    }

    pub fn advance(
        &mut self,
        milliseconds: f64,
        mut sound: Option<&mut Vec<u8>>,
        notices: &mut Vec<String>,
    ) -> Value {
        let Self { machine, media, hands, line, microphone, .. } = self;
        let span = Duration::try_from_secs_f64(milliseconds / 1e3).unwrap_or_default();
        let end = self.due + machine.time(span.min(LONGEST_RUN));
        let mut events = Vec::new();
        while self.due < end {
            self.due = end.min(self.due + machine.time(SLICE));
            line.run(machine, self.due, &mut events);
            hands.follow(machine);
            match &mut sound {
                Some(sound) => {
                    sound.extend(microphone.take(machine).into_iter().flat_map(i16::to_le_bytes));
                }
                None => microphone.stop(machine),
            }
        }
        machine.take_printed();
        let written = media.follow(machine, notices);
        let hurries = hands.pasting().hurries(machine, line.is_joined())
            || machine.decks().any(|deck| deck.is_busy);
        let before = std::mem::replace(&mut self.positions, positions(machine));
        json!({
            "hurries": hurries,
            "notices": std::mem::take(notices),
            "written": written,
            "hasSwitched": before != self.positions,
            "line": events,
        })
    }

    pub fn describe(&self) -> Value {
        let mut status = Status::default();
        status.is_pasting = self.hands.pasting() != Pasting::No;
        (status.tapes, status.disks) = self.media.status(&self.machine);
        json!({
            "text": self.machine.screen().to_string(),
            "status": status.full_line(&self.machine),
            "isPasting": status.is_pasting,
        })
    }

    pub fn info(&self) -> Value {
        let (machine, description) = (&self.machine, self.machine.description());
        let switches = description.switches().iter().map(|it| {
            json!({
                "name": it.name,
                "about": it.about,
                "positions": it.positions,
                "position": machine.position(&it.name),
                "default": it.default,
            })
        });
        let keys = description.keys().iter().map(|it| {
            let is_listed =
                it.host.is_empty() || keys_to_list(description).any(|key| key.name == it.name);
            json!({ "name": it.name, "about": it.about, "host": it.host, "isListed": is_listed })
        });
        let slots = description.rom_slots().iter();
        json!({
            "name": description.name(),
            "title": description.title(),
            "tips": description.tips(),
            "switches": Value::from_iter(switches),
            "keys": Value::from_iter(keys),
            "slots": Value::from_iter(slots.map(|it| json!({ "name": it.name, "about": it.about }))),
            "media": self.media.list(machine),
            "hasLine": machine.line().is_some(),
            "hasSpeaker": machine.has_speaker(),
        })
    }
}

fn positions(machine: &Machine) -> Vec<usize> {
    machine.description().switches().iter().map(|switch| place_of(switch, machine)).collect()
}
