//! The tutorial, followed from top to bottom.

use crate::support::*;

const PAGE: &str = include_str!("../../docs/guides/tutorial.md");

#[test]
fn each_command_prints_what_the_page_shows_given_the_files_so_far() {
    let (folder, mut board, mut printed) = (Folder::new(), String::new(), String::new());
    let mut shown = Vec::new();
    for block in PAGE.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        match language {
            "toml" => {
                board += text;
                folder.write("board.toml", &board);
            }
            "asm" => drop(folder.write("board.asm", text)),
            "sh" => printed = text.lines().map(|line| from_page(line, &folder).stdout()).collect(),
            "text" => {
                assert!(printed.contains(text), "no\n{text}in:\n{printed}");
                shown.push(text);
            }
            _ => assert_eq!(language, "", "only the schematic is not used"),
        }
    }
    assert!(shown.contains(&"READY\n>HELLO\n>\n"), "{shown:?}");
}
