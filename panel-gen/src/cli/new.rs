//! `panel-gen new`.

use std::path::PathBuf;

use panel_spec::Error;

use super::{Outcome, console};
use crate::starter;
use crate::text::shell_word;

const EXAMPLES: &str = "\
Examples:
  panel-gen new panels/mine.ron
  panel-gen new panels/mine.ron --from AT070TN92
  panel-gen new my-h7a3.ron --from stm32h7-ltdc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write. One that exists is never overwritten
    file: PathBuf,
    /// Start from a copy of this built-in panel or controller
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    starter::create(&args.file, args.from.as_deref())?;
    let file = shell_word(&args.file.to_string_lossy());
    console::print(&format!(
        "Wrote {file}. Put your datasheet's values in it, then run: panel-gen lint {file}\n"
    ))?;
    Ok(Outcome::Done)
}
