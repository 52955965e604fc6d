//! `panel-gen solve`.

use std::path::PathBuf;

use panel_spec::Error;
use panel_spec::load::controller;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::solve::{refusal_as_json, solve, text};

const EXAMPLES: &str = "\
Examples:
  panel-gen solve TCG104VGLABANN --controller ice40 --source-clock 12MHz
  panel-gen solve TCG121SVLPBANN --controller stm32h7-ltdc --source-clock 25MHz --refresh 55Hz
  panel-gen solve TCG104VGLABANN --controller esp32s3 --memory quad-psram
  panel-gen solve TCG104VGLABANN --controller imxrt-elcdif --zephyr 4.4
  panel-gen solve board.ron --json";

fn after_help() -> String {
    let names = controller::built_in().join(", ");
    format!("Built-in controllers:\n  {names}\n\n{EXAMPLES}")
}

#[derive(clap::Args)]
#[command(after_help = after_help())]
pub(super) struct Args {
    /// A built-in part, a datasheet or a board file
    panel: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let solution = match solve(&args.choices.source(&args.panel)) {
        Ok(solution) => solution,
        Err(crate::Error(error)) => {
            if args.json && error.is_finding {
                console::print_json(&refusal_as_json(&error))?;
            }
            return Err(error);
        }
    };
    let warnings: Vec<_> = solution.warnings().into_iter().map(|each| each.0).collect();
    console::report(&warnings);
    if args.json {
        console::print_json(&solution)?;
    } else {
        console::print(&text::report(&solution))?;
    }
    Ok(Outcome::Done)
}
