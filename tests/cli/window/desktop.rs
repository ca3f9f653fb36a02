//! An X server, glasstty's window on it, and what that shows.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::{Duration, Instant};

use glasstty_testbed::Xvfb;
use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask};

use crate::support::{Picture, glasstty, headless};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Between the grey of the dimmest lit dot and that of the brightest glow.
const HALF_LIT: u8 = 150;

/// Polls until `attempt` succeeds.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let start = Instant::now();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(state) if start.elapsed() > PATIENCE => panic!("gave up waiting: {state}"),
            Err(_) => sleep(Duration::from_millis(70)),
        }
    }
}

/// A process that does not outlive its test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Process {
    #[track_caller]
    pub fn status(&mut self) -> Option<i32> {
        eventually(|| self.0.try_wait().unwrap().ok_or("glasstty is still running".into())).code()
    }

    /// The exit status, and what went to standard error, which must be a pipe.
    #[track_caller]
    pub fn outcome(mut self) -> (Option<i32>, String) {
        (self.status(), std::io::read_to_string(self.0.stderr.take().unwrap()).unwrap())
    }

    /// Asserts exit status 2, and a message that holds `part`.
    #[track_caller]
    pub fn assert_error(self, part: &str) {
        let (status, message) = self.outcome();
        assert_eq!(status, Some(2), "{message}");
        assert!(message.contains(part) && !message.contains(".rs:"), "{message}");
    }
}

/// The Vulkan drivers that glasstty may find.
#[derive(Clone, Copy)]
pub enum Adapter {
    Absent,
    Lavapipe,
}

impl Adapter {
    pub fn manifest(self) -> PathBuf {
        match self {
            Adapter::Absent => "/nonexistent.json".into(),
            Adapter::Lavapipe => fs::read_dir("/usr/share/vulkan/icd.d")
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path())
                .filter(|path| path.to_string_lossy().contains("lvp_icd"))
                .max()
                .expect("lavapipe is installed"),
        }
    }
}

/// A machine in a window, on no display as yet.
pub fn drawn_by(name: impl AsRef<std::ffi::OsStr>, adapter: Adapter, renderer: &str) -> Command {
    let mut command = glasstty([name]).process();
    command
        .env("GLASSTTY_RENDERER", renderer)
        .env("VK_ICD_FILENAMES", adapter.manifest())
        .env("VK_DRIVER_FILES", adapter.manifest())
        .env("NODEVICE_SELECT", "1")
        .env("LP_NUM_THREADS", "2")
        .env("WINIT_X11_SCALE_FACTOR", "1")
        .env("LC_ALL", "C.UTF-8");
    command
}

pub struct Desktop {
    _server: Xvfb,
    pub display: String,
}

impl Desktop {
    pub fn start() -> Self {
        let server = Xvfb::start().unwrap().expect("Xvfb is installed");
        Self { display: server.display.clone(), _server: server }
    }

    /// The output of an X client, given as words between blanks.
    pub fn try_client(&self, line: &str) -> Result<Vec<u8>, String> {
        let mut words = line.split(' ');
        let mut client = Command::new(words.next().unwrap());
        let output = client.args(words).env("DISPLAY", &self.display).output().expect(line);
        let complaint = format!("`{line}` failed: {}", String::from_utf8_lossy(&output.stderr));
        output.status.success().then_some(output.stdout).ok_or(complaint)
    }

    #[track_caller]
    pub fn client(&self, line: &str) -> Vec<u8> {
        self.try_client(line).unwrap()
    }

    pub fn sol(&self, adapter: Adapter, renderer: &str) -> Command {
        self.machine("sol20", adapter, renderer)
    }

    pub fn machine(
        &self,
        name: impl AsRef<std::ffi::OsStr>,
        adapter: Adapter,
        renderer: &str,
    ) -> Command {
        let mut command = drawn_by(name, adapter, renderer);
        command.env("DISPLAY", &self.display);
        command
    }

