//! `panel-gen lint`.

use std::path::PathBuf;

use panel_spec::{Choices, Diagnostic, Error, Sheet, load::controller};

use super::{Outcome, console};
use crate::inputs::{Item, Listing, Loaded};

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

fn warnings(item: &Item) -> Result<Vec<Diagnostic>, Error> {
    match item.load()? {
        Loaded::Controller(source) => controller::lint(source),
        // Loading trusts a built-in file.
        Loaded::Panel(input) if input.files.read.is_empty() => {
            Sheet::read((*input.sheet.source).clone()).map(|(_, warnings)| warnings)
        }
        Loaded::Panel(input) => input
            .resolve(&Choices::default())
            .map(|panel| panel.warnings),
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let named = args.panels.iter().map(|name| Item::named(name));
    let items = Listing::new(named, args.all)?.items;
    Error::collect(items.iter().map(|item| {
        let warnings = warnings(item)?;
        console::report(&warnings);
        console::print(&format!(
            "{}: ok{}\n",
            item.name(),
            if warnings.is_empty() {
                ""
            } else {
                ", with warnings"
            }
        ))
    }))?;
    Ok(Outcome::Done)
}
