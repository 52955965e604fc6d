//! `panel-gen check`: judges a timing that a user already has.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_import::config::{Axis, Level, Levels, Signal};
use panel_spec::Error;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::PanelSource;
use crate::check::{self, Configuration};

const EXAMPLES: &str = "\
Examples:
  panel-gen check TCG104VGLABANN board.dts
  panel-gen check TCG104VGLABANN board.dtb --timing timing1 --json
  panel-gen check AT070TN92 /boot/firmware/config.txt --controller raspberry-pi
  panel-gen check LQ043T3DX02 Core/Src/ltdc.c --clock 9.6MHz
  panel-gen check TCG075VGLDA --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
  panel-gen check AT070TN92 --clock 33.3MHz --horizontal 800/210/20/26 --vertical 480/22/10/13

Exit status: 0 legal; 1 a limit is violated; 2 the timing cannot be read.";

const USAGE: &str = "panel-gen check [OPTIONS] <PANEL> \
                     <FILE | --modeline TEXT | --horizontal ... --vertical ... --clock ...>";
const CLOCK_HELP: &str =
    "The pixel clock to judge, such as 24MHz. It supplies or replaces that of a file or modeline";
const PARTS: &str = "ACTIVE/FRONT/SYNC/BACK";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
#[command(mut_arg("clock", |arg| arg.help(CLOCK_HELP)))]
pub(super) struct Args {
    /// A built-in part, a datasheet or a board
    panel: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    given: TimingArgs,
    #[command(flatten)]
    choices: ChoiceArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The timing")]
#[command(group = clap::ArgGroup::new("source").required(true))]
struct TimingArgs {
    /// A device tree, config.txt, ESPHome's YAML, C or C++, an EDID, fb.modes, a U-Boot mode or
    /// modelines
    #[arg(help_heading = None, group = "source")]
    file: Option<PathBuf>,
    /// One of the file's timings, by its label, name or path [default: those in use]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["modeline", "horizontal"])]
    timing: Option<String>,
    /// A modeline, in quotes
    #[arg(long, value_name = "TEXT", group = "source")]
    modeline: Option<String>,
    /// A line in pixels, such as 640/16/96/48. The back porch excludes the sync
    #[arg(long, value_name = PARTS, value_parser = axis, group = "source")]
    #[arg(requires_all = ["vertical", "clock"])]
    horizontal: Option<Axis>,
    /// A frame in lines, such as 480/10/2/33
    #[arg(long, value_name = PARTS, value_parser = axis, conflicts_with_all = ["file", "modeline"])]
    vertical: Option<Axis>,
    /// HSYNC during its pulse
    #[arg(long, value_name = "LEVEL", value_parser = either("low", "high"))]
    hsync: Option<bool>,
    /// VSYNC during its pulse
    #[arg(long, value_name = "LEVEL", value_parser = either("low", "high"))]
    vsync: Option<bool>,
    /// DE during visible pixels
    #[arg(long, value_name = "LEVEL", value_parser = either("low", "high"))]
    de: Option<bool>,
    /// The clock edge on which the controller changes the data
    #[arg(long, value_name = "EDGE", value_parser = either("falling", "rising"))]
    drive_edge: Option<bool>,
}

fn either(no: &'static str, yes: &'static str) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new([no, yes]).map(move |word| word == yes)
}

fn axis(text: &str) -> Result<Axis, String> {
    let parts = text.split(['/', ',']).map(|part| part.trim().parse());
    match parts.collect::<Result<Vec<u32>, _>>().as_deref() {
        Ok(&[active, front, sync, back]) => Ok(Axis::new(active, front, sync, back)),
        _ => Err(format!("expected four whole numbers: {PARTS}")),
    }
}

impl TimingArgs {
    fn configuration(&self, clock: Option<&str>) -> Configuration {
        let mut configuration = match (&self.file, &self.modeline) {
            (Some(file), _) => Configuration::from_file(file),
            (_, Some(modeline)) => Configuration::from_modeline(modeline),
            _ => Configuration::from_axes(
                self.horizontal.unwrap_or_default(),
                self.vertical.unwrap_or_default(),
            ),
        };
        configuration.levels = Levels::new(|signal| {
            let flag = match signal {
                Signal::HSync => self.hsync,
                Signal::VSync => self.vsync,
                Signal::De => self.de,
                Signal::ClockEdge => self.drive_edge,
            };
            flag.map_or(Level::NotGiven, Level::Known)
        });
        configuration = self
            .timing
            .iter()
            .fold(configuration, Configuration::timing);
        clock.into_iter().fold(configuration, Configuration::clock)
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    // The clock is the timing's. As a choice, an illegal one would be refused, not explained.
    let choices = args.choices.given().filter(|&(name, _)| name != "clock");
    let panel = choices.fold(PanelSource::named(&args.panel), |panel, (name, value)| {
        panel.choice(name, value)
    });
    let configuration = args.given.configuration(args.choices.clock.as_deref());
    let report = check::judge(&panel, &configuration).map_err(|error| error.0)?;
    console::report(report.warnings().iter().map(|warning| &warning.0));
    if args.json {
        console::print_json(&report)?;
    } else {
        console::print(&report.to_string())?;
    }
    Ok(match report.is_legal() {
        true => Outcome::Done,
        false => Outcome::Finding,
    })
}
