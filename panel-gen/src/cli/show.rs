//! `panel-gen show`.

use std::path::PathBuf;

use panel_spec::Error;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::page::PanelData;
use crate::report::{Document, text};

const EXAMPLES: &str = "\
Examples:
  panel-gen show TCG104VGLABANN
  panel-gen show mine.ron --mode sync --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A built-in part, a datasheet file or a board file
    panel: PathBuf,
    /// Print JSON, which is also the data of --template
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let panel = args.choices.resolve(&args.panel)?;
    if args.json {
        console::print_json(&PanelData::of(&panel))?;
    } else {
        console::print(&text::render(&Document::new(&panel)))?;
    }
    Ok(Outcome::Done)
}
