//! `panel-gen check`: judges a timing that a user already has.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_import::display::{FoundAxis, Level, Levels, Signal};
use panel_spec::{Diagnostic, Error, load};
use serde::Serialize;

use super::choices::ChoiceArgs;
use super::{Outcome, console};
use crate::PanelSource;
use crate::check::{self, Configuration};

const EXAMPLES: &str = "\
Examples:
  panel-gen check board.dts
  panel-gen check TCG104VGLABANN board.dts
  panel-gen check TCG104VGLABANN board.dtb --timing timing1 --json
  panel-gen check AT070TN92 /boot/firmware/config.txt --controller raspberry-pi
  panel-gen check LQ043T3DX02 Core/Src/ltdc.c --clock 9.6MHz
  panel-gen check TCG075VGLDA --modeline '25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
  panel-gen check AT070TN92 --clock 33.3MHz --horizontal 800/210/20/26 --vertical 480/22/10/13

With no panel, it lists the built-in panels that accept the timing.

Exit status: 0 legal; 1 a limit is violated; 2 the timing cannot be read.";

const USAGE: &str = "panel-gen check [OPTIONS] [PANEL] \
                     <FILE | --modeline TEXT | --horizontal ... --vertical ... --clock ...>";
const CLOCK_HELP: &str =
    "The pixel clock to judge, such as 24MHz. It supplies or replaces that of a file or modeline";
const PARTS: &str = "ACTIVE/FRONT/SYNC/BACK";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
#[command(mut_arg("clock", |arg| arg.help(CLOCK_HELP)))]
pub(super) struct Args {
    /// A built-in part, a datasheet or a board
    panel: Option<PathBuf>,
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
#[command(group = clap::ArgGroup::new("source"))]
struct TimingArgs {
    /// A device tree, config.txt, ESPHome's YAML, C or C++, CircuitPython, Tasmota's display.ini,
    /// an EDID, fb.modes, a U-Boot mode or modelines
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
    horizontal: Option<FoundAxis>,
    /// A frame in lines, such as 480/10/2/33
    #[arg(long, value_name = PARTS, value_parser = axis, conflicts_with_all = ["file", "modeline"])]
    #[arg(requires = "horizontal")]
    vertical: Option<FoundAxis>,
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
    /// Other code sends the init sequence, so it is no violation that the file has none
    #[arg(long)]
    init_elsewhere: bool,
}

fn either(no: &'static str, yes: &'static str) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new([no, yes]).map(move |word| word == yes)
}

fn axis(text: &str) -> Result<FoundAxis, String> {
    let parts = text.split(['/', ',']).map(|part| part.trim().parse());
    match parts.collect::<Result<Vec<u32>, _>>().as_deref() {
        Ok(&[active, front, sync, back]) => Ok(FoundAxis::new(active, front, sync, back)),
        _ => Err(format!("expected four whole numbers: {PARTS}")),
    }
}

impl TimingArgs {
    fn configuration(&self, file: Option<&Path>, clock: Option<&str>) -> Configuration {
        let mut configuration = match (file, &self.modeline) {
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
        if self.init_elsewhere {
            configuration = configuration.init_elsewhere();
        }
        clock.into_iter().fold(configuration, Configuration::clock)
    }
}

impl Args {
    /// The panel and the file. A lone argument is the file, unless it names a panel.
    fn paths(&self) -> Result<(Option<&Path>, Option<&Path>), Error> {
        let TimingArgs {
            file,
            modeline,
            horizontal,
            ..
        } = &self.given;
        let first = self.panel.as_deref();
        if file.is_some() || modeline.is_some() || horizontal.is_some() {
            return Ok((first, file.as_deref()));
        }
        let is_panel = |path: &&Path| {
            let is_ron = path
                .extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("ron"));
            is_ron || load::is_built_in(&path.to_string_lossy())
        };
        let file = first.filter(|path| !is_panel(path)).ok_or_else(|| {
            let error = Diagnostic::error("a timing to check is required");
            Error::input(error.hint(format!("usage: {USAGE}")))
        })?;
        Ok((None, Some(file)))
    }

    /// The clock is the timing's. As a choice, an illegal one would be refused, not explained.
    fn panel_choices(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.choices
            .given()
            .filter(|(name, _)| !["clock", "source_clock"].contains(name))
    }

    /// The only choice beside the source clock that means something with no panel.
    fn lone_resolution(&self) -> Result<Option<(u32, u32)>, Error> {
        let parse = |(name, value): (&str, &str)| {
            let why = match (name, panel_import::resolution(value)) {
                ("resolution", Some(size)) => return Ok(size),
                ("resolution", None) => "is written as in 800x480",
                _ => "needs a panel",
            };
            let flag = name.replace('_', "-");
            Err(Error::input(Diagnostic::error(format!("--{flag} {why}"))))
        };
        Ok(Error::collect(self.panel_choices().map(parse))?.pop())
    }

    fn print(
        &self,
        result: &(impl Display + Serialize),
        warnings: &[crate::Diagnostic],
    ) -> Result<(), Error> {
        console::report(warnings.iter().map(|warning| &warning.0));
        match self.json {
            true => console::print_json(result),
            false => console::print(&result.to_string()),
        }
    }
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let (panel, file) = args.paths()?;
    let mut configuration = args
        .given
        .configuration(file, args.choices.clock.as_deref());
    let source_clock = args
        .choices
        .given()
        .filter(|&(name, _)| name == "source_clock");
    configuration = source_clock
        .map(|(_, value)| value)
        .fold(configuration, Configuration::source_clock);
    let Some(panel) = panel else {
        configuration.resolution = args.lone_resolution()?;
        let found = check::accepting(&configuration).map_err(|error| error.0)?;
        return args.print(&found, found.warnings()).map(|()| Outcome::Done);
    };
    let choose = |panel: PanelSource, (name, value)| panel.choice(name, value);
    let panel = args.panel_choices().fold(PanelSource::named(panel), choose);
    let report = check::judge(&panel, &configuration).map_err(|error| error.0)?;
    args.print(&report, report.warnings())?;
    Ok(match report.is_legal() {
        true => Outcome::Done,
        false => Outcome::Finding,
    })
}
