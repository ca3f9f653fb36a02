//! Where the machine is shown: in a window, in this terminal, or nowhere.

use anyhow::{Result, anyhow, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use glasstty_host::{Look, Phosphor, View, tui};

use crate::output;

/// The options that choose the view.
#[derive(clap::Args)]
#[group(id = "view")]
pub struct Args {
    /// Show the machine in this terminal [default when there is no display]
    #[arg(long)]
    tui: bool,

    /// Show nothing, and exit after the last command
    #[arg(long, conflicts_with = "tui")]
    pub headless: bool,

    /// The colour of the window's picture
    #[arg(long, default_value = "white", ignore_case = true, value_parser = phosphor())]
    phosphor: Phosphor,

    /// Show plain dots in the window, with no scanlines or glow
    #[arg(long)]
    sharp: bool,

    /// Make the window cover the screen
    #[arg(long)]
    full_screen: bool,
}

fn phosphor() -> impl TypedValueParser<Value = Phosphor> {
    PossibleValuesParser::new(Phosphor::NAMES.map(|(_, name)| name)).try_map(|name| name.parse())
}

impl Args {
    /// Keeps the view out of this terminal, because the serial line is there.
    pub fn spare_the_terminal(&mut self) -> Result<()> {
        ensure!(!self.tui, "--tui and --serial stdio cannot share this terminal");
        self.headless |= !has_display();
        Ok(())
    }

    /// Opens the view, if there is to be one, and runs `job` with it.
    pub fn show<T: Send + 'static>(
        &self,
        title: &str,
        job: impl FnOnce(Option<Box<dyn View>>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if self.headless {
            job(None)
        } else if self.tui || (tui::available() && !has_display()) {
            in_terminal(|view| job(Some(view)))
        } else {
            let mut look = Look::default();
            (look.phosphor, look.is_sharp) = (self.phosphor, self.sharp);
            look.is_full_screen = self.full_screen;
            in_window(title, look, |view| job(Some(view)))
        }
    }
}

fn in_terminal<T>(job: impl FnOnce(Box<dyn View>) -> Result<T>) -> Result<T> {
    // The job drops the view, so the terminal is restored before this is dropped.
    let _held = output::hold();
    job(tui::open().map_err(|error| {
        anyhow!("cannot show the machine here: {error}\nUse --headless to run without a view")
    })?)
}

#[cfg(feature = "window")]
fn has_display() -> bool {
    glasstty_host::window::available()
}

#[cfg(feature = "window")]
fn in_window<T: Send + 'static>(
    title: &str,
    look: Look,
    job: impl FnOnce(Box<dyn View>) -> Result<T> + Send + 'static,
) -> Result<T> {
    // A window that fails must not hide what the job has to say, such as where a recording went.
    let (sender, outcome) = std::sync::mpsc::channel();
    let shown = glasstty_host::window::run(title, look, move |view| _ = sender.send(job(view)));
    match (shown, outcome.try_recv()) {
        (Ok(()), outcome) => outcome?,
        (Err(error), Ok(Ok(_))) => Err(error.into()),
        (Err(error), Ok(Err(failure))) => {
            output::complain(error);
            Err(failure)
        }
        (Err(error), Err(_)) => Err(anyhow!("{error}\nUse --headless to run without a window")),
    }
}

#[cfg(not(feature = "window"))]
fn has_display() -> bool {
    false
}

#[cfg(not(feature = "window"))]
fn in_window<T>(_: &str, _: Look, _: impl FnOnce(Box<dyn View>) -> Result<T>) -> Result<T> {
    anyhow::bail!(
        "this build cannot open a window, as it was made with --no-default-features\n\
                   Run it in a terminal, or use --headless"
    )
}
