//! The README's examples, as they are printed, and the manual's links.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::serial::peer::Peer;
use crate::support::*;

/// Each example, what is added to run it unattended, and what it must then print.
const EXAMPLES: [(&str, &str, &str); 9] = [
    (
        "sol20 --rom solos.bin --font 6574.bin",
        r"--headless -c 'type DU 0\r' -c 'wait 1s' -c screen",
        "0000 ",
    ),
    ("trk80.cas", "--headless -c 'wait 150s' -c tape", "deck 1: trk80.cas"),
    (r"sol20 --headless -c 'type DU C000\r' -c 'wait 1s' -c screen", "", "C000  00"),
    ("machines sol20", "", "CC00-CFFF"),
    (
        "bell --serial /dev/ttyUSB0 --set baud=1200",
        "--headless -c 'wait 0.2s' -c 'parts usart'",
        "1200",
    ),
    ("vt100 --serial exec:bash", SHELL, "<42>"),
    (r"sol20 --serial exec:bash -c 'type TERM\r'", SOL_SHELL, "<42>"),
    ("cputest 8080EXM.COM", "", "T-states"),
    ("cputest --cpu 8085 8085EX1.COM", "", "T-states"),
];

const SHELL: &str = r#"--headless -c 'type echo "<$((6*7))>"\r' -c 'expect <42>' -c screen"#;
const SOL_SHELL: &str = r#"--headless -c 'type "<$((6*7))>"\r' -c 'expect <42>' -c screen"#;

/// Stands in for a CPU suite.
const SUITE: &str = " ORG 100H\n MVI C,9\n LXI D,TEXT\n CALL 5\n JMP 0\nTEXT: DB 'Tests complete$'";

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs through a shell those examples that `is_wanted` picks, with their files in `folder`.
fn run_examples(folder: &Folder, is_wanted: impl Fn(&str) -> bool) {
    let (_far_end, port) = Peer::pty();
    for (example, addition, expected) in EXAMPLES.into_iter().filter(|it| is_wanted(it.0)) {
        let line = example.replace("/dev/ttyUSB0", port.to_str().unwrap());
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#""$0" {line} {addition}"#), env!("CARGO_BIN_EXE_glasstty")]);
        let output =
            shell.current_dir(folder.path("")).env("HOME", folder.path("")).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && printed.contains(expected), "{example}: {output:?}");
    }
}

#[test]
fn these_are_all_the_examples() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let lines = code_blocks(&readme, "sh").into_iter().flat_map(str::lines);
    let examples =
        lines.filter_map(|line| line.split('#').next()?.trim().strip_prefix("glasstty "));
    assert_eq!(examples.collect::<Vec<_>>(), EXAMPLES.map(|(example, ..)| example));
}

#[test]
fn the_examples_work_with_stand_ins_of_our_own() {
    let folder = Folder::new();
    let images =
        [("solos.bin", "sol20-monitor"), ("6574.bin", "sol20-font"), ("trk80.cas", "sol20-demo")];
    for (name, image) in images {
        folder.write(name, glasstty_roms::image(image).unwrap());
    }
    for name in ["8080EXM.COM", "8085EX1.COM"] {
        folder.assemble(name, SUITE);
    }
    run_examples(&folder, |_| true);
}

/// The suites themselves are run by the tests of `cputest`.
#[test]
#[ignore = "needs the corpus"]
fn the_examples_work_with_the_period_files() {
    let (folder, names) = (Folder::new(), ["solos.bin", "6574.bin", "trk80.cas"]);
    for name in names {
        fs::copy(corpus(&format!("sol/{name}")), folder.path(name)).unwrap();
    }
    run_examples(&folder, |example| names.iter().any(|name| example.contains(name)));
}

/// What a heading is called in a link.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_reached() {
    let mut pages = vec![root().join("README.md").canonicalize().unwrap()];
    let mut at = 0;
    while let Some(page) = pages.get(at).cloned() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let broken = format!("{}: {link}", page.display());
            let target = target.canonicalize().expect(&broken);
            if target.extension().is_some_and(|ending| ending == "md") {
                let text = fs::read_to_string(&target).unwrap();
                let mut anchors = text.lines().filter(|line| line.starts_with('#')).map(anchor);
                assert!(heading.is_empty() || anchors.any(|it| it == heading), "{broken}");
                pages.extend(Some(target).filter(|target| !pages.contains(target)));
            }
        }
        at += 1;
    }
    for file in walkdir::WalkDir::new(root().join("docs").canonicalize().unwrap()) {
        let file = file.unwrap().into_path();
        let is_page = file.extension().is_some_and(|ending| ending == "md");
        assert!(!is_page || pages.contains(&file), "nothing links to {}", file.display());
    }
}

#[test]
fn the_index_lists_every_page() {
    let docs = root().join("docs");
    let index = fs::read_to_string(docs.join("README.md")).unwrap();
    for file in walkdir::WalkDir::new(&docs).min_depth(1) {
        let file = file.unwrap().into_path();
        let name = file.strip_prefix(&docs).unwrap().to_str().unwrap();
        if name.ends_with(".md") && name != "README.md" {
            assert!(index.contains(&format!("]({name})")), "the index lacks {name}");
        }
    }
}

#[test]
fn the_script_in_the_first_steps_prints_what_the_page_shows() {
    let page = fs::read_to_string(root().join("docs/guides/first-steps.md")).unwrap();
    let mut lines = code_blocks(&page, "sh").into_iter().flat_map(str::lines);
    let script = lines.find(|line| line.contains("--headless")).unwrap();
    let printed = from_page(script, &Folder::new()).stdout();
    assert_eq!(printed.trim(), code_blocks(&page, "text")[0].trim());
}
