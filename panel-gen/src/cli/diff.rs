//! `panel-gen diff`: will B work on a board that was built for A?

mod body;
mod finding;
mod pins;
mod power;
mod range;
mod signals;

use std::path::PathBuf;

use panel_spec::sheet::Setting;
use panel_spec::timing::{Rules, Setup, TimingView};
use panel_spec::{Choices, Error, Input, Resolved};
use serde::Serialize;

use super::choices::{ChoiceArgs, load};
use super::{Outcome, console};
use crate::report::block;
use finding::{Finding, Findings, Severity};

const EXAMPLES: &str = "\
Examples:
  panel-gen diff THG057VG1AC TCG075VGLDA
  panel-gen diff board.ron candidate.ron --json

The choices describe how A is driven. B is taken in the mode that is nearest to A's.

Exit status: 1 if a difference may do damage or stops B from working, else 0.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The panel in use: a built-in part, a datasheet or a board
    a: PathBuf,
    /// The panel to put in its place
    b: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

#[derive(Serialize)]
struct Report {
    a: Side,
    b: Side,
    verdict: Verdict,
    timing_is_legal: bool,
    /// The timing nearest to A's that suits both.
    shared_timing: Option<TimingView>,
    /// The most harmful come first.
    findings: Vec<Finding>,
}

#[derive(Serialize)]
struct Side {
    part: String,
    #[serde(flatten)]
    setup: Setup,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
enum Verdict {
    No,
    Maybe,
    Yes,
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let (a, b) = match (args.choices.resolve(&args.a), load(&args.b)) {
        (Err(a), Err(b)) => return Err(a.and(b)),
        (a, b) => (a?, b?),
    };
    let b = stand_in(&a, b)?;
    console::report(&b.warnings);

    let mut findings = Findings::default();
    pins::compare(&a, &b, &mut findings);
    power::compare(&a, &b, &mut findings);
    let shared = signals::compare(&a, &b, &mut findings);
    body::compare(&a, &b, &mut findings);
    let findings = findings.finish();
    let side = |panel: &Resolved| Side {
        part: panel.sheet.data.full_name(),
        setup: panel.setup(),
    };
    let report = Report {
        a: side(&a),
        b: side(&b),
        verdict: match findings.first().map(|finding| finding.severity) {
            Some(Severity::Damages | Severity::Fails) => Verdict::No,
            Some(Severity::Harmless | Severity::Same) => Verdict::Yes,
            _ => Verdict::Maybe,
        },
        timing_is_legal: shared == Some(a.timing),
        shared_timing: shared.as_ref().map(TimingView::new),
        findings,
    };
    if args.json {
        console::print_json(&report)?;
    } else {
        console::print(&render(&report))?;
    }
    Ok(if report.verdict == Verdict::No {
        Outcome::Finding
    } else {
        Outcome::Done
    })
}

/// Resolves B as nearly like A as its datasheet allows, where its own board file leaves that open.
fn stand_in(a: &Resolved, mut b: Input) -> Result<Resolved, Error> {
    let (sheet, board) = (b.sheet.clone(), &mut b.board);
    let is_open = |setup: &Setup| {
        board.mode.is_none_or(|mode| mode == setup.mode)
            && board
                .resolution
                .is_none_or(|resolution| resolution == setup.resolution)
            && (board.variant.is_none() || board.variant == setup.variant)
    };
    let distance = |setup: &Setup| {
        let limits = Rules::new(&sheet, setup).limits;
        let is_illegal = limits
            .iter()
            .any(|limit| !limit.constraint.holds(&a.timing));
        let lacks_signals = signals::missing(a.mode, setup.mode).is_some();
        (
            setup.resolution != a.setup().resolution,
            lacks_signals,
            setup.mode != a.mode,
            is_illegal,
        )
    };
    if let Some(setup) = Setup::all(&sheet.data)
        .into_iter()
        .filter(is_open)
        .min_by_key(distance)
    {
        (board.resolution, board.variant, board.mode) =
            (Some(setup.resolution), setup.variant, Some(setup.mode));
    }
    let has_strap = |setting| {
        sheet
            .data
            .straps
            .iter()
            .any(|strap| strap.selects == setting)
    };
    board.scan = board
        .scan
        .or(Some(a.scan).filter(|&scan| has_strap(Setting::Scan(scan))));
    b.resolve(&Choices::default())
}

fn render(report: &Report) -> String {
    let answer = match report.verdict {
        Verdict::No => "B will not work in place of A without changes",
        Verdict::Maybe => {
            "Nothing known stops B from working in place of A, but some points are open"
        }
        Verdict::Yes => "B will work in place of A, as far as their files show",
    };
    let side = |side: &Side| format!("{}, {}", side.part, side.setup);
    let mut blocks = vec![block(
        answer,
        &[("A", side(&report.a)), ("B", side(&report.b))],
    )];
    for group in report
        .findings
        .chunk_by(|one, other| one.severity == other.severity)
    {
        let lines = group.iter().flat_map(|finding| {
            let labels = std::iter::once(finding.subject.as_str()).chain(std::iter::repeat(""));
            labels.zip(finding.lines())
        });
        blocks.push(block(group[0].severity.title(), &lines.collect::<Vec<_>>()));
    }
    blocks.push(
        "Not compared: mounting holes, the connectors' positions and contact sides, and optics.\n"
            .to_owned(),
    );
    blocks.join("\n")
}
