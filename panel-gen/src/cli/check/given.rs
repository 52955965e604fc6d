//! The timing to judge: from a file, a modeline or flags.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use panel_core::{Axis, Hertz, Timing};
use panel_spec::cell::parse_frequency;
use panel_spec::{Diagnostic, Error, suggest};

use crate::check::violation::Values;
use crate::cli::console;
use panel_import::config::{self, Entry, ExistingTiming, Place};
use panel_import::{Content, Options};

const PARTS: &str = "ACTIVE/FRONT/SYNC/BACK";

#[derive(clap::Args)]
#[command(next_help_heading = "The timing")]
#[command(group = clap::ArgGroup::new("source").required(true).args(["file", "modeline", "horizontal"]))]
pub(super) struct GivenArgs {
    /// A .dts, .dtsi, .dtso, .dtb or .dtbo, or a file with modelines
    #[arg(help_heading = None)]
    file: Option<PathBuf>,
    /// One of the file's timings, by its label, name or path [default: those in use]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["modeline", "horizontal"])]
    timing: Option<String>,
    /// A modeline, in quotes
    #[arg(long, value_name = "TEXT")]
    modeline: Option<String>,
    /// A line in pixels, such as 640/16/96/48. The back porch excludes the sync
    #[arg(long, value_name = PARTS, value_parser = axis, requires_all = ["vertical", "clock"])]
    horizontal: Option<config::Axis>,
    /// A frame in lines, such as 480/10/2/33
    #[arg(long, value_name = PARTS, value_parser = axis, conflicts_with_all = ["file", "modeline"])]
    vertical: Option<config::Axis>,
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

fn axis(text: &str) -> Result<config::Axis, String> {
    let parts = text
        .split(['/', ','])
        .map(|part| part.trim().parse::<u32>().map(Into::into));
    match parts.collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[active, front_porch, sync, back_porch]) => Ok(config::Axis {
            active,
            front_porch,
            sync,
            back_porch,
        }),
        _ => Err(format!("expected four whole numbers: {PARTS}")),
    }
}

/// One timing of the input. One from the command line has no name or place.
pub(super) struct Given {
    pub name: Option<String>,
    pub place: Option<Place>,
    pub in_use: bool,
    pub values: Result<Values, Diagnostic>,
}

impl GivenArgs {
    pub fn read(&self, clock: Option<&str>) -> Result<Vec<Given>, Error> {
        let clock = clock.map(|text| parse_frequency(text, 0)).transpose();
        let clock = clock
            .map_err(|fault| Error::input(Diagnostic::error(fault.message).hint(fault.hint)))?;
        if let Some(file) = &self.file {
            let given = |entry: Entry| Given {
                in_use: entry.in_use,
                values: entry.timing.and_then(|timing| {
                    self.values(timing, clock)
                        .map_err(|why| entry.place.mark(why))
                }),
                name: Some(entry.name),
                place: Some(entry.place),
            };
            return Ok(self
                .entries(file)
                .map_err(Error::input)?
                .into_iter()
                .map(given)
                .collect());
        }
        let timing = match &self.modeline {
            Some(text) => config::read_modeline(text),
            None => Ok(ExistingTiming {
                h: self.horizontal.unwrap_or_default(),
                v: self.vertical.unwrap_or_default(),
                ..ExistingTiming::default()
            }),
        };
        let values = timing.and_then(|timing| self.values(timing, clock));
        Ok(vec![Given {
            name: None,
            place: None,
            in_use: true,
            values,
        }])
    }

    fn entries(&self, file: &Path) -> Result<Vec<Entry>, Diagnostic> {
        let found = Content::from_file(file)
            .and_then(|content| panel_import::timings(&content, &Options::default()))
            .map_err(|mut error| error.diagnostics.remove(0))?;
        console::report(&found.warnings);
        let Some(wanted) = &self.timing else {
            return Ok(found.entries);
        };
        let is_wanted = |entry: &Entry| {
            entry.name == *wanted
                || short_names(entry).any(|name| name == wanted.trim_start_matches('&'))
        };
        let (chosen, rest): (Vec<Entry>, Vec<Entry>) =
            found.entries.into_iter().partition(is_wanted);
        if chosen.is_empty() {
            let known: Vec<&str> = rest.iter().flat_map(short_names).collect();
            let message = format!("{} has no timing `{wanted}`", file.display());
            return Err(Diagnostic::error(message).hint(suggest(wanted, &known)));
        }
        Ok(chosen)
    }

    /// Applies the flags, and takes the typical value of each triplet as Linux does.
    fn values(&self, mut stated: ExistingTiming, clock: Option<u32>) -> Result<Values, Diagnostic> {
        stated.hsync_active_high = self.hsync.or(stated.hsync_active_high);
        stated.vsync_active_high = self.vsync.or(stated.vsync_active_high);
        stated.de_active_high = self.de.or(stated.de_active_high);
        stated.sample_on_falling_edge = self.drive_edge.or(stated.sample_on_falling_edge);
        stated.clock_hz = clock.map_or(stated.clock_hz, Into::into);
        if stated.clock_hz.typ == 0 {
            return Err(Diagnostic::error("the timing's clock is 0")
                .hint("give the real pixel clock with --clock"));
        }
        let timing = Timing {
            pixel_clock: Hertz::new(stated.clock_hz.typ),
            h: typical(&stated.h, "horizontal")?,
            v: typical(&stated.v, "vertical")?,
        };
        Ok(Values { timing, stated })
    }
}

fn short_names(entry: &Entry) -> impl Iterator<Item = &str> {
    entry
        .labels
        .iter()
        .map(String::as_str)
        .chain(entry.name.rsplit('/').next())
}

fn typical(axis: &config::Axis, direction: &str) -> Result<Axis, Diagnostic> {
    let count = |part: &str, value: u32, least: u16| {
        let fault = || {
            Diagnostic::error(format!(
                "the {direction} {part} is {value}, outside {least} to {}",
                u16::MAX
            ))
        };
        u16::try_from(value)
            .ok()
            .filter(|&value| value >= least)
            .ok_or_else(fault)
    };
    Ok(Axis {
        active: count("active size", axis.active.typ, 1)?,
        front_porch: count("front porch", axis.front_porch.typ, 0)?,
        sync: count("sync", axis.sync.typ, 0)?,
        back_porch: count("back porch", axis.back_porch.typ, 0)?,
    })
}
