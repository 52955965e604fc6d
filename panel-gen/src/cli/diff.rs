//! `panel-gen diff`: will B work on a board that was built for A?

use std::fmt::Display;
use std::path::PathBuf;

use panel_spec::Error;
use serde::Serialize;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::diff::{self, Verdict};
use crate::{Diagnostic, PanelSource};

const EXAMPLES: &str = "\
Examples:
  panel-gen diff THG057VG1AC TCG075VGLDA
  panel-gen diff AT070TN92
  panel-gen diff board.ron candidate.ron --json

The choices describe how A is driven. B is taken in the mode that is nearest to A's.

Exit status: 1 if a difference may do damage or stops B from working, else 0. A ranking
always exits with 0.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The panel in use: a built-in part, a datasheet or a board
    a: PathBuf,
    /// The panel to put in its place [default: rank the built-in panels]
    b: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let a = args.choices.source(&args.a);
    let Some(b) = &args.b else {
        let ranking = diff::replacements(&a).map_err(|error| error.0)?;
        print(args, &ranking, ranking.warnings())?;
        return Ok(Outcome::Done);
    };
    let comparison = diff::compare(&a, &PanelSource::named(b)).map_err(|error| error.0)?;
    print(args, &comparison, comparison.warnings())?;
    Ok(match comparison.verdict() {
        Verdict::No => Outcome::Finding,
        Verdict::Maybe | Verdict::Yes => Outcome::Done,
    })
}

fn print(
    args: &Args,
    result: &(impl Display + Serialize),
    warnings: &[Diagnostic],
) -> Result<(), Error> {
    console::report(warnings.iter().map(|warning| &warning.0));
    if args.json {
        console::print_json(result)
    } else {
        console::print(&result.to_string())
    }
}
