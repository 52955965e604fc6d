//! The timings to judge: from a file, from memory, or from the command line.

use std::path::{Path, PathBuf};

use panel_core::hal::Driver;
use panel_core::{Axis, Hertz, Timing};
use panel_import::display::{FoundAxis, FoundDisplay, FoundTiming, Levels, Notation, Place};
use panel_import::{Content, Options};
use panel_spec::board::parse_clock;
use panel_spec::{Diagnostic, Error, Resolved, suggest};

use crate::consumers::formats;

/// A configuration that holds a timing, such as a device tree, a sketch or an EDID.
///
/// Mistakes are reported by the call that takes it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Configuration {
    origin: Origin,
    timing: Option<String>,
    pub(super) clock: Option<String>,
    /// For a configuration that gives none, where no panel has that choice.
    pub(crate) resolution: Option<(u32, u32)>,
    /// The polarities that are known replace the configuration's.
    pub(crate) levels: Levels,
}

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Memory(PathBuf, Vec<u8>),
    #[cfg(feature = "cli")]
    Modeline(String),
    #[cfg(feature = "cli")]
    Axes(FoundAxis, FoundAxis),
}

/// One timing of the configuration. One from the command line has no name or place.
pub(super) struct Given {
    pub name: Option<String>,
    pub labels: Vec<String>,
    pub place: Option<Place>,
    pub in_use: bool,
    pub notation: Notation,
    pub values: Result<Values, Diagnostic>,
}

/// The numbers to judge, and all else that their source states.
pub(super) struct Values {
    pub timing: Timing,
    pub stated: FoundTiming,
}

impl Configuration {
    fn new(origin: Origin) -> Self {
        Self {
            origin,
            timing: None,
            clock: None,
            resolution: None,
            levels: Levels::default(),
        }
    }

    /// A file. The files that it includes are read from its folder.
    pub fn from_file(path: impl AsRef<Path>) -> Self {
        Self::new(Origin::File(path.as_ref().to_owned()))
    }

    /// Text or bytes, which diagnostics call `name`. No file is opened for them.
    pub fn from_bytes(name: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        Self::new(Origin::Memory(name.as_ref().to_owned(), content.into()))
    }

    /// Picks one of several timings by its label, name or path, in place of those that are in use.
    pub fn timing(mut self, name: impl Into<String>) -> Self {
        self.timing = Some(name.into());
        self
    }

