//! Finds the built-in panels that accept a configuration's timing.

use std::fmt;

use panel_core::{Mode, Timing};
use panel_spec::names::Named;
use panel_spec::timing::{Setup, TimingView, summary};
use panel_spec::{Choices, Error, Resolved, Sheet, library};
use serde::Serialize;

use super::configuration::{Configuration, Given, Values};
use super::{findings, link, with_warnings};
use crate::report::block;
use crate::{Diagnostic, PanelSource};

/// Lists the built-in panels whose timing rows a configuration keeps, in any of their modes.
///
/// A polarity or a bus that differs does not rule a panel out, and is named with it.
///
/// ```
/// use panel_gen::check::{self, Configuration};
///
/// let modeline = "Modeline \"a\" 25.18 640 656 752 800 480 491 493 525";
/// let found = check::accepting(&Configuration::from_bytes("xorg.conf", modeline))?;
/// assert!(found.panels().any(|panel| panel.part() == "TCG104VGLABANN"));
/// # Ok::<(), panel_gen::Error>(())
/// ```
pub fn accepting(configuration: &Configuration) -> Result<Acceptances, crate::Error> {
    let (timings, warnings) = with_warnings(|warnings| {
        let mut all = configuration.read(None, warnings)?;
        if all.iter().any(|given| given.in_use) {
            all.retain(|given| given.in_use);
        }
        warnings.extend(all.iter().flat_map(|given| given.warnings.iter().cloned()));
        let sheets = library::all()?;
        Error::collect(all.iter().map(|given| of_timing(given, &sheets)))
    })?;
    Ok(Acceptances { timings, warnings })
}

/// The panels that accept a configuration. It prints as `panel-gen check FILE` does, and serializes
/// as that command's `--json`.
#[derive(Clone, Debug, Serialize)]
pub struct Acceptances {
    timings: Vec<OfTiming>,
    #[serde(skip)]
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Serialize)]
struct OfTiming {
    name: Option<String>,
    #[serde(serialize_with = "TimingView::of")]
    timing: Timing,
    panels: Vec<Acceptance>,
}

/// One panel that accepts one timing, in one of its modes.
#[derive(Clone, Debug, Serialize)]
pub struct Acceptance {
    part: String,
    mode: Mode,
    variant: Option<String>,
    differences: Vec<String>,
    #[serde(skip)]
    timing: Timing,
}

impl Acceptances {
    /// The panels of each timing that is in use, in turn. There may be none.
    pub fn panels(&self) -> impl Iterator<Item = &Acceptance> {
        self.timings.iter().flat_map(|timing| &timing.panels)
    }

    /// The warnings of the configuration.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Acceptance {
    /// The built-in part.
    pub fn part(&self) -> &str {
        &self.part
    }

    /// The mode in which it accepts the timing.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The timing that it accepts.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// What else would have to change, or is not vouched for, in words.
    pub fn differences(&self) -> &[String] {
        &self.differences
    }
}

fn of_timing(given: &Given, sheets: &[Sheet]) -> Result<OfTiming, Error> {
    let values = given.values.as_ref();
    let values = values.map_err(|error| Error::input(error.clone()))?;
    let mut panels = Vec::new();
    for sheet in sheets {
        let mut setups = Setup::all(&sheet.data);
        setups.retain(|setup| values.is_for(setup.resolution));
        // Each is resolved on the panel's usual bus.
        for setup in &mut setups {
            setup.bus = None;
        }
        let is_first = |&(index, setup): &(usize, &Setup)| !setups[..index].contains(setup);
        for (_, setup) in setups.iter().enumerate().filter(is_first) {
            let mut input = PanelSource::named(&sheet.data.part).load()?;
            input.board.resolution = Some(setup.resolution);
            (input.board.mode, input.board.variant) = (Some(setup.mode), setup.variant.clone());
            // A mode that has no legal timing accepts none.
            let panel = input.resolve(&Choices::default()).ok();
            panels.extend(panel.and_then(|panel| acceptance(&panel, given, values)));
        }
    }
    Ok(OfTiming {
        name: given.name.clone(),
        timing: values.timing,
        panels,
    })
}

fn acceptance(panel: &Resolved, given: &Given, values: &Values) -> Option<Acceptance> {
    let violations = findings::find(panel, values, &given.notation);
    let breaks_a_row = violations.iter().any(|each| each.quantity.is_some());
    if breaks_a_row || !values.stated.scan_flags.is_empty() {
        return None;
    }
    let needs = violations.iter();
    let mut differences: Vec<String> = needs
        .map(|each| format!("{} must be {}", each.subject, each.required))
        .collect();
    differences.extend(link::bridge(panel, &values.stated));
    if !panel.rules.unbounded(&values.timing).is_empty() {
        differences.push("a value is off typical where the datasheet gives no limit".to_owned());
    }
    Some(Acceptance {
        part: panel.sheet.data.part.clone(),
        mode: panel.mode,
        variant: panel.setup().variant,
        differences,
        timing: values.timing,
    })
}

impl fmt::Display for Acceptances {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let blocks: Vec<String> = self.timings.iter().map(OfTiming::text).collect();
        f.write_str(&blocks.join("\n"))
    }
}

impl OfTiming {
    fn text(&self) -> String {
        let source = self.name.iter().map(|name| ("from", name.clone()));
        let mut lines: Vec<(&str, String)> = source.collect();
        lines.push(("timing", summary(&self.timing)));
        if self.panels.is_empty() {
            return block("No built-in panel accepts this timing", &lines);
        }
        for panel in &self.panels {
            let mut flags = format!("--mode {}", panel.mode.name());
            flags.extend(
                panel
                    .variant
                    .iter()
                    .map(|name| format!(" --variant {name}")),
            );
            let remarks = [&[flags][..], &panel.differences].concat();
            lines.push((&panel.part, remarks.join("; ")));
        }
        block("Built-in panels that accept this timing", &lines)
    }
}
