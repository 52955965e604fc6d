//! A display as it was found: what every reader of a configuration or a vendor's file yields.
//!
//! It describes what reaches the wire. So a reader undoes its consumer's sums and inverted flags,
//! and adds the commands that the consumer sends by itself.

pub mod board;
pub mod drafts;
pub mod notation;
mod sequence;
mod signal;
mod timing;
pub mod videomode;

use panel_spec::board::{Expander, Gpio};
use panel_spec::{Diagnostic, suggest};

pub use self::notation::Notation;
pub use self::sequence::{FoundInit, FoundSequence, Unseen};
pub use self::signal::{Level, Levels, Signal};
pub use self::timing::{FoundAxis, FoundTiming, Triplet};
use crate::draft::Power;
use crate::syntax::place::Fault;
pub use crate::syntax::place::Place;

/// More than any real configuration holds.
pub const MAX_DISPLAYS: usize = 256;
const MAX_WARNINGS: usize = 10;

/// The displays of one file. There is at least one.
#[derive(Debug)]
pub struct Displays {
    pub displays: Vec<FoundDisplay>,
    /// What the reader could not see, or what the file's consumer will ignore.
    pub warnings: Vec<Diagnostic>,
}

impl Displays {
    pub fn new(displays: Vec<FoundDisplay>, warnings: &[Fault]) -> Result<Self, Fault> {
        if let Some(extra) = displays.get(MAX_DISPLAYS) {
            return Err(too_many(&extra.place));
        }
        let warnings = warnings.iter().take(MAX_WARNINGS);
        Ok(Self {
            displays,
            warnings: warnings.map(Fault::warning).collect(),
        })
    }

    /// Keeps those of this label, name or path. `file` is what an error calls the input.
    pub fn pick(&mut self, wanted: &str, file: &str) -> Result<(), Diagnostic> {
        let is_wanted = |display: &FoundDisplay| {
            display.name == wanted
                || display
                    .short_names()
                    .any(|name| name == wanted.trim_start_matches('&'))
        };
        if !self.displays.iter().any(is_wanted) {
            let mut known: Vec<&str> = self
                .displays
                .iter()
                .flat_map(FoundDisplay::short_names)
                .collect();
            known.sort_unstable();
            known.dedup();
            let error = Diagnostic::error(format!("{file} has no timing `{wanted}`"));
            return Err(error.hint(suggest(wanted, &known)));
        }
        self.displays.retain(is_wanted);
        Ok(())
    }
}

pub fn too_many(place: &Place) -> Fault {
    place.fault(format!("the file has more than {MAX_DISPLAYS} timings"))
}

/// One display of a file. `None` is "not stated".
#[derive(Clone, Debug)]
pub struct FoundDisplay {
    /// A node's path, a variable, or the name of a mode.
    pub name: String,
    /// Other names by which the user may pick it.
    pub labels: Vec<String>,
    /// False for one that the consumer passes over, such as one in a disabled node.
    pub in_use: bool,
    pub place: Place,
    pub notation: Notation,
    /// An error is a timing that the source has and that cannot be read. Where the source has
    /// none, every figure is 0.
    pub timing: Result<FoundTiming, Diagnostic>,
    /// Whether the timing's compatibles are those of its panel. Beside most timing nodes stands
    /// that of a controller, or of one panel among several.
    pub is_panel: bool,
    pub init: FoundInit,
    /// The power sequence, where the source has more of it than a reset pulse.
    pub power: Option<Power>,
    pub host: Host,
    /// Why its consumer does not start it, whatever the panel.
    pub refusals: Vec<String>,
    /// What is doubtful about this display, or could not be read.
    pub warnings: Vec<Diagnostic>,
}

/// What drives a display.
#[derive(Clone, Debug, Default)]
pub struct Host {
    /// A built-in controller.
    pub controller: Option<&'static str>,
    /// Whether that is only the usual one for the source's library.
    pub is_controller_assumed: bool,
    /// One of that controller's memories.
    pub memory: Option<&'static str>,
    /// An error says why pins that the source gives cannot be read.
    pub gpio: Option<Result<Gpio, Diagnostic>>,
    pub expander: Option<Expander>,
    /// What the firmware does that no field can say, in whole sentences.
    pub reminders: Vec<String>,
    /// What was taken on weak evidence, in whole sentences.
    pub remarks: Vec<String>,
}

impl FoundDisplay {
    fn short_names(&self) -> impl Iterator<Item = &str> {
        let labels = self.labels.iter().map(String::as_str);
        labels.chain(self.name.rsplit('/').next())
    }

    /// A display of which only the timing is stated.
    pub fn new(
        name: impl Into<String>,
        place: Place,
        notation: Notation,
        timing: Result<FoundTiming, Fault>,
    ) -> Self {
        let name = name.into();
        Self {
            is_panel: name.ends_with("/panel-timing"),
            name,
            labels: Vec::new(),
            in_use: true,
            place,
            notation,
            timing: timing.map_err(Diagnostic::from),
            init: FoundInit::NotStated,
            power: None,
            host: Host::default(),
            refusals: Vec::new(),
            warnings: Vec::new(),
        }
    }
}
