//! `panel-gen list`.

use panel_spec::Error;
use panel_spec::board::parse_resolution;
use serde::Serialize;

use super::{Outcome, console};
use crate::list::{self, Filter, text};

const EXAMPLES: &str = "\
Examples:
  panel-gen list
  panel-gen list sharp
  panel-gen list --resolution 800x480 --bus rgb --json
  panel-gen list --boards
  panel-gen list --controllers";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Only those with each of these words in their name, vendor or description. Boards that have
    /// them are listed too, but not in JSON
    words: Vec<String>,
    /// Only those that have this resolution, such as 800x480
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    resolution: Option<(u16, u16)>,
    /// Only those with this bus, such as rgb666, or with one of a family: rgb, serial-rgb, lvds,
    /// dual-lvds, edp or dsi
    #[arg(long, value_name = "BUS")]
    bus: Option<String>,
    /// List the built-in boards, in place of the panels
    #[arg(long)]
    boards: bool,
    /// List the built-in controllers, in place of the panels
    #[arg(long, conflicts_with_all = ["resolution", "bus", "boards"])]
    controllers: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn resolution(text: &str) -> Result<(u16, u16), String> {
    parse_resolution(text).map_err(|fault| fault.hint)
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let filter = Filter {
        words: args.words.clone(),
        resolution: args.resolution,
        bus: args.bus.clone(),
    };
    let boards = || list::boards(&filter).map_err(|error| error.0);
    if args.controllers {
        let entries = list::controllers(&filter).map_err(|error| error.0)?;
        return print(args, &entries, text::controllers);
    } else if args.boards {
        return print(args, &boards()?, text::boards);
    }
    let panels = list::panels(&filter).map_err(|error| error.0)?;
    if args.json || args.words.is_empty() {
        return print(args, &panels, text::panels);
    }
    let boards = boards()?;
    if boards.is_empty() {
        return print(args, &panels, text::panels);
    }
    if !panels.is_empty() {
        console::print(&(text::panels(&panels) + "\n"))?;
    }
    print(args, &boards, text::boards)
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
