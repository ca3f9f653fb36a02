//! `GLASSTTY_ROMS`: the folders in which the user keeps period ROMs.

use std::env;

use glasstty_host::roms::{MOST_FILES, gather};
use glasstty_view::dumps::Dumps;

use crate::output;

const VARIABLE: &str = "GLASSTTY_ROMS";

/// The dumps in those folders. An earlier folder wins, and one that cannot be read is only warned of.
pub fn dumps() -> Dumps {
    let folders = env::var_os(VARIABLE).unwrap_or_default();
    let mut dumps = Dumps::default();
    for folder in env::split_paths(&folders).filter(|folder| !folder.as_os_str().is_empty()) {
        match gather(&folder, MOST_FILES) {
            Ok(more) => {
                if more.files().len() > MOST_FILES {
                    let folder = folder.display();
                    output::complain(format_args!(
                        "warning: {VARIABLE}: only the first {MOST_FILES} files in {folder} were looked at"
                    ));
                }
                dumps = dumps.over(&more);
            }
            Err(error) => output::complain(format_args!("warning: {VARIABLE}: {error}")),
        }
    }
    dumps
}
