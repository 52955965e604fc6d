//! Ranks the built-in panels that could replace one.

use std::fmt;

use panel_spec::library;
use panel_spec::timing::Setup;
use serde::Serialize;

use super::{Comparison, Severity, Side, Verdict, compare};
use crate::report::columns;
use crate::{Diagnostic, Error, PanelSource};

/// Compares a panel with every other built-in one that has its resolution.
///
/// ```
/// use panel_gen::{PanelSource, diff};
///
/// let ranking = diff::replacements(&PanelSource::named("THG057VG1AC"))?;
/// let mut candidates = ranking.candidates().iter();
/// assert!(candidates.any(|candidate| candidate.b_part().starts_with("TCG075VGLDA")));
/// # Ok::<(), panel_gen::Error>(())
/// ```
pub fn replacements(panel: &PanelSource) -> Result<Ranking, Error> {
    let in_use = panel.resolve().map_err(Error)?;
    let resolution = in_use.setup().resolution;
    let mut candidates: Vec<Comparison> = Vec::new();
    for sheet in library::all().map_err(Error)? {
        let mut setups = Setup::all(&sheet.data).into_iter();
        let is_same_part = sheet.data.full_name() == in_use.sheet.data.full_name();
        if !is_same_part && setups.any(|setup| setup.resolution == resolution) {
            candidates.push(compare(panel, &PanelSource::named(&sheet.data.part))?);
        }
    }
    candidates.sort_by_key(counts);
    Ok(Ranking {
        a: Side::new(&in_use),
        candidates,
        warnings: in_use.warnings.into_iter().map(Diagnostic).collect(),
    })
}

/// How many points may do damage, stop B from working, and are open.
fn counts(comparison: &Comparison) -> [usize; 3] {
    let count = |severities: &[Severity]| {
        let points = comparison.points.iter();
        points
            .filter(|it| severities.contains(&it.severity()))
            .count()
    };
    [
        count(&[Severity::Damages]),
        count(&[Severity::Fails]),
        count(&[Severity::Depends, Severity::Unknown]),
    ]
}

/// It prints as `panel-gen diff PANEL` does, and serializes as that command's `--json`.
#[derive(Clone, Debug, Serialize)]
pub struct Ranking {
    a: Side,
    candidates: Vec<Comparison>,
    #[serde(skip)]
    warnings: Vec<Diagnostic>,
}

impl Ranking {
    /// The best first: by the fewest points that may do damage, then that stop it from working,
    /// then that are open.
    pub fn candidates(&self) -> &[Comparison] {
        &self.candidates
    }

    /// The warnings of the panel in use.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Display for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (part, (width, height)) = (&self.a.part, self.a.setup.resolution);
        if self.candidates.is_empty() {
            return writeln!(f, "No other built-in panel has {width}x{height} pixels.");
        }
        let titles = ["PART", "WORKS", "DAMAGES", "FAILS", "OPEN", "WORST POINT"];
        let mut rows: Vec<Vec<String>> = vec![titles.map(str::to_owned).into()];
        rows.extend(self.candidates.iter().map(row));
        writeln!(f, "In place of {part}, {}, the best first:\n", self.a.setup)?;
        writeln!(f, "{}", columns(&rows))?;
        writeln!(
            f,
            "Name a second panel to see every point. What a file lacks counts as open."
        )
    }
}

fn row(comparison: &Comparison) -> Vec<String> {
    let works = match comparison.verdict {
        Verdict::No => "not as it is",
        Verdict::Maybe => "maybe",
        Verdict::Yes => "yes",
    };
    let worst = comparison.points.first();
    let worst = worst.filter(|point| point.severity() < Severity::Harmless);
    let mut row = vec![comparison.b.part.clone(), works.to_owned()];
    row.extend(counts(comparison).map(|count| count.to_string()));
    row.push(worst.map_or("", |point| point.subject()).to_owned());
    row
}
