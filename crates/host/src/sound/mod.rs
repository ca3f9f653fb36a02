//! Where a machine's sound goes: to a file, and to the host's sound system.

#[cfg_attr(windows, path = "direct_sound.rs")]
#[cfg_attr(target_vendor = "apple", path = "core_audio.rs")]
#[cfg_attr(not(any(windows, target_vendor = "apple")), path = "pulse.rs")]
mod device;
mod file;
mod player;
mod playout;

use std::path::Path;

use glasstty_machine::{Machine, Microphone};

use self::file::SoundFile;
use self::player::Player;
use crate::files;

/// Where a session sends its machine's sound. By default that is nowhere.
#[derive(Debug, Default)]
pub struct Audio {
    microphone: Microphone,
    file: Option<SoundFile>,
    player: Option<Player>,
}

impl Audio {
    /// Records to a WAV file, whatever the speed. It replaces an earlier recording, but no other kind of file.
    pub fn record(&mut self, path: &Path) -> Result<(), files::Error> {
        self.file = Some(SoundFile::create(path)?);
        Ok(())
    }

    /// Plays through the host's sound system, if it has one, while the machine runs in real time.
    pub fn play(&mut self) {
        self.player = Some(Player::default());
    }

    /// Passes on what is new. A file that fails is given up, and its error returned.
    pub(crate) fn pass_on(
        &mut self,
        machine: &mut Machine,
        is_real_time: bool,
    ) -> Result<(), files::Error> {
        let player = self.player.as_mut().filter(|_| is_real_time && machine.has_speaker());
        if player.is_none() && self.file.is_none() {
            self.microphone.stop(machine);
            return Ok(());
        }
        let samples = self.microphone.take(machine);
        if let Some(player) = player {
            player.play(&samples);
        }
        let written = self.file.as_mut().map_or(Ok(()), |file| file.append(&samples));
        written.inspect_err(|_| self.file = None)
    }

    /// Makes the sound follow on with `machine`, whatever that has done so far.
    pub(crate) fn turn_to(&mut self, machine: &mut Machine) {
        self.microphone.stop(machine);
    }
}
