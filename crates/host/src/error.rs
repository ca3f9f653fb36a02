//! Why a machine could not be set up or changed.

use glasstty_view::setup;

use crate::files;

/// Why a machine could not be set up or changed. It displays as a whole message.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) Fault);

impl From<files::Error> for Error {
    fn from(error: files::Error) -> Self {
        Self(Fault::File(error))
    }
}

impl From<glasstty_machine::Error> for Error {
    fn from(error: glasstty_machine::Error) -> Self {
        Self(Fault::Setup(error.into()))
    }
}

impl From<setup::Error> for Error {
    fn from(error: setup::Error) -> Self {
        Self(Fault::Setup(error))
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    /// A file is unreadable, or does not hold what it should.
    #[error(transparent)]
    File(files::Error),
    /// A description, a switch setting or something built in is wrong.
    #[error(transparent)]
    Setup(setup::Error),
    /// No built-in machine has this name.
    #[error("{0}\n`glasstty machines` lists them")]
    UnknownMachine(setup::Error),
    /// The machine of this name cannot take the present one's place.
    #[error("that is for {0}, and the machine cannot be changed while --serial is attached")]
    Attached(String),
    /// Some ROM slots have neither a built-in image nor a file.
    #[error(
        "{machine} needs ROMs that are not built in; give it{options}\nor --rom and a zip or folder of dumps; GLASSTTY_ROMS names folders to search each time"
    )]
    MissingRoms {
        machine: String,
        /// A line for each slot, with the option that fills it.
        options: String,
    },
}
