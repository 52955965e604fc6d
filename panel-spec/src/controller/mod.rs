//! Display controllers: their files, the clocks they can make, and a timing that suits them.
//! `docs/controllers.md` describes the format.

mod advice;
mod factors;
mod file;
mod limits;
mod lint;
mod search;
mod tree;
mod walk;
mod wiring;

use std::path::Path;
use std::sync::Arc;

use panel_core::{Bus, Quantity, Timing};
use panel_datasheets::CONTROLLERS;
use serde::Serialize;

use self::file::ControllerFile;
pub use self::limits::Guide;
use self::search::Search;
use crate::resolve::Job;
use crate::text::parse;
use crate::timing::{Limit, Problem, Setup, amount};
use crate::{Diagnostic, Error, Files, Report, Source, suggest};

/// How a controller makes the pixel clock.
#[derive(Clone, Debug, Serialize)]
pub struct Clocking {
    pub controller: String,
    pub source_hz: Option<u32>,
    /// The settings of all `steps`.
    pub settings: Vec<ClockSetting>,
    #[serde(skip)]
    pub steps: Vec<ClockStep>,
    #[serde(skip)]
    pub description: Option<String>,
    #[serde(skip)]
    pub notes: Vec<String>,
    /// The controller's limits that the timing did not have to keep.
    #[serde(skip)]
    pub guides: Vec<Guide>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ClockSetting {
    pub name: String,
    pub value: u32,
}

/// One stage of the clock tree, as it is set.
#[derive(Clone, Debug)]
pub struct ClockStep {
    pub settings: Vec<ClockSetting>,
    /// Such as `x 67` or `/ (3 + 11/63)`.
    pub operation: String,
    pub output_hz: u64,
}

pub(crate) struct Fit {
    pub timing: Timing,
    /// The problem's limits and the controller's.
    pub limits: Vec<Limit>,
    pub clocking: Clocking,
}

/// A controller that has passed its lints, with the text that it was read from.
struct Controller {
    source: Arc<Source>,
    data: ControllerFile,
}

impl Controller {
    fn read(source: Source) -> Result<(Self, Vec<Diagnostic>), Error> {
        let (data, mut report) = Report::after(&source, parse(&source)?);
        lint::run(&data, &mut report);
        let warnings = report.finish()?;
        Ok((
            Self {
                source: Arc::new(source),
                data,
            },
            warnings,
        ))
    }

    /// By its file's name, or else by an alias, in any letter case.
    fn named(name: &str) -> Result<Self, Error> {
        let read = |file: &panel_datasheets::File| {
            Ok(Self::read(Source::new(format!("datasheets/{}", file.path), file.text))?.0)
        };
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        if let Some(file) = CONTROLLERS.iter().find(|file| file.name == wanted) {
            return read(file);
        }
        for file in CONTROLLERS {
            let controller: Self = read(file)?;
            if controller.data.aliases.contains(&wanted) {
                return Ok(controller);
            }
        }
        Err(Error::input(
            Diagnostic::error(format!("there is no built-in controller `{name}`"))
                .hint(suggest(name, &built_in()))
                .hint("a path that ends in .ron names a controller file of your own"),
        ))
    }

    fn of_board(job: &mut Job<'_>) -> Result<Self, Error> {
        let name = job.board.controller.clone().unwrap_or_default();
        let loaded = if Files::is_path(&name) {
            job.files
                .read(Path::new(&name))
                .and_then(Self::read_own)
                .map(|(controller, warnings)| {
                    job.warnings.extend(warnings);
                    controller
                })
        } else {
            Self::named(&name)
        };
        loaded.map_err(|error| {
            let place = |each: Diagnostic| {
                if each.location.is_none() {
                    job.blame("controller", each)
                } else {
                    each
                }
            };
            Error {
                diagnostics: error.diagnostics.into_iter().map(place).collect(),
                ..error
            }
        })
    }

    /// Reads a file that a user named as a controller, and which may be another kind.
    fn read_own(source: Source) -> Result<(Self, Vec<Diagnostic>), Error> {
        if crate::text::top_level_keys(&source.text)
            .any(|key| ["part", "timing", "panel"].contains(&key))
        {
            let diagnostic = Diagnostic::error(format!("{} is not a controller file", source.name));
            return Err(Error::input(
                diagnostic.hint("it describes a panel or a board"),
            ));
        }
        Self::read(source)
    }

    fn name(&self) -> &str {
        &self.data.controller
    }
}

/// The text of the built-in controller of this name.
pub fn source(name: &str) -> Result<Arc<Source>, Error> {
    Controller::named(name).map(|controller| controller.source)
}

/// The names of the built-in controllers.
pub fn built_in() -> Vec<&'static str> {
    CONTROLLERS.iter().map(|file| file.name).collect()
}

fn mhz(hz: u32) -> String {
    amount(Quantity::PixelClock, hz.into())
}

/// A choice that makes no sense: a finding in a board file, and wrong usage in a flag.
fn misuse(job: &Job<'_>, field: &'static str, message: String, hint: impl Into<String>) -> Error {
    let error = job.refuse(field, message, hint);
    Error {
        is_finding: error.diagnostics.iter().any(|each| each.location.is_some()),
        ..error
    }
}

/// Solves a problem on the board's controller.
pub(crate) fn fit(
    job: &mut Job<'_>,
    setup: &Setup,
    bus: Option<Bus>,
    mut problem: Problem,
) -> Result<Fit, Error> {
    let controller = Controller::of_board(job)?;
    let per_pixel = job
        .board
        .wiring
        .or(bus)
        .map_or(1, Bus::clocks_per_pixel)
        .into();
    let ((limits, guides), tree) = match (
        wiring::check(job, &controller, bus),
        limits::of(job, &controller, per_pixel),
        tree::of_board(job, &controller, per_pixel),
    ) {
        (Ok(()), Ok(limits), Ok(tree)) => (limits, tree),
        (wiring, limits, tree) => {
            let errors = [wiring.err(), limits.err(), tree.err()]
                .into_iter()
                .flatten();
            return Err(errors.reduce(Error::and).expect("one of the three failed"));
        }
    };
    problem.limits.extend(limits);
    let search = Search {
        controller: &controller,
        setup,
        tree: tree.as_ref(),
    };
    let (timing, steps) = search.solve(job, &problem)?;
    let warnings: Vec<Diagnostic> = guides
        .iter()
        .filter_map(|guide| search.warn(job, &problem, &timing, guide, &guides))
        .collect();
    job.warnings.extend(warnings);
    let source_hz = tree.map(|tree| tree.source);
    let clocking = Clocking {
        source_hz,
        settings: steps
            .iter()
            .flat_map(|step| step.settings.clone())
            .collect(),
        notes: source_hz
            .and(controller.data.clock)
            .map(|clock| clock.notes)
            .unwrap_or_default(),
        steps,
        guides,
        controller: controller.data.controller,
        description: controller.data.description,
    };
    Ok(Fit {
        timing,
        limits: problem.limits,
        clocking,
    })
}

/// Reads and lints a controller file, and gives its warnings.
pub fn lint(source: Source) -> Result<Vec<Diagnostic>, Error> {
    Controller::read(source).map(|(_, warnings)| warnings)
}
