//! `panel-gen check`: judges a timing that a user already has.

mod given;
mod not_judged;
pub(super) mod text;
mod verdict;

use std::path::PathBuf;

use panel_spec::timing::Setup;
use panel_spec::{Choices, Diagnostic, Error};
use serde::Serialize;

use super::choices::{ChoiceArgs, load};
use super::{Outcome, console};
use crate::check::violation;
use given::{Given, GivenArgs};
use verdict::{Judge, Verdict};

const EXAMPLES: &str = "\
Examples:
  panel-gen check TCG075VGLDA --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
  panel-gen check AT070TN92 --mode sync --clock 33.333MHz --horizontal 800/210/20/46 --vertical 480/22/10/23
  panel-gen check TCG104VGLABANN board.dts
  panel-gen check TCG104VGLABANN board.dtb --timing timing1 --json

Exit status: 0 legal; 1 a limit is violated; 2 the timing cannot be read.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(
    override_usage = "panel-gen check [OPTIONS] <PANEL> <FILE | --modeline TEXT | --horizontal ... --vertical ... --clock ...>"
)]
#[command(mut_arg("clock", |arg| arg.help("The pixel clock to judge, such as 24MHz. It replaces that of a file or modeline")))]
pub(super) struct Args {
    /// A built-in part, a datasheet or a board
    panel: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    given: GivenArgs,
    #[command(flatten)]
    choices: ChoiceArgs,
}

#[derive(Serialize)]
struct Report {
    part: String,
    legal: bool,
    /// The timings that decide the exit status.
    timings: Vec<Verdict>,
    others: Vec<Other>,
}

/// A timing of the same file that is not in use, or is another panel's.
#[derive(Serialize)]
struct Other {
    name: String,
    /// `None` if it cannot be read.
    legal: Option<bool>,
    text: String,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    // The clock is the timing's. As a choice, an illegal one would be refused rather than explained.
    let mut choices = Choices::default();
    let others = args.choices.given().filter(|&(name, _)| name != "clock");
    Error::collect(others.map(|(name, value)| choices.set(name, value)))?;
    let mut input = load(&args.panel)?;
    console::report(&input.warnings);
    if args.choices.clock.is_some() {
        input.board.clock = None;
    }

    let sizes: Vec<_> = Setup::all(&input.sheet.data)
        .into_iter()
        .map(|setup| setup.resolution)
        .collect();
    let (counted, others) = select(args.given.read(args.choices.clock.as_deref())?, &sizes);
    let judge = Judge {
        input: &input,
        choices: &choices,
    };
    let timings = Error::collect(counted.into_iter().map(|given| {
        let unreadable = |error: &Diagnostic| match others.len() {
            0 => Error::input(error.clone()),
            _ => Error::input(
                error
                    .clone()
                    .hint("--timing NAME judges one of the file's other timings"),
            ),
        };
        judge.verdict(&given, given.values.as_ref().map_err(unreadable)?)
    }))?;
    let others = Error::collect(others.iter().map(|given| other(&judge, given)))?;

    let legal = timings.iter().all(|verdict| verdict.legal);
    let report = Report {
        part: input.sheet.data.full_name(),
        legal,
        timings,
        others,
    };
    if args.json {
        console::print_json(&report)?;
    } else {
        console::print(&text::render(&report))?;
    }
    Ok(if legal {
        Outcome::Done
    } else {
        Outcome::Finding
    })
}

/// Splits off the timings that count: those in use, and of these the ones of the panel's size.
/// A test that no timing passes is dropped.
fn select(all: Vec<Given>, sizes: &[(u16, u16)]) -> (Vec<Given>, Vec<Given>) {
    let any_in_use = all.iter().any(|given| given.in_use);
    let is_live = |given: &Given| given.in_use || !any_in_use;
    let fits = |given: &Given| {
        given
            .values
            .as_ref()
            .ok()
            .map(|values| sizes.contains(&values.size()))
    };
    let any_fits = all
        .iter()
        .any(|given| is_live(given) && fits(given) == Some(true));
    all.into_iter()
        .partition(|given| is_live(given) && !(any_fits && fits(given) == Some(false)))
}

fn other(judge: &Judge<'_>, given: &Given) -> Result<Other, Error> {
    let name = given.name.clone().unwrap_or_default();
    Ok(match &given.values {
        Ok(values) => {
            let panel = judge.panel(values)?;
            let violations = violation::find(&panel, values);
            let (width, height) = values.size();
            let text = if panel.setup().resolution == (width, height) {
                violation::brief(&violations)
            } else {
                format!("is for {width}x{height}")
            };
            Other {
                name,
                legal: Some(violations.is_empty()),
                text,
            }
        }
        Err(error) => Other {
            name,
            legal: None,
            text: error.message.clone(),
        },
    })
}
