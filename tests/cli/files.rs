//! Bad files, and files that are written.

use std::fs::{self, File};

use crate::support::{Folder, Outcome, Picture, glasstty, headless};

/// Gives the file `name` to everything that reads one.
fn every_reader(folder: &Folder, name: &str) -> Vec<Outcome> {
    let options = ["--rom", "--font", "--load", "--script"];
    let mut lines = Vec::from(options.map(|option| headless("sol20").option(option, name)));
    lines.push(headless("sol20").commands([format!("type-file {name}")]));
    lines.extend([headless(name), glasstty(["machines", name])]);
    lines.into_iter().map(|line| line.inside(folder).run()).collect()
}

#[test]
fn a_missing_empty_or_huge_file_is_named_with_the_cause() {
    let folder = Folder::new();
    folder.write("empty.x", "");
    fs::create_dir(folder.path("folder.x")).unwrap();
    File::create(folder.path("huge.x")).unwrap().set_len(17 << 20).unwrap();
    for (name, cause) in [
        ("missing.x", "os error 2"),
        ("missing@home.x", "os error 2"),
        ("empty.x", "is empty"),
        ("huge.x", "too large"),
    ] {
        for outcome in every_reader(&folder, name) {
            outcome.assert_error(&[&format!("{name}: "), cause]);
        }
    }
    for outcome in every_reader(&folder, "folder.x") {
        let takes_folders = outcome.stderr.contains("no known dump");
        outcome.assert_error(&["folder.x: ", if takes_folders { "holds no" } else { "os error" }]);
    }
}

#[test]
#[cfg(unix)]
fn an_endless_file_is_too_large() {
    for outcome in every_reader(&Folder::new(), "/dev/zero") {
        outcome.assert_error(&["/dev/zero: ", "too large"]);
    }
}

#[test]
fn noise_is_refused_by_every_reader() {
    let folder = Folder::new();
    folder.write("noise.x", (0..70_000u32).map(|n| (n * 151 + 200) as u8).collect::<Vec<_>>());
    for outcome in every_reader(&folder, "noise.x") {
        outcome.assert_error(&["noise.x"]);
    }
}

#[test]
fn a_malformed_or_misplaced_image_is_named_with_the_cause() {
    let folder = Folder::new();
    folder.write("big.bin", (0..5000).map(|n| (n % 251) as u8).collect::<Vec<_>>());
    folder.write("sum.hex", ":01C00000003F\n:01C001000000\n:00000001FF\n");
    folder.write("digit.ent", "EN 100\n0100: 3E 4G/\n");
    folder.write("two.bin", [1, 2]);
    for (option, file, parts) in [
        ("--rom", "big.bin", ["big.bin: ", "5000"]),
        ("--font", "big.bin", ["big.bin: ", "5000"]),
        ("--rom", "sum.hex", ["sum.hex: ", "line 2"]),
        ("--load", "sum.hex", ["sum.hex: ", "line 2"]),
        ("--load", "digit.ent", ["digit.ent: ", "line 2"]),
        ("--load", "two.bin@BFFF", ["two.bin: ", "C000"]),
        ("--load", "two.bin@FFFF", ["two.bin: ", "FFFF"]),
        ("--load", "two.bin@10000", ["two.bin", "not an address"]),
    ] {
        headless("sol20").inside(&folder).option(option, file).run().assert_error(&parts);
    }
}

fn screenshot_to(folder: &Folder, name: &str) -> Outcome {
    headless("sol20").inside(folder).commands(["wait 2f", &format!("screenshot {name}")]).run()
}

#[test]
fn a_screenshot_that_cannot_be_written_is_an_error() {
    let folder = Folder::new();
    screenshot_to(&folder, "no/such.png").assert_error(&["no/such.png: ", "os error"]);

    let kept = folder.write("kept.png", "old");
    let mut permissions = fs::metadata(&kept).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&kept, permissions).unwrap();
    screenshot_to(&folder, "kept.png").assert_error(&["kept.png: ", "read-only"]);
    assert_eq!(fs::read(kept).unwrap(), b"old");
}

#[test]
fn a_screenshot_is_like_any_new_file_and_leaves_no_other() {
    let folder = Folder::new();
    let plain = folder.write("plain", "");
    assert_eq!(screenshot_to(&folder, "my shot.png").status, 0);
    assert_eq!(Picture::read(&folder.path("my shot.png")).width, 576);
    let permissions = |path| fs::metadata(path).unwrap().permissions();
    assert_eq!(permissions(folder.path("my shot.png")), permissions(plain));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    #[test]
    fn a_replaced_file_keeps_its_links_and_permissions() {
        let folder = Folder::new();
        let old = folder.write("shots/old.png", "old");
        fs::set_permissions(&old, fs::Permissions::from_mode(0o640)).unwrap();
        for (link, target) in [("shots/live", "old.png"), ("shots/dangling", "new.png")] {
            symlink(target, folder.path(link)).unwrap();
            assert_eq!(screenshot_to(&folder, link).status, 0);
            assert!(folder.path(link).is_symlink());
            assert_eq!(Picture::read(&folder.path("shots").join(target)).width, 576);
        }
        assert_eq!(fs::metadata(old).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_pipe_is_written_to_and_not_replaced() {
        let folder = Folder::new();
        let pipe = folder.path("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn(move || Picture::read(&pipe));
        assert_eq!(screenshot_to(&folder, "pipe").status, 0);
        assert!(fs::metadata(folder.path("pipe")).unwrap().file_type().is_fifo());
        assert_eq!(reader.join().unwrap().width, 576);
    }
}
