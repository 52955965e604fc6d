//! The timings to judge: from a file, from memory, or from the command line.

use std::path::{Path, PathBuf};

use panel_core::hal::Driver;
use panel_core::{Axis, Hertz, Timing};
use panel_import::display::{
    FoundAxis, FoundDisplay, FoundInit, FoundTiming, Host, Levels, Notation, Place,
};
use panel_import::{Content, Options};
use panel_spec::board::parse_clock;
use panel_spec::{Diagnostic, Error, Resolved};

use crate::consumers::limits::{Limits, OtherHeight};
use crate::consumers::{self, formats};

/// A configuration that holds a timing, such as a device tree, a sketch or an EDID.
///
/// Mistakes are reported by the call that takes it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Configuration {
    origin: Origin,
    timing: Option<String>,
    pub(super) clock: Option<String>,
    pub(super) source_clock: Option<String>,
    pub(super) is_init_elsewhere: bool,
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
    pub warnings: Vec<Diagnostic>,
}

/// The numbers to judge, and all else that their source states.
pub(super) struct Values {
    pub timing: Timing,
    pub stated: FoundTiming,
    pub init: FoundInit,
    pub host: Host,
    /// Those that its reader found.
    pub refusals: Vec<String>,
    /// Its consumer's.
    pub limits: Option<&'static Limits>,
}

impl Configuration {
    fn new(origin: Origin) -> Self {
        Self {
            origin,
            timing: None,
            clock: None,
            source_clock: None,
            is_init_elsewhere: false,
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

    /// The source of an STM32's PLLs, for a file that gives only their dividers.
    pub fn source_clock(mut self, frequency: impl Into<String>) -> Self {
        self.source_clock = Some(frequency.into());
        self
    }

    /// Says that other code sends the init sequence, so that it is no violation to have none.
    pub fn init_elsewhere(mut self) -> Self {
        self.is_init_elsewhere = true;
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
        let mut found = panel_import::displays(&content, &formats::all(), &options)?;
        warnings.append(&mut found.warnings);
        if let Some(wanted) = &self.timing {
            found.pick(wanted, &content.name()).map_err(Error::input)?;
        }
        let given = |mut display: FoundDisplay| {
            if self.is_init_elsewhere && display.init.sequence().is_none() {
                display.init = FoundInit::NotStated;
            }
            Given::new(display)
        };
        Ok(found.displays.into_iter().map(given).collect())
    }

    fn options(&self, panel: Option<&Resolved>) -> Result<Options, Error> {
        let hertz = |text: &Option<String>| {
            let hz = text.as_deref().map(parse_clock).transpose();
            hz.map_err(|fault| Error::input(Diagnostic::error(fault.message).hint(fault.hint)))
        };
        let boards_source_hz = panel.and_then(|panel| Some(panel.board.source_clock?.0));
        let resolution = panel.and_then(|panel| panel.board.resolution);
        let resolution = resolution.map(|(width, height)| (width.into(), height.into()));
        let driver = panel.and_then(|panel| Some(panel.clocking.as_ref()?.driver()));
        Ok(Options {
            clock_hz: hertz(&self.clock)?,
            source_clock_hz: hertz(&self.source_clock)?.or(boards_source_hz),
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

impl Given {
    fn new(mut display: FoundDisplay) -> Self {
        if let FoundInit::Sent(sequence) = &mut display.init {
            let fault = sequence
                .unseen
                .as_ref()
                .and_then(|unseen| unseen.fault.clone());
            display.warnings.extend(fault.map(|fault| Diagnostic {
                is_error: false,
                ..fault
            }));
        }
        let values = |timing| {
            let values = Values::new(timing).map_err(|why| display.place.mark(why))?;
            Ok(Values {
                init: display.init,
                host: display.host,
                refusals: display.refusals,
                limits: display.notation.limits.and_then(consumers::limits_of),
                ..values
            })
        };
        Self {
            values: display.timing.and_then(values),
            name: Some(display.name),
            labels: display.labels,
            place: Some(display.place),
            in_use: display.in_use,
            notation: display.notation,
            warnings: display.warnings,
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
            warnings: Vec::new(),
        }]
    }
}

impl Values {
    /// Takes the typical value of each triplet, as Linux does.
    fn new(stated: FoundTiming) -> Result<Self, Diagnostic> {
        if stated.clock_hz.typ == 0 && !stated.has_blanking() {
            let error = Diagnostic::error("this file states no timing");
            return Err(error.hint("`panel-gen import --init FILE --into PANEL.ron` holds its commands against a panel"));
        }
        if stated.clock_hz.typ == 0 {
            let error = Diagnostic::error("the timing's clock is 0");
            return Err(error.hint("give the real pixel clock with --clock"));
        }
        let timing = Timing {
            pixel_clock: Hertz::new(stated.clock_hz.typ),
            h: typical(&stated.h, "horizontal")?,
            v: typical(&stated.v, "vertical")?,
        };
        Ok(Self {
            timing,
            stated,
            init: FoundInit::NotStated,
            host: Host::default(),
            refusals: Vec::new(),
            limits: None,
        })
    }

    pub fn other_height(&self) -> Option<&'static OtherHeight> {
        self.limits?.other_height.as_ref()
    }

    /// Whether it is for a panel of this size, which its consumer may drive with another height.
    pub fn is_for(&self, (width, height): (u16, u16)) -> bool {
        let sent = self.timing.v.active;
        let stands_in = self
            .other_height()
            .is_some_and(|other| (other.stands_for)(sent, height));
        self.timing.h.active == width && (sent == height || stands_in)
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