    /// Supplies or replaces the pixel clock, as in `clock("9MHz")`.
    pub fn clock(mut self, frequency: impl Into<String>) -> Self {
        self.clock = Some(frequency.into());
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn from_modeline(text: &str) -> Self {
        Self::new(Origin::Modeline(text.to_owned()))
    }

    #[cfg(feature = "cli")]
    pub(crate) fn from_axes(h: FoundAxis, v: FoundAxis) -> Self {
        Self::new(Origin::Axes(h, v))
    }

    /// `panel` supplies what the user chose for it, where the configuration leaves that open.
    pub(super) fn read(
        &self,
        panel: Option<&Resolved>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Given>, Error> {
        let options = self.options(panel)?;
        let content = match &self.origin {
            Origin::File(path) => Content::from_file(path)?,
            Origin::Memory(name, bytes) => Content::from_bytes(name, bytes.clone()),
            #[cfg(feature = "cli")]
            Origin::Modeline(text) => {
                return Ok(Given::alone(
                    crate::consumers::modeline::read::single(text).map_err(Into::into),
                    &options,
                ));
            }
            #[cfg(feature = "cli")]
            Origin::Axes(h, v) => {
                return Ok(Given::alone(Ok(FoundTiming::new(0, *h, *v)), &options));
            }
        };
        let found = panel_import::displays(&content, &formats::all(), &options)?;
        warnings.extend(found.warnings);
        let entries = match &self.timing {
            Some(wanted) => pick(found.displays, wanted, &content.name())?,
            None => found.displays,
        };
        Ok(entries.into_iter().map(Given::new).collect())
    }

    fn options(&self, panel: Option<&Resolved>) -> Result<Options, Error> {
        let clock_hz = self.clock.as_deref().map(parse_clock).transpose();
        let clock_hz = clock_hz
            .map_err(|fault| Error::input(Diagnostic::error(fault.message).hint(fault.hint)))?;
        let resolution = panel.and_then(|panel| panel.board.resolution);
        let resolution = resolution.map(|(width, height)| (width.into(), height.into()));
        let driver = panel.and_then(|panel| Some(panel.clocking.as_ref()?.driver()));
        Ok(Options {
            clock_hz,
            resolution: resolution.or(self.resolution),
            levels: self.levels.clone(),
            bus: panel.and_then(|panel| panel.bus),
            controller_compatible: match driver {
                Some(Driver::Ltdc) => Some("st,stm32-ltdc"),
                Some(Driver::Elcdif) => Some("nxp,imx-elcdif"),
                _ => None,
            },
            ..Options::default()
        })
    }
}

fn short_names(entry: &FoundDisplay) -> impl Iterator<Item = &str> {
    let labels = entry.labels.iter().map(String::as_str);
    labels.chain(entry.name.rsplit('/').next())
}

fn pick(entries: Vec<FoundDisplay>, wanted: &str, file: &str) -> Result<Vec<FoundDisplay>, Error> {
    let is_wanted = |entry: &FoundDisplay| {
        entry.name == wanted
            || short_names(entry).any(|name| name == wanted.trim_start_matches('&'))
    };
    let (chosen, rest): (Vec<FoundDisplay>, Vec<FoundDisplay>) =
        entries.into_iter().partition(is_wanted);
    if chosen.is_empty() {
        let mut known: Vec<&str> = rest.iter().flat_map(short_names).collect();
        known.sort_unstable();
        known.dedup();
        let error = Diagnostic::error(format!("{file} has no timing `{wanted}`"));
        return Err(Error::input(error.hint(suggest(wanted, &known))));
    }
    Ok(chosen)
}

impl Given {
    fn new(entry: FoundDisplay) -> Self {
        let values = |timing| Values::new(timing).map_err(|why| entry.place.mark(why));
        Self {
            values: entry.timing.and_then(values),
            name: Some(entry.name),
            labels: entry.labels,
            place: Some(entry.place),
            in_use: entry.in_use,
            notation: entry.notation,
        }
    }

    #[cfg(feature = "cli")]
    fn alone(timing: Result<FoundTiming, Diagnostic>, options: &Options) -> Vec<Self> {
        let timing = timing.and_then(|timing| timing.overridden(options));
        vec![Self {
            name: None,
            labels: Vec::new(),
            place: None,
            in_use: true,
            notation: crate::consumers::read::devicetree::binding_notation(),
            values: timing.and_then(Values::new),
        }]
    }
}

impl Values {
    /// Takes the typical value of each triplet, as Linux does.
    fn new(stated: FoundTiming) -> Result<Self, Diagnostic> {
        if stated.clock_hz.typ == 0 {
            let error = Diagnostic::error("the timing's clock is 0");
            return Err(error.hint("give the real pixel clock with --clock"));
        }
        let timing = Timing {
            pixel_clock: Hertz::new(stated.clock_hz.typ),
            h: typical(&stated.h, "horizontal")?,
            v: typical(&stated.v, "vertical")?,
        };
        Ok(Self { timing, stated })
    }

    pub fn size(&self) -> (u16, u16) {
        (self.timing.h.active, self.timing.v.active)
    }
}

fn typical(axis: &FoundAxis, direction: &str) -> Result<Axis, Diagnostic> {
    let count = |part: &str, value: u32, least: u16| {
        let fitting = u16::try_from(value).ok().filter(|&value| value >= least);
        fitting.ok_or_else(|| {
            let most = u16::MAX;
            Diagnostic::error(format!(
                "the {direction} {part} is {value}, outside {least} to {most}"
            ))
        })
    };
    Ok(Axis {
        active: count("active size", axis.active.typ, 1)?,
        front_porch: count("front porch", axis.front_porch.typ, 0)?,
        sync: count("sync", axis.sync.typ, 0)?,
        back_porch: count("back porch", axis.back_porch.typ, 0)?,
    })
}
