//! `panel-gen list`.

use panel_spec::Error;

use super::{Outcome, console};
use crate::catalog;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  panel-gen list\n  panel-gen list --json")]
pub(super) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let entries = catalog::entries()?;
    if args.json {
        console::print_json(&entries)?;
    } else {
        console::print(&catalog::text(&entries))?;
    }
    Ok(Outcome::Done)
}
