//! Says whether one panel will work on a board that was built for another.
//!
//! The panel in use is called A, and the one to put in its place B. All that is known of the board
//! is that it gives A its typical values and keeps within A's limits.
//!
//! ```
//! use panel_gen::PanelSource;
//! use panel_gen::diff::{self, Severity, Verdict};
//!
//! let in_use = PanelSource::named("THG057VG1AC");
//! let candidate = PanelSource::named("TCG075VGLDA");
//! let comparison = diff::compare(&in_use, &candidate)?;
//!
//! assert_eq!(comparison.verdict(), Verdict::No);
//! let worst = &comparison.points()[0];
//! assert_eq!((worst.severity(), worst.subject()), (Severity::Damages, "pin 33"));
//! println!("{comparison}"); // what `panel-gen diff` prints
//! # Ok::<(), panel_gen::Error>(())
//! ```

mod backlight;
mod body;
mod dsi;
mod inputs;
mod interface;
mod omitted;
mod pins;
mod point;
mod rails;
mod range;
mod ranking;
mod sequence;
mod stand_in;
mod text;
mod timing;

use panel_core::Timing;
use panel_spec::Resolved;
use panel_spec::timing::{Setup, TimingView};
use serde::{Serialize, Serializer};

use self::point::Points;
pub use self::point::{Point, Severity, Topic};
pub use self::ranking::{Ranking, replacements};
use self::stand_in::StandIn;
use crate::{Diagnostic, Error, PanelSource};

/// Compares `b` with `a`, whose choices say how the board drives it.
///
/// Whatever `b` leaves unchosen is taken as nearly like `a` as its datasheet allows. A difference
/// is no error: the call fails only if a panel cannot be read or has no legal timing.
pub fn compare(a: &PanelSource, b: &PanelSource) -> Result<Comparison, Error> {
    let (a, b_input) = match (a.resolve(), b.load()) {
        (Ok(a), Ok(b)) => (a, b),
        (Err(first), Err(second)) => return Err(Error(first.and(second))),
        (Err(error), _) | (_, Err(error)) => return Err(Error(error)),
    };
    let choices = b.choices().map_err(Error)?;
    let StandIn { panel: b, signals } = StandIn::new(&a, b_input, &choices).map_err(Error)?;

    let mut points = Points::default();
    pins::compare(&a, &b, &mut points);
    let rails = rails::compare(&a, &b, &mut points);
    sequence::compare(&a, &b, &rails, &mut points);
    inputs::compare(&a, &b, &signals, &mut points);
    backlight::compare(&a, &b, &mut points);
    interface::compare(&a, &b, &mut points);
    dsi::compare(&a, &b, &mut points);
    let shared_timing = timing::compare(&a, &b, &mut points);
    body::compare(&a, &b, &mut points);

    let not_compared = omitted::list(&a, &b, &points);
    let points = points.most_harmful_first();
    let warnings = a.warnings.iter().chain(&b.warnings);
    Ok(Comparison {
        a: Side::new(&a),
        b: Side::new(&b),
        verdict: Verdict::of(&points),
        timing_is_legal: shared_timing == Some(a.timing),
        shared_timing,
        points,
        not_compared,
        warnings: warnings.cloned().map(Diagnostic).collect(),
    })
}

/// How two panels compare. It prints as `panel-gen diff` does, and serializes as `diff --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    a: Side,
    b: Side,
    verdict: Verdict,
    timing_is_legal: bool,
    #[serde(serialize_with = "timing_view")]
    shared_timing: Option<Timing>,
    #[serde(rename = "findings")]
    points: Vec<Point>,
    not_compared: Vec<String>,
    #[serde(skip)]
    warnings: Vec<Diagnostic>,
}

fn timing_view<S: Serializer>(timing: &Option<Timing>, serializer: S) -> Result<S::Ok, S::Error> {
    timing.as_ref().map(TimingView::new).serialize(serializer)
}

impl Comparison {
    /// B's part, with its suffix.
    pub fn b_part(&self) -> &str {
        &self.b.part
    }

    /// Whether B will work in place of A.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Everything that was compared, with the most harmful differences first.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// What was not compared, in words.
    pub fn not_compared(&self) -> &[String] {
        &self.not_compared
    }

    /// Whether A's timing breaks none of B's limits.
    pub fn timing_is_legal(&self) -> bool {
        self.timing_is_legal
    }

    /// The timing nearest to A's that suits both panels, if there is one.
    pub fn shared_timing(&self) -> Option<Timing> {
        self.shared_timing
    }

    /// The warnings of both panels' files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Whether B will work in place of A.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum Verdict {
    /// Not without changes: a difference may do damage, or stops B from working.
    No,
    /// Nothing known stops it, but something is unknown or depends on the design.
    Maybe,
    /// Yes, as far as the two files show.
    Yes,
}

impl Verdict {
    fn of(points: &[Point]) -> Self {
        match points.iter().map(Point::severity).min() {
            Some(Severity::Damages | Severity::Fails) => Self::No,
            Some(Severity::Depends | Severity::Unknown) | None => Self::Maybe,
            Some(Severity::Harmless | Severity::Same) => Self::Yes,
        }
    }
}

/// One of the two panels, and the mode and resolution in which it was taken.
#[derive(Clone, Debug, Serialize)]
struct Side {
    part: String,
    #[serde(flatten)]
    setup: Setup,
}

impl Side {
    fn new(panel: &Resolved) -> Self {
        Self {
            part: panel.sheet.data.full_name(),
            setup: panel.setup(),
        }
    }
}
