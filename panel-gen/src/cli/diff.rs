//! `panel-gen diff`: will B work on a board that was built for A?

use std::path::PathBuf;

use panel_spec::Error;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::PanelSource;
use crate::diff::{self, Verdict};

const EXAMPLES: &str = "\
Examples:
  panel-gen diff THG057VG1AC TCG075VGLDA
  panel-gen diff board.ron candidate.ron --json

The choices describe how A is driven. B is taken in the mode that is nearest to A's.

Exit status: 1 if a difference may do damage or stops B from working, else 0.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The panel in use: a built-in part, a datasheet or a board
    a: PathBuf,
    /// The panel to put in its place
    b: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let (a, b) = (args.choices.source(&args.a), PanelSource::named(&args.b));
    let comparison = diff::compare(&a, &b).map_err(|error| error.0)?;
    console::report(comparison.warnings().iter().map(|warning| &warning.0));
    if args.json {
        console::print_json(&comparison)?;
    } else {
        console::print(&comparison.to_string())?;
    }
    Ok(match comparison.verdict() {
        Verdict::No => Outcome::Finding,
        Verdict::Maybe | Verdict::Yes => Outcome::Done,
    })
}
