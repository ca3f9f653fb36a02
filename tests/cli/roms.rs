//! `glasstty roms`, and the warning about a misplaced dump.

use std::fs;
use std::path::Path;

use glasstty_media::{Segment, hex};
use glasstty_roms::DUMPS;

use crate::support::{Folder, corpus, glasstty, headless};

#[test]
fn the_catalogue_is_listed_and_every_dump_fits_its_slot() {
    let list = glasstty(["roms"]).stdout();
    assert!(list.contains("doubt: model-transcribed"));
    for dump in DUMPS {
        let machines = DUMPS.iter().filter(|it| it.sha1 == dump.sha1).count();
        assert_eq!((dump.sha1.len(), list.matches(dump.sha1).count()), (40, machines));
        let machine = glasstty_host::describe(Path::new(dump.machine)).unwrap();
        let slot = machine.rom_slots().iter().find(|slot| slot.name == dump.slot);
        assert!(slot.unwrap().size >= dump.offset + dump.size, "{dump:?}");
    }
}

#[test]
fn every_machine_with_a_rom_is_in_the_catalogue() {
    for name in glasstty_machines::names() {
        let machine = glasstty_host::describe(Path::new(name)).unwrap();
        let is_listed = DUMPS.iter().any(|dump| machine.is_or_extends(dump.machine));
        assert_eq!(is_listed, !machine.rom_slots().is_empty(), "{name}");
    }
}

#[test]
fn an_unknown_file_gets_its_hash_and_a_missing_one_does_not_stop_the_rest() {
    let folder = Folder::new();
    folder.write("d/e/abc", "abc");
    folder.write("d/empty", "");
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", folder.path("d/e/up")).unwrap();
    let outcome = glasstty(["roms", "missing", "d/e/abc", "d"]).inside(&folder).run();
    outcome.assert_error(&["missing: "]);
    assert_eq!(outcome.stderr.lines().count(), 1);
    assert_eq!(
        outcome.stdout,
        "d/e/abc: unknown; 3 bytes, SHA-1 a9993e364706816aba3e25717850c26c9cd0d89d\n\
         d: 0 known among 2 files\n"
    );
}

#[test]
fn a_description_knows_what_it_extends() {
    let folder = Folder::new();
    let mine = glasstty_host::describe(&folder.write("mine.toml", "extends = 'bell-matrix'"));
    let mine = mine.unwrap();
    assert!(["mine", "bell-matrix", "bell"].iter().all(|name| mine.is_or_extends(name)));
    assert!(!mine.is_or_extends("sol20"));
}

#[test]
#[ignore = "needs the corpus"]
fn every_rom_of_the_corpus_is_known_in_every_form() {
    let sol = ["solos", "consol", "dpmon", "bootload"].map(|name| ("sol", name, "sol20's program"));
    let others = [
        ("sol", "6574", "sol20's font"),
        ("sol", "6575", "sol20's font"),
        ("bell", "a12", "bell's program"),
        ("bell", "a7", "bell's font"),
        ("ap32", "program", "ap32's program"),
        ("radio86rk", "monitor", "radio86rk's program"),
        ("radio86rk", "font", "radio86rk's font"),
    ];
    for (machine, name, place) in sol.into_iter().chain(others) {
        let bytes = fs::read(corpus(&format!("{machine}/{name}.bin"))).unwrap();
        let folder = Folder::new();
        folder.write("plain", &bytes);
        folder.write("doubled", bytes.repeat(2));
        folder.write("padded/ff", [&bytes[..], &[0xFF; 512]].concat());
        folder.write("padded/00", [&bytes[..], &[0; 512]].concat());
        folder.write("hex", hex::write(&[Segment { address: 0x2000, bytes }]));
        let report = glasstty(["roms", "."]).inside(&folder).stdout();
        assert_eq!(report.matches(&format!("for {place} slot")).count(), 5, "{report}");
    }
    assert!(glasstty(["roms"]).args([corpus("sol/SOLOS13.HEX")]).stdout().contains("sol20's"));
}

#[test]
#[ignore = "needs the corpus"]
fn only_a_misplaced_dump_is_warned_of_and_the_run_goes_on() {
    let folder = Folder::new();
    folder.write("mine.toml", "extends = 'bell-matrix'");
    let warning = |machine, option, file| {
        let line = headless(machine).option(option, corpus(file)).commands(["wait 1ms"]);
        let outcome = line.inside(&folder).run();
        assert_eq!(outcome.status, 0, "{outcome:?}");
        outcome.stderr
    };
    assert!(warning("bell", "--rom", "sol/solos.bin").contains("not bell's program slot"));
    assert!(warning("sol20", "--font", "sol/solos.bin").contains("not sol20's font slot"));
    assert!(warning("mine.toml", "--rom", "bell/a7.bin").contains("for bell's font slot"));
    assert_eq!(warning("sol20", "--rom", "sol/solos.bin"), "");
    assert_eq!(warning("mine.toml", "--font", "bell/a7.bin"), "");
}
