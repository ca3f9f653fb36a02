//! A Wayland compositor of our own, with no screen and no XWayland.

use std::fs;
use std::os::unix::fs::chown;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use rustix::process::geteuid;
use tempfile::TempDir;

const CONFIG: &str = "xwayland disable\nswaybg_command -\ndefault_border none\n";
/// sway does not run as root, so root starts it as this user and group.
const NOBODY: u32 = 65534;
const PATIENCE: Duration = Duration::from_secs(60);

/// A compositor, which is killed when it is dropped.
pub struct Sway {
    server: Child,
    folder: TempDir,
}

impl Sway {
    /// Starts it, and waits for its socket.
    pub fn start() -> Result<Self> {
        // Not `TMPDIR`, which another user may be unable to enter, or be too long for a socket.
        let folder = TempDir::new_in("/tmp")?;
        let config = folder.path().join("config");
        fs::write(&config, CONFIG)?;
        let mut command = Command::new("sway");
        command.arg("--config").arg(&config).current_dir(&folder);
        command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.env("XDG_RUNTIME_DIR", folder.path());
        command.envs([("WLR_BACKENDS", "headless"), ("WLR_RENDERER", "pixman")]);
        if geteuid().is_root() {
            chown(&folder, Some(NOBODY), Some(NOBODY))?;
            chown(&config, Some(NOBODY), Some(NOBODY))?;
            command.uid(NOBODY).gid(NOBODY);
        }
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let mut sway = Self { server: command.spawn().context("cannot start sway")?, folder };
        let start = Instant::now();
        while std::os::unix::net::UnixStream::connect(sway.display()).is_err() {
            if let Some(status) = sway.server.try_wait()? {
                bail!("sway ended with {status}");
            }
            ensure!(start.elapsed() < PATIENCE, "sway opened no socket");
            sleep(Duration::from_millis(20));
        }
        Ok(sway)
    }

    /// The value for `WAYLAND_DISPLAY`.
    pub fn display(&self) -> PathBuf {
        self.folder.path().join("wayland-1")
    }
}

impl Drop for Sway {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
