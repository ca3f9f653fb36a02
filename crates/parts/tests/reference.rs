//! The manual's table of options, against the declarations.

use glasstty_parts::{AsDevice, TYPES};

#[test]
fn the_manual_lists_every_option_as_it_is_declared() {
    let mut table = String::new();
    for (name, new) in TYPES {
        for spec in new().device().options() {
            table += &format!("| `{name}` | `{}` | {spec} |\n", spec.name);
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/parts/options.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(
        page.ends_with(&format!("---|\n{table}")),
        "the rows of docs/parts/options.md must be:\n{table}"
    );
}
