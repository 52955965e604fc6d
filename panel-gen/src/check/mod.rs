//! Judges the timing and the init sequence of a configuration that a user already has against a panel's datasheet.
//!
//! The configuration may be in any format that `panel-gen check` reads. It is recognised by its
//! content, and the advice comes back in that format.
//!
//! ```
//! use panel_gen::PanelSource;
//! use panel_gen::check::{self, Configuration};
//!
//! let config_txt = "\
//! dtoverlay=vc4-kms-dpi-generic,clock-frequency=25175000,hsync-invert,vsync-invert
//! dtparam=hactive=640,hfp=16,hsync=96,hbp=48
//! dtparam=vactive=480,vfp=10,vsync=2,vbp=33
//! ";
//! let configuration = Configuration::from_bytes("config.txt", config_txt);
//! let report = check::judge(&PanelSource::named("TCG075VGLDA"), &configuration)?;
//!
//! assert!(!report.is_legal());
//! let verdict = &report.verdicts()[0];
//! assert_eq!(verdict.violations()[0].symbol(), Some("TVs"));
//! assert_eq!(verdict.changes(), ["dtparam=vfp=11", "dtparam=vbp=32"]);
//! println!("{report}"); // what `panel-gen check` prints
//! # Ok::<(), panel_gen::Error>(())
//! ```

mod accepting;
mod clock;
mod configuration;
mod consumer;
mod dsi;
mod findings;
mod judge;
mod limits;
mod link;
mod memory;
mod nearest;
mod not_judged;
mod pins;
mod polarity;
mod reservation;
mod sequence;
mod symptom;
mod text;
mod verdict;
mod violation;

use panel_spec::timing::Setup;
use panel_spec::{Input, Resolved};
use serde::Serialize;

pub use self::accepting::{Acceptance, Acceptances, accepting};
pub use self::configuration::Configuration;
use self::configuration::Given;
use self::judge::Judge;
pub use self::verdict::Verdict;
pub use self::violation::Violation;
use crate::{Diagnostic, Error, PanelSource};

/// Judges the timings that a configuration uses.
///
/// A violation is no error: the call fails only if the panel or one of those timings cannot be
/// read.
pub fn judge(panel: &PanelSource, configuration: &Configuration) -> Result<Report, Error> {
    let (report, warnings) = with_warnings(|warnings| report(panel, configuration, warnings))?;
    Ok(Report { warnings, ..report })
}

/// Runs a job that collects warnings. If it fails, they come with its error.
fn with_warnings<T>(
    job: impl FnOnce(&mut Vec<panel_spec::Diagnostic>) -> Result<T, panel_spec::Error>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    let mut warnings = Vec::new();
    match job(&mut warnings) {
        Ok(result) => Ok((result, warnings.into_iter().map(Diagnostic).collect())),
        Err(mut error) => {
            warnings.retain(|warning| !error.diagnostics.contains(warning));
            error.diagnostics.splice(..0, warnings);
            Err(Error(error))
        }
    }
}

/// The result of a check. It prints as `panel-gen check` does, and serializes as `check --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    part: String,
    legal: bool,
    #[serde(rename = "timings")]
    verdicts: Vec<Verdict>,
    others: Vec<OtherTiming>,
    #[serde(skip)]
    warnings: Vec<Diagnostic>,
}

impl Report {
    /// Whether no timing that is in use has a violation.
    pub fn is_legal(&self) -> bool {
        self.legal
    }

    /// One for each timing that is in use. There is at least one.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The warnings of the panel's file and of the configuration.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// A timing of the same file that is not in use, or is another panel's.
#[derive(Clone, Debug, Serialize)]
struct OtherTiming {
    name: String,
    /// `None` if it cannot be read.
    legal: Option<bool>,
    text: String,
}

fn report(
    panel: &PanelSource,
    configuration: &Configuration,
    warnings: &mut Vec<panel_spec::Diagnostic>,
) -> Result<Report, panel_spec::Error> {
    let mut choices = panel.choices()?;
    let mut input = panel.load()?;
    warnings.extend(input.warnings.iter().cloned());
    if configuration.clock.is_some() {
        input.board.clock = None;
    }
    // With no controller, a source clock is only for the dividers in the file.
    let has_controller = choices.has("controller") || input.board.controller.is_some();
    if let Some(frequency) = configuration
        .source_clock
        .as_ref()
        .filter(|_| has_controller)
    {
        choices.set("source_clock", frequency)?;
    }
    let chosen: Option<Resolved> = input.resolve(&choices).ok();
    let all = configuration.read(chosen.as_ref(), warnings)?;
    let (counted, others) = select(all, &input);
    warnings.extend(
        counted
            .iter()
            .flat_map(|given| given.warnings.iter().cloned()),
    );
    let judge = Judge {
        input: &input,
        choices: &choices,
    };
    let has_several = counted.len() + others.len() > 1;
    let verdict = |given: &Given| match &given.values {
        Ok(values) => judge.verdict(given, values),
        Err(error) if has_several => {
            let hint = "--timing NAME judges one of the file's other timings";
            Err(panel_spec::Error::input(error.clone().hint(hint)))
        }
        Err(error) => Err(panel_spec::Error::input(error.clone())),
    };
    let verdicts = panel_spec::Error::collect(counted.iter().map(verdict))?;
    let others = panel_spec::Error::collect(others.iter().map(|given| other(&judge, given)))?;
    Ok(Report {
        part: input.sheet.data.full_name(),
        legal: verdicts.iter().all(Verdict::is_legal),
        verdicts,
        others,
        warnings: Vec::new(),
    })
}

/// Splits off the timings that count: those that a kernel driver has for this very panel, those in
/// use, and those of the panel's size. A test that no timing passes is dropped.
fn select(all: Vec<Given>, input: &Input) -> (Vec<Given>, Vec<Given>) {
    let sheet = &input.sheet.data;
    let sizes: Vec<_> = Setup::all(sheet)
        .iter()
        .map(|each| each.resolution)
        .collect();
    let is_own = |given: &Given| {
        let compatible = sheet.kernel_compatible.as_ref();
        compatible.is_some_and(|name| given.labels.contains(name))
    };
    let any_own = all.iter().any(is_own);
    let any_in_use = all.iter().any(|given| given.in_use);
    let is_live = |given: &Given| match any_own {
        true => is_own(given),
        false => given.in_use || !any_in_use,
    };
    let fits = |given: &Given| {
        let values = given.values.as_ref().ok();
        values.map(|values| sizes.iter().any(|&size| values.is_for(size)))
    };
    let any_fits = all
        .iter()
        .any(|given| is_live(given) && fits(given) == Some(true));
    all.into_iter()
        .partition(|given| is_live(given) && !(any_fits && fits(given) == Some(false)))
}

fn other(judge: &Judge<'_>, given: &Given) -> Result<OtherTiming, panel_spec::Error> {
    let name = given.name.clone().unwrap_or_default();
    let (legal, text) = match &given.values {
        Ok(values) => {
            let panel = judge.panel(values)?;
            let violations = findings::find(&panel, values, &given.notation);
            let (width, height) = values.size();
            let text = match values.is_for(panel.setup().resolution) {
                true => violation::brief(&violations),
                false => format!("is for {width}x{height}"),
            };
            (Some(violations.is_empty()), text)
        }
        Err(error) => (None, error.message.clone()),
    };
    Ok(OtherTiming { name, legal, text })
}
