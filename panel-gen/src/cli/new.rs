//! `panel-gen new`.

use std::path::PathBuf;

use panel_spec::{Error, FileKind};

use super::{Outcome, console};
use crate::starter::{self, Start};
use crate::text::shell_word;

const EXAMPLES: &str = "\
Examples:
  panel-gen new panels/mine.ron
  panel-gen new panels/mine.ron --from AT070TN92
  panel-gen new board.ron --from guition-4848s040
  panel-gen new board.ron --panel ST7262 --controller esp32s3
  panel-gen new my-h7a3.ron --from stm32h7-ltdc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The file to write. One that exists is never overwritten
    file: PathBuf,
    /// Start from a copy of this built-in panel, board or controller
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
    /// Start a board file for this built-in panel or datasheet file
    #[arg(long, value_name = "PANEL", conflicts_with = "from")]
    panel: Option<String>,
    /// That board's controller: a built-in one, or a .ron file
    #[arg(long, value_name = "NAME", requires = "panel", conflicts_with = "from")]
    controller: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let start = match (&args.from, &args.panel) {
        (Some(name), _) => Start::Copy(name),
        (None, Some(panel)) => Start::Board(panel, args.controller.as_deref()),
        (None, None) => Start::Example,
    };
    let (whose, command) = match starter::create(&args.file, start)? {
        FileKind::Board => ("board", "solve"),
        FileKind::Datasheet | FileKind::Controller => ("datasheet", "lint"),
    };
    let file = shell_word(&args.file.to_string_lossy());
    console::print(&format!(
        "Wrote {file}. Put your {whose}'s values in it, then run: panel-gen {command} {file}\n"
    ))?;
    Ok(Outcome::Done)
}
