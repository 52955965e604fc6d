//! `panel-gen lint`.

use std::path::PathBuf;

use panel_spec::Error;

use super::{Outcome, console};
use crate::lint::{self, Linted};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  panel-gen lint mine.ron\n  panel-gen lint panels/ board.ron")]
pub(super) struct Args {
    /// Datasheet, board or controller files, folders of them, or built-in parts
    #[arg(value_name = "PANEL", required_unless_present = "all")]
    panels: Vec<PathBuf>,
    /// Every built-in panel
    #[arg(long)]
    all: bool,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let each = lint::each(&args.panels, args.all).map_err(|error| error.0)?;
    Error::collect(each.map(print))?;
    Ok(Outcome::Done)
}

/// Prints a file that passed. The errors of the others are reported together, at the end.
fn print(Linted { name, result }: Linted) -> Result<(), Error> {
    let warnings = result.map_err(|error| error.0)?;
    console::report(warnings.iter().map(|it| &it.0));
    if warnings.is_empty() {
        console::print(&format!("{name}: ok\n"))
    } else {
        console::print(&format!("{name}: ok, with warnings\n"))
    }
}
