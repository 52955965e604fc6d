//! Finds the clock settings and porches that suit a panel and a controller.
//!
//! ```
//! use panel_gen::{PanelSource, solve::solve};
//!
//! let board = PanelSource::named("TCG104VGLABANN")
//!     .choice("controller", "ice40")
//!     .choice("source-clock", "12MHz");
//! let solution = solve(&board)?;
//! assert_eq!(solution.timing().pixel_clock.hz(), 25_125_000);
//! assert!(solution.settings().any(|setting| setting == ("DIVF", 66)));
//! assert!(solution.margins().iter().all(|limit| limit.margin() >= 0));
//! # Ok::<(), panel_gen::Error>(())
//! ```

mod margins;
#[cfg(feature = "cli")]
pub(crate) mod text;

use panel_core::{Hertz, Mode, Timing};
use panel_spec::Resolved;
use panel_spec::resolve::{Clocking, Dsi, Waiver};
use panel_spec::timing::{Remark, TimingView};
use serde::{Serialize, Serializer};

pub use self::margins::Margin;
use crate::{Diagnostic, Error, PanelSource};

/// Does what `panel-gen solve` does. If no timing fits, the error names the limits that conflict.
pub fn solve(panel: &PanelSource) -> Result<Solution, Error> {
    let panel = panel.resolve().map_err(Error)?;
    Ok(Solution { panel })
}

/// A timing that fits, and how the controller makes its clock. It serializes as `solve --json`.
#[derive(Clone, Debug)]
pub struct Solution {
    panel: Resolved,
}

impl Solution {
    /// The panel's part, without its suffix.
    pub fn part(&self) -> &str {
        &self.panel.sheet.data.part
    }

    /// The mode that the timing is for.
    pub fn mode(&self) -> Mode {
        self.panel.mode
    }

    /// The pixel clock that is really made, with its porches.
    pub fn timing(&self) -> Timing {
        self.panel.timing
    }

    /// The DSI link, with the lane rate that is really made.
    pub fn dsi(&self) -> Option<panel_core::Dsi> {
        self.panel.dsi.as_ref().map(Dsi::to_core)
    }

    /// The controller's name, if one was chosen.
    pub fn controller(&self) -> Option<&str> {
        Some(&self.panel.clocking.as_ref()?.controller)
    }

    /// The clock that the controller's tree starts from, if the tree is used.
    pub fn source_clock(&self) -> Option<Hertz> {
        self.panel.clocking.as_ref()?.source_hz.map(Hertz::new)
    }

    /// The name and the value of each setting of the tree, from the source onwards.
    pub fn settings(&self) -> impl Iterator<Item = (&str, u32)> {
        let clocking = self.panel.clocking.iter();
        let settings = clocking.flat_map(|clocking| &clocking.settings);
        settings.map(|setting| (setting.name.as_str(), setting.value))
    }

    /// How far the timing is from each limit of the datasheet, the board and the controller.
    pub fn margins(&self) -> Vec<Margin<'_>> {
        margins::of(&self.panel)
    }

    /// What one framebuffer costs at 8, 16, 24 and 32 bits a pixel.
    pub fn framebuffers(&self) -> Vec<Framebuffer> {
        let of_depth = |bits_per_pixel| Framebuffer::new(&self.panel.timing, bits_per_pixel);
        [8, 16, 24, 32].map(of_depth).into()
    }

    /// Each row that the timing may break, with its limit and the timing's value.
    pub fn waived(&self) -> Vec<String> {
        self.panel.waived().collect()
    }

    /// What the result rests on that the datasheet does not print, each as a sentence.
    pub fn assumptions(&self) -> Vec<String> {
        let remarks = self.panel.assumptions.iter();
        remarks.map(ToString::to_string).collect()
    }

    /// What is legal but may not be what was wanted, such as a clock above a memory's ceiling.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let warnings = self.panel.warnings.iter();
        warnings.cloned().map(Diagnostic).collect()
    }
}

/// The keys of `solve --json`.
#[derive(Serialize)]
struct Json<'a> {
    fits: bool,
    part: &'a str,
    mode: Mode,
    clocking: Option<&'a Clocking>,
    dsi: Option<&'a Dsi>,
    timing: TimingView,
    margins: Vec<Margin<'a>>,
    waivers: &'a [Waiver],
    framebuffers: Vec<Framebuffer>,
    assumptions: &'a [Remark],
    warnings: Vec<&'a str>,
}

impl Serialize for Solution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let panel = &self.panel;
        let warnings = panel.warnings.iter();
        let json = Json {
            fits: true,
            part: self.part(),
            mode: panel.mode,
            clocking: panel.clocking.as_ref(),
            dsi: panel.dsi.as_ref(),
            timing: TimingView::new(&panel.timing),
            margins: self.margins(),
            waivers: &panel.waivers,
            framebuffers: self.framebuffers(),
            assumptions: &panel.assumptions,
            warnings: warnings.map(|warning| warning.message.as_str()).collect(),
        };
        json.serialize(serializer)
    }
}

/// What `solve --json` prints when nothing fits.
#[cfg(feature = "cli")]
pub(crate) fn refusal_as_json(error: &panel_spec::Error) -> serde_json::Value {
    use serde_json::json;
    let as_json = |diagnostic: &panel_spec::Diagnostic| {
        let notes: Vec<&String> = diagnostic.notes.iter().map(|(note, _)| note).collect();
        json!({ "message": diagnostic.message, "notes": notes, "hints": diagnostic.hints })
    };
    let errors = error.diagnostics.iter().filter(|each| each.is_error);
    json!({ "fits": false, "errors": errors.map(as_json).collect::<Vec<_>>() })
}

/// What one framebuffer of a depth costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Framebuffer {
    /// Its depth.
    pub bits_per_pixel: u8,
    /// Its size.
    pub bytes: u64,
    /// The bandwidth over a whole frame.
    pub mean_bytes_per_second: u64,
    /// The bandwidth during the visible part of a line.
    pub peak_bytes_per_second: u64,
}

impl Framebuffer {
    fn new(timing: &Timing, bits_per_pixel: u8) -> Self {
        let hz = u64::from(timing.pixel_clock.hz());
        let bytes = timing.framebuffer_bytes(bits_per_pixel);
        let mean = (u128::from(bytes) * u128::from(hz)).div_ceil(timing.clocks_per_frame().into());
        Self {
            bits_per_pixel,
            bytes,
            mean_bytes_per_second: mean as u64,
            peak_bytes_per_second: hz * u64::from(bits_per_pixel / 8),
        }
    }
}
