//! `panel-gen list`.

use panel_spec::Error;
use panel_spec::board::parse_resolution;
use serde::Serialize;

use super::{Outcome, console};
use crate::catalog::{self, Filter};

const EXAMPLES: &str = "\
Examples:
  panel-gen list
  panel-gen list sharp
  panel-gen list --resolution 800x480 --bus rgb --json
  panel-gen list --controllers";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Only those with each of these words in their name, vendor or description
    words: Vec<String>,
    /// Only panels that have this resolution, such as 800x480
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    resolution: Option<(u16, u16)>,
    /// Only panels with this bus, such as rgb666, or with one of a family: rgb, serial-rgb, lvds,
    /// dual-lvds, edp or dsi
    #[arg(long, value_name = "BUS")]
    bus: Option<String>,
    /// List the built-in controllers, in place of the panels
    #[arg(long, conflicts_with_all = ["resolution", "bus"])]
    controllers: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn resolution(text: &str) -> Result<(u16, u16), String> {
    parse_resolution(text).map_err(|fault| fault.hint)
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    if args.controllers {
        let entries = catalog::controllers(&args.words)?;
        return print(args, &entries, catalog::controllers_text);
    }
    let filter = Filter {
        words: &args.words,
        resolution: args.resolution,
        bus: args.bus.as_deref(),
    };
    print(args, &catalog::entries(&filter)?, catalog::text)
}

fn print<T: Serialize>(
    args: &Args,
    entries: &[T],
    text: fn(&[T]) -> String,
) -> Result<Outcome, Error> {
    match entries {
        _ if args.json => console::print_json(&entries)?,
        [] => console::print("Nothing that is built in matches.\n")?,
        _ => console::print(&text(entries))?,
    }
    Ok(Outcome::Done)
}
