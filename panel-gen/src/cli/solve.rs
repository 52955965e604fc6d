//! `panel-gen solve`.

mod margins;
mod text;

use std::path::PathBuf;

use panel_core::Mode;
use panel_spec::resolve::Clocking;
use panel_spec::timing::Remark;
use panel_spec::timing::TimingView;
use panel_spec::{Diagnostic, Error, Resolved};
use serde::Serialize;
use serde_json::json;

use self::margins::Margin;
use super::choices::ChoiceArgs;
use super::{Outcome, console};

const EXAMPLES: &str = "\
Examples:
  panel-gen solve TCG104VGLABANN --controller ice40 --source-clock 12MHz
  panel-gen solve TCG121SVLPBANN --controller stm32h7-ltdc --source-clock 25MHz --refresh 55Hz
  panel-gen solve TCG104VGLABANN --controller esp32s3 --memory quad-psram
  panel-gen solve board.ron --json";

#[derive(clap::Args)]
#[command(after_help = format!("Built-in controllers:\n  {}\n\n{EXAMPLES}", panel_spec::load::controller::built_in().join(", ")))]
pub(super) struct Args {
    /// A built-in part, a datasheet or a board file
    panel: PathBuf,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choices: ChoiceArgs,
}

/// The JSON report when a timing fits.
#[derive(Serialize)]
struct Solution<'a> {
    fits: bool,
    part: &'a str,
    mode: Mode,
    clocking: Option<&'a Clocking>,
    timing: TimingView,
    margins: Vec<Margin<'a>>,
    framebuffers: Vec<Framebuffer>,
    assumptions: &'a [Remark],
    warnings: Vec<&'a str>,
}

/// What one framebuffer of a depth costs.
#[derive(Serialize)]
struct Framebuffer {
    bits_per_pixel: u8,
    bytes: u64,
    /// Over a whole frame.
    mean_bytes_per_second: u64,
    /// During the visible part of a line.
    peak_bytes_per_second: u64,
}

fn framebuffers(panel: &Resolved) -> Vec<Framebuffer> {
    let timing = &panel.timing;
    let hz = u64::from(timing.pixel_clock.hz());
    let of_depth = |bits_per_pixel: u8| {
        let bytes = timing.framebuffer_bytes(bits_per_pixel);
        let mean = (u128::from(bytes) * u128::from(hz)).div_ceil(timing.clocks_per_frame().into());
        Framebuffer {
            bits_per_pixel,
            bytes,
            mean_bytes_per_second: mean as u64,
            peak_bytes_per_second: hz * u64::from(bits_per_pixel / 8),
        }
    };
    [8, 16, 24, 32].map(of_depth).into()
}

fn refusal(diagnostic: &Diagnostic) -> serde_json::Value {
    let notes: Vec<&String> = diagnostic.notes.iter().map(|(note, _)| note).collect();
    json!({ "message": diagnostic.message, "notes": notes, "hints": diagnostic.hints })
}

pub(super) fn run(args: &Args) -> Result<Outcome, Error> {
    let panel = match args.choices.resolve(&args.panel) {
        Err(error) if args.json && error.is_finding => {
            let errors: Vec<_> = error
                .diagnostics
                .iter()
                .filter(|each| each.is_error)
                .map(refusal)
                .collect();
            console::print_json(&json!({ "fits": false, "errors": errors }))?;
            return Err(error);
        }
        other => other?,
    };
    let solution = Solution {
        fits: true,
        part: &panel.sheet.data.part,
        mode: panel.mode,
        clocking: panel.clocking.as_ref(),
        timing: TimingView::new(&panel.timing),
        margins: margins::of(&panel),
        framebuffers: framebuffers(&panel),
        assumptions: &panel.assumptions,
        warnings: panel
            .warnings
            .iter()
            .map(|warning| warning.message.as_str())
            .collect(),
    };
    if args.json {
        console::print_json(&solution)
    } else {
        console::print(&text::report(&panel, &solution))
    }?;
    Ok(Outcome::Done)
}
