//! Shows a machine in the user's terminal, and takes its keys from there.

mod controls;
mod grid;
mod help;
mod input;
mod notices;
mod picture;
mod terminal;

use std::io::{self, IsTerminal};
use std::thread;
use std::time::{Duration, Instant};

use glasstty_machine::Machine;
use glasstty_view::Steadier;
use glasstty_view::keys::keypad::{self, STAND_INS};

use self::controls::Controls;
use self::grid::{Grid, Size};
use self::input::Keyboard;
use self::notices::Notices;
use self::picture::Viewport;
use self::terminal::Terminal;
use crate::pace::Metronome;
use crate::view::notify_on_stderr;
use crate::{Event, Status, View};

/// How often the terminal is asked for its size, and the status is worded.
const CHECK_PERIOD: Duration = Duration::from_millis(100);

const KEYS: &str = "F1 keys  F10 quit";
const PREFIX_KEYS: &str =
    "Ctrl-] then: q quit, ? keys, 2-8 F2-F8, d debug, c cancel typing, Ctrl-] itself";

/// Whether standard input and output are a terminal that can show a machine.
pub fn available() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb
}

/// Takes over the terminal until the view is dropped or a thread panics.
///
/// Standard input belongs to the view, except while it is [paused](View::pause). Anything else
/// that is printed on the terminal meanwhile spoils the picture, and is lost with it.
pub fn open() -> io::Result<Box<dyn View>> {
    if !available() {
        let cause = "standard input and output must be a terminal that can move its cursor";
        return Err(io::Error::other(cause));
    }
    Ok(Box::new(TerminalView {
        tenure: Tenure::take()?,
        notices: Notices::default(),
        controls: Controls::default(),
        viewport: Viewport::default(),
        steadier: Steadier::default(),
        opened: Instant::now(),
        size: terminal::size(),
        status: String::new(),
        checks: Metronome::new(CHECK_PERIOD, Instant::now()),
        drawn: None,
    }))
}

/// Who has the terminal.
enum Tenure {
    View {
        keyboard: Keyboard,
        terminal: Terminal,
    },
    Prompt,
    /// It could not be taken back.
    Lost,
}

impl Tenure {
    fn take() -> io::Result<Self> {
        Ok(Self::View { terminal: Terminal::open()?, keyboard: Keyboard::start()? })
    }
}

struct TerminalView {
    tenure: Tenure,
    /// Dropped after `tenure`, so that they are printed on the restored screen.
    notices: Notices,
    controls: Controls,
    viewport: Viewport,
    steadier: Steadier,
    /// The start of the steadier's time.
    opened: Instant,
    size: Size,
    status: String,
    checks: Metronome,
    drawn: Option<Scene>,
}

/// All that decides what is drawn. While it stays the same, there is nothing to do.
#[derive(PartialEq)]
struct Scene {
    size: Size,
    picture_version: u64,
    help_page: Option<usize>,
    status: String,
    /// Takes the place of the status for a while.
    message: Option<String>,
}

impl TerminalView {
    fn message(&self, machine: &Machine, status: &Status, now: Instant) -> Option<String> {
        if self.controls.is_prefixed {
            return Some(PREFIX_KEYS.into());
        }
        let notice = self.notices.current(now);
        if !status.is_pasting {
            return notice.map(String::from);
        }
        let progress = format!("pasting, {} keys left: Esc cancels", machine.keys_waiting());
        Some(notice.map_or(progress.clone(), |notice| format!("{progress} | {notice}")))
    }

    fn compose(&mut self, scene: &Scene, machine: &Machine) -> Grid {
        let mut grid = Grid::new(scene.size);
        if let Some(page) = scene.help_page {
            self.controls.help_pages = help::draw(&mut grid, machine.description(), page);
            grid.draw_bar(scene.message.as_deref().unwrap_or("press any key"), KEYS);
            return grid;
        }
        let needed = self.viewport.draw(&mut grid, machine, &mut self.steadier);
        let Size { columns, rows } = scene.size;
        let room = format!("{}x{}", needed.columns, needed.rows + 1);
        if let Some(message) = &scene.message {
            grid.draw_message(message, KEYS);
        } else if needed.columns > columns || needed.rows > rows {
            grid.draw_message(&format!("terminal too small: needs {room}"), KEYS);
        } else if needed.rows < rows {
            grid.draw_bar(&scene.status, KEYS);
        } else if !self.controls.has_typed {
            // The picture needs every row, so it gets the last one once the keys have been seen.
            grid.draw_message(&format!("the status line needs {room}; it hides as you type"), KEYS);
        }
        grid
    }
}

impl View for TerminalView {
    fn show(&mut self, machine: &Machine, status: &Status) {
        let Tenure::View { keyboard, terminal } = &mut self.tenure else { return };
        self.controls.has_keypad = keypad::is_used_by(machine.description());
        if self.controls.has_keypad && terminal.is_open() {
            keyboard.expect_keypad();
            terminal.take_keypad();
        }
        let now = Instant::now();
        if self.checks.beats(now) {
            self.size = terminal::size();
            self.status = status.line(machine);
            if self.controls.is_keypad_locked {
                self.status.insert_str(0, &format!("keypad on {STAND_INS} | "));
            }
        }
        let scene = Scene {
            size: self.size,
            picture_version: machine.picture_version(),
            help_page: self.controls.help_page,
            status: self.status.clone(),
            message: self.message(machine, status, now),
        };
        let is_overdue = self.steadier.advance(now - self.opened, status.is_fast);
        if is_overdue || self.drawn.as_ref() != Some(&scene) {
            let grid = self.compose(&scene, machine);
            if let Tenure::View { terminal, .. } = &self.tenure {
                self.drawn = terminal.offer(grid).then_some(scene);
            }
        }
    }

    fn forget_picture(&mut self) {
        (self.drawn, self.steadier) = (None, Steadier::default());
    }

    fn wait(&mut self, timeout: Duration) -> Option<Event> {
        let deadline = Instant::now() + timeout;
        if matches!(self.tenure, Tenure::Prompt) {
            thread::sleep(timeout);
            return None;
        }
        while let Tenure::View { keyboard, terminal } = &mut self.tenure
            && terminal.is_open()
        {
            let event = keyboard.next(deadline)?;
            self.drawn = None;
            if let Some(event) = self.controls.interpret(event) {
                return Some(event);
            }
        }
        Some(Event::Quit)
    }

    fn notify(&mut self, message: &str) {
        match self.tenure {
            Tenure::View { .. } => self.notices.add(message, Instant::now()),
            _ => notify_on_stderr(message),
        }
    }

    fn pause(&mut self, _: &Machine) {
        self.tenure = Tenure::Prompt;
        self.notices.flush();
    }

    fn resume(&mut self) {
        if matches!(self.tenure, Tenure::Prompt) {
            self.drawn = None;
            self.tenure = Tenure::take().unwrap_or_else(|error| {
                notify_on_stderr(&format!("cannot take the terminal back: {error}"));
                Tenure::Lost
            });
        }
    }
}