    /// Starts `command`, and gives its window the focus once it shows the prompt.
    #[track_caller]
    pub fn open(&self, command: &mut Command) -> Window<'_> {
        let window = self.find(Process(command.spawn().unwrap()));
        window.await_picture(&screenshot_after(&[]));
        self.client(&format!("xdotool windowfocus --sync {}", window.id));
        window
    }

    #[track_caller]
    pub fn find(&self, process: Process) -> Window<'_> {
        let search = format!("xdotool search --onlyvisible --pid {}", process.0.id());
        let id = String::from_utf8(eventually(|| self.try_client(&search))).unwrap();
        Window { desktop: self, process, id: id.trim().parse().unwrap() }
    }
}

pub struct Window<'a> {
    pub desktop: &'a Desktop,
    pub process: Process,
    pub id: u32,
}

impl Window<'_> {
    pub fn keys(&self, keys: &str) {
        self.desktop.client(&format!("xdotool key {keys}"));
    }

    pub fn resize(&self, width: usize, height: usize) {
        self.desktop.client(&format!("xdotool windowsize {} {width} {height}", self.id));
    }

    pub fn grab(&self) -> Grab {
        let pgm =
            self.desktop.client(&format!("import -silent -window {} -depth 8 pgm:-", self.id));
        let fields: Vec<_> = pgm.splitn(5, u8::is_ascii_whitespace).collect();
        let number = |field| str::from_utf8(field).unwrap().parse().unwrap();
        Grab { width: number(fields[1]), height: number(fields[2]), levels: fields[4].to_vec() }
    }

    #[track_caller]
    pub fn await_picture(&self, expected: &Picture) -> Grab {
        eventually(|| {
            let grab = self.grab();
            match grab.wrong_dots(expected) {
                0 => Ok(grab),
                wrong => Err(format!("{wrong} dots differ from the headless screenshot")),
            }
        })
    }

    /// lavapipe names its threads after llvmpipe.
    pub fn draws_with_lavapipe(&self) -> bool {
        let threads = fs::read_dir(format!("/proc/{}/task", self.process.0.id())).unwrap();
        let mut names =
            threads.filter_map(|thread| fs::read_to_string(thread.ok()?.path().join("comm")).ok());
        names.any(|name| name.starts_with("llvmpipe"))
    }

    /// Does what a window manager does for the close button; `xdotool` can only destroy a window.
    #[track_caller]
    pub fn close(mut self) {
        let (server, _) = x11rb::connect(Some(&self.desktop.display)).unwrap();
        let atom = |name: &[u8]| server.intern_atom(false, name).unwrap().reply().unwrap().atom;
        let request = [atom(b"WM_DELETE_WINDOW"), 0, 0, 0, 0];
        let message = ClientMessageEvent::new(32, self.id, atom(b"WM_PROTOCOLS"), request);
        server.send_event(false, self.id, EventMask::NO_EVENT, message).unwrap().check().unwrap();
        assert_eq!(self.process.status(), Some(0));
    }
}

/// The grey levels of a window's pixels.
#[derive(PartialEq)]
pub struct Grab {
    pub width: usize,
    pub height: usize,
    pub levels: Vec<u8>,
}

impl Grab {
    /// The first row of the status line, whose paper is not black.
    pub fn status_top(&self) -> usize {
        self.levels.chunks(self.width).rposition(|row| row[0] == 0).map_or(0, |row| row + 1)
    }

    /// Looks at the middle of each dot, where docs/guides/window.md says that it lies.
    pub fn wrong_dots(&self, expected: &Picture) -> usize {
        let room = self.status_top();
        let borders = self.width.min(room) / 40 * 2;
        let unit = ((self.width - borders) / 4).min((room - borders) / 3);
        let (left, top) = ((self.width - 4 * unit) / 2, (room - 3 * unit) / 2);
        let is_wrong = |&(x, y): &(usize, usize)| {
            let column = left + (2 * x + 1) * 4 * unit / (2 * expected.width);
            let row = top + (2 * y + 1) * 3 * unit / (2 * expected.height);
            (self.levels[row * self.width + column] > HALF_LIT) != expected.lit(x, y)
        };
        let dots = (0..expected.height).flat_map(|y| (0..expected.width).map(move |x| (x, y)));
        dots.filter(is_wrong).count()
    }
}

pub fn screenshot_after(commands: &[&str]) -> Picture {
    headless("sol20").commands(["expect >"]).commands(commands).commands(["wait 1s"]).screenshot()
}
